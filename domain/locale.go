package domain

import (
	"errors"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/language"
)

const (
	// MaxLocale is the most characters in a language tag.
	MaxLocale = 64
	// maxAcceptLanguage is how much of the header is read. Browsers put the best tags first.
	maxAcceptLanguage = 256
)

var (
	errNotALocale = errors.New("must be a language tag, such as de or pt-BR")
	// localeShape refuses what language.Parse would repair or guess at, such as en_US.
	localeShape = regexp.MustCompile(`^[A-Za-z]{2,3}(-[A-Za-z0-9]{1,8})*$`)
)

// ParseLocale returns the canonical form of a BCP 47 tag. The language need not be offered, or even registered.
func ParseLocale(text string) (string, error) {
	if len(text) > MaxLocale || !localeShape.MatchString(text) {
		return "", errNotALocale
	}
	tag, err := language.Parse(text)
	if _, unregistered := errors.AsType[language.ValueError](err); unregistered {
		return inCanonicalCase(text), nil
	}
	if err != nil {
		return "", errNotALocale
	}
	return strings.Clone(tag.String()), nil
}

// inCanonicalCase writes a script as Latn, a region as BR, and all else in lower case.
func inCanonicalCase(tag string) string {
	subtags := strings.Split(strings.ToLower(tag), "-")
	for i := 1; i < len(subtags) && len(subtags[i]) > 1; i++ {
		switch subtag := subtags[i]; len(subtag) {
		case 2:
			subtags[i] = strings.ToUpper(subtag)
		case 4:
			subtags[i] = strings.ToUpper(subtag[:1]) + subtag[1:]
		}
	}
	return strings.Clone(strings.Join(subtags, "-"))
}

// PreferredLocale returns the best tag of an Accept-Language header, or "" if it names no language.
// A language that is offered goes before any that is not, as it does on the pages.
func PreferredLocale(header string, offered ...string) string {
	if len(header) > maxAcceptLanguage {
		header = header[:max(0, strings.LastIndexByte(header[:maxAcceptLanguage], ','))]
	}
	var (
		best       string
		bestWeight float32
	)
	// One entry at a time, because the parser gives up on the whole header for one bad entry.
	for entry := range strings.SplitSeq(header, ",") {
		tags, weights, err := language.ParseAcceptLanguage(entry)
		if err != nil || len(tags) == 0 || weights[0] == 0 {
			continue
		}
		weight := min(weights[0], 1)
		if slices.ContainsFunc(offered, func(tag string) bool { return languageOf(tag) == languageOf(tags[0].String()) }) {
			weight++
		}
		// The parser reads * as mul, "several languages".
		if locale, err := ParseLocale(tags[0].String()); err == nil && weight > bestWeight && locale != "mul" && locale != "und" {
			best, bestWeight = locale, weight
		}
	}
	return best
}

func languageOf(tag string) string {
	first, _, _ := strings.Cut(tag, "-")
	return first
}
