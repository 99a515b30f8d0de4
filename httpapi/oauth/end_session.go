package oauth

import (
	"cmp"
	"errors"
	"net/url"
	"time"

	"github.com/gofiber/fiber/v2"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/oauth"
	"github.com/gatebook/gatebook/httpapi/core"
	"github.com/gatebook/gatebook/httpapi/core/tokens"
)

const logoutTTL = time.Hour

// logoutRequest is an application's request to end a session, once checked.
type logoutRequest struct {
	// SessionID is the one that may end without a question: the ID token's, or the one that was asked.
	SessionID domain.ID `json:"sid,omitzero"`
	// Onward is the application's address. An Untrusted one is followed unasked only by someone who had signed in to it.
	Onward    string    `json:"onward,omitzero"`
	Untrusted bool      `json:"untrusted,omitzero"`
	Asked     bool      `json:"asked,omitzero"`
	Locales   string    `json:"locales,omitzero"`
	ExpiresAt time.Time `json:"exp"`
}

func (h Handlers) readLogout(r *core.Request, given url.Values) (q logoutRequest, err error) {
	if given.Has("ticket") {
		if !h.Commands.Open("logout", given.Get("ticket"), &q) || !r.Now.Before(q.ExpiresAt) {
			return q, domain.ErrInvalidAuthorization
		}
		return q, nil
	}
	hint := oauth.IDHint{ClientID: given.Get("client_id")}
	if text := given.Get("id_token_hint"); text != "" {
		if hint, err = h.readHint(r, text, hint.ClientID); err != nil {
			return q, err
		}
	}
	q = logoutRequest{SessionID: hint.SessionID, Locales: given.Get("ui_locales"), ExpiresAt: r.Now.Add(logoutTTL)}
	uri := given.Get("post_logout_redirect_uri")
	if uri == "" {
		return q, nil
	}
	client, err := r.View.OAuthClient(r.Ctx, oauth.IDOf(hint.ClientID))
	if err != nil || !client.Is(hint.ClientID) || !oauth.IsRegistered(client.PostLogoutRedirectURIs, uri) {
		return q, cmp.Or[error](err, refuse("invalid_request", "post_logout_redirect_uri needs id_token_hint or client_id, and must be one that the client has registered."))
	}
	if q.Onward, q.Untrusted = uri, client.IsSelfRegistered(); given.Get("state") != "" {
		q.Onward = withQuery(uri, url.Values{"state": {given.Get("state")}})
	}
	return q, nil
}

func (h Handlers) resumeLogoutAt(q logoutRequest) (string, error) {
	ticket, err := h.Commands.Seal("logout", q)
	return h.page(endSessionPath, &request{Locales: q.Locales}, url.Values{"ticket": {ticket}}), err
}

// endSession asks first unless the application shows an ID token of this very session. Otherwise any site could sign people out.
func (h Handlers) endSession(r *core.Request) error {
	given, err := parametersOf(r)
	if err = cmp.Or(err, r.Sync()); err != nil {
		return err
	}
	q, err := h.readLogout(r, given)
	if err != nil {
		return err
	}
	session, err := h.sessionOf(r)
	switch {
	case err != nil:
		return err
	case session == nil && !given.Has("ticket") && mayLackCookies(r.HTTP):
		address, err := h.resumeLogoutAt(q)
		return cmp.Or(err, h.bounce(r, address))
	case session != nil && session.Session.ID != q.SessionID:
		q.SessionID, q.Asked = session.Session.ID, true
		address, err := h.resumeLogoutAt(q)
		return cmp.Or(err, h.Show(r.HTTP, core.Notice{Status: fiber.StatusOK, Key: "oauth_sign_out", Link: address}))
	case session != nil:
		client, _ := r.Client()
		err := h.Logout(r.Ctx, client, access.Credential{UserID: session.User.ID, SessionID: session.Session.ID})
		if err != nil && !errors.Is(err, domain.ErrAuthenticationFailed) {
			return err
		}
		tokens.ClearCookies(r)
	}
	switch {
	case q.Onward == "":
		return h.Show(r.HTTP, core.Notice{Status: fiber.StatusOK, Key: "oauth_signed_out", Link: h.Issuer + "/login"})
	case q.Untrusted && (session == nil || q.Asked):
		return h.Show(r.HTTP, core.Notice{Status: fiber.StatusOK, Key: "oauth_left", Link: q.Onward, Host: oauth.HostOf(q.Onward)})
	}
	return redirect(r, q.Onward)
}
