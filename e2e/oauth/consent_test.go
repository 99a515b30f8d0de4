package oauth

import (
	"fmt"
	"strings"
	"testing"

	"github.com/gatebook/gatebook/domain/oauth"
	"github.com/gatebook/gatebook/internal/testing/apitest"
)

func TestConsentIsAskedOnceForWhatItCovers(t *testing.T) {
	w := start(t)
	a := w.client(nil)
	w.resource(api)
	w.equal(a.answer(w.ana, "prompt", "none").Get("error"), "consent_required")
	ticket := a.ticket(w.ana)
	w.ana.Call("POST", "/oauth/consent/preview", body{"ticket": ticket}).Want(200).WantFields(
		"client.name", "Wiki", "client.verified", "true", "redirect_host", "app.example", "scopes.0.name", "openid", "user.id", w.ana.id)
	allowed := body{"ticket": ticket, "allow": true}
	for _, options := range [][]apitest.Option{{}, {apitest.Bearer("x")}} {
		r := w.ana.Call("POST", "/oauth/consent", allowed, append(options, apitest.Header("Origin", "https://app.example"))...).Want(403)
		w.equal(r.Header.Get("Access-Control-Allow-Origin"), "")
	}
	w.ana.Call("POST", "/oauth/consent", body{"ticket": ticket, "allow": true, "user_id": w.ana.orgID}).Want(409)
	declined := queryOf(w.ana.Call("POST", "/oauth/consent", body{"ticket": ticket, "allow": false}).Want(200).Text("redirect_to"))
	w.equal(declined.Get("error")+declined.Get("state")+declined.Get("iss"), "access_denied"+"the state"+site)
	w.equal(w.count("oauth_grants"), 0)

	oldest := a.signIn(w.ana, "scope", "openid email")
	w.sentTo(a.visit(w.ana), callback)
	a.ticket(w.ana, "scope", "openid profile")
	a.ticket(w.ana, "scope", offline)
	a.ticket(w.ana, "resource", api)
	a.ticket(w.ana, "prompt", "consent")
	a.ticket(w.add(w.ana, "bo@acme.example", "member"))
	w.operator("PATCH", a.path, body{"api_access": true}).Want(200)
	a.ticket(w.ana)
	w.Call("GET", "me", nil, apitest.Bearer(a.got(a.renew(oldest.refresh)).access)).Want(401)

	for range oauth.MaxGrantsPerClient {
		a.code(w.ana)
	}
	w.userinfo(oldest.access).Want(401)
	w.equal(w.count("oauth_grants"), oauth.MaxGrantsPerClient)
	listed := w.ana.Call("GET", "grants", nil).WantFields("total", "1", "grants.0.client_name", "Wiki", "grants.0.api_access", "true")
	w.ana.Call("DELETE", "grants/"+listed.Text("grants.0.id"), nil).Want(200)
	a.ticket(w.ana)
}

func TestAGrantIsForOneOrgThatTheClientAdmits(t *testing.T) {
	w := start(t)
	second := w.ana.Call("POST", "orgs", body{"name": "Second"}).Want(201).Text("id")
	anyOrg, narrow := w.client(body{"first_party": true}), w.client(body{"first_party": true, "orgs": []string{second}})
	w.equal(anyOrg.signIn(w.ana).claims()["org_id"], w.ana.orgID)
	k := anyOrg.signIn(w.ana, "org_id", second)
	w.equal(k.claims()["org_id"], second)
	w.Call("GET", "verify?org="+w.ana.orgID+"&audience="+anyOrg.id, nil, apitest.Bearer(k.access)).Want(403)
	w.ana.Call("GET", "org", nil).WantFields("id", w.ana.orgID)
	w.ana.Call("GET", "grants", nil).WantFields("total", "2")

	w.equal(narrow.signIn(w.ana).claims()["org_id"], second)
	w.equal(narrow.answer(w.ana, "org_id", w.ana.orgID).Get("error"), "access_denied")
	bo := w.register("bo@bolt.example")
	w.equal(narrow.answer(bo).Get("error"), "access_denied")
	_, userCode := narrow.device()
	bo.answerDevice(userCode, true).Want(403)
	w.operator("POST", "resources", body{"uri": api, "name": "API", "orgs": []string{second}}).Want(201)
	w.equal(anyOrg.answer(bo, "resource", api).Get("error"), "access_denied")

	chosen := w.ana.Call("POST", "/oauth/consent", body{"ticket": anyOrg.ticket(w.ana, "prompt", "select_account"), "allow": true, "org_id": second}).Want(200)
	w.equal(anyOrg.got(anyOrg.redeem(queryOf(chosen.Text("redirect_to")).Get("code"))).claims()["org_id"], second)
	w.ana.Call("POST", "/oauth/consent", body{"ticket": anyOrg.ticket(w.ana, "prompt", "consent", "org_id", second), "allow": true, "org_id": w.ana.orgID}).Want(403)
	for _, path := range []string{"clients", "resources"} {
		w.operator("POST", path, body{"name": "Open", "uri": api + "/2", "redirect_uris": []string{callback}}).Want(422).WantFields("errors.0.field", "orgs")
	}
}

