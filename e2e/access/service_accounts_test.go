package access

import (
	"net/url"
	"strings"
	"testing"

	"github.com/google/uuid"

	"github.com/gatebook/gatebook/domain/system"
	"github.com/gatebook/gatebook/internal/testing/apitest"
)

const serviceAccounts = "org/service-accounts"

// program is a scoped key or a service account.
type program struct {
	*apitest.Response
	node *apitest.Node
}

func newProgram(n *apitest.Node, by *apitest.Person, path string, permissions ...string) program {
	return program{by.Call("POST", path, JSON{"name": "Robot", "permissions": append([]string{}, permissions...)}).Want(201), n}
}

func (p program) path() string { return serviceAccounts + "/" + p.Text("id") }

func (p program) call(method, path string, body any) *apitest.Response {
	return p.node.Call(method, path, body, apitest.Bearer(p.Text("key")))
}

func (p program) useClientSecret() *apitest.Response {
	return postForm(p.node, "/oauth/token", url.Values{"grant_type": {"client_credentials"}, "client_id": {p.Text("client_id")}, "client_secret": {p.Text("client_secret")}})
}

func (p program) wantEnded(t *testing.T) {
	t.Helper()
	p.call("GET", "me", nil).WantProblem(401, "AUTHENTICATION_FAILED")
	p.useClientSecret().Want(401).WantFields("error", "invalid_client")
}

func TestAServiceAccountTakesNoSeatAndOutlivesItsMaker(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t, "PLANS=trial=2")
	ana := n.Register("ana@example.com", "Acme")
	bo := ana.Add("bo@example.com", "admin")
	robot := newProgram(n, bo, serviceAccounts, "org:manage")
	robot.WantFields("last_used_at", "null", "permissions", `["org:manage"]`)
	bo.Call("DELETE", "me", nil).Want(200)

	id := robot.Text("id")
	robot.call("GET", "me", nil).Want(200).WantFields("id", id, "name", "Robot", "email", "", "role", "member", "org.id", ana.OrgID, "is_active", "true")
	robot.call("GET", "members", nil).Want(200).WantFields("total", "1")
	if h := robot.call("GET", "verify?org="+ana.OrgID, nil).Want(200).Header; h.Get("X-Auth-User-Id") != id || h.Get("X-Auth-Email") != "" {
		t.Errorf("/verify says %v", h)
	}
	robot.call("PATCH", "org", JSON{"name": "Globex"}).Want(200)
	if ana.Call("GET", serviceAccounts, nil).Want(200).WantFields("total", "1").Text("service_accounts.0.last_used_at") == "null" {
		t.Error("the use was not noted")
	}

	byRobot := "audit?actor_id=" + id
	ana.Call("GET", byRobot, nil).Want(200).WantFields("events.0.actor_type", "service_account", "events.0.via", id, "events.0.via_name", "Robot",
		"events.0.actor_email", "null", "events.0.summary", "The service account “Robot” renamed Globex.")
	ana.Call("DELETE", robot.path(), nil).Want(200)
	robot.wantEnded(t)
	ana.Call("GET", byRobot, nil).Want(200).WantFields("events.0.via", id, "events.0.via_name", "null",
		"events.0.summary", "A deleted service account renamed Globex.")
	if tables := tablesHolding(t, n, "Robot"); tables != nil {
		t.Errorf("the name is still in %v", tables)
	}
	n.CheckLog()
}

func TestRotatingEndsTheOldSecretsOnEveryNodeAndNoneIsStored(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	peer, ana := n.Peer(), n.Register("ana@example.com", "Acme")
	old := newProgram(peer, ana, serviceAccounts)
	old.call("GET", "me", nil).Want(200)
	rotated := program{ana.Call("POST", old.path()+"/rotate", nil).Want(200), peer}
	old.wantEnded(t)
	rotated.call("GET", "me", nil).Want(200)
	verified := rotated.node.Call("GET", "verify?org=any&audience="+rotated.Text("client_id"), nil, apitest.Bearer(rotated.useClientSecret().Want(200).Text("access_token")))
	if id := verified.Want(200).Header.Get("X-Auth-User-Id"); id != rotated.Text("id") {
		t.Errorf("the secret proves %s", id)
	}
	getMe(n, rotated.Text("client_secret"))().Want(401)
	for _, field := range []string{"key", "client_secret"} {
		secret := rotated.Text(field)
		if secret = secret[len(secret)-32:]; tablesHolding(t, n, secret) != nil || strings.Contains(n.Logs(), secret) {
			t.Errorf("the %s is stored or logged", field)
		}
	}
	ana.Call("DELETE", "org", nil).Want(200)
	rotated.wantEnded(t)
	n.CheckLog()
}

