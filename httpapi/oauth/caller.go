package oauth

import (
	"encoding/base64"
	"errors"
	"net/url"
	"strings"

	"github.com/gofiber/fiber/v2"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/oauth"
	"github.com/gatebook/gatebook/httpapi/core"
)

var errInvalidClient = refuse("invalid_client", "The client is unknown, or its secret is wrong.")

// caller is who has proved itself at an endpoint for applications.
type caller struct {
	// client is zero for a service account, and account is nil for all others.
	client  *oauth.Client
	account *access.Principal
}

func (c caller) id() string {
	if c.account != nil {
		return c.account.Key.ID.String()
	}
	return c.client.ClientID()
}

// owns reports whether a token was issued to the caller.
func (c caller) owns(p *access.Principal) bool {
	return p.Delegation != nil && p.Delegation.ClientID == c.id()
}

// credentialsOf reads the Basic header, else the form. A secret in the query is never read.
func credentialsOf(r *core.Request) (id, secret string, err error) {
	form := r.In.Form()
	scheme, encoded, _ := strings.Cut(r.HTTP.Get(fiber.HeaderAuthorization), " ")
	if !strings.EqualFold(scheme, "Basic") {
		return form.Get("client_id"), form.Get("client_secret"), nil
	}
	decoded, err := base64.StdEncoding.DecodeString(encoded)
	id, secret, _ = strings.Cut(string(decoded), ":")
	id, idErr := url.QueryUnescape(id)
	secret, secretErr := url.QueryUnescape(secret)
	switch {
	case err != nil || idErr != nil || secretErr != nil:
		return "", "", errInvalidClient
	case form.Get("client_secret") != "" || form.Has("client_id") && form.Get("client_id") != id:
		return "", "", refuse("invalid_request", "The client must authenticate in one way only.")
	}
	return id, secret, nil
}

func authenticate(r *core.Request) (c caller, err error) {
	id, secret, err := credentialsOf(r)
	if err == nil {
		err = r.Sync()
	}
	if err == nil {
		c.client, err = r.View.OAuthClient(r.Ctx, oauth.IDOf(id))
	}
	if err != nil || c.client.Is(id) && c.client.IsProvedBy(secret) {
		return c, err
	}
	if c.client.Version > 0 || secret == "" {
		return c, errInvalidClient
	}
	if c.account, err = r.PrincipalOf(access.Credential{APIKeyID: oauth.IDOf(id)}); err != nil {
		return c, err
	}
	if !c.account.Key.MatchesClientSecret(secret) || c.account.Check(access.ReadAccount, r.Now) != nil {
		return c, errInvalidClient
	}
	return c, nil
}

// tokenOf returns the principal of a genuine OAuth access token, or nil. It checks no revocation.
func (h Handlers) tokenOf(r *core.Request, text string) (*access.Principal, access.Token, error) {
	token, err := h.Tokens.VerifyAccess(r.Ctx, r.View.Era(), text, r.Now)
	if errors.Is(err, domain.ErrAuthenticationFailed) || err == nil && token.Delegated == (access.Delegated{}) {
		return nil, token, nil
	}
	if err != nil {
		return nil, token, err
	}
	p, err := r.PrincipalOf(token.Credential)
	return p, token, err
}

// grantOf returns the principal of a grant, with the grant's whole scope.
func grantOf(r *core.Request, id domain.ID) (*access.Principal, error) {
	p, err := r.PrincipalOf(access.Credential{Delegated: access.Delegated{GrantID: id}})
	if err != nil {
		return nil, err
	}
	return p.WithScope(p.Delegation.Grant.Scopes), nil
}
