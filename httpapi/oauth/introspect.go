package oauth

import (
	"cmp"
	"encoding/json"
	"strings"

	"github.com/gofiber/fiber/v2"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/oauth"
	"github.com/gatebook/gatebook/httpapi/core"
)

var inactive = []byte(`{"active":false}`)

type activeJSON struct {
	Active    bool        `json:"active"`
	TokenType string      `json:"token_type"`
	Issuer    string      `json:"iss"`
	Audience  string      `json:"aud,omitzero"`
	ClientID  string      `json:"client_id"`
	Subject   domain.ID   `json:"sub"`
	Scope     string      `json:"scope"`
	IssuedAt  int64       `json:"iat,omitzero"`
	ExpiresAt int64       `json:"exp"`
	OrgID     domain.ID   `json:"org_id"`
	Role      domain.Role `json:"role"`
	SessionID domain.ID   `json:"sid,omitzero"`
	AMR       []string    `json:"amr,omitzero"`
	AuthTime  int64       `json:"auth_time,omitzero"`
}

// introspect says nothing of a token to anyone but its client and its resource.
func (h Handlers) introspect(r *core.Request) error {
	by, err := authenticate(r)
	text := r.In.Form().Get("token")
	switch {
	case err != nil:
		return err
	case by.client.Public:
		return refuse("invalid_client", "A public client cannot introspect tokens.")
	case text == "":
		return refuse("invalid_request", "token is missing.")
	}
	p, token, err := h.tokenOf(r, text)
	if err != nil {
		return err
	}
	if p == nil {
		return h.introspectRefresh(r, by, text)
	}
	if p.Check(access.ReadAccount, r.Now) != nil || !by.owns(p) && (!by.client.Exists() || p.Delegation.ResourceID != by.client.ID) {
		return r.Send(fiber.StatusOK, inactive, nil)
	}
	answer := h.active(p, "Bearer", token.ExpiresAt.Unix())
	answer.Audience, answer.IssuedAt = cmp.Or(token.Audience, h.Commands.OwnAudience), token.IssuedAt.Unix()
	return r.OK(&answer)
}

func (h Handlers) introspectRefresh(r *core.Request, by caller, text string) error {
	token, genuine := h.Tokens.VerifyGrantRefresh(text, r.Now)
	if !genuine {
		return r.Send(fiber.StatusOK, inactive, nil)
	}
	p, err := grantOf(r, token.GrantID)
	if err != nil || p.Check(access.ReadAccount, r.Now) != nil || !by.owns(p) {
		return r.Send(fiber.StatusOK, inactive, err)
	}
	if current, err := h.Commands.Rotations.Generation(r.Ctx, token.GrantID); err != nil || current != token.Generation {
		return r.Send(fiber.StatusOK, inactive, err)
	}
	return r.OK(h.active(p, "refresh_token", token.ExpiresAt.Unix()))
}

func (h Handlers) active(p *access.Principal, tokenType string, expiresAt int64) activeJSON {
	answer := activeJSON{
		Active: true, TokenType: tokenType, Issuer: h.Issuer, ClientID: p.Delegation.ClientID, Subject: p.User.ID,
		Scope: p.Scope(), ExpiresAt: expiresAt, OrgID: p.Org.ID, Role: p.Role(),
	}
	if p.UsesGrant() {
		answer.SessionID, answer.AMR, answer.AuthTime = p.Session.ID, p.Session.AMR, p.Session.AuthTime.Unix()
	}
	return answer
}

func (h Handlers) userinfo(r *core.Request) error {
	text, inHeader := r.Bearer()
	if inForm := r.In.Form().Get("access_token"); inForm != "" && inHeader {
		return refuse("invalid_request", "The token must be sent in one way only.")
	} else if !inHeader {
		text = inForm
	}
	if strings.TrimSpace(text) == "" {
		// RFC 6750 gives no error code to a request that did not try.
		r.HTTP.Set(fiber.HeaderWWWAuthenticate, "Bearer")
		return r.Answer(fiber.StatusUnauthorized, errorJSON{Error: "invalid_token", Description: "The access token is missing."})
	}
	if err := r.Sync(); err != nil {
		return err
	}
	p, token, err := h.tokenOf(r, text)
	switch {
	case err != nil:
		return err
	case p == nil || p.Check(access.ReadAccount, r.Now) != nil:
		return refuse("invalid_token", "The access token is invalid, expired or revoked.")
	case !p.UsesGrant() || !p.HasScope(oauth.OpenID):
		return refuse("insufficient_scope", "The token lacks the scope openid.")
	}
	encode := func(p *access.Principal) ([]byte, error) { return json.Marshal(p.Claims()) }
	if !p.IsForAudience() {
		// The cache has room for one form of a principal, and GET /me takes this token too.
		encoded, err := encode(p)
		return r.Send(fiber.StatusOK, encoded, err)
	}
	encoded, err := r.View.Encoded(token.Credential, p, encode)
	return r.Send(fiber.StatusOK, encoded, err)
}
