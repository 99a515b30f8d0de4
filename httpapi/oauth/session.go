package oauth

import (
	"errors"
	"strings"

	"github.com/gofiber/fiber/v2"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/session"
	"github.com/gatebook/gatebook/httpapi/core"
)

// sessionOf returns the live session in the browser's cookies, or nil. No organisation's policy is asked yet.
//
// A grant can outlast an access token by weeks, so one that may have been handed to an API must not make one. That
// leaves the access token of a session that keeps its tokens in cookies, and any session's current refresh token.
func (h Handlers) sessionOf(r *core.Request) (*access.Principal, error) {
	r.HTTP.Request().Header.Del(fiber.HeaderAuthorization)
	p, _, err := r.Identify()
	if err == nil && p.SessionIsLive(r.Now) && p.Delegation == nil && p.Session.Delivery == session.DeliveryCookie {
		return p, nil
	}
	if err != nil && !errors.Is(err, domain.ErrAuthenticationFailed) {
		return nil, err
	}
	read := func(value string) (core.CookieToken, error) {
		return r.ReadRefreshCookie(h.Tokens.VerifyRefresh(value, r.Now))
	}
	value, err := r.ChooseCookie(core.RefreshCookie, read)
	if err != nil {
		return nil, err
	}
	token, err := read(value)
	if errors.Is(err, domain.ErrAuthenticationFailed) || err == nil && !token.Principal.SessionIsLive(r.Now) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	if current, err := h.Commands.Rotations.Generation(r.Ctx, token.Principal.Session.ID); err != nil || current != token.Generation {
		return nil, err
	}
	return token.Principal, nil
}

// mayLackCookies reports whether a browser may have kept its Strict cookies back, and would send them from a page of ours.
// A frame cannot show one.
func mayLackCookies(c *fiber.Ctx) bool {
	site := c.Get("Sec-Fetch-Site")
	if site == "" {
		// Browsers say where they come from only over HTTPS and to localhost.
		return strings.Contains(c.Get(fiber.HeaderAccept), fiber.MIMETextHTML)
	}
	return site != "same-origin" && c.Get("Sec-Fetch-Dest") == "document"
}

// bounce has the browser ask again from this origin.
func (h Handlers) bounce(r *core.Request, address string) error {
	return h.Show(r.HTTP, core.Notice{Status: fiber.StatusOK, Key: "oauth_onward", Link: address, Follow: true})
}

// redirect never lets a browser post its form again at the next address.
func redirect(r *core.Request, address string) error {
	status := fiber.StatusFound
	if r.HTTP.Method() == fiber.MethodPost {
		status = fiber.StatusSeeOther
	}
	r.HTTP.Set(fiber.HeaderReferrerPolicy, "no-referrer")
	return r.HTTP.Redirect(address, status)
}