func TestAScopeIsWhatIsAskedOfferedAndHeld(t *testing.T) {
	w := start(t)
	for _, name := range []string{"docs:read", "docs:write", "docs:burn"} {
		w.operator("PUT", "permissions/"+name, body{}).Want(200)
	}
	a, resource, bo := w.client(nil), w.resource(api, "docs:read", "docs:write", "docs:burn"), w.add(w.ana, "bo@acme.example", "manager")
	hold := func(permissions ...string) {
		w.ana.Call("PUT", "roles/editor", body{"name": "Editor", "permissions": permissions}).Want(200)
	}
	hold("docs:read", "docs:write")
	w.ana.Call("PATCH", "members/"+bo.id, body{"roles": []string{"editor"}}).Want(200)
	const asked = "docs:read docs:write docs:burn members:invite unknown"
	w.equal(a.signIn(bo, "scope", asked).scope, "")
	k := a.signIn(bo, "resource", api, "scope", asked)
	w.equal(k.scope+part(k.access, 1).Text("aud")+part(k.access, 1).Text("role"), "docs:read docs:write"+api+"member")
	for query, status := range map[string]int{"permission=docs:write": 200, "permission=docs:burn": 403, "permission=members:invite": 403, "role=manager": 403} {
		w.verify(k.access, api, "&"+query).Want(status)
	}
	w.verify(a.signIn(w.ana, "resource", api, "scope", "docs:read").access, api, "&permission=docs:write").Want(403)

	less := a.got(a.renew(k.refresh, "scope", "docs:read docs:burn"))
	w.equal(less.scope, "docs:read")
	w.verify(less.access, api, "&permission=docs:write").Want(403)
	w.refused(a.renew(less.refresh, "scope", "docs:burn"), 400, "invalid_scope")
	w.refused(a.renew(less.refresh, "resource", api+"/other"), 400, "invalid_target")
	hold("docs:read", "docs:write", "docs:burn")
	w.equal(a.got(a.renew(less.refresh, "resource", api)).scope, "docs:read docs:write")

	hold("docs:write", "docs:burn")
	resource.introspect(k.access).WantFields("scope", "docs:write", "aud", api, "client_id", a.id, "sub", bo.id, "role", "member")
	w.operator("PATCH", resource.path, body{"scopes": []string{"docs:read"}}).Want(200)
	resource.introspect(k.access).WantFields("active", "true", "scope", "")
	w.verify(k.access, api, "&permission=docs:write").Want(403)
	w.refused(w.client(body{"public": true}).introspect(k.access), 401, "invalid_client")
}

func TestAnApplicationsActsAreInTheAuditAndItsGrantsInTheExport(t *testing.T) {
	w := start(t)
	a, bo := w.client(body{"api_access": true}), w.add(w.ana, "bo@acme.example", "admin")
	k := a.signIn(bo, "scope", offline)
	w.Call("PATCH", "org", body{"name": "Renamed"}, apitest.Bearer(k.access)).Want(200)
	latest := func() *apitest.Response { return w.ana.Call("GET", "audit?limit=2", nil).Want(200) }
	entries := latest().WantFields("events.0.actor_type", "client", "events.0.actor_id", bo.id, "events.1.type", "grant.created", "events.1.actor_type", "user")
	for _, text := range []string{entries.Text("events.0.via"), entries.Text("events.1.summary")} {
		if !strings.Contains(text, "Wiki") && !strings.Contains(text, a.id) {
			t.Errorf("%q does not name the application", text)
		}
	}
	exported := bo.Call("GET", "me/export", nil).Want(200).WantFields("grants.0.client_name", "Wiki", "grants.0.offline", "true")
	a.post("revoke", "token", k.refresh).Want(200)
	latest().WantFields("events.0.type", "grant.ended", "events.0.actor_type", "client", "events.0.subject_id", bo.id)
	for _, text := range []string{string(exported.Body), string(w.operator("GET", "events?limit=200", nil).Body), w.Logs()} {
		for _, secret := range []string{a.secret, k.access, k.refresh} {
			w.equal(strings.Contains(text, secret), false)
		}
	}

	a.signIn(bo, "scope", offline)
	bo.Call("DELETE", "me", nil).Want(200)
	w.equal(w.count("oauth_grants"), 0)
	w.equal(w.count("private_records WHERE owner = $1", bo.id), 0)
	w.operator("DELETE", a.path, nil).Want(200)
	w.equal(fmt.Sprint(w.count("private_records WHERE owner = $1", a.id), strings.Contains(string(w.ana.Call("GET", "audit", nil).Body), "Wiki")), "0 false")
}