func TestAServiceAccountsInvitationsLastAsLongAsItsPermission(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t, unlimitedSeats)
	ana := n.Register("ana@example.com", "Acme")
	for _, c := range []struct {
		method string
		body   any
		want   outcome
	}{
		{"PATCH", JSON{"permissions": []string{"members:invite", "audit:read"}}, ok},
		{"PATCH", JSON{"permissions": []string{"audit:read"}}, "400 INVALID_INVITE_TOKEN"},
		{"DELETE", nil, "400 INVALID_INVITE_TOKEN"},
	} {
		robot, guest := newProgram(n, ana, serviceAccounts, "members:invite"), newAddress("guest")
		robot.call("POST", "invitations", JSON{"email": guest, "role": "manager"}).WantProblem(403, "INSUFFICIENT_ROLE")
		id := robot.call("POST", "invitations", JSON{"email": guest}).Want(201).WantFields("invited_by", robot.Text("id")).Text("id")
		if text := waitForMail(t, n, guest, "Acme").Text; !strings.Contains(text, "“Robot”") {
			t.Errorf("the mail reads %s", text)
		}
		ana.Call(c.method, robot.path(), c.body).Want(200)
		if c.want != ok {
			ana.Call("GET", "invitations/"+id, nil).Want(200).WantFields("status", "revoked")
		}
		accept := request{node: n, method: "POST", path: "accept-invite", body: JSON{"token": n.MailedToken(guest, "accept-invite"), "password": apitest.Password}}
		expect(t, n, "accepting after a "+c.method, c.want, accept.send)
	}
}

func TestTooManyServiceAccountsOrUnknownPermissionsChangeNothing(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	ana := n.Register("ana@example.com", "Acme")
	send := func(method, path string, permissions any) func() *apitest.Response {
		return func() *apitest.Response {
			return ana.Call(method, path, JSON{"name": "Other", "permissions": permissions})
		}
	}
	robot := newProgram(n, ana, serviceAccounts)
	for _, bad := range []any{[]string{"no:such"}, []string{"org:configure"}, []string{""}, "", "audit:read"} {
		expect(t, n, "a key", invalid, send("POST", "api-keys", bad))
		expect(t, n, "a service account", invalid, send("POST", serviceAccounts, bad))
		expect(t, n, "a change", invalid, send("PATCH", robot.path(), bad))
	}
	for range 49 {
		newProgram(n, ana, serviceAccounts)
	}
	expect(t, n, "the 51st", "409 LIMIT_REACHED", send("POST", serviceAccounts, []string{}))
	ana.Call("DELETE", robot.path(), nil).Want(200)
	newProgram(n, ana, serviceAccounts)
}

func TestEachServiceAccountHasItsOwnRateLimit(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t, "RATE_LIMITS=write=1")
	ana := n.Register("ana@example.com", "Acme")
	for range 2 {
		robot := newProgram(n, ana, serviceAccounts, "org:manage")
		robot.call("PATCH", "org", JSON{"name": "Globex"}).Want(200)
		robot.call("PATCH", "org", JSON{"name": "Initech"}).Want(429)
	}
}

func TestARestoreGivesAServiceAccountNothingBack(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	ana := n.Register("ana@example.com", "Acme")
	deleted, rotated := newProgram(n, ana, serviceAccounts), newProgram(n, ana, serviceAccounts)
	narrowed := newProgram(n, ana, serviceAccounts, "audit:read", "org:manage")
	lost := system.NewRevocations()
	for eventType, p := range map[string]program{"deleted": deleted, "rotated": rotated, "permissions_changed": narrowed} {
		lost.Add(system.LostEvent{Type: "service_account." + eventType, Subject: uuid.MustParse(p.Text("id")), Permissions: []string{"audit:read", "members:manage"}})
	}
	lost.Add(system.LostEvent{Type: "service_account.deleted", Subject: uuid.MustParse(unknownID)})
	for range 2 {
		if err := n.Commands.Recovery.RepeatRevocations(t.Context(), lost); err != nil {
			t.Fatal(err)
		}
	}
	deleted.wantEnded(t)
	rotated.wantEnded(t)
	ana.Call("GET", narrowed.path(), nil).Want(200).WantFields("permissions", `["audit:read"]`)
	program{ana.Call("POST", rotated.path()+"/rotate", nil).Want(200), n}.call("GET", "me", nil).Want(200)
	n.CheckLog()
}

func TestAScopedKeyHoldsItsPermissionsOnlyWhileItsMemberDoes(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	ana := n.Register("ana@example.com", "Acme")
	empty := newProgram(n, ana, "api-keys")
	empty.WantFields("permissions", "[]")
	empty.call("GET", "me", nil).Want(200).WantFields("id", ana.ID, "role", "member", "is_org_owner", "false")
	empty.call("GET", "audit", nil).WantProblem(403, "INSUFFICIENT_ROLE")
	ana.Call("POST", "api-keys", JSON{"name": "Full", "permissions": nil}).Want(201)
	ana.Call("GET", "api-keys", nil).Want(200).WantFields("api_keys.0.permissions", "null", "api_keys.1.permissions", "[]")

	bo := ana.Add("bo@example.com", "admin")
	reader := newProgram(n, bo, "api-keys", "audit:read")
	reader.call("GET", "audit", nil).Want(200)
	reader.call("GET", "verify?org=any&role=manager", nil).Want(403)
	ana.Call("PATCH", "members/"+bo.ID, JSON{"role": "manager"}).Want(200)
	reader.call("GET", "audit", nil).WantProblem(403, "INSUFFICIENT_ROLE")
	bo.Call("POST", "api-keys", JSON{"name": "More", "permissions": []string{"audit:read"}}).WantProblem(403, "INSUFFICIENT_ROLE")
	n.CheckLog()
}
