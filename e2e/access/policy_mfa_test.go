package access

import (
	"net/http"
	"net/url"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/golang-jwt/jwt/v5"

	"github.com/gatebook/gatebook/httpapi/core"
	"github.com/gatebook/gatebook/internal/testing/apitest"
)

func wantAMR(t *testing.T, accessToken string, want ...any) {
	t.Helper()
	claims := jwt.MapClaims{}
	_, _, err := jwt.NewParser().ParseUnverified(accessToken, claims)
	if got, _ := claims["amr"].([]any); err != nil || !slices.Equal(got, want) {
		t.Errorf("amr is %v (%v), want %v", got, err, want)
	}
}

func TestAMemberWithoutMFAIsRefusedAtOnceAndLedThroughItsSetUp(t *testing.T) {
	o := startStrictOrg(t)
	peer, bo := o.Peer(), o.member()
	_, key := newKey(bo)
	getMe(peer, bo.AccessToken)().Want(200)
	o.set(JSON{"require_mfa": true})
	expect(t, o.Node, "an earlier token", mfaRequired, getMe(peer, bo.AccessToken)).WantFields("org_id", o.id, "org_name", "Acme", "setup_token", "")
	expect(t, o.Node, "a key", ok, getMe(peer, key))
	o.Call("POST", "login", JSON{"email": bo.Email, "password": "Wrong-horse-2", "org_id": o.id}).WantProblem(401, "INVALID_CREDENTIALS").WantFields("org_id", "")

	token := o.setupToken(o.Call("POST", "login", JSON{"email": bo.Email, "password": apitest.Password}, apitest.Header("Token-Delivery", "cookie")))
	for _, path := range []string{"mfa/disable", "mfa/recovery-codes", "org/switch", "passkeys/register/begin", "logout"} {
		expect(t, o.Node, path, unauthenticated, posting(o, path, JSON{}, apitest.Bearer(token)))
	}
	expect(t, o.Node, "/me", unauthenticated, getMe(peer, token))
	expect(t, o.Node, "an altered token", unauthenticated, posting(o, "mfa/setup", JSON{}, apitest.Bearer(altered(token))))
	expect(t, o.Node, "a wrong code", "400 INVALID_MFA_CODE", posting(o, "mfa/verify", JSON{"code": "no"}, apitest.Bearer(token)))
	done := o.finishSetup(token).Want(200).WantFields("user.id", bo.ID, "user.mfa_enabled", "true", "org.id", o.id, "access_token", "")
	access := done.Cookies[slices.IndexFunc(done.Cookies, func(c *http.Cookie) bool { return strings.HasSuffix(c.Name, core.AccessCookie) })].Value
	wantAMR(t, access, "pwd", "otp", "mfa")
	getMe(peer, access)().Want(200)
	waitForMail(t, o.Node, bo.Email, "verification")
	expect(t, o.Node, "a used token", unauthenticated, posting(o, "mfa/setup", JSON{}, apitest.Bearer(token)))
	o.Call("POST", "mfa/authenticate", JSON{"mfa_token": o.login(bo.Email).Text("mfa_token"), "code": done.Text("recovery_codes.9"), "recovery": true}).Want(200)
}

func TestASetupTokenEndsWithTheAccountsCredentialsAndSessions(t *testing.T) {
	site := startStrictOrg(t)
	for name, end := range map[string]func(o *strictOrg, elsewhere *apitest.Person){
		"ten minutes": func(o *strictOrg, _ *apitest.Person) { o.Advance(10 * time.Minute) },
		"a reset":     func(o *strictOrg, p *apitest.Person) { resetPassword(o.Node, p.Email) },
		"a new password": func(_ *strictOrg, p *apitest.Person) {
			p.Call("POST", "change-password", JSON{"old_password": apitest.Password, "new_password": "Other-horse-2"}).Want(200)
		},
		"ending the other sessions, of which there are none": func(_ *strictOrg, p *apitest.Person) { p.Call("DELETE", "sessions", nil).Want(200) },
		"the operator ending all sessions": func(o *strictOrg, p *apitest.Person) {
			p.Call("POST", "logout", nil).Want(200)
			o.Call("DELETE", "/api/v1/admin/users/"+p.ID+"/sessions", nil, apitest.Bearer(apitest.OperatorSupport)).Want(200)
		},
		"a new passkey": func(o *strictOrg, p *apitest.Person) { addPasskey(o.Node, p) },
	} {
		o := site.another()
		bo := o.moveElsewhere(o.member())
		o.set(JSON{"require_mfa": true})
		token := o.setupToken(o.Call("POST", "login", JSON{"email": bo.Email, "password": apitest.Password, "org_id": o.id}))
		end(o, bo)
		for _, path := range []string{"mfa/setup", "mfa/verify"} {
			expect(t, o.Node, path+" after "+name, unauthenticated, posting(o, path, JSON{"code": "123456"}, apitest.Bearer(token)))
		}
	}
}

func TestAnInvitationIsAcceptedTogetherWithTheRequiredMFA(t *testing.T) {
	o := startStrictOrg(t)
	o.set(JSON{"require_mfa": true})
	known, signedIn := o.Register(newAddress("known"), "Own"), o.Register(newAddress("signed-in"), "Own")
	for email, bearer := range map[string]string{newAddress("new"): "", known.Email: "", signedIn.Email: signedIn.AccessToken} {
		accept := posting(o, "accept-invite", JSON{"token": o.invite(email), "password": apitest.Password}, apitest.Bearer(bearer), apitest.InBody)
		token, second := o.setupToken(expect(t, o.Node, email, mfaRequired, accept)), o.setupToken(accept())
		in := o.SignedIn(o.finishSetup(token).WantFields("user.email", email, "user.email_verified", "true", "org.id", o.id))
		in.Call("GET", "me", nil).Want(200)
		wantAMR(t, o.Call("POST", "refresh", JSON{"refresh_token": in.RefreshToken}).Want(200).Text("access_token"), "pwd", "otp", "mfa")
		expect(t, o.Node, "a second setup token", unauthenticated, posting(o, "mfa/setup", JSON{}, apitest.Bearer(second)))
		o.login(email).Want(200).WantFields("mfa_required", "true")
	}
}

