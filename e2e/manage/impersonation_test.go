package manage

import (
	"encoding/base64"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/gatebook/gatebook/internal/testing/apitest"
	"github.com/gatebook/gatebook/internal/testing/ssotest"
)

const (
	impersonating = "IMPERSONATION=on"
	reason        = "Ticket 4711"
	linkRefused   = site + "/login?error=INVALID_IMPERSONATION_LINK"
)

func (w *world) ask(userID string) *apitest.Response {
	w.t.Helper()
	return w.as(apitest.OperatorSupport, "POST", "users/"+userID+"/impersonate", body{"org_id": w.ana.OrgID, "reason": reason})
}

func (w *world) link(userID string) string {
	w.t.Helper()
	return w.ask(userID).Want(201).Text("url")
}

func (w *world) impersonate(userID string) *apitest.Browser {
	w.t.Helper()
	b := w.Browser()
	equal(w.t, "the link's end", open(b, w.link(userID)), site+"/login")
	return b
}

// open returns where a link leads.
func open(b *apitest.Browser, link string) string {
	return b.Call("GET", link, nil).Want(302).Header.Get("Location")
}

func claimsIn(b *apitest.Browser) string {
	for name, value := range b.Cookies {
		if strings.Contains(name, "access") {
			return string(must(base64.RawURLEncoding.DecodeString(strings.Split(value, ".")[1])))
		}
	}
	return ""
}

func TestImpersonationNeedsTheSettingThePolicyAndAnActiveMember(t *testing.T) {
	w := start(t, impersonating)
	off := &world{Node: w.Peer("IMPERSONATION="), t: t, ana: w.ana}
	off.ask(w.ana.ID).WantProblem(403, "IMPERSONATION_NOT_ALLOWED")
	equal(t, "a link on a node where it is off", open(off.Browser(), w.link(w.ana.ID)), linkRefused)
	w.ask(w.Register("bo@example.com", "Bolt").ID).WantProblem(404, "USER_NOT_FOUND")
	w.operator("POST", "users/"+w.ana.ID+"/impersonate", body{"org_id": w.ana.OrgID, "reason": " "}).Want(422)

	cy := w.create("cy", nil)
	for name, end := range map[string]func(){
		"all sessions end": func() { w.operator("DELETE", "users/"+cy+"/sessions", nil).Want(200) },
		"the account is deactivated for a while": func() {
			w.operator("PATCH", "users/"+cy, body{"is_active": false}).Want(200)
			w.ask(cy).WantProblem(403, "IMPERSONATION_NOT_ALLOWED")
			w.operator("PATCH", "users/"+cy, body{"is_active": true}).Want(200)
		},
	} {
		b, link := w.impersonate(cy), w.link(cy)
		end()
		b.Call("GET", "me", nil).Want(401)
		equal(t, "a link once "+name, open(w.Browser(), link), linkRefused)
	}

	b, link := w.impersonate(cy), w.link(cy)
	w.ana.Call("PATCH", "org/policy", body{"allow_impersonation": false}).Want(200)
	b.Node = w.Peer()
	for _, path := range []string{"me", "verify?org=any", "members"} {
		b.Call("GET", path, nil).WantProblem(403, "IMPERSONATION_NOT_ALLOWED")
	}
	b.Call("POST", "refresh", nil).WantProblem(403, "IMPERSONATION_NOT_ALLOWED")
	equal(t, "a link from before the policy", open(w.Browser(), link), linkRefused)
	w.ask(cy).WantProblem(403, "IMPERSONATION_NOT_ALLOWED")
	b.Call("POST", "logout", nil).Want(200)
}

func TestAnImpersonationEndsWithItsOperatorsTokenOrTheSetting(t *testing.T) {
	w := start(t, impersonating)
	for _, changed := range []string{"IMPERSONATION=off", "ADMIN_TOKENS=successor:all:" + strings.Repeat("s", 32)} {
		b, link, after := w.impersonate(w.ana.ID), w.link(w.ana.ID), w.Peer(changed)
		b.Call("GET", "me", nil).Want(200)
		b.Node = after
		b.Call("GET", "me", nil).Want(401)
		b.Call("POST", "refresh", nil).Want(401)
		equal(t, "a link after "+changed, open(after.Browser(), link), linkRefused)
	}
}

func TestTheLinkWorksOnceForFiveMinutesAndTheSessionForAnHour(t *testing.T) {
	w := start(t, impersonating)
	nodes, link, late := []*apitest.Node{w.Node, w.Peer()}, w.link(w.ana.ID), w.link(w.ana.ID)
	w.Advance(290 * time.Second)
	equal(t, "cookies for a HEAD", len(w.Browser().Call("HEAD", link, nil).Cookies), 0)
	browsers := make([]*apitest.Browser, 6)
	race(len(browsers), func(i int) *apitest.Response {
		browsers[i] = nodes[i%2].Browser()
		return browsers[i].Call("GET", link, nil)
	})
	var b *apitest.Browser
	for _, tried := range browsers {
		if len(tried.Cookies) > 0 {
			equal(t, "an earlier winner", b, nil)
			b = tried
		}
	}
	w.Advance(11 * time.Second)
	equal(t, "a late link", open(w.Browser(), late), linkRefused)

	for _, wait := range []time.Duration{0, 58 * time.Minute} {
		w.Advance(wait)
		equal(t, claimsIn(b)+" names the operator", strings.Contains(claimsIn(b), `"act":{"sub":"support"}`), true)
		b.Call("POST", "refresh", nil).Want(200).WantFields("user.impersonator", "support", "user.confined", "true")
	}
	b.Call("GET", "verify?org=any&details=true", nil).Want(200).WantFields("impersonator", "support")
	w.Advance(2 * time.Minute)
	b.Call("GET", "me", nil).Want(401)
	b.Call("POST", "refresh", nil).Want(401)
}

