// Package googletest stands in for Google: it serves keys on loopback and mints ID tokens.
package googletest

import (
	"cmp"
	"crypto/rand"
	"crypto/rsa"
	"encoding/base64"
	"encoding/json"
	"maps"
	"math/big"
	"net/http"
	"net/http/httptest"
	"sync"
	"testing"
	"time"

	"github.com/golang-jwt/jwt/v5"
)

// ClientID is the audience of tokens that name no other.
const ClientID = "gatebook-test.apps.googleusercontent.com"

// Claims describe a token. Empty ones are left out, unless a default is named.
type Claims struct {
	Subject       string
	Email         string
	EmailVerified bool
	Name          string
	GivenName     string
	FamilyName    string
	HostedDomain  string
	// Issuer defaults to https://accounts.google.com.
	Issuer string
	// Audience defaults to ClientID.
	Audience string
	// ExpiresAt defaults to an hour from now.
	ExpiresAt time.Time
	// Raw replaces claims with any JSON value; nil removes one.
	Raw map[string]any
}

// Server publishes one signing key at a time.
type Server struct {
	t    testing.TB
	http *httptest.Server

	mu      sync.Mutex
	key     *rsa.PrivateKey
	keyID   string
	down    bool
	fetches int
}

// Making a key is slow, so all servers start with the same one, under ids of their own.
var firstKey = sync.OnceValues(newKey)

func newKey() (*rsa.PrivateKey, error) { return rsa.GenerateKey(rand.Reader, 2048) }

// New starts a key server that stops when the test ends.
func New(t testing.TB) *Server {
	t.Helper()
	s := &Server{t: t}
	s.useKey(firstKey())
	s.http = httptest.NewServer(http.HandlerFunc(s.serveKeys))
	t.Cleanup(s.http.Close)
	return s
}

// JWKSURL is where the keys are served.
func (s *Server) JWKSURL() string { return s.http.URL + "/oauth2/v3/certs" }

// Token returns an ID token signed with the current key.
func (s *Server) Token(c Claims) string {
	s.t.Helper()
	expires := cmp.Or(c.ExpiresAt, time.Now().Add(time.Hour))
	claims := jwt.MapClaims{
		"iss": cmp.Or(c.Issuer, "https://accounts.google.com"), "aud": cmp.Or(c.Audience, ClientID),
		"iat": expires.Add(-time.Hour).Unix(), "exp": expires.Unix(),
		"sub": c.Subject, "email": c.Email, "email_verified": c.EmailVerified,
		"name": c.Name, "given_name": c.GivenName, "family_name": c.FamilyName, "hd": c.HostedDomain,
	}
	maps.DeleteFunc(claims, func(_ string, value any) bool { return value == "" })
	maps.Copy(claims, c.Raw)
	maps.DeleteFunc(claims, func(_ string, value any) bool { return value == nil })
	return s.Sign(jwt.NewWithClaims(jwt.SigningMethodRS256, claims))
}

// Sign signs any RSA token with the current key, and names that key unless the token names one.
func (s *Server) Sign(token *jwt.Token) string {
	s.t.Helper()
	s.mu.Lock()
	defer s.mu.Unlock()
	if _, named := token.Header["kid"]; !named {
		token.Header["kid"] = s.keyID
	}
	signed, err := token.SignedString(s.key)
	if err != nil {
		s.t.Errorf("sign an ID token: %v", err)
	}
	return signed
}

// Rotate withdraws the current key and publishes a new one.
func (s *Server) Rotate() { s.useKey(newKey()) }

// SetDown makes the server answer 503, or work again.
func (s *Server) SetDown(down bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.down = down
}

// Fetches is the number of requests so far.
func (s *Server) Fetches() int {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.fetches
}

func (s *Server) useKey(key *rsa.PrivateKey, err error) {
	if err != nil {
		s.t.Fatalf("make a signing key: %v", err)
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.key, s.keyID = key, rand.Text()
}

func (s *Server) serveKeys(w http.ResponseWriter, _ *http.Request) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.fetches++
	if s.down {
		w.WriteHeader(http.StatusServiceUnavailable)
		return
	}
	encode := func(n *big.Int) string { return base64.RawURLEncoding.EncodeToString(n.Bytes()) }
	w.Header().Set("Content-Type", "application/json")
	w.Header().Set("Cache-Control", "public, max-age=21600, must-revalidate, no-transform")
	// A client that hung up is not the server's failure.
	_ = json.NewEncoder(w).Encode(map[string][]map[string]string{"keys": {{
		"kid": s.keyID, "kty": "RSA", "use": "sig", "alg": "RS256",
		"n": encode(s.key.N), "e": encode(big.NewInt(int64(s.key.E))),
	}}})
}
