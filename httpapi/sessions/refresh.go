package sessions

import (
	"cmp"
	"errors"
	"time"

	"github.com/gofiber/fiber/v2"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/session"
	"github.com/gatebook/gatebook/httpapi/core"
	"github.com/gatebook/gatebook/httpapi/core/input"
	"github.com/gatebook/gatebook/httpapi/core/objects"
	"github.com/gatebook/gatebook/httpapi/core/tokens"
)

var refreshOrgParam = input.Param{Name: "org_id", Schema: "format=uuid", Doc: "As in the body."}

func (h Handlers) refreshRoutes() []core.Route {
	return []core.Route{
		{
			Method: "POST", Path: core.Auth + "/refresh", Handle: h.refresh,
			Needs: access.Public, Form: true, Limit: "refresh", Per: h.perRefreshToken,
			Doc: core.Doc{
				ID: "refresh", Tag: "Sessions", Summary: "Trade the refresh token for new tokens",
				Description: "Each use replaces the refresh token. A replaced one that comes back after the grace period ends the session.",
				Params:      []input.Param{refreshOrgParam},
				Body:        refreshBody{}, Answers: tokens.SignedIn(fiber.StatusOK),
				Errors:      append([]*domain.Error{domain.ErrOrgNotFound, domain.ErrMFARequired, domain.ErrSessionConfined, domain.ErrImpersonationNotAllowed}, core.TokenErrors...),
				Credentials: []core.Credential{core.NoCredential, core.ByRefreshCookie},
			},
		},
		{
			Method: "POST", Path: core.Auth + "/logout", Handle: h.logout,
			Needs: access.Public, Form: true, Limit: "revoke", Per: h.perEitherToken,
			Doc: core.Doc{
				ID: "logout", Tag: "Sessions", Summary: "End this session",
				Description: "Takes the access token, else the refresh token. Clears the cookies, on a 401 too.",
				Body:        logoutBody{}, Answers: core.OK(objects.Message{}),
				Errors:      []*domain.Error{domain.ErrAuthenticationFailed, domain.ErrAPIKeyNotAllowed},
				Credentials: []core.Credential{core.NoCredential, core.ByBearer, core.ByAccessCookie, core.ByRefreshCookie},
			},
		},
	}
}

type refreshBody struct {
	_ struct{} `name:"RefreshRequest"`

	RefreshToken input.Field `json:"refresh_token" doc:"Without it, the cookie."`
	OrgID        input.Field `json:"org_id" schema:"format=uuid" doc:"Without it, the organisation that the session last chose."`
}

// verifiedKey keeps a request's genuine refresh token, which the rate limit and then the handler ask for.
type verifiedKey struct{}

func (h Handlers) readRefreshToken(r *core.Request, given input.Field) (token session.RefreshToken, genuine bool, err error) {
	text := r.In.OptionalText(given)
	if token, genuine = r.HTTP.Locals(verifiedKey{}).(session.RefreshToken); genuine {
		return token, true, nil
	}
	if text == "" {
		text, err = r.ChooseCookie(core.RefreshCookie, func(value string) (core.CookieToken, error) {
			return r.ReadRefreshCookie(h.Verifier.VerifyRefresh(value, r.Now))
		})
	}
	if token, genuine = h.Verifier.VerifyRefresh(text, r.Now); genuine && err == nil {
		r.HTTP.Locals(verifiedKey{}, token)
	}
	return token, genuine, err
}

// perRefreshToken counts by session, and by network if the token is not genuine.
func (h Handlers) perRefreshToken(r *core.Request) string {
	if token, genuine, _ := h.readRefreshToken(r, input.Body[logoutBody](r.In).RefreshToken); genuine {
		return token.SessionID.String()
	}
	_, network := r.Client()
	return network
}

func (h Handlers) refresh(r *core.Request) error {
	body, by := input.Body[refreshBody](r.In), r.Caller()
	token, genuine, err := h.readRefreshToken(r, body.RefreshToken)
	orgID := input.Optional(body.OrgID.Or(r.In.Param(refreshOrgParam)), r.In.ID)
	if err := cmp.Or(r.In.Err(), err); err != nil {
		return err
	}
	if !genuine {
		return domain.ErrAuthenticationFailed
	}
	if err := r.Sync(); err != nil {
		return err
	}
	by.Credential = access.Credential{UserID: token.UserID, SessionID: token.SessionID, OrgID: orgID}
	if by.Principal, err = r.PrincipalOf(by.Credential); err != nil {
		return err
	}
	if p := by.Principal; orgID != domain.None && orgID != p.Session.OrgID && p.SessionIsLive(r.Now) {
		// Switching appends an event, so it is limited per user too: the route's limit is per session.
		if err := h.Limiter.Allow(r.Ctx, "write", p.CountedAs()); err != nil {
			return err
		}
	}
	result, err := h.Commands.Refresh(r.Ctx, by, token)
	if err != nil {
		return err
	}
	return h.Issuer.Deliver(r, fiber.StatusOK, result.Principal, result.Refresh, time.Time{})
}

type logoutBody struct {
	_ struct{} `name:"LogoutRequest"`

	RefreshToken input.Field `json:"refresh_token"`
}

// perEitherToken counts by the session that logout would end.
func (h Handlers) perEitherToken(r *core.Request) string {
	if p, _, err := r.Identify(); err == nil && p.SessionIsLive(r.Now) {
		return p.Session.ID.String()
	}
	return h.perRefreshToken(r)
}

func (h Handlers) logout(r *core.Request) error {
	refresh, genuine, err := h.readRefreshToken(r, input.Body[logoutBody](r.In).RefreshToken)
	if err := cmp.Or(r.In.Err(), err); err != nil {
		return err
	}
	client, _ := r.Client()
	p, token, err := r.Identify()
	if err == nil && p.UsesAPIKey() {
		err = p.Check(access.UseSession, r.Now)
	} else if err == nil {
		err = h.Commands.Logout(r.Ctx, client, token.Credential)
	}
	if errors.Is(err, domain.ErrAuthenticationFailed) && genuine {
		err = h.Commands.Logout(r.Ctx, client, access.Credential{UserID: refresh.UserID, SessionID: refresh.SessionID})
	}
	// After an outage the client needs its cookies to try again.
	if err == nil || errors.Is(err, domain.ErrAuthenticationFailed) {
		tokens.ClearCookies(r)
	}
	return r.Done(err, "Successfully logged out.")
}
