package tokens

import (
	"encoding/base64"
	"encoding/json"
	"errors"
	"slices"
	"testing"
	"time"

	"github.com/golang-jwt/jwt/v5"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/internal/seal"
	"github.com/gatebook/gatebook/internal/testing/testenv"
)

func principal() *access.Principal {
	var p access.Principal
	p.User.ID, p.Org.ID, p.Session.ID, p.Membership.Role = ana, someID, someID, domain.Member
	return &p
}

// signer is Tokens on a database, with the era that each change of keys moves on.
type signer struct {
	*Tokens
	t   *testing.T
	era int64
}

func newSigner(t *testing.T, sharedSecret string) *signer {
	s := &signer{t: t, Tokens: New(Options{
		DB: testenv.MigratedPool(t), Secrets: must(seal.New(secret, "")),
		Issuer: "https://auth.example.com", Audience: "gatebook", AccessTTL: time.Hour, SharedSecret: sharedSecret,
	})}
	s.rotate(false)
	return s
}

func (s *signer) rotate(revoke bool) {
	_, statements, err := Succession(must(ListKeys(s.t.Context(), s.options.DB)), s.options.Secrets, revoke, now)
	if err != nil {
		s.t.Fatal(err)
	}
	for _, statement := range statements {
		must(s.options.DB.Exec(s.t.Context(), statement.SQL, statement.Args...))
	}
	s.era++
}

func (s *signer) issue(until time.Time) string {
	return must(s.IssueAccess(s.t.Context(), s.era, principal(), now, until))
}

func (s *signer) want(accepted bool, what, token string, at time.Time) {
	s.t.Helper()
	got, err := s.VerifyAccess(s.t.Context(), s.era, token, at)
	if accepted && (err != nil || got.UserID != ana) || !accepted && !errors.Is(err, domain.ErrAuthenticationFailed) {
		s.t.Errorf("%s: got %+v, %v", what, got, err)
	}
}

func (s *signer) published(at time.Time) []jwk {
	var set struct{ Keys []jwk }
	if err := json.Unmarshal(must(s.JWKS(s.t.Context(), s.era, at)), &set); err != nil {
		s.t.Fatal(err)
	}
	return set.Keys
}

// resigned is the token with its claims changed and a new signature.
func resigned(token string, method jwt.SigningMethod, key any, change func(*accessClaims)) string {
	var claims accessClaims
	parsed, _, err := jwt.NewParser().ParseUnverified(token, &claims)
	if err != nil {
		panic(err)
	}
	change(&claims)
	forged := jwt.NewWithClaims(method, &claims)
	forged.Header["kid"] = parsed.Header["kid"]
	return must(forged.SignedString(key))
}

func unchanged(*accessClaims) {}

func TestAnAccessTokenPassesOnlyAsItWasIssued(t *testing.T) {
	s, stranger := newSigner(t, ""), newSigner(t, "")
	token := s.issue(expiry)
	s.want(true, "the token", token, now)
	s.want(false, "the cached token once it has expired", token, expiry)
	s.want(false, "another database's token", stranger.issue(expiry), now)

	key, published := s.ring.Load().keys[0].private, s.published(now)[0]
	point := slices.Concat([]byte{4}, must(base64.RawURLEncoding.DecodeString(published.X)), must(base64.RawURLEncoding.DecodeString(published.Y)))
	if !slices.Equal(point, must(key.PublicKey.Bytes())) {
		t.Errorf("the published key %+v is not the one that signs", published)
	}
	s.want(true, "the token signed again", resigned(token, jwt.SigningMethodES256, key, unchanged), now)
	s.want(false, "unsigned", resigned(token, jwt.SigningMethodNone, jwt.UnsafeAllowNoneSignatureType, unchanged), now)
	s.want(false, "the public key as an HMAC key", resigned(token, jwt.SigningMethodHS256, point, unchanged), now)
	s.want(false, "another key under our kid", resigned(token, jwt.SigningMethodES256, stranger.ring.Load().keys[0].private, unchanged), now)
	for name, change := range map[string]func(*accessClaims){
		"another audience": func(c *accessClaims) { c.Audience = "billing" },
		"no expiry":        func(c *accessClaims) { c.ExpiresAt = nil },
		"not yet valid":    func(c *accessClaims) { c.NotBefore = jwt.NewNumericDate(now.Add(time.Minute)) },
		"no session":       func(c *accessClaims) { c.SessionID = domain.None },
		"no org":           func(c *accessClaims) { c.OrgID = domain.None },
		"no user":          func(c *accessClaims) { c.Subject = "ana" },
	} {
		s.want(false, name, resigned(token, jwt.SigningMethodES256, key, change), now)
	}
}

func TestARetiredKeyVerifiesForOneLifetimeAndARevokedOneNotAtAll(t *testing.T) {
	s := newSigner(t, "")
	first := s.issue(expiry.Add(time.Hour))
	s.rotate(false)
	s.want(true, "a retired key's token", first, now)
	s.want(false, "a retired key's token a lifetime later", first, expiry)
	if before, after := len(s.published(now)), len(s.published(expiry)); before != 3 || after != 2 {
		t.Errorf("%d keys are published, and then %d", before, after)
	}
	second := s.issue(expiry)
	s.want(true, "the new key's token", second, now)
	s.rotate(true)
	s.want(false, "a revoked key's cached token", second, now)
	s.want(false, "an older key's cached token", first, now)
	s.want(true, "the newest key's token", s.issue(expiry), now)
}

func TestWithASharedSecretOnlyHS256FromThisIssuerPasses(t *testing.T) {
	s := newSigner(t, otherSecret)
	token := s.issue(expiry)
	s.want(true, "the token signed again", resigned(token, jwt.SigningMethodHS256, []byte(otherSecret), unchanged), now)
	s.want(false, "another issuer", resigned(token, jwt.SigningMethodHS256, []byte(otherSecret), func(c *accessClaims) { c.Issuer = "billing" }), now)
	options := s.options
	options.SharedSecret = ""
	s.want(false, "ES256 with the stored key", must(New(options).IssueAccess(t.Context(), s.era, principal(), now, expiry)), now)
	if keys := s.published(now); len(keys) > 0 {
		t.Errorf("keys are published: %v", keys)
	}
}

func TestResealingMovesTheKeysToTheNewSecret(t *testing.T) {
	db, alone := newSigner(t, "").options.DB, must(seal.New(otherSecret, ""))
	if err := CheckSecretKey(must(ListKeys(t.Context(), db)), alone); !errors.Is(err, ErrWrongSecretKey) {
		t.Errorf("a wrong secret key gives %v", err)
	}
	for _, want := range []int{2, 0} {
		if moved := must(ResealKeys(t.Context(), db, must(seal.New(otherSecret, secret)))); moved != want {
			t.Errorf("moved %d keys, want %d", moved, want)
		}
	}
	if err := CheckSecretKey(must(ListKeys(t.Context(), db)), alone); err != nil {
		t.Error(err)
	}
}
