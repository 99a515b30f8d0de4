package tokens

import (
	"time"

	"github.com/golang-jwt/jwt/v5"
	"github.com/google/uuid"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/session"
)

const purposeRefresh = "refresh-token"

// refreshClaims hold nothing random, so that every node derives the same current token.
type refreshClaims struct {
	jwt.RegisteredClaims
	SessionID  domain.ID `json:"sid"`
	Generation int64     `json:"gen"`
}

// IssueRefresh signs a refresh token.
func (t *Tokens) IssueRefresh(token session.RefreshToken) (string, error) {
	return jwt.NewWithClaims(jwt.SigningMethodHS256, &refreshClaims{
		RegisteredClaims: jwt.RegisteredClaims{Subject: token.UserID.String(), ExpiresAt: jwt.NewNumericDate(token.ExpiresAt)},
		SessionID:        token.SessionID, Generation: token.Generation,
	}).SignedString(t.keysFor(purposeRefresh)[0])
}

// VerifyRefresh accepts a genuine, unexpired refresh token, current or not.
func (t *Tokens) VerifyRefresh(token string, now time.Time) (session.RefreshToken, bool) {
	var claims refreshClaims
	if !t.parseDerived(purposeRefresh, token, &claims, now) {
		return session.RefreshToken{}, false
	}
	userID, err := uuid.Parse(claims.Subject)
	return session.RefreshToken{SessionID: claims.SessionID, UserID: userID, Generation: claims.Generation, ExpiresAt: claims.ExpiresAt.Time}, err == nil
}
