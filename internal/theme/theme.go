// Package theme lays the operator's folder over the shipped logo, colours, messages and mail layouts.
package theme

import (
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"slices"

	"github.com/gatebook/gatebook/httpapi/pages"
	"github.com/gatebook/gatebook/internal/i18n"
	"github.com/gatebook/gatebook/internal/mailer"
	"github.com/gatebook/gatebook/projections/audit"
)

//go:embed defaults
var defaults embed.FS

// Theme is the brand and the languages of one installation. It does not change once loaded.
type Theme struct {
	languages          i18n.Languages
	pages, mail, audit *i18n.Catalog
	logo, icon         picture
	colors             palette
	// layouts has the mail's templates by file name.
	layouts map[string]mailer.Layout
}

// Load reads a theme's folder, or with an empty dir nothing but what is shipped. Languages are valid tags,
// at least one. The error has a line for each fault, which names the file and the line in it.
func Load(dir string, languages []string) (*Theme, error) {
	t, err := shipped(languages)
	if err != nil {
		return nil, err
	}
	if dir != "" {
		if err := t.readFolder(dir); err != nil {
			return nil, fmt.Errorf("GATEBOOK_THEME_DIR:\n%w", err)
		}
	}
	for _, tag := range languages {
		if !t.pages.Has(tag) && !t.mail.Has(tag) && !t.audit.Has(tag) {
			return nil, fmt.Errorf("GATEBOOK_LANGUAGES lists %[1]s, which has no messages: write some in messages/pages.%[1]s.json of the theme, or take it off the list", tag)
		}
	}
	return t, nil
}

func shipped(languages []string) (*Theme, error) {
	t := &Theme{
		languages: i18n.NewLanguages(languages...),
		pages:     &i18n.Catalog{Shipped: pages.Messages, Fallback: languages[0], Common: []string{"App"}, OpenPrefix: audit.PlanKeys},
		mail:      &i18n.Catalog{Shipped: mailer.Shipped, Fallback: languages[0], Common: mailer.CommonPlaceholders},
		audit:     &i18n.Catalog{Shipped: audit.Messages, Fallback: languages[0], OpenPrefix: audit.PlanKeys},
		layouts:   map[string]mailer.Layout{},
	}
	var faults []error
	for _, file := range shippedFiles() {
		faults = append(faults, t.readerOf(file.Name)(file))
	}
	return t, errors.Join(faults...)
}

// shippedFiles are the defaults that a theme replaces as files, under the names that they have in a theme.
func shippedFiles() []i18n.File {
	return []i18n.File{
		embedded("icon.svg", defaults, "defaults/icon.svg"),
		embedded("colors.json", defaults, "defaults/colors.json"),
		embedded("mail/layout.html", mailer.Shipped, "templates/layout.html"),
		embedded("mail/layout.txt", mailer.Shipped, "templates/layout.txt"),
	}
}

func embedded(name string, files fs.FS, path string) i18n.File {
	content, err := fs.ReadFile(files, path)
	if err != nil {
		panic(err)
	}
	return i18n.File{Name: name, Content: content}
}

// areas names the catalogs as a theme's message files do.
func (t *Theme) areas() map[string]*i18n.Catalog {
	return map[string]*i18n.Catalog{"pages": t.pages, "mail": t.mail, "audit": t.audit}
}

// Languages returns those on offer, in order.
func (t *Theme) Languages() []string { return slices.Clone(t.languages.Names()) }

// Match returns the best language on offer.
func (t *Theme) Match(preferences ...string) string { return t.languages.Match(preferences...) }

// PageMessages reads the files anew on every call, so that no copy outlives the caller's use of it.
func (t *Theme) PageMessages(language string) map[string]map[string]string {
	return t.pages.Messages(t.Match(language))
}

// PageText words one of the pages' messages on the server.
func (t *Theme) PageText(language, key string, values func(placeholder string) string) string {
	text, _ := t.pages.Text(t.Match(language), key, values)
	return text
}

// AuditWords words audit sentences in the best language on offer or, with no preference, in English.
func (t *Theme) AuditWords(preference string) audit.Words {
	language := i18n.English
	if preference != "" {
		language = t.Match(preference)
	}
	return func(key string, values func(string) string) (string, bool) {
		return t.audit.Text(language, key, values)
	}
}

// Logo is nil unless the theme has one.
func (t *Theme) Logo() (content []byte, mediaType string) { return t.logo.content, t.logo.mediaType }

// Icon is the theme's, or else the shipped one.
func (t *Theme) Icon() (content []byte, mediaType string) { return t.icon.content, t.icon.mediaType }

// Colors returns a style sheet that sets the colour variables.
func (t *Theme) Colors() []byte { return t.colors.css() }

// Mail returns the look of the mail. The pages serve the logo under publicURL.
func (t *Theme) Mail(publicURL string) mailer.Look {
	light := t.colors["light"]
	look := mailer.Look{
		Languages: t.languages, Words: t.mail, Text: t.layouts["layout.txt"], HTML: t.layouts["layout.html"],
		Colors: mailer.Colors{
			Page: light["page"], Surface: light["surface"], Line: light["line"], Text: light["text"], Muted: light["muted"],
			Accent: light["accent"], OnAccent: light["on-accent"],
		},
	}
	if t.logo.showsInMail() {
		look.Logo = publicURL + "/assets/logo"
	}
	return look
}
