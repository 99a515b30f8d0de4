package access

import (
	"bytes"
	"testing"
	"time"

	"github.com/gatebook/gatebook/internal/testing/apitest"
)

func useLink(n *apitest.Node, token string, options ...apitest.Option) func() *apitest.Response {
	return func() *apitest.Response { return n.Call("POST", "magic-link/verify", JSON{"token": token}, options...) }
}

func passChallenge(n *apitest.Node, challenge *apitest.Response, recoveryCode string) func() *apitest.Response {
	return func() *apitest.Response {
		return n.Call("POST", "mfa/authenticate", JSON{"mfa_token": challenge.Text("mfa_token"), "code": recoveryCode, "recovery": true})
	}
}

func passwordLogin(n *apitest.Node, email string) func() *apitest.Response {
	return func() *apitest.Response {
		return n.Call("POST", "login", JSON{"email": email, "password": apitest.Password}, apitest.InBody)
	}
}

func TestAMagicLinkWorksOnceAndOnlyByPost(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	ana := registerVerified(n, "ana@example.com")
	token := magicLink(n, ana.Email)
	before := stored(t, n)
	for _, method := range []string{"GET", "HEAD"} {
		n.Call(method, "/magic-link?token="+token, nil).Want(200)
		n.Call(method, "magic-link/verify?token="+token, nil).Want(405)
	}
	unknown := n.Call("POST", "magic-link", JSON{"email": "nobody@example.com"}).Want(200)
	if stored(t, n) != before {
		t.Error("fetching the link, or asking for one without an account, stored something")
	}
	expect(t, n, "a refused request", invalid, useLink(n, token, apitest.Header("Token-Delivery", "pigeon")))
	if got := race(useLink(n, token)); got[0] != ok || got[1] != badLink || got[9] != badLink {
		t.Errorf("one link used ten times got %v", got)
	}
	expect(t, n, "a verified account's earlier session", ok, getMe(n, ana.AccessToken))
	if known := n.Call("POST", "magic-link", JSON{"email": " ANA@example.com"}).Want(200); !bytes.Equal(known.Body, unknown.Body) {
		t.Errorf("the answers differ: %s and %s", known.Body, unknown.Body)
	}
	useLink(n, n.MailedToken(ana.Email, "magic-link"))().Want(200).WantFields("user.id", ana.ID, "org.id", ana.OrgID)
}

func TestABadMagicLinkChangesNothing(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	ana := registerVerified(n, "ana@example.com")
	token := magicLink(n, ana.Email)
	n.Call("POST", "forgot-password", JSON{"email": ana.Email}).Want(200)
	for name, bad := range map[string]string{
		"altered": altered(token), "cut short": token[:len(token)-4], "nonsense": "ü%", "an access token": ana.AccessToken,
		"a reset link": n.MailedToken(ana.Email, "reset-password"),
	} {
		expect(t, n, name, badLink, useLink(n, bad))
	}
	n.Call("POST", "reset-password", JSON{"token": token, "password": apitest.Password}).WantProblem(400, "INVALID_RESET_TOKEN")
	ana.Call("POST", "change-password", JSON{"old_password": apitest.Password, "new_password": "Another-horse-2"}).Want(200)
	expect(t, n, "a link from before a change of password", badLink, useLink(n, token))

	bo := ana.Add("bo@example.com", "member")
	token = magicLink(n, bo.Email)
	ana.Call("DELETE", "members/"+bo.ID, nil).Want(200)
	expect(t, n, "a person with no org left", badLink, useLink(n, token))

	first, second := magicLink(n, ana.Email), magicLink(n, ana.Email)
	n.Advance(12 * time.Minute)
	expect(t, n, "the earlier of two links, after 12 minutes", ok, useLink(n, first))
	n.Advance(3*time.Minute + time.Second)
	expect(t, n, "a link after 15 minutes", badLink, useLink(n, second))

	token = magicLink(n, ana.Email)
	n.Call("PATCH", "/api/v1/admin/users/"+ana.ID, JSON{"is_active": false}, apitest.Bearer(apitest.OperatorAll)).Want(200)
	expect(t, n, "a deactivated account", badLink, useLink(n, token))
}

func TestWithMFAAMagicLinkIsSpentOnlyByPassingTheChallenge(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	ana := registerVerified(n, "ana@example.com")
	codes, token := enableMFA(t, n, ana), magicLink(n, ana.Email)
	n.Advance(13 * time.Minute)

	first := useLink(n, token)().Want(200).WantFields("mfa_required", "true", "access_token", "")
	if len(first.Cookies) > 0 {
		t.Errorf("a challenge set cookies: %v", first.Cookies)
	}
	expect(t, n, "a wrong code", "401 INVALID_MFA_CODE", passChallenge(n, first, "wrong"))
	second := useLink(n, token)().Want(200).WantFields("mfa_required", "true")
	passChallenge(n, first, codes[0])().Want(200).WantFields("user.id", ana.ID)
	expect(t, n, "the spent link", badLink, useLink(n, token))
	expect(t, n, "the link's other challenge", badLink, passChallenge(n, second, codes[1]))

	// A challenge outlives its link, and so must the memory that the link is spent.
	n.Advance(2*time.Minute + time.Second)
	if err := n.Tidy(t.Context()); err != nil {
		t.Fatal(err)
	}
	expect(t, n, "the other challenge, once the link has expired", badLink, passChallenge(n, second, codes[1]))
}

func TestProvingTheMailboxRemovesASquattersWaysIn(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	for way, prove := range map[string]func(*apitest.Person){
		"a magic link": func(p *apitest.Person) {
			useLink(n, magicLink(n, p.Email))().Want(200).WantFields("user.email_verified", "true")
		},
		"a magic link that meets the squatter's MFA": func(p *apitest.Person) {
			enableMFA(t, n, p)
			useLink(n, magicLink(n, p.Email))().Want(200).WantFields("mfa_required", "true")
		},
		"a reset": func(p *apitest.Person) {
			n.Call("POST", "forgot-password", JSON{"email": p.Email}).Want(200)
			n.Call("POST", "reset-password", JSON{"token": n.MailedToken(p.Email, "reset-password"), "password": "Another-horse-2"}).Want(200)
		},
	} {
		squatter := n.Register(newAddress("victim"), "Acme")
		passkey, _ := addPasskey(n, squatter)
		_, key := newKey(squatter)
		prove(squatter)
		waitForMail(t, n, squatter.Email, "We secured")
		expect(t, n, "the session after "+way, unauthenticated, getMe(n, squatter.AccessToken))
		expect(t, n, "the API key after "+way, unauthenticated, getMe(n, key))
		expect(t, n, "the passkey after "+way, passkeyRefused, passkey.login(n))
		expect(t, n, "the password after "+way, "401 INVALID_CREDENTIALS", passwordLogin(n, squatter.Email))
	}
}

func TestAHolderWhoIsSignedInKeepsTheirCredentials(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	ana := n.Register("ana@example.com", "Acme")
	passkey, _ := addPasskey(n, ana)
	_, key := newKey(ana)
	useLink(n, magicLink(n, ana.Email), apitest.Bearer(ana.AccessToken))().Want(200).WantFields("user.email_verified", "true")
	for name, call := range map[string]func() *apitest.Response{
		"session": getMe(n, ana.AccessToken), "key": getMe(n, key), "passkey": passkey.login(n), "password": passwordLogin(n, ana.Email),
	} {
		expect(t, n, name, ok, call)
	}
}