func TestAPasswordAloneCannotAddAFactorBesideAPasskey(t *testing.T) {
	o := startStrictOrg(t)
	bo := o.member()
	addPasskey(o.Node, bo)
	o.set(JSON{"require_mfa": true})
	o.login(bo.Email).WantProblem(403, "MFA_REQUIRED").WantFields("org_id", o.id, "setup_token", "")
	link := posting(o, "magic-link/verify", JSON{"token": magicLink(o.Node, bo.Email)})
	wantAMR(t, o.finishSetup(o.setupToken(link())).Want(200).Text("access_token"), "email", "otp", "mfa")
	expect(t, o.Node, "the link again", badLink, link)
}

func TestASignInTakesAnOrgThatAdmitsItAndCanSwitchAfterTurningMFAOn(t *testing.T) {
	o := startStrictOrg(t)
	own := o.moveElsewhere(o.member())
	o.set(JSON{"require_mfa": true})
	bo := o.SignedIn(o.login(own.Email).WantFields("org.id", own.OrgID))
	bo.Call("POST", "org/switch", JSON{"org_id": o.id}).WantProblem(403, "MFA_REQUIRED").WantFields("org_id", o.id, "setup_token", "")
	enableMFA(t, o.Node, bo)
	wantAMR(t, bo.Call("POST", "org/switch", JSON{"org_id": o.id}).Want(200).Text("access_token"), "pwd", "otp", "mfa")
}

func TestWhoGivesUpTheSecondFactorIsOutUntilTheySetUpAnother(t *testing.T) {
	o := startStrictOrg(t)
	bo, cy, di := o.member(), o.member(), o.member()
	codes := enableMFA(t, o.Node, bo)
	enableMFA(t, o.Node, cy)
	passkey, passkeyID := addPasskey(o.Node, di)
	o.set(JSON{"require_mfa": true})
	di = o.SignedIn(passkey.login(o.Node)())
	expect(t, o.Node, "a password in place of the passkey", mfaRequired, posting(o, "reauthenticate", JSON{"password": apitest.Password}, apitest.Bearer(di.AccessToken)))
	cy.Call("GET", "me", nil).Want(200)

	bo.Call("POST", "mfa/disable", JSON{"code": codes[0], "recovery": true}).Want(200)
	o.Call("DELETE", "/api/v1/admin/users/"+cy.ID+"/mfa", nil, apitest.Bearer(apitest.OperatorSupport)).Want(200)
	di.Call("DELETE", "passkeys/"+passkeyID, nil).Want(200)
	for _, p := range []*apitest.Person{bo, cy, di} {
		expect(t, o.Node, p.Email, mfaRequired, getMe(o.Node, p.AccessToken))
		p.Call("POST", "logout", nil).Want(200)
		o.SignedIn(o.finishSetup(o.setupToken(o.login(p.Email)))).Call("GET", "me", nil).Want(200)
	}
}

func TestVerifyCountsNoPasskeyOnceTheLastIsRemoved(t *testing.T) {
	o := startStrictOrg(t)
	di := o.member()
	passkey, passkeyID := addPasskey(o.Node, di)
	di = o.SignedIn(passkey.login(o.Node)())
	di.Call("GET", "verify?org=any&mfa=true", nil).Want(200)
	di.Call("DELETE", "passkeys/"+passkeyID, nil).Want(200)
	di.Call("GET", "verify?org=any&mfa=true", nil).WantProblem(403, "MFA_REQUIRED")
}

func TestVerifyLeadsAVisitThatFailsThePolicyToTheOrgsSignIn(t *testing.T) {
	o := startStrictOrg(t)
	inside, elsewhere, stranger := o.member(), o.moveElsewhere(o.member()), o.Register(newAddress("stranger"), "Own")
	o.set(JSON{"require_mfa": true})
	visit := func(p *apitest.Person) *apitest.Response {
		return p.Call("GET", "verify?guide=true&org="+o.id, nil, apitest.Header("Sec-Fetch-Mode", "navigate"),
			apitest.Header("X-Forwarded-Proto", "https"), apitest.Header("X-Forwarded-Host", "app.example.com"), apitest.Header("X-Forwarded-Uri", "/orders"))
	}
	want := o.Config.PublicURL + "/login?" + url.Values{"org_id": {o.id}, "return_to": {"https://app.example.com/orders"}}.Encode()
	for _, p := range []*apitest.Person{inside, elsewhere} {
		if got := visit(p).Want(302).Header.Get("Location"); got != want {
			t.Errorf("led to %s, want %s", got, want)
		}
	}
	// A stranger gets the usual page, which is outside the API's contract.
	request := must(http.NewRequestWithContext(t.Context(), "GET", o.URL+"/api/v1/auth/verify?guide=true&org="+o.id, nil))
	request.Header = http.Header{"Sec-Fetch-Mode": {"navigate"}, "Authorization": {"Bearer " + stranger.AccessToken}}
	page, err := http.DefaultTransport.RoundTrip(request)
	if err != nil || page.Body.Close() != nil || page.StatusCode != 403 {
		t.Errorf("a stranger got %v (%v)", page, err)
	}
	inside.Call("GET", "verify?guide=true&org="+o.id, nil).WantProblem(403, "MFA_REQUIRED")
}
