package httpapi

import (
	"net/http"
	"strings"
	"time"

	"github.com/gofiber/fiber/v2"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/session"
)

const (
	accessCookie  = "_access_token"
	refreshCookie = "_refresh_token"
	browserCookie = "_browser"
)

type signInJSON struct {
	AccessToken  string   `json:"access_token,omitempty"`
	RefreshToken string   `json:"refresh_token,omitempty"`
	TokenType    string   `json:"token_type"`
	ExpiresIn    int64    `json:"expires_in"`
	User         selfJSON `json:"user"`
	Org          *orgJSON `json:"org"`
}

type challengeJSON struct {
	MFARequired bool   `json:"mfa_required"`
	MFAToken    string `json:"mfa_token"`
	ExpiresIn   int64  `json:"expires_in"`
}

// delivery returns how the tokens of the session that this request starts are to travel.
func (r *request) delivery() session.Delivery {
	header := field{name: "Token-Delivery", present: true, text: strings.ToLower(r.http.Get("Token-Delivery"))}
	if chosen := r.oneOf(header, string(session.DeliveryBody), string(session.DeliveryCookie)); chosen != "" {
		return session.Delivery(chosen)
	}
	if r.fromForm {
		return session.DeliveryCookie
	}
	return session.DeliverySplit
}

// signIn validates, runs a command that signs in, and delivers the tokens or the challenge.
func (r *request) signIn(status int, command func(by commands.Caller) (commands.SignIn, error)) error {
	if err := r.invalid(); err != nil {
		return err
	}
	by, err := r.visitor()
	if err == nil {
		err = r.sync()
	}
	if err != nil {
		return err
	}
	result, err := command(by)
	if err != nil {
		return err
	}
	if result.Challenge != "" {
		return r.ok(challengeJSON{MFARequired: true, MFAToken: result.Challenge, ExpiresIn: int64(commands.ChallengeTTL.Seconds())})
	}
	if err := r.markBrowser(by, result.Principal); err != nil {
		return err
	}
	return r.deliver(status, result.Principal, result.Refresh, time.Time{})
}

// markBrowser sets the cookie that spares this browser the throttles that strangers can use up. A logout leaves it.
func (r *request) markBrowser(by commands.Caller, p *access.Principal) error {
	if p.Session.Delivery == session.DeliveryBody {
		return nil
	}
	token, err := r.deps.Commands.BrowserToken(by, &p.User)
	if err == nil {
		r.setCookie(browserCookie, token, domain.KnownFor)
	}
	return err
}

// deliver issues an access token, which ends no later than notAfter if that is set, and the refresh token if there is one.
func (r *request) deliver(status int, p *access.Principal, refresh session.RefreshToken, notAfter time.Time) error {
	now := r.deps.Now().Truncate(time.Second)
	expiresAt := now.Add(r.settings.AccessTTL)
	for _, bound := range []time.Time{p.Session.ExpiresAt, notAfter} {
		if !bound.IsZero() && bound.Before(expiresAt) {
			expiresAt = bound
		}
	}
	body := signInJSON{TokenType: "bearer", ExpiresIn: int64(expiresAt.Sub(now).Seconds()), User: selfOf(p)}
	body.Org = body.User.Org

	var err error
	if body.AccessToken, err = r.deps.Tokens.IssueAccess(r.ctx, r.view.Era(), p, now, expiresAt); err != nil {
		return err
	}
	if refresh.SessionID != domain.None {
		if body.RefreshToken, err = r.deps.Tokens.IssueRefresh(refresh); err != nil {
			return err
		}
	}
	if p.Session.Delivery != session.DeliveryBody && body.RefreshToken != "" {
		r.setCookie(refreshCookie, body.RefreshToken, refresh.ExpiresAt.Sub(r.deps.Now()))
		body.RefreshToken = ""
		if p.Session.Delivery == session.DeliverySplit && r.http.Cookies(r.cookieName(accessCookie)) != "" {
			// It is an earlier session's, and a logout by cookie would end that one instead.
			r.setCookie(accessCookie, "", 0)
		}
	}
	if p.Session.Delivery == session.DeliveryCookie {
		r.setCookie(accessCookie, body.AccessToken, expiresAt.Sub(now))
		body.AccessToken = ""
	}
	return r.answer(status, body)
}

func (s *Server) cookieName(suffix string) string { return s.settings.CookiePrefix + suffix }

func (r *request) setCookie(suffix, value string, lifetime time.Duration) {
	cookie := http.Cookie{
		Name: r.cookieName(suffix), Value: value, Path: "/", Domain: r.settings.CookieDomain,
		MaxAge:   int((lifetime + time.Second - 1) / time.Second),
		HttpOnly: true, Secure: !strings.HasPrefix(r.settings.PublicURL, "http://"), SameSite: r.settings.CookieSameSite,
	}
	if lifetime <= 0 {
		cookie.MaxAge = -1 // Written as Max-Age=0.
	}
	r.http.Response().Header.Add(fiber.HeaderSetCookie, cookie.String())
}

func (r *request) clearCookies() {
	r.setCookie(refreshCookie, "", 0)
	r.setCookie(accessCookie, "", 0)
}
