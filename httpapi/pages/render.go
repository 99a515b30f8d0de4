package pages

import (
	"bytes"
	"fmt"
	"html/template"
	"regexp"
	"strings"
	"sync"

	"github.com/gofiber/fiber/v2"
)

var (
	document       = sync.OnceValues(func() (*template.Template, error) { return template.ParseFS(files, "templates/document.html") })
	appPlaceholder = regexp.MustCompile(`\{\{\s*\.App\s*\}\}`)
)

// view is what the template sees.
type view struct {
	Site
	Page     page
	Pages    []page
	Language string
	// Root leads from the requested path back to where the pages are.
	Root string
	// Settings is what the scripts read.
	Settings scriptSettings
}

type scriptSettings struct {
	Site      Site                         `json:"site"`
	Pages     []string                     `json:"pages"`
	Languages []string                     `json:"languages"`
	Messages  map[string]map[string]string `json:"messages"`
}

// T returns a message that has no placeholder but the application's name.
func (v view) T(key string) (string, error) {
	forms, found := v.Settings.Messages[key]
	if !found {
		return "", fmt.Errorf("there is no message %q", key)
	}
	return appPlaceholder.ReplaceAllLiteralString(forms["other"], v.AppName), nil
}

// Home is the application that the pages link to, if there is one.
func (v view) Home() string {
	if v.HomeURL == "" && v.AppURL != v.PublicURL {
		return v.AppURL
	}
	return v.HomeURL
}

// HasLogo reports whether the theme replaces the icon and the name in the header.
func (v view) HasLogo() bool {
	logo, _ := v.Theme.Logo()
	return logo != nil
}

// languageOf prefers an application's ui_locales, then the cookie, which the scripts set from a signed-in person's locale, then the browser's languages.
func (s Site) languageOf(c *fiber.Ctx) string {
	const maxAsked = 10
	asked := strings.Fields(c.Query("ui_locales"))
	return s.Theme.Match(append(asked[:min(len(asked), maxAsked)], c.Cookies(s.CookiePrefix+"_language"), c.Get(fiber.HeaderAcceptLanguage))...)
}

func (s Site) render(p page, language, root string) ([]byte, error) {
	parsed, err := document()
	if err != nil {
		return nil, err
	}
	settings := scriptSettings{Site: s, Languages: s.Theme.Languages(), Messages: s.Theme.PageMessages(language)}
	if p.ForOperators {
		if err := addConsoleMessages(settings.Messages); err != nil {
			return nil, err
		}
	}
	for _, known := range all {
		settings.Pages = append(settings.Pages, known.Name)
	}
	var html bytes.Buffer
	err = parsed.Execute(&html, view{Site: s, Page: p, Pages: all, Language: language, Root: root, Settings: settings})
	return html.Bytes(), err
}

// servePage renders a page when it is first asked for in a language.
func (s Site) servePage(p page) fiber.Handler {
	rendered := map[string]func() ([]byte, error){}
	for _, language := range s.Theme.Languages() {
		rendered[language] = sync.OnceValues(func() ([]byte, error) { return s.render(p, language, "") })
	}
	return func(c *fiber.Ctx) error {
		if root := rootOf(c); root != "" {
			return redirect(c, root+p.Name) // A trailing slash would break the relative links.
		}
		language := s.languageOf(c)
		if p.ForOperators {
			language = s.Theme.Match("en")
		}
		html, err := rendered[language]()
		if err != nil {
			return err
		}
		return sendHTML(c, language, html)
	}
}

func sendHTML(c *fiber.Ctx, language string, html []byte) error {
	c.Set(fiber.HeaderContentType, fiber.MIMETextHTMLCharsetUTF8)
	c.Set(fiber.HeaderContentLanguage, language)
	return c.Send(html)
}

func rootOf(c *fiber.Ctx) string {
	return strings.Repeat("../", max(0, strings.Count(c.Path(), "/")-1))
}
