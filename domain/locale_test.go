package domain_test

import (
	"strings"
	"testing"

	"github.com/gatebook/gatebook/domain"
)

func TestALocaleIsAWellFormedTagInCanonicalForm(t *testing.T) {
	for text, want := range map[string]string{
		"de": "de", "PT-br": "pt-BR", "sr-latn-rs": "sr-Latn-RS", "es-419": "es-419", "de-CH-1996": "de-CH-1996", "XX-yy": "xx-YY", "en-x-Pirate": "en-x-pirate",
		"": "", "en_US": "", "german": "", "de-": "", "de, en": "", "*": "", "de\n": "", "en-u": "", "de-x" + strings.Repeat("-abcdefgh", 7): "",
	} {
		if got, err := domain.ParseLocale(text); got != want || (err == nil) != (want != "") {
			t.Errorf("%q gives %q and %v, want %q", text, got, err, want)
		}
	}
}

func TestThePreferredLocaleIsTheBestTagOfTheHeader(t *testing.T) {
	for header, want := range map[string]string{
		"de-DE,de;q=0.9,en;q=0.8": "de-DE", "en;q=0.2, es": "es", "fr, es": "fr", "*, de;q=0.5": "de", "<b>, es;q=0.1": "es",
		"es" + strings.Repeat(",de;q=0.5", 1000): "es", "": "", "*": "", "de;q=0": "", strings.Repeat("a-", 1000): "",
	} {
		if got := domain.PreferredLocale(header); got != want {
			t.Errorf("%.40q gives %q, want %q", header, got, want)
		}
	}
}

func TestAnOfferedLanguageIsPreferredToABetterOneThatIsNot(t *testing.T) {
	for header, want := range map[string]string{
		"fr,de;q=0.8": "de", "fr-CH, fr;q=0.9, pt-PT;q=0.8, de;q=0.1": "pt-PT", "fr,it;q=0.5": "fr", "fr,de;q=0": "fr",
	} {
		if got := domain.PreferredLocale(header, "en", "de", "pt-BR"); got != want {
			t.Errorf("%s: got %q, want %q", header, got, want)
		}
	}
}
