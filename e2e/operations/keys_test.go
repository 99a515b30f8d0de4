//go:build linux

package operations

import (
	"strings"
	"testing"
	"time"

	"github.com/gatebook/gatebook/internal/apitest"
	"github.com/gatebook/gatebook/internal/totp"
)

func TestANewSigningKeyHoldsOnTheNextRequestOfEveryNode(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	a, b := s.serve("--only", "api"), s.serve("--only", "api")
	keys := func(n server) *apitest.Response { return n.Call("GET", "/.well-known/jwks.json", nil).Want(200) }
	early := a.Register("ana@example.com", "Acme")
	b.me(early).Want(200)
	first := keys(b).Text("keys.0.kid")

	second := strings.Fields(s.Run("keys", "rotate"))[1]
	late := a.Login(early.Email)
	b.me(late).Want(200)
	b.me(early).Want(200)
	keys(b).WantFields("keys.0.kid", second, "keys.1.kid", first)

	third := strings.Fields(s.Run("keys", "rotate", "--revoke"))[1]
	for _, n := range []server{a, b} {
		n.me(early).WantProblem(401, "AUTHENTICATION_FAILED")
		n.me(late).WantProblem(401, "AUTHENTICATION_FAILED")
		keys(n).WantFields("keys.0.kid", third, "keys.1", "")
	}
	a.me(b.SignedIn(b.refresh(early))).Want(200)
	listed := s.Run("keys", "list")
	wantEqual(t, "revoked keys", strings.Count(listed, "revoked"), 2)
	wantEqual(t, "current keys", strings.Count(listed, "current"), 1)
}

func TestTheSecretKeyChangesOnlyByResealing(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	code := func(secret string, at time.Time) string {
		digits, err := totp.Code(secret, at)
		must(t, err)
		return digits
	}
	n := s.serve()
	ana := n.Register("ana@example.com", "Acme")
	secret := ana.Call("POST", "mfa/setup", nil).Want(200).Text("secret")
	ana.Call("POST", "mfa/verify", apitest.JSON{"code": code(secret, time.Now())}).Want(200)
	n.process.Stop()

	moved := s.with("SECRET_KEY=" + otherKey)
	for _, command := range []string{"serve", "keys rotate", "keys reseal"} {
		said := moved.Fail(1, strings.Fields(command)...)
		wantText(t, said, "GATEBOOK_SECRET_KEY is not the key")
		wantNoText(t, said, otherKey)
	}

	moving := moved.with("SECRET_KEY_PREVIOUS=" + apitest.SecretKey)
	n = moving.serve()
	ana = n.SignedIn(n.refresh(ana))
	wantText(t, moving.Run("keys", "reseal"), "1 signing keys and 1 TOTP secrets")
	wantText(t, moving.Run("keys", "reseal"), "0 signing keys and 0 TOTP secrets")
	n.process.Stop()

	s.Fail(1, "serve")
	n = moved.serve()
	n.me(ana).Want(200)
	n.refresh(ana).Want(200)
	challenge := n.Call("POST", "login", apitest.JSON{"email": ana.Email, "password": apitest.Password}).Want(200).Text("mfa_token")
	n.SignedIn(n.Call("POST", "mfa/authenticate", apitest.JSON{"mfa_token": challenge, "code": code(secret, time.Now().Add(30*time.Second))}))
	moved.Run("replay", "--check")
}
