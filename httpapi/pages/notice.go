package pages

import (
	"html/template"

	"github.com/gofiber/fiber/v2"

	"github.com/gatebook/gatebook/httpapi/core"
)

// notice is a core.Notice as the template sees it.
type notice struct {
	core.Notice
	// Href may have an application's own scheme, which the template would otherwise refuse.
	Href template.URL
}

// Show answers with a notice. Its link must be our own, or a redirect URI that a client has registered.
func (s Site) Show(c *fiber.Ctx, n core.Notice) error {
	language := s.languageOf(c)
	html, err := s.render(page{Title: n.Key + ".title", Notice: notice{n, template.URL(n.Link)}}, language, rootOf(c))
	if err != nil {
		return err
	}
	if setProtection(c); n.Follow {
		c.Set("Refresh", "0; url="+n.Link)
	}
	return sendHTML(c.Status(n.Status), language, html)
}
