//go:build linux

package operations

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/golang-jwt/jwt/v5"

	"github.com/gatebook/gatebook/internal/testing/apitest"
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
		keys(n).WantFields("keys.0.kid", third, "keys.2", "")
	}
	a.me(b.SignedIn(b.refresh(early))).Want(200)
	listed := s.Run("keys", "list")
	wantEqual(t, "revoked keys", strings.Count(listed, "revoked"), 3)
	wantEqual(t, "current keys", strings.Count(listed, "current"), 1)
	wantEqual(t, "next keys", strings.Count(listed, "next"), 1)
}

func (s server) publishedKeys() (ids []string) {
	set := s.Call("GET", "/.well-known/jwks.json", nil).Want(200)
	for {
		id := set.Text(fmt.Sprintf("keys.%d.kid", len(ids)))
		if id == "" {
			return ids
		}
		ids = append(ids, id)
	}
}

func signerOf(t *testing.T, p *apitest.Person) string {
	token, _, err := jwt.NewParser().ParseUnverified(p.AccessToken, jwt.MapClaims{})
	must(t, err)
	return fmt.Sprint(token.Header["kid"])
}

func TestAKeyIsPublishedBeforeItSigns(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	n := s.serve("--only", "api")
	signer := signerOf(t, n.Register("ana@example.com", "Acme"))
	rotate := func() (said string) {
		t.Helper()
		fetched, before := n.publishedKeys(), signer
		said = s.Run("keys", "rotate")
		if signer = signerOf(t, n.Login("ana@example.com")); signer == before || !slices.Contains(fetched, signer) {
			t.Errorf("%s signs after %s, and a verifier holds %v", signer, before, fetched)
		}
		return said
	}
	s.sql(`UPDATE signing_keys SET created_at = created_at - interval '1 day'`)
	wantNoText(t, rotate(), "Warning")
	wantText(t, rotate(), "Warning: it was published only")

	// A database of an earlier release has only the key that signs.
	n.process.Stop()
	s.sql(`DELETE FROM signing_keys WHERE id <> '` + signer + `'`)
	n = s.serve("--only", "api")
	wantEqual(t, "the signer after a start", signerOf(t, n.Login("ana@example.com")), signer)
	rotate()
}

func TestRevokingWithdrawsTheNextKeyToo(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	n := s.serve("--only", "api")
	leaked := n.publishedKeys()
	s.Run("keys", "rotate", "--revoke")
	fresh := n.publishedKeys()
	if len(fresh) != 2 || slices.ContainsFunc(fresh, func(id string) bool { return slices.Contains(leaked, id) }) {
		t.Errorf("%v were published, and now %v are", leaked, fresh)
	}
}

func TestRotationsAtTheSameMomentEachTakeTheNextKey(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	signers := make([]string, 6)
	var rotating sync.WaitGroup
	for i := range signers {
		rotating.Go(func() {
			id, err := n.RotateSigningKey(t.Context(), n.Services, false)
			if signers[i] = id.String(); err != nil {
				t.Error(err)
			}
		})
	}
	rotating.Wait()
	slices.Sort(signers)
	wantEqual(t, "different keys", len(slices.Compact(signers)), 6)
	wantEqual(t, "published keys", len(server{Node: n}.publishedKeys()), 8)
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
	wantText(t, moving.Run("keys", "reseal"), "2 signing keys and 1 TOTP secrets")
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
