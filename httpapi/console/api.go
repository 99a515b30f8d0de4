// Package console serves the operator's web console. Its script calls the operator's own routes, under another path and by a cookie.
package console

import (
	"crypto/sha256"
	"errors"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/gofiber/fiber/v2"

	"github.com/gatebook/gatebook/commands/console"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/httpapi/core"
	"github.com/gatebook/gatebook/httpapi/core/input"
)

const (
	path        = "/console"
	apiPath     = path + "/api"
	sessionPath = path + "/session"
	cookieName  = "_console"
)

// Handlers holds what the routes need.
type Handlers struct {
	Commands                *console.Service
	PublicURL, CookiePrefix string
	Impersonation           bool
	Plans                   map[string]int
}

// Mount serves those of the features' routes that are the operator's.
func (h Handlers) Mount(features []core.Feature) core.Mount {
	routes := []core.Route{
		{Method: "POST", Path: sessionPath, Handle: h.open, Needs: access.Public, Limit: "login"},
		{Method: "GET", Path: sessionPath, Handle: h.describe, Needs: access.ReadInstallation},
		{Method: "DELETE", Path: sessionPath, Handle: h.close, Needs: access.Public, Limit: "revoke"},
	}
	for _, feature := range features {
		for _, route := range feature.Routes {
			if rest, ofOperator := strings.CutPrefix(route.Path, core.Admin); ofOperator {
				route.Path = apiPath + rest
				routes = append(routes, route)
			}
		}
	}
	protocol := core.Protocol{Screen: h.screen, Decode: core.JSON.Decode, WriteError: core.WriteProblem, Operator: h.operator, DescribesItself: true}
	return core.Mount{Paths: []string{apiPath + "/*", sessionPath}, LargeBodies: core.AllPaths, Protocol: protocol, Features: []core.Feature{{Routes: routes}}}
}

// screen admits only the console's own origin. The allowed origins are applications, whose scripts must not act as the operator.
func (h Handlers) screen(c *fiber.Ctx, a core.Arrival) error {
	origin, site := c.Get(fiber.HeaderOrigin), c.Get("Sec-Fetch-Site")
	if site == "cross-site" || site == "same-site" || site == "" && origin != "" && !strings.HasPrefix(h.PublicURL+"/", origin+"/") {
		return domain.ErrCrossSiteRequest
	}
	if a.BodyErr != nil {
		return a.BodyErr
	}
	return c.Next()
}

func (h Handlers) operator(r *core.Request) (access.Operator, error) {
	return h.Commands.Operator(r.Ctx, r.Cookie(cookieName))
}

// setCookie keeps the cookie to the console's host and path, so that no application behind the same proxy receives it.
func (h Handlers) setCookie(r *core.Request, value string, lifetime time.Duration) error {
	public, err := url.Parse(h.PublicURL)
	if err != nil {
		return err
	}
	cookie := http.Cookie{
		Name: h.CookiePrefix + cookieName, Value: value, Path: public.EscapedPath() + path, MaxAge: int(lifetime.Seconds()),
		HttpOnly: true, Secure: public.Scheme != "http", SameSite: http.SameSiteStrictMode,
	}
	r.HTTP.Response().Header.Add(fiber.HeaderSetCookie, cookie.String())
	return r.HTTP.SendStatus(fiber.StatusNoContent)
}

type openBody struct {
	Token input.Field `json:"token"`
	Link  input.Field `json:"link"`
}

func (h Handlers) open(r *core.Request) (err error) {
	body := input.Body[openBody](r.In)
	secret := strings.TrimSpace(r.In.Text(body.Token.Or(body.Link)))
	if err := r.In.Err(); err != nil {
		return err
	}
	var cookie string
	if body.Token.IsEmpty() {
		cookie, err = h.Commands.OpenByLink(r.Ctx, r.Caller(), secret)
	} else {
		cookie, err = h.Commands.OpenByToken(r.Ctx, r.Caller(), sha256.Sum256([]byte(secret)))
	}
	if err != nil {
		return err
	}
	return h.setCookie(r, cookie, console.SessionTTL)
}

type sessionJSON struct {
	Name          string         `json:"name"`
	Scope         access.Scope   `json:"scope"`
	Impersonation bool           `json:"impersonation"`
	Plans         map[string]int `json:"plans"`
}

func (h Handlers) describe(r *core.Request) error {
	return r.OK(sessionJSON{Name: r.Operator.Name, Scope: r.Operator.Scope, Impersonation: h.Impersonation, Plans: h.Plans})
}

func (h Handlers) close(r *core.Request) error {
	if err := h.Commands.Close(r.Ctx, r.Caller(), r.Cookie(cookieName)); err != nil && !errors.Is(err, domain.ErrAuthenticationFailed) {
		return err
	}
	return h.setCookie(r, "", -time.Second)
}
