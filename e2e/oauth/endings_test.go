package oauth

import (
	"fmt"
	"testing"
	"time"

	"github.com/gatebook/gatebook/internal/testing/apitest"
)

// scene is a member with two grants to an application of their own, of which one has offline_access.
type scene struct {
	owner, member  *person
	app, api       app
	bound, lasting tokens
}

func TestWhatEndsAGrantEndsItsTokensByTheNextRequestOnAnotherNode(t *testing.T) {
	w := start(t)
	peer, elsewhere := w.Peer(), w.register("owner@elsewhere.example").orgID
	operate := func(method, path string, sent any) { w.operator(method, path, sent).Want(200) }
	policy := func(s *scene, rules body) { s.owner.Call("PATCH", "org/policy", rules).Want(200) }
	for i, c := range []struct {
		name           string
		ownOrg         bool
		bound, lasting bool
		end            func(*scene)
	}{
		{name: "a logout", lasting: true, end: func(s *scene) { s.member.Call("POST", "logout", nil).Want(200) }},
		{name: "another session's logout", bound: true, lasting: true, end: func(s *scene) { w.login(s.member).Call("POST", "logout", nil).Want(200) }},
		{name: "ending the other sessions", bound: true, end: func(s *scene) { s.member.Call("DELETE", "sessions", nil).Want(200) }},
		{name: "ending all sessions after a logout", end: func(s *scene) {
			s.member.Call("POST", "logout", nil).Want(200)
			operate("DELETE", "users/"+s.member.id+"/sessions", nil)
		}},
		{name: "a reset", end: func(s *scene) {
			w.Call("POST", "forgot-password", body{"email": s.member.email}).Want(200)
			w.Call("POST", "reset-password", body{"token": w.MailedToken(s.member.email, "reset-password"), "password": apitest.Password}).Want(200)
		}},
		{name: "removal and rejoining", end: func(s *scene) {
			s.owner.Call("DELETE", "members/"+s.member.id, nil).Want(200)
			w.add(s.owner, s.member.email, "member").Call("GET", "grants", nil).WantFields("total", "0")
		}},
		{name: "deactivation and reactivation", end: func(s *scene) {
			operate("PATCH", "users/"+s.member.id, body{"is_active": false})
			operate("PATCH", "users/"+s.member.id, body{"is_active": true})
		}},
		{name: "erasure", end: func(s *scene) { s.member.Call("DELETE", "me", nil).Want(200) }},
		{name: "revoking the application", end: func(s *scene) {
			id := s.member.Call("GET", "grants", nil).WantFields("total", "1").Text("grants.0.id")
			s.owner.Call("DELETE", "grants/"+id, nil).WantProblem(404, "GRANT_NOT_FOUND")
			s.member.Call("DELETE", "grants/"+id, nil).Want(200)
		}},
		{name: "giving up an access token", lasting: true, end: func(s *scene) { s.app.post("revoke", "token", s.bound.access).Want(200) }},
		{name: "giving up a refresh token", bound: true, end: func(s *scene) { s.app.post("revoke", "token", s.lasting.refresh).Want(200) }},
		{name: "what others revoke", bound: true, lasting: true, end: func(s *scene) {
			s.api.post("revoke", "token", s.bound.access).Want(200)
			w.client(nil).post("revoke", "token", s.lasting.refresh).Want(200)
		}},
		{name: "deleting the client", end: func(s *scene) { operate("DELETE", s.app.path, nil) }},
		{name: "narrowing the client", end: func(s *scene) { operate("PATCH", s.app.path, body{"orgs": []string{elsewhere}}) }},
		{name: "narrowing the resource", end: func(s *scene) { operate("PATCH", s.api.path, body{"orgs": []string{elsewhere}}) }},
		{name: "deleting the resource and adding it again", end: func(s *scene) {
			operate("DELETE", s.api.path, nil)
			w.resource(part(s.bound.access, 1).Text("aud"))
		}},
		{name: "a new secret", bound: true, lasting: true, end: func(s *scene) {
			s.bound.app.secret = w.operator("POST", s.app.path+"/rotate", nil).Want(200).Text("client_secret")
			s.lasting.app = s.bound.app
			w.refused(s.app.renew(s.bound.refresh), 401, "invalid_client")
		}},
		{name: "deactivating the organisation", ownOrg: true, end: func(s *scene) { operate("PATCH", "orgs/"+s.owner.orgID, body{"is_active": false}) }},
		{name: "deleting the organisation", ownOrg: true, end: func(s *scene) { operate("DELETE", "orgs/"+s.owner.orgID, nil) }},
		{name: "allow_api_keys", ownOrg: true, end: func(s *scene) {
			policy(s, body{"allow_api_keys": false})
			w.equal(s.app.answer(s.member).Get("error"), "access_denied")
			deviceCode, userCode := s.app.device()
			s.member.answerDevice(userCode, true).Want(403)
			s.member.answerDevice(userCode, false).Want(200)
			w.refused(s.app.poll(deviceCode), 400, "access_denied")
			own := w.client(body{"first_party": true}).signIn(s.member)
			own.wantLive(true, "a first-party client")
		}},
		{name: "require_mfa", ownOrg: true, end: func(s *scene) {
			w.enableMFA(s.owner)
			policy(s, body{"require_mfa": true})
			w.equal(w.sentTo(s.app.visit(s.member), site+"/login").Get("org_id"), s.owner.orgID)
			met := s.app.signIn(s.owner)
			met.wantLive(true, "a session with MFA")
		}},
		{name: "session_max_age", ownOrg: true, end: func(s *scene) {
			policy(s, body{"session_max_age": 300})
			w.equal(len(s.app.redeem(s.app.code(s.member)).Want(200).Text("expires_in")), len("300"))
			w.Advance(301 * time.Second)
			w.sentTo(s.app.visit(s.member), site+"/login")
		}},
		{name: "session_idle_timeout", ownOrg: true, end: func(s *scene) {
			policy(s, body{"session_idle_timeout": 300})
			for range 3 {
				w.Advance(200 * time.Second)
				s.lasting.wantLive(true, "while it is refreshed")
			}
			w.sentTo(s.app.visit(s.member), site+"/login")
			w.Advance(301 * time.Second)
		}},
	} {
		uri, s := fmt.Sprint(api, i), &scene{owner: w.ana, app: w.client(nil)}
		if c.ownOrg {
			s.owner = w.register(fmt.Sprintf("owner%d@example.com", i))
		}
		s.member, s.api = w.add(s.owner, fmt.Sprintf("member%d@example.com", i), "member"), w.resource(uri)
		there := s.app.at(peer)
		s.bound, s.lasting = there.signIn(s.member, "resource", uri), there.signIn(s.member, "resource", uri, "scope", offline)
		s.bound.wantLive(true, "before "+c.name)
		s.lasting.wantLive(true, "before "+c.name)
		c.end(s)
		w.equal(there.verify(s.bound.access, uri, "").Status == 200, c.bound)
		s.bound.wantLive(c.bound, "after "+c.name)
		s.lasting.wantLive(c.lasting, "offline, after "+c.name)
	}
}

