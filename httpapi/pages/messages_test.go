package pages

import (
	"encoding/json"
	"io/fs"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var (
	// asksFor lists the calls that take a message's key, with the endings that each adds to it.
	asksFor = map[*regexp.Regexp][]string{
		regexp.MustCompile(`(?:\b(?:t|button|(?:change|support|billing)Button|link|buttonLink)\(|\.T |\blabel: |Title: )"([\w.-]+)"`): {""},
		regexp.MustCompile(`\b(?:view|heading)\("([\w-]+)"`):                                                                          {".title"},
		regexp.MustCompile(`\bsection\("([\w-]+)"`):                                                                                   {".title", ".text"},
		regexp.MustCompile(`\b(?:ask|confirm|askForCode)\("([\w-]+)"`):                                                                {".title", ".submit"},
		regexp.MustCompile(`\b(?:form|editor)\("([\w-]+)"`):                                                                           {".submit"},
		regexp.MustCompile(`\b(?:list|timeline)\("([\w-]+)"`):                                                                         {".empty"},
		regexp.MustCompile(`\breveal\("([\w-]+)"`):                                                                                    {".title", ".text", ".lost"},
		regexp.MustCompile(`\b(?:offerLink|linkForm|sendLink)\("([\w-]+)"`):                                                           {".submit", ".sent"},
	}
	ownProblem = regexp.MustCompile(`new Problem\("([A-Z_]+)"\)`)
	apiRefusal = regexp.MustCompile(`refusal\(\w+, "([A-Z_]+)"`)
	comment    = regexp.MustCompile(`(?s)/\*.*?\*/|(?m)(?:^|\s)//[^\n]*`)
	sentence   = regexp.MustCompile("[\"`>][A-Z][a-z]+(?: [a-z]+)+[.?!…]?[\"`<]")

	// Only operators get these refusals.
	operatorCodes = []string{"INSUFFICIENT_SCOPE", "MAIL_NOT_FOUND", "MAIL_NOT_RETRYABLE", "HISTORY_DIVERGED", "ORG_HAS_OWNER", "CLIENT_NOT_FOUND", "RESOURCE_NOT_FOUND", "RESOURCE_EXISTS"}
)

func contents(t *testing.T, from fs.FS, patterns ...string) map[string]string {
	t.Helper()
	found := map[string]string{}
	for _, pattern := range patterns {
		names := must(fs.Glob(from, pattern))
		if len(names) == 0 {
			t.Fatalf("no file matches %s", pattern)
		}
		for _, name := range names {
			found[name] = string(must(fs.ReadFile(from, name)))
		}
	}
	return found
}

func sources(t *testing.T) map[string]string {
	return contents(t, os.DirFS(".."), "pages/assets/*.js", "pages/assets/*/*.js", "pages/templates/*", "pages/pages.go", "forwardauth/*.html")
}

func english(t *testing.T) map[string]any {
	messages := map[string]any{}
	for name, content := range contents(t, Messages, "messages/*.en.json") {
		if err := json.Unmarshal([]byte(content), &messages); err != nil {
			t.Fatalf("%s: %v", name, err)
		}
	}
	return messages
}

func TestEveryKeyThatAPageAsksForHasAMessage(t *testing.T) {
	messages, ofConsole := english(t), map[string]map[string]string{}
	if err := addConsoleMessages(ofConsole); err != nil {
		t.Fatal(err)
	}
	for name, source := range sources(t) {
		var keys []string
		for call, endings := range asksFor {
			for _, match := range call.FindAllStringSubmatch(source, -1) {
				for _, ending := range endings {
					keys = append(keys, match[1]+ending)
				}
			}
		}
		for _, match := range ownProblem.FindAllStringSubmatch(source, -1) {
			keys = append(keys, "error."+match[1])
		}
		for _, key := range keys {
			if messages[key] == nil && (ofConsole[key] == nil || !strings.Contains(name, "console")) {
				t.Errorf("%s asks for %q, which has no message", name, key)
			}
		}
	}
}

func TestEveryRefusalOfTheAPIHasAMessage(t *testing.T) {
	messages := english(t)
	for name, source := range contents(t, os.DirFS("../../domain"), "errors*.go") {
		for _, match := range apiRefusal.FindAllStringSubmatch(source, -1) {
			if messages["error."+match[1]] == nil && !slices.Contains(operatorCodes, match[1]) {
				t.Errorf("%s of domain/%s has no message error.%[1]s", match[1], name)
			}
		}
	}
}

// The browser tests look for such text on screen. This also finds it on paths that they do not take.
func TestNoSentenceIsWrittenInTheCode(t *testing.T) {
	for name, source := range sources(t) {
		if found := sentence.FindString(comment.ReplaceAllString(source, "")); found != "" && !strings.HasSuffix(name, ".go") {
			t.Errorf("%s has the text %s, which belongs in the message files", name, found)
		}
	}
}
