package access

import (
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/gatebook/gatebook/internal/testing/apitest"
)

func TestAPasskeyIsAddedUsedRenamedAndRemoved(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t, "PUBLIC_URL=http://localhost:8080")
	peer, ana, a := n.Peer(), n.Register("ana@example.com", "Acme"), newAuthenticator(n)

	begun := beginRegistration(ana).WantFields("publicKey.rp.id", "localhost", "publicKey.user.name", ana.Email,
		"publicKey.authenticatorSelection.userVerification", "required", "publicKey.authenticatorSelection.residentKey", "required")
	id := peer.Call("POST", "passkeys/register/finish", a.create(begun), apitest.Bearer(ana.AccessToken)).Want(201).Text("id")
	waitForMail(t, n, ana.Email, "passkey was added")
	ana.Call("GET", "passkeys", nil).Want(200).WantFields("total", "1", "passkeys.0.name", "Passkey", "passkeys.0.last_used_at", "null")
	beginRegistration(ana).WantFields("publicKey.excludeCredentials.0.id", b64(a.id))

	enableMFA(t, n, ana)
	begun = beginLogin(n).WantFields("publicKey.userVerification", "required", "publicKey.allowCredentials", "")
	in := peer.SignedIn(finishLogin(peer, a.get(begun))().WantFields("user.id", ana.ID, "mfa_required", ""))
	if renamed := in.Call("PATCH", "passkeys/"+id, JSON{"name": "Laptop"}).Want(200).WantFields("name", "Laptop"); renamed.Text("last_used_at") == "null" {
		t.Errorf("the use left no trace: %s", renamed.Body)
	}
	expect(t, n, "the renamed passkey", ok, a.login(n))

	in.Call("DELETE", "passkeys/"+id, nil).Want(200)
	waitForMail(t, n, ana.Email, "passkey was removed")
	expect(t, n, "the removed passkey", passkeyRefused, a.login(peer))
	in.Call("GET", "passkeys", nil).Want(200).WantFields("total", "0", "passkeys", "[]")
	in.Call("POST", "passkeys/register/finish", a.create(beginRegistration(in))).Want(201)
}

var misbehaviours = map[string]func(*authenticator){
	"another origin":       func(a *authenticator) { a.origin = "https://elsewhere.example" },
	"another port":         func(a *authenticator) { a.origin = "http://localhost:1" },
	"another party's id":   func(a *authenticator) { a.host = "elsewhere.example" },
	"a foreign frame":      func(a *authenticator) { a.crossOrigin = true },
	"no user verification": func(a *authenticator) { a.flags = userPresent },
	"no user presence":     func(a *authenticator) { a.flags = userVerified },
}

func TestABadRegistrationAddsNoPasskey(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	ana, bo := n.Register("ana@example.com", "Acme"), n.Register("bo@example.com", "Globex")
	finish := func(p *apitest.Person, body JSON) func() *apitest.Response {
		return func() *apitest.Response { return p.Call("POST", "passkeys/register/finish", body) }
	}
	const refused outcome = "400 INVALID_PASSKEY"
	begun, a := beginRegistration(ana), newAuthenticator(n)
	for name, misbehave := range misbehaviours {
		bad := *a
		misbehave(&bad)
		expect(t, n, name, refused, finish(ana, bad.create(begun)))
	}
	good, token := a.create(begun), begun.Text("ceremony_token")
	expect(t, n, "an empty answer", refused, finish(ana, JSON{"ceremony_token": token, "credential": JSON{}}))
	expect(t, n, "another ceremony's answer", refused, finish(ana, JSON{"ceremony_token": token, "credential": a.create(beginRegistration(ana))["credential"]}))
	expect(t, n, "an altered token", badCeremony, finish(ana, JSON{"ceremony_token": altered(token), "credential": good["credential"]}))
	expect(t, n, "a sign-in's token", badCeremony, finish(ana, a.create(beginLogin(n))))
	expect(t, n, "another person", badCeremony, finish(bo, good))
	expect(t, n, "another session", badCeremony, finish(n.Login(ana.Email), good))

	expect(t, n, "the right answer, after all those", created, finish(ana, good))
	expect(t, n, "the same answer again", badCeremony, finish(ana, good))
	expect(t, n, "a second passkey from one ceremony", badCeremony, finish(ana, newAuthenticator(n).create(begun)))
	expect(t, n, "the id of someone else's passkey", refused, finish(bo, a.create(beginRegistration(bo))))
	late := newAuthenticator(n).create(beginRegistration(ana))
	n.Advance(5*time.Minute + time.Second)
	expect(t, n, "an expired ceremony", badCeremony, finish(ana, late))
}