func TestAGrantFromAnSSOSessionStaysInItsOrgAndEndsWithItsConnection(t *testing.T) {
	w := start(t)
	a := w.client(nil)
	byPassword := w.add(w.ana, "bo@acme.example", "member")
	bo, connection := w.bySSO(w.ana, "cy@acme.example")
	w.Call("POST", "magic-link", body{"email": bo.email}).Want(200)
	other := &person{Browser: w.Browser()}
	other.Call("POST", "magic-link/verify", body{"token": w.MailedToken(bo.email, "magic-link")}, inCookies).Want(200)
	other.orgID = other.Call("POST", "orgs", body{"name": "Own"}).Want(201).Text("id")
	a.signIn(other, "org_id", other.orgID)
	bo.Call("GET", "grants", nil).WantFields("total", "0")
	bo.Call("DELETE", "grants/"+other.Call("GET", "grants", nil).Text("grants.0.id"), nil).Want(404)
	w.equal(a.answer(bo, "org_id", other.orgID).Get("error"), "access_denied")
	ticket := a.ticket(bo)
	bo.Call("POST", "/oauth/consent/preview", body{"ticket": ticket}).WantFields("orgs.0.id", w.ana.orgID, "orgs.1", "")
	bo.Call("POST", "/oauth/consent", body{"ticket": ticket, "allow": true, "org_id": other.orgID}).Want(403)

	k, earlier := a.signIn(bo, "scope", offline), a.signIn(byPassword, "scope", offline)
	w.equal(fmt.Sprint(k.claims()["amr"]), "[sso]")
	w.enableMFA(w.ana)
	w.ana.Call("PATCH", "org/policy", body{"require_sso": true}).Want(200)
	earlier.wantLive(false, "by password, under require_sso")
	w.sentTo(a.visit(byPassword), site+"/login")
	bo.Call("POST", "logout", nil).Want(200)
	k.wantLive(true, "by SSO, under require_sso")
	w.ana.Call("PATCH", "org/policy", body{"require_sso": false}).Want(200)
	other.Call("GET", "grants", nil).WantFields("total", "2")
	w.ana.Call("DELETE", connection, nil).Want(200)
	k.wantLive(false, "after its connection")
	other.Call("GET", "grants", nil).WantFields("total", "1")
}

func TestAServiceAccountsTokensEndWithItsSecret(t *testing.T) {
	w := start(t)
	resource := w.resource(api, "audit:read", "org:manage")
	robot := w.serviceAccount(w.ana, "audit:read", "members:invite")
	robot.ownToken("resource", api).WantFields("scope", "audit:read", "refresh_token", "", "id_token", "")
	robot.ownToken("scope", "openid members:invite org:manage").WantFields("scope", "members:invite", "id_token", "")
	w.refused(robot.ownToken("resource", api+"/other"), 400, "invalid_target")
	for name, end := range map[string]func(robot app, token string){
		"rotation":   func(robot app, _ string) { w.ana.Call("POST", robot.path+"/rotate", nil).Want(200) },
		"deletion":   func(robot app, _ string) { w.ana.Call("DELETE", robot.path, nil).Want(200) },
		"narrowing":  func(robot app, _ string) { w.ana.Call("PATCH", robot.path, body{"permissions": []string{}}).Want(200) },
		"revocation": func(robot app, token string) { robot.post("revoke", "token", token).Want(200) },
	} {
		robot := w.serviceAccount(w.ana, "audit:read")
		token := robot.got(robot.ownToken("resource", api)).access
		w.equal(w.verify(token, api, "&permission=audit:read").Want(200).Header.Get("X-Auth-User-Id"), robot.id)
		end(robot, token)
		w.equal(name+fmt.Sprint(w.verify(token, api, "&permission=audit:read").Status == 200), name+"false")
		w.equal(name+resource.introspect(token).Text("scope"), name)
		if name == "revocation" {
			w.verify(robot.got(robot.ownToken("resource", api)).access, api, "").Want(200)
		}
	}
	token := robot.got(robot.ownToken("resource", api)).access
	w.operator("PATCH", resource.path, body{"orgs": []string{w.register("bo@bolt.example").orgID}}).Want(200)
	w.verify(token, api, "").Want(401)
	w.refused(robot.ownToken("resource", api), 400, "access_denied")
}
