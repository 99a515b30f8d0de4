package core

import (
	"errors"
	"slices"
	"strings"

	"github.com/gofiber/fiber/v2"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/apikey"
)

// Require returns an error unless the caller has the permission.
func (r *Request) Require(permission access.Permission) error {
	return r.actor().Check(permission, r.Now)
}

func (r *Request) actor() access.Actor {
	if r.Operator != nil {
		return access.Actor{Operator: r.Operator.Operator, Principal: r.Principal}
	}
	return access.Actor{Principal: r.Principal, Directory: r.Directory}
}

func bearer(c *fiber.Ctx) (token string, given bool) {
	scheme, token, _ := strings.Cut(c.Get(fiber.HeaderAuthorization), " ")
	if !strings.EqualFold(scheme, "Bearer") {
		return "", false
	}
	return strings.TrimSpace(token), true
}

// Bearer returns the token in the Authorization header.
func (r *Request) Bearer() (token string, given bool) { return bearer(r.HTTP) }

// Authenticate sets Principal and Token, if the caller is a member with the permission.
func (r *Request) Authenticate(permission access.Permission) error {
	p, token, err := r.Identify()
	if err == nil {
		err = p.Check(permission, r.Now)
	}
	if err != nil {
		return err
	}
	r.Principal, r.Token = p, token
	if p.UsesAPIKey() {
		return r.server.config.RecordKeyUse(r.Ctx, p.Key.ID, r.Now)
	}
	return nil
}

// Identify returns the principal of a genuine, unexpired access token or API key. It checks no permission and no revocation.
func (r *Request) Identify() (p *access.Principal, token access.Token, err error) {
	text, given := bearer(r.HTTP)
	if !given {
		if text, err = r.ChooseCookie(AccessCookie, r.readAccessCookie); err != nil {
			return nil, token, err
		}
	}
	return r.identifyBy(text)
}

func (r *Request) readAccessCookie(text string) (CookieToken, error) {
	p, token, err := r.identifyBy(text)
	return CookieToken{Principal: p, ExpiresAt: token.ExpiresAt}, err
}

func (r *Request) identifyBy(text string) (p *access.Principal, token access.Token, err error) {
	if text == "" {
		return nil, token, domain.ErrAuthenticationFailed
	}
	if err := r.Sync(); err != nil {
		return nil, token, err
	}
	keyID, isKey := apikey.ParseID(text)
	if isKey {
		token.APIKeyID = keyID
	} else if token, err = r.server.config.Verifier.VerifyAccess(r.Ctx, r.View.Era(), text, r.Now); err != nil {
		return nil, token, err
	}
	if token.Audience != r.Audience {
		return nil, token, domain.ErrAuthenticationFailed
	}
	if p, err = r.PrincipalOf(token.Credential); err == nil && isKey && (!p.Key.Matches(text) || p.Key.HasExpired(r.Now)) {
		return nil, token, domain.ErrAuthenticationFailed
	}
	return p, token, err
}

// PrincipalOf returns the current state behind a credential. Call Sync first.
func (r *Request) PrincipalOf(credential access.Credential) (*access.Principal, error) {
	p, err := r.View.Principal(credential)
	if err == nil && p.Session.IsImpersonated() && !slices.Contains(r.server.config.Impersonators, p.Session.Impersonator) {
		return nil, domain.ErrAuthenticationFailed
	}
	if err == nil && p.IsIdle(r.Now.Add(requestTimeout)) {
		// The cache does not hear of refreshes. So it is not believed that a session is idle, or will be before this request ends.
		return r.View.Reload(credential)
	}
	return p, err
}

// Visitor is Caller for a public route. It also sets SignedIn if the request has a live session.
func (r *Request) Visitor() (commands.Caller, error) {
	by := r.Caller()
	p, _, err := r.Identify()
	if err == nil && p.Check(access.ManageAccount, r.Now) == nil {
		by.SignedIn = p
	}
	if errors.Is(err, domain.ErrAuthenticationFailed) {
		err = nil
	}
	return by, err
}
