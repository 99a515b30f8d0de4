package core

import (
	"bytes"
	"mime"
	"slices"

	"github.com/gofiber/fiber/v2"

	"github.com/gatebook/gatebook/domain"
)

var (
	// JSON is the protocol of the API. Cookies authenticate it, so a foreign origin may not write.
	JSON = Protocol{Screen: screenBrowsers, Decode: decodeJSONOrForm, WriteError: WriteProblem}
	// Static is the protocol of pages and files, which take no body.
	Static = Protocol{Screen: screenBrowsers, WriteError: WriteProblem}
)

func screenBrowsers(c *fiber.Ctx, a Arrival) error {
	origin, allowed := AllowOrigin(c, a.Origins)
	switch {
	case len(c.Request().Header.ContentEncoding()) > 0:
		return errUnsupportedMedia
	case a.BodyErr != nil:
		return a.BodyErr
	case c.Method() == fiber.MethodOptions && origin != "" && c.Get(fiber.HeaderAccessControlRequestMethod) != "":
		return preflight(c, allowed)
	case origin != "" && !allowed && !fiber.IsMethodSafe(c.Method()):
		return domain.ErrCrossSiteRequest
	}
	return c.Next()
}

// AllowOrigin sets the CORS headers if the request's origin is one of origins.
func AllowOrigin(c *fiber.Ctx, origins []string) (origin string, allowed bool) {
	origin = c.Get(fiber.HeaderOrigin)
	c.Set(fiber.HeaderVary, fiber.HeaderOrigin)
	if origin == "" || !slices.Contains(origins, origin) {
		return origin, false
	}
	c.Set(fiber.HeaderAccessControlAllowOrigin, origin)
	c.Set(fiber.HeaderAccessControlAllowCredentials, "true")
	c.Set(fiber.HeaderAccessControlExposeHeaders, "Retry-After, X-Request-Id, Content-Disposition")
	return origin, true
}

func preflight(c *fiber.Ctx, allowed bool) error {
	if !allowed {
		return domain.ErrCrossSiteRequest
	}
	c.Set(fiber.HeaderAccessControlAllowMethods, "GET, POST, PUT, PATCH, DELETE")
	c.Set(fiber.HeaderAccessControlAllowHeaders, "Authorization, Content-Type, Token-Delivery, X-Request-Id, X-Requested-With, Traceparent")
	c.Set(fiber.HeaderAccessControlMaxAge, "600")
	return c.SendStatus(fiber.StatusNoContent)
}

func decodeJSONOrForm(r *Request, route *Route, body []byte) error {
	mediaType, _, _ := mime.ParseMediaType(r.HTTP.Get(fiber.HeaderContentType))
	body = bytes.TrimPrefix(body, []byte("\ufeff"))
	switch {
	case len(body) == 0:
		return nil
	case mediaType == fiber.MIMEApplicationJSON:
		return r.In.ParseJSON(body)
	case mediaType == fiber.MIMEApplicationForm && route.Form:
		return r.In.ParseForm(body)
	}
	return errUnsupportedMedia
}
