package tokens

import (
	"context"
	"time"

	"github.com/go-jose/go-jose/v4"
	"github.com/golang-jwt/jwt/v5"
	"github.com/google/uuid"
	"github.com/zitadel/oidc/v3/pkg/oidc"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/oauth"
)

const (
	typeID     = "JWT"
	typeLogout = "logout+jwt"
	logoutTTL  = 2 * time.Minute
)

type idClaims struct {
	jwt.RegisteredClaims
	// Claims is nested one level deeper than Subject, which so decides what sub is.
	personClaims
	Audience        string `json:"aud"`
	Nonce           string `json:"nonce,omitzero"`
	AccessTokenHash string `json:"at_hash"`
}

type personClaims struct{ oauth.Claims }

// IssueID signs the ID token that goes with a grant's access token.
func (t *Tokens) IssueID(ctx context.Context, era int64, p *access.Principal, nonce, accessToken string, now, expiresAt time.Time) (string, error) {
	hash, err := oidc.ClaimHash(accessToken, jose.RS256)
	if err != nil {
		return "", err
	}
	return t.signRS256(ctx, era, typeID, &idClaims{
		RegisteredClaims: t.registered(p.User.ID, now, expiresAt), personClaims: personClaims{p.Claims()},
		Audience: p.Delegation.ClientID, Nonce: nonce, AccessTokenHash: hash,
	})
}

// ReadIDHint returns domain.ErrAuthenticationFailed unless the token is a genuine ID token. It may have expired.
func (t *Tokens) ReadIDHint(ctx context.Context, era int64, token string) (oauth.IDHint, error) {
	keys, err := t.rsaKeysOf(ctx, era)
	if err != nil {
		return oauth.IDHint{}, err
	}
	var claims idClaims
	_, err = jwt.ParseWithClaims(token, &claims, func(unverified *jwt.Token) (any, error) {
		for _, k := range keys {
			if unverified.Header["kid"] == k.kid && unverified.Header["typ"] == typeID {
				return &k.private.PublicKey, nil
			}
		}
		return nil, jwt.ErrTokenUnverifiable
	}, jwt.WithValidMethods([]string{jwt.SigningMethodRS256.Alg()}), jwt.WithStrictDecoding(), jwt.WithoutClaimsValidation())
	userID, idErr := uuid.Parse(claims.Subject)
	if err != nil || idErr != nil {
		return oauth.IDHint{}, domain.ErrAuthenticationFailed
	}
	return oauth.IDHint{UserID: userID, SessionID: claims.SessionID, ClientID: claims.Audience}, nil
}

type logoutClaims struct {
	jwt.RegisteredClaims
	Audience  string              `json:"aud"`
	SessionID domain.ID           `json:"sid"`
	Events    map[string]struct{} `json:"events"`
}

// IssueLogout signs the token that tells a client of a session's end. It is for workers, which follow no era, so it reads the keys itself.
func (t *Tokens) IssueLogout(ctx context.Context, ended oauth.IDHint, now time.Time) (string, error) {
	keys, err := t.loadRSAKeys(ctx)
	if err != nil {
		return "", err
	}
	return keys[0].sign(typeLogout, &logoutClaims{
		RegisteredClaims: t.registered(ended.UserID, now, now.Add(logoutTTL)), Audience: ended.ClientID, SessionID: ended.SessionID,
		Events: map[string]struct{}{"http://schemas.openid.net/event/backchannel-logout": {}},
	})
}

func (t *Tokens) signRS256(ctx context.Context, era int64, tokenType string, claims jwt.Claims) (string, error) {
	keys, err := t.rsaKeysOf(ctx, era)
	if err != nil {
		return "", err
	}
	return keys[0].sign(tokenType, claims)
}