func TestABadAnswerSignsNobodyIn(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	ana, bo := n.Register("ana@example.com", "Acme"), n.Register("bo@example.com", "Globex")
	a, _ := addPasskey(n, ana)
	bos, _ := addPasskey(n, bo)
	begun := beginLogin(n)
	try := func(name string, misbehave func(*authenticator)) {
		bad := *a
		misbehave(&bad)
		expect(t, n, name, passkeyRefused, finishLogin(n, bad.get(begun)))
	}
	for name, misbehave := range misbehaviours {
		try(name, misbehave)
	}
	try("another key's signature", func(a *authenticator) { a.key = bos.key })
	try("an unknown passkey", func(a *authenticator) { a.id = []byte("unknown") })
	try("another person's handle", func(a *authenticator) { a.userHandle = bos.userHandle })
	try("no handle", func(a *authenticator) { a.userHandle = "" })
	try("a handle of zeros", func(a *authenticator) { a.userHandle = b64(make([]byte, 16)) })

	a.counter = 10
	good := a.get(begun)
	expect(t, n, "the right answer, after all those", ok, finishLogin(n, good))
	expect(t, n, "the same answer again", badCeremony, finishLogin(n, good))
	begun = beginLogin(n)
	try("a counter that stands still", func(a *authenticator) { a.countStep = 0 })
	try("a counter that falls", func(a *authenticator) { a.counter = 3 })
	try("a counter that returns to zero", func(a *authenticator) { a.counter, a.countStep = 0, 0 })
	expect(t, n, "a registration's token", badCeremony, finishLogin(n, a.get(beginRegistration(ana))))

	n.Call("PATCH", "/api/v1/admin/users/"+bo.ID, JSON{"is_active": false}, apitest.Bearer(apitest.OperatorAll)).Want(200)
	expect(t, n, "a deactivated account", passkeyRefused, bos.login(n))
	late := a.login(n)
	n.Advance(5*time.Minute + time.Second)
	expect(t, n, "an expired ceremony", badCeremony, late)
}

func TestExtensionOutputsThatWereNotAskedForAreIgnored(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	ana := n.Register("ana@example.com", "Acme")
	for name, outputs := range map[string]JSON{
		"appid":               {"appid": false},
		"an unknown one":      {"vendor": JSON{"synced": true}},
		"one of another type": {"credProps": true, "prf": JSON{"results": JSON{"first": JSON{}}}},
	} {
		a := newAuthenticator(n)
		a.extensions = outputs
		expect(t, n, "registering with "+name, created, func() *apitest.Response {
			return ana.Call("POST", "passkeys/register/finish", a.create(beginRegistration(ana)))
		})
		a, _ = addPasskey(n, ana)
		a.extensions = outputs
		expect(t, n, "signing in with "+name, ok, a.login(n))
	}
}

func TestAPasskeyWhoseBackupEligibilityChangesStillSignsIn(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	ana := n.Register("ana@example.com", "Acme")
	local, _ := addPasskey(n, ana)
	local.flags |= backupEligible | backedUp
	expect(t, n, "a passkey that has begun to sync", ok, local.login(n))

	synced := newAuthenticator(n)
	synced.flags |= backupEligible
	ana.Call("POST", "passkeys/register/finish", synced.create(beginRegistration(ana))).Want(201)
	synced.flags &^= backupEligible
	expect(t, n, "a passkey that has ceased to sync", ok, synced.login(n))
	synced.flags |= backedUp
	expect(t, n, "a backup of a passkey that can have none", passkeyRefused, synced.login(n))
}

