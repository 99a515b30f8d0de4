// Package oauth serves Gatebook as an OAuth 2.1 and OpenID provider. Its discovery document describes it, so it is not in the OpenAPI document.
package oauth

import (
	"context"
	"encoding/json"
	"time"

	"github.com/gofiber/fiber/v2"

	oauthcmd "github.com/gatebook/gatebook/commands/oauth"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/oauth"
	"github.com/gatebook/gatebook/domain/session"
	"github.com/gatebook/gatebook/httpapi/core"
)

// The endpoints.
const (
	authorizePath  = "/oauth/authorize"
	endSessionPath = "/oauth/end_session"
	consentPath    = "/oauth/consent"
	tokenPath      = "/oauth/token"
	userinfoPath   = "/oauth/userinfo"
	introspectPath = "/oauth/introspect"
	revokePath     = "/oauth/revoke"
	devicePath     = "/oauth/device_authorization"
	keysPath       = "/oauth/keys"
	registerPath   = "/oauth/register"
	openIDPath     = "/.well-known/openid-configuration"
	metadataPath   = "/.well-known/oauth-authorization-server"
)

// Tokens signs and verifies tokens. The era is View.Era of the request.
type Tokens interface {
	core.Verifier
	IssueAccess(ctx context.Context, era int64, p *access.Principal, now, expiresAt time.Time) (string, error)
	IssueID(ctx context.Context, era int64, p *access.Principal, nonce, accessToken string, now, expiresAt time.Time) (string, error)
	ReadIDHint(ctx context.Context, era int64, token string) (oauth.IDHint, error)
	IssueGrantRefresh(oauth.RefreshToken) (string, error)
	VerifyGrantRefresh(token string, now time.Time) (oauth.RefreshToken, bool)
	VerifyRefresh(token string, now time.Time) (session.RefreshToken, bool)
	AllKeys(ctx context.Context, era int64, now time.Time) (json.RawMessage, error)
}

// Handlers holds what the routes need.
type Handlers struct {
	Commands     *oauthcmd.Service
	Tokens       Tokens
	Limiter      core.Limiter
	Logout       func(context.Context, domain.Client, access.Credential) error
	RecordKeyUse func(ctx context.Context, keyID domain.ID, now time.Time) error
	Show         func(*fiber.Ctx, core.Notice) error
	Languages    func() []string
	// Issuer is the public URL.
	Issuer           string
	AccessTTL        time.Duration
	OpenRegistration bool
}

// Mounts returns one for the browser's visits, one for the consent page's script, and one for applications.
func (h Handlers) Mounts() []core.Mount {
	ofScript := core.JSON
	ofScript.DescribesItself = true
	mount := func(protocol core.Protocol, routes []core.Route, paths ...string) core.Mount {
		for i := range routes {
			routes[i].Needs = access.Public // Each handler knows its own credentials.
		}
		return core.Mount{Paths: paths, Protocol: protocol, Features: []core.Feature{{Routes: routes}}}
	}
	return []core.Mount{
		mount(h.browserProtocol(), h.browserRoutes(), authorizePath, endSessionPath),
		mount(ofScript, h.consentRoutes(), consentPath+"*"),
		mount(applicationProtocol, h.applicationRoutes(), "/oauth/*", openIDPath+"*", metadataPath+"*"),
	}
}

func (h Handlers) browserRoutes() []core.Route {
	return []core.Route{
		{Method: "GET", Path: authorizePath, Handle: h.authorize},
		{Method: "POST", Path: authorizePath, Handle: h.authorize, Form: true, ReadOnly: true},
		{Method: "GET", Path: endSessionPath, Handle: h.endSession},
		{Method: "POST", Path: endSessionPath, Handle: h.endSession, Form: true, Limit: "revoke"},
	}
}

func (h Handlers) consentRoutes() []core.Route {
	return []core.Route{
		{Method: "POST", Path: consentPath + "/preview", Handle: h.previewConsent, Limit: "oauth-token"},
		{Method: "POST", Path: consentPath, Handle: h.answerConsent, Limit: "oauth-token"},
	}
}

func (h Handlers) applicationRoutes() []core.Route {
	viaLibrary := h.viaLibrary()
	routes := []core.Route{
		{Method: "GET", Path: openIDPath + "*", Handle: h.discover},
		{Method: "GET", Path: metadataPath + "*", Handle: h.discover},
		{Method: "GET", Path: keysPath, Handle: h.keys},
		{Method: "GET", Path: userinfoPath, Handle: h.userinfo},
		{Method: "POST", Path: userinfoPath, Handle: h.userinfo, Form: true, ReadOnly: true},
		{Method: "POST", Path: introspectPath, Handle: h.introspect, Form: true, ReadOnly: true},
		{Method: "POST", Path: tokenPath, Handle: viaLibrary, Form: true, Limit: "oauth-token"},
		{Method: "POST", Path: revokePath, Handle: viaLibrary, Form: true, Limit: "oauth-token"},
		{Method: "POST", Path: devicePath, Handle: viaLibrary, Form: true, Limit: "oauth-device"},
	}
	if h.OpenRegistration {
		routes = append(routes, core.Route{Method: "POST", Path: registerPath, Handle: h.register, Limit: "oauth-register"})
	}
	return routes
}
