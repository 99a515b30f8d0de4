// Package tokens signs and verifies access tokens, ID tokens, refresh tokens and mailed
// links. Each kind has keys of its own, so none passes for another.
package tokens

import (
	"crypto/sha256"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/golang-jwt/jwt/v5"
	"github.com/maypok86/otter/v2"
	"golang.org/x/sync/singleflight"

	"github.com/gatebook/gatebook/eventstore"
	"github.com/gatebook/gatebook/internal/seal"
)

const (
	maxVerified = 50_000
	// maxLength rejects input that is too long to be one of our tokens before it is parsed.
	maxLength = 16 << 10
)

// Options configure Tokens.
type Options struct {
	DB        eventstore.Querier
	Secrets   *seal.Keys
	Issuer    string
	Audience  string
	AccessTTL time.Duration
	// SharedSecret, if set, signs access tokens with HS256 in place of ES256.
	SharedSecret string
}

// Tokens is safe for concurrent use.
type Tokens struct {
	options Options
	ring    atomic.Pointer[keyring]
	loading singleflight.Group
	// verified caches tokens whose signature has been checked, since the check costs more than the rest of a request.
	verified *otter.Cache[[sha256.Size]byte, verifiedToken]
	derived  sync.Map
}

// New returns Tokens. It reads the keys when they are first needed.
func New(options Options) *Tokens {
	return &Tokens{options: options, verified: otter.Must(&otter.Options[[sha256.Size]byte, verifiedToken]{MaximumSize: maxVerified})}
}

// keysFor returns the keys of a purpose: the current secret's, then the previous one's.
func (t *Tokens) keysFor(purpose string) [][]byte {
	keys, known := t.derived.Load(purpose)
	if !known {
		keys, _ = t.derived.LoadOrStore(purpose, t.options.Secrets.Derive(purpose))
	}
	return keys.([][]byte)
}

// parseDerived accepts a token that one of a purpose's keys signed.
func (t *Tokens) parseDerived(purpose, token string, claims jwt.Claims, now time.Time) bool {
	return slices.ContainsFunc(t.keysFor(purpose), func(key []byte) bool {
		return parse(token, claims, func(*jwt.Token) (any, error) { return key, nil }, now, jwt.SigningMethodHS256.Alg())
	})
}

func parse(token string, claims jwt.Claims, key jwt.Keyfunc, now time.Time, methods ...string) bool {
	if len(token) > maxLength {
		return false
	}
	_, err := jwt.ParseWithClaims(token, claims, key,
		jwt.WithValidMethods(methods), jwt.WithExpirationRequired(), jwt.WithStrictDecoding(),
		jwt.WithTimeFunc(func() time.Time { return now }))
	return err == nil
}
