// Package pages serves the hosted pages. A page is the same for every visitor:
// its script gets all that is personal from the public API.
package pages

import (
	"crypto/sha256"
	"embed"
	"fmt"
	"io/fs"
	"path"
	"strings"

	"github.com/gofiber/fiber/v2"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/httpapi/core"
)

//go:embed templates assets
var files embed.FS

// Site is what the pages know of the operator's settings. All of it is public.
type Site struct {
	AppName           string                `json:"appName"`
	PublicURL         string                `json:"publicURL"`
	AppURL            string                `json:"appURL"`
	Origins           []string              `json:"origins"`
	Registration      commands.Registration `json:"registration"`
	GoogleClientID    string                `json:"googleClientID"`
	HomeURL           string                `json:"homeURL"`
	CookieDomain      string                `json:"cookieDomain"`
	CookiePrefix      string                `json:"cookiePrefix"`
	Theme             Theme                 `json:"-"`
	PasswordMinLength int                   `json:"passwordMinLength"`
	PasswordNeeds     []string              `json:"passwordNeeds"`
}

// page is served at /Name, and drawn by assets/pages/Name.js.
type page struct {
	Name string
	// Title is a message's key.
	Title      string
	ForMembers bool
	// Needs hides the page's link from a member who could not use it.
	Needs string
	// ForOperators adds the console's frame and messages.
	ForOperators bool
	// Notice is set in place of Name for a page without a script.
	Notice notice
}

var all = []page{
	{Name: "login", Title: "login.title"},
	{Name: "logout", Title: "logout.title"},
	{Name: "register", Title: "register.title"},
	{Name: "signup", Title: "signup.title"},
	{Name: "forgot-password", Title: "reset_request.title"},
	{Name: "reset-password", Title: "reset.title"},
	{Name: "magic-link", Title: "magic_request.title"},
	{Name: "accept-invite", Title: "accept_invite.title"},
	{Name: "verify-email", Title: "verify.title"},
	{Name: "sso-link", Title: "sso_link.submit"},
	{Name: "consent", Title: "consent_page.title"},
	{Name: "device", Title: "user_code.title"},
	{Name: "account", Title: "account.title", ForMembers: true},
	{Name: "security", Title: "security.title", ForMembers: true},
	{Name: "team", Title: "team.title", ForMembers: true},
	{Name: "access", Title: "access.title", ForMembers: true, Needs: "admin"},
	{Name: "single-sign-on", Title: "sso.title", ForMembers: true, Needs: "admin"},
	{Name: "webhooks", Title: "webhooks.title", ForMembers: true, Needs: "admin"},
	{Name: "history", Title: "history.title", ForMembers: true, Needs: "audit:read"},
	{Name: "access-review", Title: "review.title", ForMembers: true, Needs: "audit:read"},
}

// Trusted Types make the browser refuse every way of turning a string into markup.
// Scripts send the forms, so form-action stops one that is submitted without them.
const contentSecurityPolicy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; connect-src 'self'; " +
	"base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'; trusted-types 'none'"

var mediaTypes = map[string]string{".js": "text/javascript; charset=utf-8", ".css": "text/css; charset=utf-8"}

// Feature serves the pages and their assets.
// Every link is relative, so the pages also work under a proxy's path prefix.
func Feature(site Site) core.Feature {
	return core.Feature{Files: func(router fiber.Router) {
		router.Get("/", protect, func(c *fiber.Ctx) error { return redirect(c, "login") })
		for _, p := range all {
			router.Get("/"+p.Name, protect, site.servePage(p))
		}
		router.Get("/"+console.Name, protect, site.servePage(console))
		for _, name := range append(must(fs.Glob(files, "assets/*.*")), must(fs.Glob(files, "assets/*/*"))...) {
			router.Get("/"+name, protect, serveAsset(must(files.ReadFile(name)), mediaTypes[path.Ext(name)]))
		}
		router.Get("/assets/colors.css", protect, serveAsset(site.Theme.Colors(), mediaTypes[".css"]))
		router.Get("/assets/icon", protect, serveAsset(site.Theme.Icon()))
		if logo, mediaType := site.Theme.Logo(); logo != nil {
			router.Get("/assets/logo", protect, serveAsset(logo, mediaType))
		}
	}}
}

// Protocol is that of static files, but a browser that asks for an unknown path gets a page.
func Protocol(site Site) core.Protocol {
	protocol := core.Static
	protocol.WriteError = func(c *fiber.Ctx, p core.Problem) error {
		if p.Status != fiber.StatusNotFound || !strings.Contains(c.Get(fiber.HeaderAccept), fiber.MIMETextHTML) {
			return core.WriteProblem(c, p)
		}
		language := site.languageOf(c)
		html, err := site.render(page{Title: "not_found.title"}, language, rootOf(c))
		if err != nil {
			return err
		}
		setProtection(c)
		return sendHTML(c.Status(p.Status), language, html)
	}
	return protocol
}

func protect(c *fiber.Ctx) error {
	setProtection(c)
	return c.Next()
}

func setProtection(c *fiber.Ctx) {
	c.Set(fiber.HeaderContentSecurityPolicy, contentSecurityPolicy)
	c.Set(fiber.HeaderXFrameOptions, "DENY")
	c.Set(fiber.HeaderReferrerPolicy, "no-referrer")
}

func serveAsset(content []byte, mediaType string) fiber.Handler {
	tag := fmt.Sprintf(`"%x"`, sha256.Sum256(content))
	return func(c *fiber.Ctx) error {
		c.Set(fiber.HeaderCacheControl, "no-cache")
		c.Set(fiber.HeaderETag, tag)
		if strings.Contains(c.Get(fiber.HeaderIfNoneMatch), tag) {
			return c.SendStatus(fiber.StatusNotModified)
		}
		c.Set(fiber.HeaderContentType, mediaType)
		return c.Send(content)
	}
}

func redirect(c *fiber.Ctx, target string) error {
	if query := c.Context().QueryArgs().String(); query != "" {
		target += "?" + query
	}
	return c.Redirect(target)
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(fmt.Errorf("hosted pages: %w", err))
	}
	return value
}
