// Package google verifies the ID tokens of Sign in with Google.
package google

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/golang-jwt/jwt/v5"

	"github.com/gatebook/gatebook/domain/identity"
)

const (
	googleKeysURL = "https://www.googleapis.com/oauth2/v3/certs"
	maxSubject    = 255
)

var (
	// ErrInvalidToken means that Google did not issue the token to one of our clients, or that it has expired.
	ErrInvalidToken = fmt.Errorf("check a Google ID token: %w", identity.ErrInvalidProof)
	// ErrKeysUnavailable means that the token could not be judged, so the same one may pass later.
	ErrKeysUnavailable = fmt.Errorf("fetch the signing keys of Google: %w", identity.ErrUnavailable)
)

// Identity is what a valid token says about a person. Only Subject is always set.
type Identity struct {
	Subject       string
	Email         string
	EmailVerified bool
	Name          string
	GivenName     string
	FamilyName    string
	// HostedDomain is set for accounts of a Google Workspace.
	HostedDomain string
}

// Verifier checks tokens against Google's keys, which it caches. It is safe for concurrent use.
type Verifier struct {
	clientIDs []string
	keys      *keyCache
	parser    *jwt.Parser
}

// New returns a verifier of tokens issued to any of the clients. An empty
// jwksURL means Google's. Nothing is fetched until a token needs it.
func New(clientIDs []string, jwksURL string) *Verifier {
	return newWithClock(clientIDs, jwksURL, time.Now)
}

func newWithClock(clientIDs []string, jwksURL string, now func() time.Time) *Verifier {
	if jwksURL == "" {
		jwksURL = googleKeysURL
	}
	return &Verifier{
		clientIDs: slices.Clone(clientIDs),
		keys:      newKeyCache(jwksURL, now),
		parser: jwt.NewParser(jwt.WithValidMethods([]string{jwt.SigningMethodRS256.Alg()}),
			jwt.WithExpirationRequired(), jwt.WithTimeFunc(now)),
	}
}

// Verify returns the token's identity, or an error that wraps ErrInvalidToken or ErrKeysUnavailable.
func (v *Verifier) Verify(ctx context.Context, idToken string) (Identity, error) {
	var c claims
	_, err := v.parser.ParseWithClaims(idToken, &c, func(token *jwt.Token) (any, error) {
		// Before the signature, so that a token which no key could save causes no fetch.
		if err := v.check(&c); err != nil {
			return nil, err
		}
		id, _ := token.Header["kid"].(string)
		if id == "" {
			return nil, errors.New("it names no key")
		}
		return v.keys.get(ctx, id)
	})
	if errors.Is(err, ErrKeysUnavailable) {
		return Identity{}, err
	}
	if err != nil {
		return Identity{}, fmt.Errorf("%w: %w", ErrInvalidToken, err)
	}
	return Identity{
		Subject: c.Subject, Email: c.Email, EmailVerified: bool(c.EmailVerified),
		Name: c.Name, GivenName: c.GivenName, FamilyName: c.FamilyName, HostedDomain: c.HostedDomain,
	}, nil
}

func (v *Verifier) check(c *claims) error {
	foreign := func(audience string) bool { return audience == "" || !slices.Contains(v.clientIDs, audience) }
	unprintable := func(r rune) bool { return r <= ' ' || r > '~' }
	switch {
	case c.Issuer != "https://accounts.google.com" && c.Issuer != "accounts.google.com":
		return errors.New("its issuer is not Google")
	case len(c.Audience) == 0 || slices.ContainsFunc(c.Audience, foreign):
		return errors.New("it was issued to another client")
	case c.Subject == "" || len(c.Subject) > maxSubject || strings.ContainsFunc(c.Subject, unprintable):
		return errors.New("it has no usable subject")
	}
	return nil
}

type claims struct {
	jwt.RegisteredClaims
	Email         string    `json:"email"`
	EmailVerified looseBool `json:"email_verified"`
	Name          string    `json:"name"`
	GivenName     string    `json:"given_name"`
	FamilyName    string    `json:"family_name"`
	HostedDomain  string    `json:"hd"`
}

// looseBool is true for true and "true": Google has sent both.
type looseBool bool

func (b *looseBool) UnmarshalJSON(data []byte) error {
	var value any
	err := json.Unmarshal(data, &value)
	*b = value == true || value == "true"
	return err
}
