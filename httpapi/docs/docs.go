// Package docs serves the OpenAPI document, and Swagger UI to browse it.
package docs

import (
	"compress/gzip"
	_ "embed"
	"io"
	"strings"

	"github.com/gofiber/fiber/v2"
	swaggerUI "github.com/swaggest/swgui/v5/static"

	"github.com/gatebook/gatebook/httpapi/core"
)

var (
	//go:embed openapi.html
	docsPage string
	//go:embed openapi.js
	docsScript string
)

// docsPolicy allows data: images for the icons in Swagger UI's style sheet.
const docsPolicy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; connect-src 'self'; " +
	"base-uri 'none'; form-action 'none'; frame-ancestors 'none'"

// Feature serves the files straight from the binary, so they take no memory until they are read.
func Feature(openAPI string) core.Feature {
	return core.Feature{Files: func(router fiber.Router) { mount(router, openAPI) }}
}

func mount(router fiber.Router, openAPI string) {
	router.Get("/openapi.yaml", docsText("application/yaml", openAPI))
	router.Get("/docs", docsIndex)
	router.Get("/docs/start.js", docsText(fiber.MIMETextJavaScriptCharsetUTF8, docsScript))
	router.Get("/docs/swagger-ui-bundle.js", swaggerAsset(fiber.MIMETextJavaScriptCharsetUTF8, "swagger-ui-bundle.js.gz"))
	router.Get("/docs/swagger-ui.css", swaggerAsset("text/css; charset=utf-8", "swagger-ui.css.gz"))
}

// docsIndex links relatively, so that it works below a proxy's path prefix.
func docsIndex(c *fiber.Ctx) error {
	page := docsPage
	if strings.HasSuffix(c.Path(), "/") {
		page = strings.ReplaceAll(page, `"./`, `"../`)
	}
	return docsText(fiber.MIMETextHTMLCharsetUTF8, page)(c)
}

func docsText(contentType, text string) fiber.Handler {
	return func(c *fiber.Ctx) error {
		c.Set(fiber.HeaderContentType, contentType)
		c.Set(fiber.HeaderContentSecurityPolicy, docsPolicy)
		c.Set(fiber.HeaderReferrerPolicy, "no-referrer")
		return c.SendStream(strings.NewReader(text), len(text))
	}
}

// swaggerAsset serves a file that is stored compressed, and unpacks it for a client that cannot.
func swaggerAsset(contentType, name string) fiber.Handler {
	return func(c *fiber.Ctx) error {
		var body io.Reader
		body, err := swaggerUI.FS.Open(name)
		if err != nil {
			return err
		}
		if c.Get(fiber.HeaderAcceptEncoding) != "" && c.AcceptsEncodings("gzip") != "" {
			c.Set(fiber.HeaderContentEncoding, "gzip")
		} else if body, err = gzip.NewReader(body); err != nil {
			return err
		}
		c.Vary(fiber.HeaderAcceptEncoding)
		c.Set(fiber.HeaderContentType, contentType)
		c.Set(fiber.HeaderCacheControl, "public, max-age=3600")
		return c.SendStream(body)
	}
}