func TestAnImpersonationIsExemptFromRequirementsButProvesNothing(t *testing.T) {
	w := start(t, impersonating)
	w.operator("POST", w.acme+"/domains", body{"domain": "acme.example"}).Want(201)
	w.operator("POST", w.acme+"/connections", oidcSettings(ssotest.NewOIDC(t))).Want(201)
	w.operator("PATCH", w.acme+"/policy", body{"require_mfa": true, "require_sso": true, "allow_api_keys": false, "session_max_age": 600}).Want(200)
	b := w.impersonate(w.create("bo", nil))
	b.Call("GET", "members", nil).Want(200)
	b.Call("POST", "refresh", nil).Want(200)
	b.Call("GET", "verify?org=any&mfa=true", nil).Want(403)
	w.Advance(11 * time.Minute)
	b.Call("POST", "refresh", nil).Want(401)

	w.operator("PATCH", w.acme+"/policy", body{"session_max_age": nil, "session_idle_timeout": 60}).Want(200)
	b = w.impersonate(w.ana.ID)
	w.Advance(2 * time.Minute)
	b.Call("POST", "refresh", nil).Want(401)
}

func TestAnImpersonatorReachesNoOtherOrgAndLetsNoApplicationIn(t *testing.T) {
	const callback = "https://app.example/callback"
	w := start(t, impersonating)
	other := w.ana.Call("POST", "orgs", body{"name": "Private venture"}).Want(201).Text("id")
	w.ana.Call("PUT", "me", body{"default_org_id": other}).Want(200)
	w.Register("bo@example.com", "Bolt").Call("POST", "invitations", body{"email": w.ana.Email}).Want(201)
	client := w.operator("POST", "clients", body{"name": "Wiki", "orgs": "any", "redirect_uris": []string{callback}, "first_party": true}).Want(201).Text("id")
	b := w.impersonate(w.ana.ID)
	before := w.head()

	for _, path := range []string{"me", "sessions", "api-keys", "grants", "audit"} {
		lacks(t, path, b.Call("GET", path, nil).Want(200).Body, "Private venture", `"default_org_id":"`+other)
	}
	b.Call("GET", "sessions", nil).WantFields("total", "1")
	b.Call("POST", "refresh", body{"org_id": other}).WantProblem(403, "SESSION_CONFINED")
	b.Call("GET", "verify?org="+other, nil).Want(403)
	ask := url.Values{"client_id": {client}, "redirect_uri": {callback}, "response_type": {"code"}, "scope": {"openid"}}
	answer := must(url.Parse(b.Call("GET", "/oauth/authorize?"+ask.Encode(), nil).Want(302).Header.Get("Location"))).Query()
	equal(t, "the application's answer", answer.Get("error")+answer.Get("code"), "access_denied")
	w.operator("GET", "events?after="+before, nil).WantFields("events", "[]")
	b.Call("POST", "accept-invite", body{"token": w.MailedToken(w.ana.Email, "accept-invite"), "password": "Wrong-horse-2"}).Want(401)
}

func TestTheAuditShowsAnImpersonationAndTheAccountKeepsNoMark(t *testing.T) {
	w := start(t, impersonating)
	bo := w.create("bo", body{"role": "admin"})
	before := w.head()
	b := w.impersonate(bo)
	equal(t, "cookies, without the one of a known browser", len(b.Cookies), 2)
	b.Call("PATCH", "org", body{"name": "Renamed"}).Want(200)
	b.Call("POST", "logout", nil).Want(200)

	audit := w.ana.Call("GET", "audit?after="+before, nil).Want(200).WantFields(
		"events.0.type", "user.impersonation_requested", "events.0.data.reason", reason, "events.0.actor_id", "support", "events.0.subject_id", bo,
		"events.1.type", "session.impersonated", "events.1.actor_type", "operator", "events.1.actor_id", "support", "events.1.subject_id", bo,
		"events.2.type", "org.renamed", "events.2.actor_type", "operator", "events.2.via", "support",
		"events.3.type", "session.ended", "events.3.via", "support")
	lacks(t, "the organisation's audit", audit.Body, "127.0.0.1")
	lacks(t, "what is published", w.operator("GET", "events", nil).Body, reason)
	w.operator("GET", "users/"+bo, nil).WantFields("last_login", "null")

	w.impersonate(w.ana.ID)
	w.ana.Call("GET", "sessions", nil).WantFields("total", "2", "sessions.0.ip", "null")
	w.ana.Call("GET", "me/activity?type=user.impersonation_requested", nil).WantFields("events.0.data.reason", reason)
	w.operator("DELETE", "users/"+bo, nil).Want(200)
	w.ana.Call("GET", "audit?after="+before, nil).WantFields("events.0.data.reason", "")
}
