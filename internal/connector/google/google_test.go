package google

import (
	"context"
	"errors"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/golang-jwt/jwt/v5"

	"github.com/gatebook/gatebook/internal/testing/googletest"
)

type fixture struct {
	*googletest.Server
	t        *testing.T
	verifier *Verifier
	start    time.Time
	elapsed  atomic.Int64
}

func newFixture(t *testing.T) *fixture {
	f := &fixture{Server: googletest.New(t), t: t, start: time.Now()}
	f.verifier = newWithClock([]string{"another-client", googletest.ClientID}, f.JWKSURL(),
		func() time.Time { return f.start.Add(time.Duration(f.elapsed.Load())) })
	return f
}

func (f *fixture) pass(d time.Duration) { f.elapsed.Add(int64(d)) }

func (f *fixture) longLived() string {
	return f.Token(googletest.Claims{Subject: "108", ExpiresAt: time.Now().Add(48 * time.Hour)})
}

func (f *fixture) want(token string, want error) {
	f.t.Helper()
	_, err := f.verifier.Verify(f.t.Context(), token)
	if !errors.Is(err, want) || errors.Is(err, ErrInvalidToken) && errors.Is(err, ErrKeysUnavailable) {
		f.t.Errorf("got %v, want %v", err, want)
	}
}

func TestValidTokenGivesItsIdentity(t *testing.T) {
	f := newFixture(t)
	want := Identity{"108", "ana@example.com", true, "Ana Lima", "Ana", "Lima", "example.com"}
	for _, issuer := range []string{"https://accounts.google.com", "accounts.google.com"} {
		got, err := f.verifier.Verify(t.Context(), f.Token(googletest.Claims{
			Issuer: issuer, Subject: "108", Email: "ana@example.com", EmailVerified: true,
			Name: "Ana Lima", GivenName: "Ana", FamilyName: "Lima", HostedDomain: "example.com",
		}))
		if err != nil || got != want {
			t.Errorf("from %s: %+v, %v", issuer, got, err)
		}
	}
}

func TestEmailVerifiedIsABooleanOrAString(t *testing.T) {
	f := newFixture(t)
	for value, want := range map[any]bool{true: true, "true": true, false: false, "false": false, "": false, 1: false, nil: false} {
		got, err := f.verifier.Verify(t.Context(), f.Token(googletest.Claims{Subject: "108", Raw: map[string]any{"email_verified": value}}))
		if err != nil || got.EmailVerified != want {
			t.Errorf("%#v gives %v, %v", value, got.EmailVerified, err)
		}
	}
}

