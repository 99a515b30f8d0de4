package session

import (
	"time"

	"github.com/gatebook/gatebook/domain"
)

// RefreshToken is all that a refresh token says.
type RefreshToken struct {
	SessionID domain.ID
	UserID    domain.ID
	// Generation counts the session's tokens from 0.
	Generation int64
	ExpiresAt  time.Time
}

// Rotation is the current generation of a session's refresh tokens.
type Rotation struct {
	Generation int64
	// ReplacedAt says when the latest tokens before the current one were replaced, newest first.
	ReplacedAt []time.Time
}

// WithinGrace reports whether a replaced token came back soon enough to be a
// second tab or a lost response, and not a thief.
func (r Rotation) WithinGrace(generation int64, grace time.Duration, now time.Time) bool {
	age := r.Generation - generation - 1
	return grace > 0 && age >= 0 && age < int64(len(r.ReplacedAt)) && now.Sub(r.ReplacedAt[age]) <= grace
}

// Token returns the session's refresh token of a generation, as issued at that time.
func (s *Session) Token(generation int64, issuedAt time.Time, lifetime time.Duration) RefreshToken {
	token := RefreshToken{SessionID: s.ID, UserID: s.UserID, Generation: generation, ExpiresAt: issuedAt.Add(lifetime)}
	if token.ExpiresAt.After(s.ExpiresAt) {
		token.ExpiresAt = s.ExpiresAt
	}
	return token
}
