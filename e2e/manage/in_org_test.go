package manage

import (
	"testing"

	"github.com/gatebook/gatebook/internal/testing/apitest"
	"github.com/gatebook/gatebook/internal/testing/ssotest"
)

func TestTheOperatorDoesWhatAnAdminCanUnderItsOwnName(t *testing.T) {
	dns := ssotest.NewDNS(t)
	w, idp := start(t, "DNS_SERVER="+dns.Addr), ssotest.NewOIDC(t)
	bo := w.ana.Add("bo@acme.example", "member")
	claim := w.ana.Call("POST", "org/domains", body{"domain": "claimed.example"}).Want(201)
	dns.Set(claim.Text("txt_name"), claim.Text("txt_value"))
	before := w.head()
	do := func(method, path string, sent any, status int) *apitest.Response {
		t.Helper()
		return w.operator(method, w.acme+path, sent).Want(status)
	}

	do("PUT", "/roles/auditor", body{"name": "Auditor", "permissions": []string{"audit:read"}}, 200)
	do("PATCH", "/members/"+bo.ID, body{"role": "manager", "roles": []string{"auditor"}, "is_guest": true, "linked_entity_id": "e-1"}, 200).
		WantFields("role", "manager", "roles.0", "auditor")
	bo.Call("GET", "audit", nil).Want(200)
	do("GET", "/members?search=BO@&permission=audit:read", nil, 200).WantFields("total", "1")
	do("GET", "/members?as_of="+before, nil, 200).WantFields("members.1.role", "member")
	do("PATCH", "/members/"+w.ana.ID, body{"role": "member"}, 400).WantFields("code", "CANNOT_CHANGE_OWNER_ROLE")
	do("DELETE", "/members/"+w.ana.ID, nil, 400).WantFields("code", "CANNOT_REMOVE_OWNER")

	invitation := "/invitations/" + do("POST", "/invitations", body{"email": "cy@example.com"}, 201).WantFields("invited_by", "null").Text("id")
	do("POST", invitation+"/resend", nil, 200)
	do("DELETE", invitation, nil, 200)

	do("POST", "/domains/"+claim.Text("id")+"/verify", nil, 200).WantFields("status", "verified", "by_operator", "false")
	do("POST", "/domains", body{"domain": "acme.example"}, 201).WantFields("status", "verified")
	connection := do("POST", "/connections", oidcSettings(idp), 201)
	do("PATCH", "/connections/"+connection.Text("id"), body{"name": "Okta"}, 200)
	do("POST", "/connections/"+connection.Text("id")+"/test", nil, 200)
	do("PUT", "/group-roles", body{"groups": body{"IT": []string{"auditor"}}}, 200)
	token := do("POST", "/directory/tokens", nil, 201)
	w.Call("GET", "/scim/v2/Users", nil, apitest.Bearer(token.Text("token"))).Want(200)
	do("DELETE", "/directory/tokens/"+token.Text("id"), nil, 200)
	robot := "/service-accounts/" + do("POST", "/service-accounts", body{"name": "SIEM", "permissions": []string{"audit:read"}}, 201).Text("id")
	w.Call("GET", "audit", nil, apitest.Bearer(do("POST", robot+"/rotate", nil, 200).Text("key"))).Want(200)
	do("DELETE", robot, nil, 200)

	do("PATCH", "/policy", body{"allow_impersonation": false}, 403).WantFields("code", "INSUFFICIENT_SCOPE")
	do("PATCH", "/policy", body{"require_sso": true, "require_mfa": true, "session_max_age": 1, "allow_impersonation": true}, 200)
	w.ana.Call("GET", "me", nil).Want(401)
	do("DELETE", "/connections/"+connection.Text("id"), nil, 409).WantFields("code", "POLICY_LOCKS_YOU_OUT")
	do("PATCH", "/policy", body{"require_sso": false, "require_mfa": false, "session_max_age": nil}, 200)
	do("DELETE", "/connections/"+connection.Text("id"), nil, 200)
	do("POST", "/transfer-ownership", body{"user_id": bo.ID}, 200).WantFields("is_org_owner", "true", "role", "admin")
	do("DELETE", "/members/"+w.ana.ID, nil, 200)
	do("GET", "/ledger/checkpoint", nil, 200)
	do("GET", "/evidence", nil, 200)

	var audit struct {
		Events []struct {
			Type, IP  string
			ActorID   string `json:"actor_id"`
			ActorType string `json:"actor_type"`
		}
	}
	bo.Call("GET", "audit?limit=200&after="+before, nil).Want(200).Decode(&audit)
	equal(t, "enough was recorded", len(audit.Events) > 20, true)
	for _, e := range audit.Events {
		if e.ActorType != "system" {
			equal(t, e.Type, e.ActorType+" "+e.ActorID+e.IP, "operator all")
		}
	}
	do("GET", "/audit?type=invite.created&actor_id=all", nil, 200).WantFields("events.0.subject_email", "cy@example.com")
}

