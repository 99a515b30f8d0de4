package oauth

import (
	"context"
	"errors"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/zitadel/oidc/v3/pkg/oidc"
	"github.com/zitadel/oidc/v3/pkg/op"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/oauth"
	"github.com/gatebook/gatebook/httpapi/core"
)

var (
	errInvalidGrant    = refuse("invalid_grant", "The grant is invalid, expired, revoked, or another client's.")
	errUnknownResource = refuse("invalid_target", "There is no such resource.")
	verifierForm       = regexp.MustCompile(`^[A-Za-z0-9._~-]{43,128}$`)
)

// tokensJSON always has a scope, since a client that finds none takes it that it got all that it asked for.
type tokensJSON struct {
	oidc.AccessTokenResponse
	Scope string `json:"scope"`
}

// asInvalidGrant turns the refusal of a grant into OAuth's, and leaves any other failure.
func asInvalidGrant(err error) error {
	if refusal, ok := errors.AsType[*domain.Error](err); ok && refusal.Class != domain.Limited && refusal.Class != domain.Unavailable {
		if refusal.Policy != nil {
			return refuse("invalid_grant", refusal.Detail)
		}
		return errInvalidGrant
	}
	return err
}

// liveGrant returns one of the caller's grants, if it may have tokens now and for the resource that the request names.
func (x *exchange) liveGrant(id domain.ID) (*access.Principal, error) {
	p, err := grantOf(x.Request, id)
	if err != nil {
		return nil, err
	}
	if !x.by.owns(p) {
		return nil, errInvalidGrant
	}
	if err := p.Check(access.ReadAccount, x.Now); err != nil {
		return nil, asInvalidGrant(err)
	}
	if named := x.In.Form().Get("resource"); named != "" && (p.Delegation.ResourceID == domain.None || !slices.Contains(oauth.SameResource(named), p.Delegation.Audience)) {
		return nil, refuse("invalid_target", "The grant is not for that resource.")
	}
	return p, nil
}

// resourceNamed returns a zero one for no name.
func resourceNamed(r *core.Request, uri string) (*oauth.Client, error) {
	if uri == "" {
		return &oauth.Client{}, nil
	}
	resource, err := r.View.OAuthResource(r.Ctx, uri)
	if err == nil && !resource.IsOpen() {
		return nil, errUnknownResource
	}
	return resource, err
}

// CodeExchange implements op.Server.
func (s server) CodeExchange(ctx context.Context, r *op.ClientRequest[oidc.AccessTokenRequest]) (*op.Response, error) {
	x := exchangeOf(ctx)
	return x.answer(s.exchangeCode(x, r.Data))
}

// exchangeCode spends nothing until all else is right, so that whoever only saw a code cannot end the grant with it.
func (s server) exchangeCode(x *exchange, request *oidc.AccessTokenRequest) (*tokensJSON, error) {
	code, genuine := s.Commands.OpenCode(request.Code)
	if !genuine {
		return nil, errInvalidGrant
	}
	p, err := x.liveGrant(code.GrantID)
	if err != nil {
		return nil, err
	}
	if request.RedirectURI != code.RedirectURI && (request.RedirectURI != noRedirectURI || code.Challenge == "") {
		return nil, refuse("invalid_grant", "redirect_uri is not that of the authorization request.")
	}
	var challenge *oidc.CodeChallenge
	if code.Challenge != "" {
		challenge = &oidc.CodeChallenge{Challenge: code.Challenge, Method: oidc.CodeChallengeMethodS256}
	}
	if op.AuthorizeCodeChallenge(request.CodeVerifier, challenge) != nil || challenge != nil && !verifierForm.MatchString(request.CodeVerifier) {
		return nil, refuse("invalid_grant", "code_verifier does not match the authorization request, or has not 43 to 128 characters.")
	}
	refresh, err := s.Commands.RedeemCode(x.Ctx, x.Caller(), &p.Delegation.Grant, code)
	if err != nil {
		return nil, asInvalidGrant(err)
	}
	return s.issue(x, p, refresh, code.Nonce)
}

// RefreshToken implements op.Server.
func (s server) RefreshToken(ctx context.Context, r *op.ClientRequest[oidc.RefreshTokenRequest]) (*op.Response, error) {
	x := exchangeOf(ctx)
	return x.answer(s.refresh(x, r.Data.RefreshToken, scopesOf(r.Form.Get("scope"))))
}

