package oauth

import (
	"net/url"
	"strings"
	"unicode/utf8"

	"github.com/gofiber/fiber/v2"

	"github.com/gatebook/gatebook/httpapi/core"
)

// refuse returns an error of OAuth's. Its code is in lower case, which tells it from the server's own.
func refuse(code, description string) *core.Problem {
	status := fiber.StatusBadRequest
	switch code {
	case "invalid_client", "invalid_token":
		status = fiber.StatusUnauthorized
	case "insufficient_scope":
		status = fiber.StatusForbidden
	}
	return &core.Problem{Status: status, Code: code, Detail: description}
}

type errorJSON struct {
	Error       string `json:"error"`
	Description string `json:"error_description,omitempty"`
}

// errorOf words any failure as OAuth does, in the few characters that it allows.
func errorOf(p core.Problem) errorJSON {
	e := errorJSON{Error: p.Code, Description: p.Detail}
	for _, flaw := range p.Errors {
		e.Description += " " + flaw.Field + " " + flaw.Message + "."
	}
	e.Description = strings.Map(func(r rune) rune {
		if r < ' ' || r > '~' || r == '"' || r == '\\' {
			return '\''
		}
		return r
	}, e.Description)
	switch {
	case p.Code == strings.ToLower(p.Code):
	case p.Status == fiber.StatusTooManyRequests || p.Status == fiber.StatusServiceUnavailable:
		e.Error = "temporarily_unavailable"
	case p.Status >= fiber.StatusInternalServerError:
		e.Error = "server_error"
	default:
		e.Error = "invalid_request"
	}
	return e
}

// applicationProtocol reads no cookie, so any origin may call.
var applicationProtocol = core.Protocol{
	Screen: func(c *fiber.Ctx, a core.Arrival) error {
		c.Set(fiber.HeaderAccessControlAllowOrigin, "*")
		if c.Get(fiber.HeaderOrigin) != "" {
			c.Set(fiber.HeaderAccessControlExposeHeaders, "WWW-Authenticate, Retry-After")
		}
		if c.Method() == fiber.MethodOptions && a.BodyErr == nil {
			c.Set(fiber.HeaderAccessControlAllowMethods, "GET, POST")
			c.Set(fiber.HeaderAccessControlAllowHeaders, "*, Authorization")
			c.Set(fiber.HeaderAccessControlMaxAge, "600")
			return c.SendStatus(fiber.StatusNoContent)
		}
		return screenBody(c, a)
	},
	Decode: decode,
	WriteError: func(c *fiber.Ctx, p core.Problem) error {
		e := errorOf(p)
		switch e.Error {
		case "invalid_client":
			// A browser would answer the challenge with a password dialog, so only a client that used the header gets one.
			if c.Get(fiber.HeaderAuthorization) != "" {
				c.Set(fiber.HeaderWWWAuthenticate, `Basic realm="oauth"`)
			}
		case "invalid_token", "insufficient_scope":
			c.Set(fiber.HeaderWWWAuthenticate, `Bearer error="`+e.Error+`"`)
		}
		return c.Status(p.Status).JSON(e)
	},
	DescribesItself: true,
}

// browserProtocol takes a form from any origin: a visit changes nothing that its link could not.
func (h Handlers) browserProtocol() core.Protocol {
	return core.Protocol{
		Screen: screenBody, Decode: decode, DescribesItself: true,
		WriteError: func(c *fiber.Ctx, p core.Problem) error {
			e, key := errorOf(p), "oauth_refused"
			if e.Error == "temporarily_unavailable" || e.Error == "server_error" {
				key = "oauth_unavailable"
			} else if p.Status == fiber.StatusUnauthorized {
				p.Status = fiber.StatusBadRequest
			}
			return h.Show(c, core.Notice{Status: p.Status, Key: key, Detail: e.Error + ": " + e.Description})
		},
	}
}

func screenBody(c *fiber.Ctx, a core.Arrival) error {
	if a.BodyErr != nil {
		return a.BodyErr
	}
	return c.Next()
}

// decode reads a form. The handler of a route that takes none reads the body itself.
func decode(r *core.Request, route *core.Route, body []byte) error {
	mediaType, _, _ := strings.Cut(r.HTTP.Get(fiber.HeaderContentType), ";")
	switch {
	case !route.Form:
		return nil
	case len(body) > 0 && !strings.EqualFold(strings.TrimSpace(mediaType), fiber.MIMEApplicationForm), r.In.ParseForm(body) != nil:
		return refuse("invalid_request", "The body must be application/x-www-form-urlencoded.")
	}
	return checkParameters(r.In.Form())
}

// checkParameters refuses what two readers could take differently, and what is no text.
func checkParameters(parameters url.Values) error {
	for name, values := range parameters {
		switch {
		case len(values) > 1 && name == "resource":
			return refuse("invalid_target", "A token is for one resource.")
		case len(values) > 1:
			return refuse("invalid_request", "A parameter is given more than once.")
		case !utf8.ValidString(values[0]) || strings.ContainsRune(values[0], 0):
			return refuse("invalid_request", "A parameter is not valid UTF-8 without NUL.")
		}
	}
	return nil
}

// parametersOf returns those of a browser's visit: its form if it posts one, else its query.
func parametersOf(r *core.Request) (url.Values, error) {
	if r.In.IsForm() {
		return r.In.Form(), nil
	}
	query, err := url.ParseQuery(string(r.HTTP.Request().URI().QueryString()))
	if err != nil {
		return nil, refuse("invalid_request", "The query is not valid.")
	}
	return query, checkParameters(query)
}