func TestBadTokensAreInvalid(t *testing.T) {
	f := newFixture(t)
	with := func(claim string, value any) string {
		return f.Token(googletest.Claims{Subject: "108", Raw: map[string]any{claim: value}})
	}
	good := jwt.MapClaims{"iss": "accounts.google.com", "aud": googletest.ClientID, "sub": "108", "exp": time.Now().Add(time.Hour).Unix()}
	f.want(f.Sign(jwt.NewWithClaims(jwt.SigningMethodRS256, good)), nil)
	unsigned, _ := jwt.NewWithClaims(jwt.SigningMethodNone, good).SignedString(jwt.UnsafeAllowNoneSignatureType)
	symmetric, _ := jwt.NewWithClaims(jwt.SigningMethodHS256, good).SignedString([]byte("secret"))
	ana, eve := strings.Split(with("sub", "1"), "."), strings.Split(with("sub", "2"), ".")
	for name, token := range map[string]string{
		"empty":            "",
		"no JWT":           "a.b.c",
		"alg none":         unsigned,
		"HS256":            symmetric,
		"RS512":            f.Sign(jwt.NewWithClaims(jwt.SigningMethodRS512, good)),
		"edited":           ana[0] + "." + eve[1] + "." + ana[2],
		"unknown key":      googletest.New(t).Token(googletest.Claims{Subject: "108"}),
		"expired":          with("exp", f.start.Add(-2*time.Second).Unix()),
		"no expiry":        with("exp", nil),
		"not yet valid":    with("nbf", time.Now().Add(time.Hour).Unix()),
		"other issuer":     with("iss", "https://accounts.google.com.example"),
		"other audience":   with("aud", "stranger"),
		"shared audience":  with("aud", []string{googletest.ClientID, "stranger"}),
		"no audience":      with("aud", nil),
		"no subject":       with("sub", nil),
		"NUL in subject":   with("sub", "1\x00"),
		"numeric subject":  with("sub", 108),
		"overlong subject": with("sub", strings.Repeat("1", 256)),
	} {
		if _, err := f.verifier.Verify(t.Context(), token); !errors.Is(err, ErrInvalidToken) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestVerifierWithoutClientsAcceptsNothing(t *testing.T) {
	f := newFixture(t)
	f.verifier = New(nil, f.JWKSURL())
	f.want(f.longLived(), ErrInvalidToken)
	if f.Fetches() != 0 {
		t.Errorf("%d fetches, though no token needed a key", f.Fetches())
	}
}

func TestManyCallersShareOneFetch(t *testing.T) {
	f := newFixture(t)
	token := f.longLived()
	var callers sync.WaitGroup
	for range 20 {
		callers.Go(func() { f.want(token, nil) })
	}
	callers.Wait()
	f.pass(maxLifetime - time.Second)
	f.want(token, nil)
	if f.Fetches() != 1 {
		t.Errorf("%d fetches", f.Fetches())
	}
}

func TestNewKeyWorksAtOnceAndAWithdrawnOneStops(t *testing.T) {
	f := newFixture(t)
	first := f.longLived()
	f.want(first, nil)
	f.Rotate()
	second := f.longLived()
	f.want(second, nil)
	f.want(first, ErrInvalidToken)

	f.Rotate() // and no token of the new key arrives to prompt a fetch
	f.pass(maxLifetime)
	f.want(second, ErrInvalidToken)
}

func TestUnknownKeysCauseFewFetches(t *testing.T) {
	f := newFixture(t)
	unknown := googletest.New(t).Token(googletest.Claims{Subject: "108"})
	for _, want := range []int{fetchBurst, fetchBurst + 1} {
		for range 30 {
			f.want(unknown, ErrInvalidToken)
		}
		if f.Fetches() != want {
			t.Errorf("%d fetches, want %d", f.Fetches(), want)
		}
		f.want(f.longLived(), nil)
		f.pass(fetchEvery)
	}
}

func TestOutageIsNotAnInvalidToken(t *testing.T) {
	f := newFixture(t)
	token := f.longLived()
	f.SetDown(true)
	for range 2 * fetchBurst {
		f.want(token, ErrKeysUnavailable)
	}
	f.SetDown(false)
	f.pass(fetchEvery)
	f.want(token, nil)

	f.SetDown(true)
	f.pass(maxLifetime)
	f.want(token, nil)
	f.pass(outageGrace)
	f.want(token, ErrKeysUnavailable)
}

func TestUselessKeySetIsAnOutage(t *testing.T) {
	f := newFixture(t)
	for _, body := range []string{`<html>`, `{"keys":[]}`, `{"keys":[{"kid":"weak","kty":"RSA","n":"AQAB","e":"AQAB"}]}`} {
		server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write([]byte(body)) }))
		f.verifier = New([]string{googletest.ClientID}, server.URL)
		f.want(f.longLived(), ErrKeysUnavailable)
		server.Close()
	}
}

func TestCallerNeedNotWaitForAHangingFetch(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	server := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) {
		cancel()
		<-t.Context().Done()
	}))
	t.Cleanup(server.Close)
	_, err := New([]string{googletest.ClientID}, server.URL).Verify(ctx, newFixture(t).longLived())
	if !errors.Is(err, ErrKeysUnavailable) || !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestKeysLiveAsLongAsTheResponseAllows(t *testing.T) {
	for _, c := range []struct {
		control, age string
		want         time.Duration
	}{
		{"public, max-age=900, must-revalidate", "300", 10 * time.Minute},
		{"max-age=99999999999999999999", "", maxLifetime},
		{"no-store", "", minLifetime},
	} {
		if got := lifetime(http.Header{"Cache-Control": {c.control}, "Age": {c.age}}); got != c.want {
			t.Errorf("%q gives %v", c.control, got)
		}
	}
}