func (s server) refresh(x *exchange, text string, narrowed []string) (*tokensJSON, error) {
	token, genuine := s.Tokens.VerifyGrantRefresh(text, x.Now)
	if !genuine {
		return nil, errInvalidGrant
	}
	p, err := x.liveGrant(token.GrantID)
	if err != nil {
		return nil, err
	}
	if narrowed != nil {
		// Many clients repeat what they first asked for, which may be more than they got.
		narrowed = slices.DeleteFunc(narrowed, func(name string) bool { return !p.HasScope(name) })
		if len(narrowed) == 0 && p.Delegation.Scope != "" {
			return nil, refuse("invalid_scope", "The grant has none of those scopes.")
		}
		p = p.WithScope(narrowed)
	}
	if err := s.Limiter.Allow(x.Ctx, "refresh", token.GrantID.String()); err != nil {
		return nil, err
	}
	if token, err = s.Commands.Refresh(x.Ctx, x.Caller(), x.by.client, &p.Delegation.Grant, token); err != nil {
		return nil, asInvalidGrant(err)
	}
	return s.issue(x, p, token, "")
}

// ClientCredentialsExchange implements op.Server.
func (s server) ClientCredentialsExchange(ctx context.Context, r *op.ClientRequest[oidc.ClientCredentialsRequest]) (*op.Response, error) {
	x := exchangeOf(ctx)
	return x.answer(s.issueToServiceAccount(x, r.Form.Get("resource"), scopesOf(r.Form.Get("scope"))))
}

// issueToServiceAccount gives all that it could ask for to one that names no scope.
func (s server) issueToServiceAccount(x *exchange, resourceURI string, scopes []string) (*tokensJSON, error) {
	resource, err := resourceNamed(x.Request, resourceURI)
	if err != nil {
		return nil, err
	}
	p := *x.by.account
	if scopes == nil {
		scopes = p.Key.Permissions
	}
	token := access.Delegated{ResourceID: resource.ID, KeyVersion: p.Key.Version, Epoch: p.Epoch, Scope: strings.Join(scopes, " ")}
	if p.Delegate(token, &oauth.Grant{}, x.by.client, resource); !p.Delegation.Open {
		return nil, refuse("access_denied", "The resource is not open to this organisation.")
	}
	if err := s.RecordKeyUse(x.Ctx, p.Key.ID, x.Now); err != nil {
		return nil, err
	}
	return s.issue(x, &p, oauth.RefreshToken{}, "")
}

// issue is the only caller of the signer. The principal is the caller's own copy, and has passed Check.
func (s server) issue(x *exchange, p *access.Principal, refresh oauth.RefreshToken, nonce string) (answer *tokensJSON, err error) {
	now := x.Now.Truncate(time.Second)
	expiresAt := now.Add(s.AccessTTL)
	if p.RefreshedAt = x.Now; p.UsesGrant() && p.AdmittedUntil().Before(expiresAt) {
		expiresAt = p.AdmittedUntil()
	}
	answer = &tokensJSON{Scope: p.Scope(), AccessTokenResponse: oidc.AccessTokenResponse{TokenType: oidc.BearerToken, ExpiresIn: uint64(expiresAt.Sub(now).Seconds())}}
	answer.AccessToken, err = s.Tokens.IssueAccess(x.Ctx, x.View.Era(), p, now, expiresAt)
	if err == nil && p.UsesGrant() && p.HasScope(oauth.OpenID) {
		answer.IDToken, err = s.Tokens.IssueID(x.Ctx, x.View.Era(), p, nonce, answer.AccessToken, now, expiresAt)
	}
	if err == nil && x.by.client.Has(oauth.RefreshGrant) {
		answer.RefreshToken, err = s.Tokens.IssueGrantRefresh(refresh)
	}
	return answer, err
}

// Revocation implements op.Server. Either of a grant's tokens ends all of them.
func (s server) Revocation(ctx context.Context, r *op.ClientRequest[oidc.RevocationRequest]) (*op.Response, error) {
	x := exchangeOf(ctx)
	return x.answer(struct{}{}, s.revoke(x, r.Data.Token))
}

// revoke answers alike whether or not the token is valid and the caller's.
func (s server) revoke(x *exchange, text string) error {
	p, token, err := s.tokenOf(x.Request, text)
	if refresh, genuine := s.Tokens.VerifyGrantRefresh(text, x.Now); genuine {
		p, err = grantOf(x.Request, refresh.GrantID)
	}
	switch {
	case err != nil:
		return err
	case p != nil && x.by.owns(p) && p.UsesGrant():
		return s.Commands.EndGrant(x.Ctx, x.Caller(), &p.Delegation.Grant, oauth.GivenUp)
	case p == nil || !x.by.owns(p) || p.Check(access.ReadAccount, x.Now) != nil:
		// It may be dead by a commit that no standby has confirmed.
		return s.Commands.Store.Confirm()
	}
	if err := s.Limiter.Allow(x.Ctx, "revoke", p.CountedAs()); err != nil {
		return err
	}
	by := x.Caller()
	by.Principal, by.Credential = p, token.Credential
	if err := s.Commands.RevokeTokens(x.Ctx, by); !errors.Is(err, domain.ErrAuthenticationFailed) {
		return err
	}
	return nil
}
