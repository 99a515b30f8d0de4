package httpapi

import (
	"errors"
	"time"

	"github.com/gofiber/fiber/v2"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/session"
	"github.com/gatebook/gatebook/projections"
	"github.com/gatebook/gatebook/projections/sessions"
)

type refreshBody struct {
	RefreshToken field `json:"refresh_token"`
	OrgID        field `json:"org_id"`
}

func (r *request) refreshToken(given field) (session.RefreshToken, bool) {
	text := r.optionalText(given)
	if text == "" {
		text = r.http.Cookies(r.cookieName(refreshCookie))
	}
	return r.deps.Tokens.VerifyRefresh(text, r.now)
}

func refresh(r *request) error {
	body, by := bind[refreshBody](r.body), r.caller()
	token, genuine := r.refreshToken(body.RefreshToken)
	orgID := optional(body.OrgID.or(r.query("org_id")), r.id)
	if err := r.invalid(); err != nil {
		return err
	}
	if !genuine {
		return domain.ErrAuthenticationFailed
	}
	by.Need = access.ReadAccount
	err := r.sync()
	if err != nil {
		return err
	}
	by.Credential = access.Credential{UserID: token.UserID, SessionID: token.SessionID, OrgID: orgID}
	if by.Principal, err = r.view.Principal(by.Credential); err != nil {
		return err
	}
	if p := by.Principal; orgID != domain.None && orgID != p.Session.OrgID && p.SessionIsLive(r.now) {
		// Switching appends an event, and a user can have any number of sessions.
		if err := r.deps.Limiter.Allow(r.ctx, "write", p.User.ID.String()); err != nil {
			return err
		}
	}
	result, err := r.deps.Commands.Refresh(r.ctx, by, token)
	if err != nil {
		return err
	}
	return r.deliver(fiber.StatusOK, result.Principal, result.Refresh, time.Time{})
}

func logout(r *request) error {
	refresh, genuine := r.refreshToken(bind[refreshBody](r.body).RefreshToken)
	if err := r.invalid(); err != nil {
		return err
	}
	client, _ := r.client()
	p, token, err := r.identify()
	if err == nil && p.UsesAPIKey() {
		err = p.Check(access.ManageAccount, r.now)
	} else if err == nil {
		err = r.deps.Commands.Logout(r.ctx, client, token.Credential)
	}
	if errors.Is(err, domain.ErrAuthenticationFailed) && genuine {
		err = r.deps.Commands.Logout(r.ctx, client, access.Credential{UserID: refresh.UserID, SessionID: refresh.SessionID})
	}
	// After an outage the client needs its cookies to try again.
	if err == nil || errors.Is(err, domain.ErrAuthenticationFailed) {
		r.clearCookies()
	}
	return r.done(err, "Successfully logged out.")
}

type sessionJSON struct {
	ID         domain.ID `json:"id"`
	Current    bool      `json:"current"`
	IP         *string   `json:"ip"`
	UserAgent  *string   `json:"user_agent"`
	CreatedAt  time.Time `json:"created_at"`
	LastUsedAt time.Time `json:"last_used_at"`
}

type sessionsJSON struct {
	Sessions []sessionJSON `json:"sessions"`
	Total    int64         `json:"total"`
}

func (r *request) sessionsOf(p *access.Principal, page projections.Page) (sessionsJSON, error) {
	idleSince := r.now.Add(-max(r.settings.RefreshTTL, r.settings.AccessTTL))
	devices, total, err := r.deps.Sessions.Devices(r.ctx, p, idleSince, r.now, page)
	return sessionsJSON{Total: total, Sessions: each(devices, func(d *sessions.Device) sessionJSON {
		return sessionJSON{
			ID: d.ID, Current: d.ID == p.Session.ID, IP: nullable(&d.IP), UserAgent: nullable(&d.UserAgent),
			CreatedAt: d.CreatedAt, LastUsedAt: d.LastUsedAt,
		}
	})}, err
}

func listSessions(r *request) error {
	page := r.page()
	if err := r.invalid(); err != nil {
		return err
	}
	sessions, err := r.sessionsOf(r.principal, page)
	if err != nil {
		return err
	}
	return r.ok(sessions)
}

func endSession(r *request) error {
	return r.actOn("id", r.deps.Commands.EndSession, "The session has ended.")
}

func endOtherSessions(r *request) error {
	return r.done(r.deps.Commands.EndOtherSessions(r.ctx, r.caller()), "All other sessions have ended.")
}
