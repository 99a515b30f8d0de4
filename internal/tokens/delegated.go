package tokens

import (
	"context"
	"time"

	"github.com/golang-jwt/jwt/v5"
	"github.com/google/uuid"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/oauth"
)

const (
	// typeForAudience is RFC 9068's. It keeps such a token from passing for an ordinary one, whatever its audience.
	typeForAudience     = "at+jwt"
	purposeGrantRefresh = "grant-refresh-token"
)

// delegatedClaims are those that only an OAuth token has. A service account's has no grant, and so names what ends it.
type delegatedClaims struct {
	ClientID   string    `json:"client_id,omitzero"`
	Scope      string    `json:"scope,omitzero"`
	GrantID    domain.ID `json:"grant_id,omitzero"`
	ResourceID domain.ID `json:"resource_id,omitzero"`
	KeyVersion int64     `json:"key_version,omitzero"`
	Epoch      int       `json:"epoch,omitzero"`
}

func delegatedClaimsOf(p *access.Principal) delegatedClaims {
	d := p.Delegation
	switch {
	case d == nil:
		return delegatedClaims{}
	case p.UsesGrant():
		return delegatedClaims{ClientID: d.ClientID, Scope: p.Scope(), GrantID: d.GrantID}
	}
	return delegatedClaims{ClientID: d.ClientID, Scope: p.Scope(), ResourceID: d.ResourceID, KeyVersion: p.Key.Version, Epoch: p.Epoch}
}

func (c *delegatedClaims) delegated() access.Delegated {
	return access.Delegated{GrantID: c.GrantID, ResourceID: c.ResourceID, KeyVersion: c.KeyVersion, Epoch: c.Epoch, Scope: c.Scope}
}

type audienceClaims struct {
	jwt.RegisteredClaims
	delegatedClaims
	Audience  string      `json:"aud"`
	OrgID     domain.ID   `json:"org_id"`
	Role      domain.Role `json:"role"`
	SessionID domain.ID   `json:"sid,omitzero"`
	AMR       []string    `json:"amr,omitzero"`
	AuthTime  int64       `json:"auth_time,omitzero"`
}

func (t *Tokens) issueForAudience(ctx context.Context, era int64, p *access.Principal, now, expiresAt time.Time) (string, error) {
	if p.Delegation.Audience == t.options.Audience {
		// Verifiers that do not look at the type would take it for an ordinary access token.
		return "", domain.ErrResourceExists
	}
	claims := &audienceClaims{
		RegisteredClaims: t.registered(p.User.ID, now, expiresAt), delegatedClaims: delegatedClaimsOf(p),
		Audience: p.Delegation.Audience, OrgID: p.Org.ID, Role: p.Role(),
	}
	if p.UsesGrant() {
		claims.SessionID, claims.AMR, claims.AuthTime = p.Session.ID, p.Session.AMR, p.Session.AuthTime.Unix()
	}
	return t.signES256(ctx, era, claims, typeForAudience)
}

func (t *Tokens) registered(subject domain.ID, now, expiresAt time.Time) jwt.RegisteredClaims {
	return jwt.RegisteredClaims{
		Issuer: t.options.Issuer, Subject: subject.String(), ID: uuid.NewString(),
		IssuedAt: jwt.NewNumericDate(now), ExpiresAt: jwt.NewNumericDate(expiresAt),
	}
}

type grantRefreshClaims struct {
	jwt.RegisteredClaims
	GrantID    domain.ID `json:"grant_id"`
	Generation int64     `json:"gen"`
}

// IssueGrantRefresh signs an application's refresh token.
func (t *Tokens) IssueGrantRefresh(token oauth.RefreshToken) (string, error) {
	return jwt.NewWithClaims(jwt.SigningMethodHS256, &grantRefreshClaims{
		RegisteredClaims: jwt.RegisteredClaims{ExpiresAt: jwt.NewNumericDate(token.ExpiresAt)}, GrantID: token.GrantID, Generation: token.Generation,
	}).SignedString(t.keysFor(purposeGrantRefresh)[0])
}

// VerifyGrantRefresh accepts an application's genuine, unexpired refresh token, current or not.
func (t *Tokens) VerifyGrantRefresh(token string, now time.Time) (oauth.RefreshToken, bool) {
	var claims grantRefreshClaims
	if !t.parseDerived(purposeGrantRefresh, token, &claims, now) {
		return oauth.RefreshToken{}, false
	}
	return oauth.RefreshToken{GrantID: claims.GrantID, Generation: claims.Generation, ExpiresAt: claims.ExpiresAt.Time}, true
}
