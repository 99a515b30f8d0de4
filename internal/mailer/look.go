package mailer

import (
	"embed"
	"errors"
	"fmt"
	htmltemplate "html/template"
	"io"
	"maps"
	"path"
	"regexp"
	"slices"
	"strings"
	"text/template"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/internal/i18n"
)

// Shipped holds the mail's messages and layouts, which a theme can replace.
//
//go:embed messages templates
var Shipped embed.FS

// CommonPlaceholders have a value in every message.
var CommonPlaceholders = []string{"App", "To", "When"}

// Look is the brand and the languages of the mail.
type Look struct {
	Languages i18n.Languages
	Words     *i18n.Catalog
	// Text and HTML wrap the same words. The HTML layout escapes them, so no message can inject markup.
	Text, HTML Layout
	Colors     Colors
	// Logo is the URL of a picture, or empty.
	Logo string
}

// Colors are those of the pages in light mode. Too few mail programs honour a dark one.
type Colors struct{ Page, Surface, Line, Text, Muted, Accent, OnAccent string }

// Layout is a parsed template for one part of a mail.
type Layout interface {
	Execute(w io.Writer, letter any) error
}

// letter is the data of a layout. docs/building/theme.md describes it to those who write their own.
type letter struct {
	Kind                  domain.MailKind
	Language              string
	App, Logo             string
	Colors                Colors
	Subject, Body, Advice string
	// Link is empty in most notices, and so are its label Action and CopyHint.
	Link, Action, CopyHint string
	// Validity says how long the link works. It is empty for a link that holds no token.
	Validity string
}

// ParseLayout reads a layout, as HTML if its name says so, and tries it on every shape of mail.
// A fault names the file and the line.
func ParseLayout(file i18n.File) (layout Layout, err error) {
	source := strings.ReplaceAll(string(file.Content), "\r\n", "\n")
	if path.Ext(file.Name) == ".html" {
		layout, err = htmltemplate.New("layout").Parse(source)
	} else {
		layout, err = template.New("layout").Parse(source)
	}
	if err != nil {
		return nil, templateFault(file, err)
	}
	for _, l := range sampleLetters() {
		var out strings.Builder
		if err := layout.Execute(&out, l); err != nil {
			return nil, templateFault(file, err)
		}
		for _, needed := range []struct{ name, text string }{{"Link", l.Link}, {"Body", l.Body}} {
			if !strings.Contains(out.String(), needed.text) {
				at := strings.Index(string(file.Content), "."+needed.name)
				return nil, file.Fault(file.LineAt(at), "the %s mail would go out without {{.%s}}", l.Kind, needed.name)
			}
		}
	}
	return layout, nil
}

func sampleLetters() (letters []letter) {
	const black = "#000000"
	for _, kind := range kinds() {
		for _, logo := range []string{"", "https://example.com/logo"} {
			l := letter{
				Kind: kind, Language: i18n.English, App: "app", Logo: logo, Subject: "subject", Body: "sample-body", Advice: "advice",
				Colors: Colors{black, black, black, black, black, black, black},
			}
			if kind.Page() != "" {
				l.Link, l.Action, l.CopyHint, l.Validity = "https://example.com/page?token=sample", "action", "hint", "validity"
			}
			letters = append(letters, l)
		}
	}
	return letters
}

// kinds lists every kind of mail: each has one subject of its own.
func kinds() (all []domain.MailKind) {
	for _, key := range slices.Sorted(maps.Keys((&i18n.Catalog{Shipped: Shipped}).ShippedIn(i18n.English))) {
		if kind, part, _ := strings.Cut(key, "."); part == "subject" {
			all = append(all, domain.MailKind(kind))
		}
	}
	return all
}

var templateError = regexp.MustCompile(`(?s)^(?:html/)?template: ?layout:(?:(\d+):)?(?:\d+:)? ?(?:executing "layout" )?(.*)`)

// templateFault rewords the template packages' errors. One without a line is about something left open at the end.
func templateFault(file i18n.File, err error) error {
	line, reason := file.LineAt(len(file.Content)-1), err.Error()
	if match := templateError.FindStringSubmatch(reason); match != nil {
		_, _ = fmt.Sscan(match[1], &line)
		reason = strings.Replace(match[2], " in type mailer.letter", "", 1)
	}
	if escaping, ok := errors.AsType[*htmltemplate.Error](err); ok && escaping.ErrorCode == htmltemplate.ErrEndContext {
		reason = "the file ends inside a tag, a quote or a comment that is never closed"
	}
	return file.Fault(line, "%s", reason)
}
