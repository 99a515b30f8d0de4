package tokens

import (
	"context"
	"crypto/sha256"
	"time"

	"github.com/golang-jwt/jwt/v5"
	"github.com/google/uuid"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
)

type accessClaims struct {
	jwt.RegisteredClaims
	delegatedClaims
	// Audience hides the embedded list, so that the claim is a plain string.
	Audience      string       `json:"aud"`
	SessionID     domain.ID    `json:"sid"`
	Email         domain.Email `json:"email"`
	EmailVerified bool         `json:"email_verified"`
	OrgID         domain.ID    `json:"org_id"`
	Role          domain.Role  `json:"role"`
	AMR           []string     `json:"amr"`
	AuthTime      int64        `json:"auth_time"`
	Roles         []string     `json:"roles"`
	// Permissions is nil if they are omitted.
	Permissions        []string   `json:"permissions,omitzero"`
	PermissionsOmitted bool       `json:"permissions_omitted,omitzero"`
	Actor              actorClaim `json:"act,omitzero"`
}

// actorClaim names the operator who impersonates, as RFC 8693 does.
type actorClaim struct {
	Subject string `json:"sub"`
}

// maxAccessToken leaves room in a cookie, of which browsers keep 4 KB.
const maxAccessToken = 3000

type verifiedToken struct {
	access.Token
	// kid is empty for HS256.
	kid string
}

// IssueAccess signs an access token for the principal's session or OAuth token, and its organisation.
func (t *Tokens) IssueAccess(ctx context.Context, era int64, p *access.Principal, now, expiresAt time.Time) (string, error) {
	if p.IsForAudience() {
		return t.issueForAudience(ctx, era, p, now, expiresAt)
	}
	claims := &accessClaims{
		RegisteredClaims: t.registered(p.User.ID, now, expiresAt), delegatedClaims: delegatedClaimsOf(p),
		Audience: t.options.Audience, SessionID: p.Session.ID, Email: p.User.Email, EmailVerified: p.User.EmailVerified,
		OrgID: p.Org.ID, Role: p.Role(), AMR: p.Session.AMR, AuthTime: p.Session.AuthTime.Unix(),
		Roles: p.Roles(), Permissions: p.Permissions(), Actor: actorClaim{p.Session.Impersonator},
	}
	token, err := t.signAccess(ctx, era, claims)
	if len(token) > maxAccessToken {
		claims.Permissions, claims.PermissionsOmitted = nil, true
		return t.signAccess(ctx, era, claims)
	}
	return token, err
}

func (t *Tokens) signAccess(ctx context.Context, era int64, claims *accessClaims) (string, error) {
	if t.options.SharedSecret != "" {
		return jwt.NewWithClaims(jwt.SigningMethodHS256, claims).SignedString([]byte(t.options.SharedSecret))
	}
	return t.signES256(ctx, era, claims, "JWT")
}

func (t *Tokens) signES256(ctx context.Context, era int64, claims jwt.Claims, tokenType string) (string, error) {
	ring, err := t.keysOf(ctx, era)
	if err != nil {
		return "", err
	}
	token := jwt.NewWithClaims(jwt.SigningMethodES256, claims)
	token.Header["kid"], token.Header["typ"] = ring.keys[0].kid, tokenType
	return token.SignedString(ring.keys[0].private)
}

// VerifyAccess returns domain.ErrAuthenticationFailed unless the token is genuine and unexpired. The caller checks its Audience.
func (t *Tokens) VerifyAccess(ctx context.Context, era int64, token string, now time.Time) (access.Token, error) {
	ring, err := t.keysOf(ctx, era)
	if err != nil {
		return access.Token{}, err
	}
	digest := sha256.Sum256([]byte(token))
	v, ok := t.verified.GetIfPresent(digest)
	if !ok {
		if v, ok = t.verify(ring, token, now); ok {
			t.verified.Set(digest, v)
		}
	}
	if !ok || !now.Before(v.ExpiresAt) || v.kid != "" && t.verifier(ring, v.kid, now) == nil {
		return access.Token{}, domain.ErrAuthenticationFailed
	}
	return v.Token, nil
}

func (t *Tokens) verify(ring *keyring, token string, now time.Time) (v verifiedToken, ok bool) {
	var forAudience bool
	key := func(unverified *jwt.Token) (any, error) {
		forAudience = unverified.Header["typ"] == typeForAudience
		if shared := t.options.SharedSecret != "" && !forAudience; shared != (unverified.Method == jwt.SigningMethodHS256) {
			return nil, jwt.ErrTokenSignatureInvalid
		} else if shared {
			return []byte(t.options.SharedSecret), nil
		}
		v.kid, _ = unverified.Header["kid"].(string)
		if public := t.verifier(ring, v.kid, now); public != nil {
			return public, nil
		}
		return nil, jwt.ErrTokenUnverifiable
	}
	var claims accessClaims
	if !parse(token, &claims, key, now, jwt.SigningMethodES256.Alg(), jwt.SigningMethodHS256.Alg()) || forAudience == (claims.Audience == t.options.Audience) {
		return v, false
	}
	// Only this database's nodes hold an ES256 key, and each may be known by a URL
	// of its own. A shared secret is held by other services too.
	if v.kid == "" && claims.Issuer != t.options.Issuer {
		return v, false
	}
	userID, err := uuid.Parse(claims.Subject)
	v.Credential = access.Credential{UserID: userID, SessionID: claims.SessionID, OrgID: claims.OrgID, Delegated: claims.delegated()}
	if v.ExpiresAt = claims.ExpiresAt.Time; claims.IssuedAt != nil {
		v.IssuedAt = claims.IssuedAt.Time
	}
	if forAudience {
		v.Audience = claims.Audience
	}
	if forAudience && claims.GrantID == domain.None {
		v.Credential = access.Credential{APIKeyID: userID, Delegated: claims.delegated()}
		return v, err == nil && claims.KeyVersion > 0
	}
	if claims.GrantID == domain.None {
		// A service that holds the shared secret may add claims of its own, such as scope.
		v.Delegated = access.Delegated{}
	}
	return v, err == nil && claims.SessionID != domain.None && claims.OrgID != domain.None
}