func TestTheOperatorStaysWithinTheOrgThatThePathNames(t *testing.T) {
	w := start(t)
	other := w.Register("bo@example.com", "Bolt")
	foreign := other.Call("POST", "invitations", body{"email": "cy@example.com"}).Want(201).Text("id")
	w.operator("DELETE", w.acme+"/invitations/"+foreign, nil).WantProblem(404, "INVITATION_NOT_FOUND")
	w.operator("PATCH", w.acme+"/members/"+other.ID, body{"role": "member"}).WantProblem(404, "USER_NOT_FOUND")
	w.operator("POST", w.acme+"/transfer-ownership", body{"user_id": other.ID}).WantProblem(404, "USER_NOT_FOUND")
	for _, org := range []string{w.acme, "orgs/" + other.OrgID} {
		w.operator("GET", org+"/members", nil).Want(200).WantFields("total", "1", "members.0.org_id", org[len("orgs/"):])
	}

	w.operator("PATCH", w.acme, body{"is_active": false}).Want(200)
	w.operator("PUT", w.acme+"/roles/helper", body{"name": "Helper", "permissions": []string{}}).Want(200)
	w.operator("DELETE", w.acme, nil).Want(200)
	w.operator("GET", w.acme+"/members", nil).WantProblem(404, "ORG_NOT_FOUND")
}

func TestTheOperatorsInvitationsAreMailedAndCanBeAccepted(t *testing.T) {
	w := start(t)
	w.operator("PUT", w.acme+"/roles/auditor", body{"name": "Auditor", "permissions": []string{"audit:read"}}).Want(200)
	w.operator("POST", w.acme+"/invite", body{"email": "bo@example.com", "name": "Bo", "role": "admin", "roles": []string{"auditor"}}).Want(201)
	w.accept("bo@example.com").Want(200).WantFields("user.role", "admin", "user.roles.0", "auditor", "user.is_org_owner", "false")
	w.operator("GET", "mail?search=BO@EX", nil).Want(200).WantFields("total", "1", "deliveries.0.to", "bo@example.com")
	w.operator("GET", "mail?search=%25", nil).Want(200).WantFields("total", "0")

	manager := w.ana.Add("mia@example.com", "manager")
	raised := manager.Call("POST", "invitations", body{"email": "cy@example.com"}).Want(201).Text("id")
	w.operator("PATCH", w.acme+"/members/"+raised, body{"role": "admin"}).Want(200)
	w.accept("cy@example.com").Want(200).WantFields("user.role", "admin")

	w.ana.Call("PUT", "roles/helper", body{"name": "Helper", "permissions": []string{}}).Want(200)
	outgrown := manager.Call("POST", "invitations", body{"email": "di@example.com", "roles": []string{"helper"}}).Want(201).Text("id")
	w.ana.Call("PUT", "roles/helper", body{"name": "Helper", "permissions": []string{"audit:read"}}).Want(200)
	w.accept("di@example.com").WantProblem(400, "INVALID_INVITE_TOKEN")
	w.operator("POST", w.acme+"/invitations/"+outgrown+"/resend", nil).Want(200).WantFields("invited_by", "null")
	w.accept("di@example.com").Want(200)
}

func TestInvitingAnotherOwnerLeavesTheOperatorsOtherInvitations(t *testing.T) {
	w := start(t)
	org := "orgs/" + w.operator("POST", "orgs", body{"name": "Bolt", "owner_email": "first@example.com"}).Want(201).Text("id")
	w.operator("POST", org+"/invitations", body{"email": "staff@example.com"}).Want(201)
	w.operator("PATCH", org, body{"owner_email": "second@example.com"}).Want(200).WantFields("seats_used", "2")
	w.accept("staff@example.com").Want(200).WantFields("user.is_org_owner", "false")
	w.accept("second@example.com").Want(200).WantFields("user.is_org_owner", "true")
}
