package tokens

import (
	"strings"
	"testing"
	"time"

	"github.com/golang-jwt/jwt/v5"
	"github.com/google/uuid"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/session"
	"github.com/gatebook/gatebook/internal/seal"
	"github.com/gatebook/gatebook/internal/testing/testenv"
)

func TestMain(m *testing.M) { testenv.Main(m) }

const (
	secret      = "the-secret-key-0123456789abcdefghij"
	otherSecret = "another-secret-0123456789abcdefghij"
)

var (
	now     = time.Date(2026, 3, 3, 12, 0, 0, 0, time.UTC)
	expiry  = now.Add(time.Hour)
	ana     = uuid.MustParse("0190a000-0000-7000-8000-000000000001")
	someID  = uuid.MustParse("0190a000-0000-7000-8000-000000000002")
	link    = domain.Link{ID: someID, Kind: domain.MailMagicLink, SubjectID: ana, Generation: 7, Epoch: 2, ExpiresAt: expiry}
	refresh = session.RefreshToken{SessionID: someID, UserID: ana, Generation: 3, ExpiresAt: expiry.Local()}
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func under(current, previous string) *Tokens {
	return New(Options{Secrets: must(seal.New(current, previous))})
}

func TestALinkIsGoodForItsKindAndTimeOnly(t *testing.T) {
	tokens := under(secret, "")
	token := must(tokens.IssueLink(link))
	if got, ok := tokens.ParseLink(token, expiry.Add(-time.Microsecond), domain.MailSignup, link.Kind); !ok || got != link {
		t.Errorf("got %+v, %t", got, ok)
	}
	if _, ok := tokens.ParseLink(token, expiry, link.Kind); ok {
		t.Error("an expired link passes")
	}
	if _, ok := tokens.ParseLink(token, now, domain.MailResetPassword, domain.MailInvitation, domain.MailVerifyEmail); ok {
		t.Error("a link passes for another kind")
	}
	for i := range token {
		changed := []byte(token)
		changed[i] ^= 1
		if _, ok := tokens.ParseLink(string(changed), now, link.Kind); ok {
			t.Errorf("a link passes with character %d changed", i)
		}
	}
}

func TestARefreshTokenIsGoodUntilItExpires(t *testing.T) {
	tokens := under(secret, "")
	token := must(tokens.IssueRefresh(refresh))
	if got, ok := tokens.VerifyRefresh(token, expiry.Add(-time.Second)); !ok || got != refresh {
		t.Errorf("got %+v, %t", got, ok)
	}
	if _, ok := tokens.VerifyRefresh(token, expiry); ok {
		t.Error("an expired token passes")
	}
	if again := must(under(secret, "").IssueRefresh(refresh)); again != token {
		t.Error("two nodes derive different tokens")
	}
	claims := &refreshClaims{RegisteredClaims: jwt.RegisteredClaims{Subject: ana.String(), ExpiresAt: jwt.NewNumericDate(expiry)}, SessionID: someID}
	endless := &refreshClaims{RegisteredClaims: jwt.RegisteredClaims{Subject: ana.String()}, SessionID: someID}
	key := tokens.keysFor(purposeRefresh)[0]
	for name, forged := range map[string]string{
		"unsigned":          must(jwt.NewWithClaims(jwt.SigningMethodNone, claims).SignedString(jwt.UnsafeAllowNoneSignatureType)),
		"another algorithm": must(jwt.NewWithClaims(jwt.SigningMethodHS512, claims).SignedString(key)),
		"the bare secret":   must(jwt.NewWithClaims(jwt.SigningMethodHS256, claims).SignedString([]byte(secret))),
		"a link's key":      must(jwt.NewWithClaims(jwt.SigningMethodHS256, claims).SignedString(tokens.linkKeys(link.Kind)[0])),
		"no expiry":         must(jwt.NewWithClaims(jwt.SigningMethodHS256, endless).SignedString(key)),
	} {
		if _, ok := tokens.VerifyRefresh(forged, now); ok {
			t.Errorf("%s passes", name)
		}
	}
}

func TestThePreviousSecretKeepsItsTokensGood(t *testing.T) {
	old := under(secret, "")
	for previous, want := range map[string]bool{secret: true, "": false} {
		tokens := under(otherSecret, previous)
		_, linkOK := tokens.ParseLink(must(old.IssueLink(link)), now, link.Kind)
		_, refreshOK := tokens.VerifyRefresh(must(old.IssueRefresh(refresh)), now)
		if linkOK != want || refreshOK != want {
			t.Errorf("with the previous secret %q: link %t, refresh token %t", previous, linkOK, refreshOK)
		}
	}
}

// The base64 decoder skips line breaks, so a token may hold some and still be the same one.
var withoutBreaks = strings.NewReplacer("\r", "", "\n", "").Replace

func FuzzOnlyAnIssuedTokenPassesAndOnlyAsItsKind(f *testing.F) {
	tokens := under(secret, "")
	tokens.options.SharedSecret, tokens.options.Audience = otherSecret, "gatebook"
	tokens.ring.Store(&keyring{})
	linkToken, refreshToken := must(tokens.IssueLink(link)), must(tokens.IssueRefresh(refresh))
	accessToken := must(tokens.IssueAccess(f.Context(), 0, principal(), now, expiry))
	for _, seed := range []string{linkToken, refreshToken, accessToken, "", "..", linkToken + "=", accessToken + ".", "eyJhbGciOiJub25lIn0.e30."} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		_, asLink := tokens.ParseLink(text, now, link.Kind, domain.MailInvitation)
		_, asRefresh := tokens.VerifyRefresh(text, now)
		verified, err := tokens.VerifyAccess(t.Context(), 0, text, now)
		if asLink != (withoutBreaks(text) == linkToken) || asRefresh && withoutBreaks(text) != refreshToken {
			t.Errorf("%q passes as a link: %t, as a refresh token: %t", text, asLink, asRefresh)
		}
		// Each fuzzing process issues its own access token, so it is known by what it says.
		if err == nil && (verified.UserID != ana || verified.OrgID != someID || asLink || asRefresh) {
			t.Errorf("%q passes as an access token for %+v", text, verified)
		}
	})
}