func TestTheCauseOfEveryPasskeyRefusalIsLoggedButNotAnswered(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	ana := n.Register("ana@example.com", "Acme")
	a, _ := addPasskey(n, ana)
	wantCause := func(cause string, call func() *apitest.Response) {
		t.Helper()
		before := len(n.Logs())
		answer := call()
		logged := n.Logs()[before:]
		if !strings.Contains(logged, "passkey refused") || !strings.Contains(logged, cause) || len(logged) > 5000 {
			t.Errorf("want the cause %q in: %s", cause, logged)
		}
		if answer.Status < 400 || strings.Contains(string(answer.Body), cause) {
			t.Errorf("%s: answered %d %s", cause, answer.Status, answer.Body)
		}
	}
	for cause, misbehave := range map[string]func(*authenticator){
		"https://elsewhere.example": misbehaviours["another origin"],
		"User verification":         misbehaviours["no user verification"],
		"https://long":              func(a *authenticator) { a.origin = "https://long" + strings.Repeat("g", 9000) },
		"signature":                 func(a *authenticator) { a.key = newAuthenticator(n).key },
		"no such passkey":           func(a *authenticator) { a.id = []byte("unknown") },
		"user handle":               func(a *authenticator) { a.userHandle = "" },
		"counter":                   func(a *authenticator) { a.countStep = 0 },
	} {
		bad := *a
		misbehave(&bad)
		wantCause(cause, bad.login(n))
	}
	used := a.login(n)
	used().Want(200)
	wantCause("used before", used)

	register := func(a *authenticator) func() *apitest.Response {
		body := a.create(beginRegistration(ana))
		return func() *apitest.Response { return ana.Call("POST", "passkeys/register/finish", body) }
	}
	wantCause("already registered", register(a))
	stray := newAuthenticator(n)
	stray.origin = "https://elsewhere.example"
	wantCause(stray.origin, register(stray))

	n.Call("PATCH", "/api/v1/admin/users/"+ana.ID, JSON{"is_active": false}, apitest.Bearer(apitest.OperatorAll)).Want(200)
	wantCause("deactivated", a.login(n))
}

const (
	androidApp    = "android:apk-key-hash:47DEQpj8HBSa-_TImW-5JCeuQeRkm5NMpJWZG3hSuFU"
	relatedOrigin = "https://example.de"
)

func TestPasskeysWorkInAConfiguredAndroidAppAndOnARelatedOrigin(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t, "PASSKEY_ORIGINS="+androidApp+","+relatedOrigin, "ALLOWED_ORIGINS=capacitor://localhost")
	ana := n.Register("ana@example.com", "Acme")
	for _, origin := range []string{androidApp, relatedOrigin} {
		a := newAuthenticator(n)
		a.origin = origin
		ana.Call("POST", "passkeys/register/finish", a.create(beginRegistration(ana))).Want(201)
		expect(t, n, origin, ok, a.login(n))
		a.origin = strings.Replace(androidApp, "47DE", "47de", 1)
		expect(t, n, "an app with another certificate", passkeyRefused, a.login(n))
	}
}

// race makes ten calls at once, and returns their outcomes in order.
func race(call func() *apitest.Response) []outcome {
	outcomes := make([]outcome, 10)
	var group sync.WaitGroup
	for i := range outcomes {
		group.Go(func() { outcomes[i] = outcomeOf(call()) })
	}
	group.Wait()
	slices.Sort(outcomes)
	return outcomes
}

func TestAPasskeyWithoutACounterCannotBeReplayed(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	ana, synced := n.Register("ana@example.com", "Acme"), newAuthenticator(n)
	synced.countStep = 0
	ana.Call("POST", "passkeys/register/finish", synced.create(beginRegistration(ana))).Want(201)
	answer := synced.get(beginLogin(n))
	if got := race(finishLogin(n, answer)); got[0] != ok || got[1] != badCeremony || got[9] != badCeremony {
		t.Errorf("one answer sent ten times got %v", got)
	}
	answer["ceremony_token"] = beginLogin(n).Text("ceremony_token")
	expect(t, n, "the old answer in a new ceremony", passkeyRefused, finishLogin(n, answer))
	expect(t, n, "a new answer", ok, synced.login(n))
}

func TestAFullAccountIsRefusedBeforeTheAuthenticatorMakesAPasskey(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	ana := n.Register("ana@example.com", "Acme")
	early := newAuthenticator(n).create(beginRegistration(ana))
	for range 20 {
		addPasskey(n, ana)
	}
	ana.Call("POST", "passkeys/register/finish", early).WantProblem(400, "CREDENTIAL_LIMIT_EXCEEDED")
	ana.Call("POST", "passkeys/register/begin", nil).WantProblem(400, "CREDENTIAL_LIMIT_EXCEEDED")
}

func TestPasskeysNeedADomainName(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t, "PUBLIC_URL=http://127.0.0.1:8080")
	n.Call("POST", "passkeys/login/begin", nil).WantProblem(400, "PASSKEYS_DISABLED")
	n.Register("ana@example.com", "Acme").Call("POST", "passkeys/register/begin", nil).WantProblem(400, "PASSKEYS_DISABLED")
}
