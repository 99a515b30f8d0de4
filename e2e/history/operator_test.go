package history

import (
	"strings"
	"testing"
	"time"

	"github.com/gatebook/gatebook/internal/testing/apitest"
	"github.com/gatebook/gatebook/internal/testing/testenv"
)

const nobody = "0b9d7c1a-52e4-4f60-8a37-91c2d3e4f5a6"

// wantNewest checks the last event of a type, which must name the operator's token as its actor.
func wantNewest(n *apitest.Node, eventType, subject string) {
	operate(n, "GET", "audit?limit=1&type="+eventType, nil).Want(200).WantFields("events.0.actor_id", "all", "events.0.subject_id", subject)
}

func TestOperatorListsComeWithTheirPosition(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	ana, zed := n.Register("ana@example.com", "Acme"), n.Register("zed@example.com", "Zenith")
	ana.Add(zed.Email, "manager")
	position := itoa(head(t, n))
	for _, list := range []string{"users", "orgs", "members", "audit", "events", "mail"} {
		operate(n, "GET", list, nil).Want(200).WantFields("position", position)
	}
	operate(n, "GET", "users?page[offset]=1", nil).WantFields("total", "2", "users.0.id", zed.ID, "users.1", "")
	operate(n, "GET", "users?email=%20Ana@Example.COM", nil).WantFields("total", "1", "users.0.id", ana.ID)
	operate(n, "GET", "users?email=no@example.com", nil).WantFields("total", "0", "users", "[]")
	operate(n, "GET", "users/"+zed.ID, nil).Want(200).WantFields("email", zed.Email, "memberships.0.is_org_owner", "true",
		"memberships.1.org_id", ana.OrgID, "memberships.1.role", "manager")
	operate(n, "GET", "orgs?page[limit]=1", nil).WantFields("total", "2", "orgs.0.slug", "acme", "orgs.1", "")
	operate(n, "GET", "orgs/"+ana.OrgID, nil).Want(200).WantFields("owner_id", ana.ID, "member_count", "2", "plan", "trial")
	operate(n, "GET", "members?page[offset]=2", nil).WantFields("total", "3", "members.0.org_name", "Zenith", "members.0.mfa_enabled", "false")
	operate(n, "GET", "members?org_id="+zed.OrgID, nil).WantFields("total", "1")
	operate(n, "GET", "members?org_id="+nobody, nil).WantFields("total", "0", "members", "[]")

	for route, code := range map[string]string{
		"GET users/ID": "USER_NOT_FOUND", "GET users/ID/export": "USER_NOT_FOUND", "PATCH users/ID": "USER_NOT_FOUND",
		"DELETE users/ID": "USER_NOT_FOUND", "DELETE users/ID/mfa": "USER_NOT_FOUND", "DELETE users/ID/sessions": "USER_NOT_FOUND",
		"DELETE users/ID/throttle": "USER_NOT_FOUND", "GET orgs/ID": "ORG_NOT_FOUND", "PATCH orgs/ID": "ORG_NOT_FOUND",
		"DELETE orgs/ID": "ORG_NOT_FOUND", "POST mail/ID/retry": "MAIL_NOT_FOUND",
	} {
		method, path, _ := strings.Cut(route, " ")
		var sent any
		if method == "PATCH" {
			sent = body{"is_active": false}
		}
		operate(n, method, strings.Replace(path, "ID", nobody, 1), sent).WantProblem(404, code)
		operate(n, method, strings.Replace(path, "ID", "7", 1), sent).WantProblem(422, "VALIDATION_ERROR")
	}
	operate(n.Peer("ADMIN_TOKENS="), "GET", "users", nil).WantProblem(404, "NOT_FOUND")
}

func TestEventsCanBeFollowedWithoutNATS(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	n.Register("ana@example.com", "Acme")
	all := publishedIn(operate(n, "GET", "events", nil))
	equal(t, "events", int64(len(all)), head(t, n))
	for i, e := range all {
		equal(t, "position", e.Position, itoa(int64(i+1)))
	}
	equal(t, "a page", publishedIn(operate(n, "GET", "events?after=1&limit=2&after_hash="+all[0].Hash, nil)), all[1:3])
	operate(n, "GET", "events?after=99", nil).Want(200).WantFields("events", "[]")
	operate(n, "GET", "events?after=2&after_hash="+all[0].Hash, nil).WantProblem(409, "HISTORY_DIVERGED")
	operate(n, "GET", "events?after=99&after_hash="+all[0].Hash, nil).WantProblem(409, "HISTORY_DIVERGED")
	for _, bad := range []string{"after=-1", "limit=0", "limit=1001", "after=1&after_hash=abc"} {
		operate(n, "GET", "events?"+bad, nil).WantProblem(422, "VALIDATION_ERROR")
	}
}

func TestTheOperatorChangesPlanAndOwner(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t, "PLANS=trial=2,team=3")
	ana := n.Register("ana@example.com", "Acme")
	bo, acme := ana.Add("bo@example.com", "member"), "orgs/"+ana.OrgID
	ana.Call("POST", "invitations", body{"email": "cy@example.com"}).WantProblem(400, "USER_LIMIT_EXCEEDED")
	operate(n, "PATCH", acme, body{"trial_ends_at": "2031-03-03T13:00:00+01:00"}).Want(200).WantFields("trial_ends_at", "2031-03-03T12:00:00Z")
	operate(n, "PATCH", acme, body{"plan": "team"}).Want(200).WantFields("plan", "team", "trial_ends_at", "null")
	wantNewest(n, "org.plan_changed", ana.OrgID)
	ana.Call("POST", "invitations", body{"email": "cy@example.com"}).Want(201)

	before := head(t, n)
	operate(n, "PATCH", acme, body{"plan": "team", "is_active": true, "owner_id": ana.ID}).Want(200)
	for _, bad := range []body{{}, {"plan": "gold"}, {"plan": nil}, {"is_active": "no"}, {"owner_id": "x"}, {"trial_ends_at": "2031-03-03T12:00:00Z"}} {
		operate(n, "PATCH", acme, bad).WantProblem(422, "VALIDATION_ERROR")
	}
	operate(n, "PATCH", acme, body{"plan": "trial", "owner_id": nobody}).WantProblem(404, "USER_NOT_FOUND")
	equal(t, "head after changes that were none, or refused", head(t, n), before)

	operate(n, "PATCH", acme, body{"owner_id": bo.ID}).Want(200).WantFields("owner_id", bo.ID)
	wantNewest(n, "org.ownership_transferred", ana.OrgID)
	bo.Call("GET", "me", nil).WantFields("role", "admin", "is_org_owner", "true")
	ana.Call("GET", "me", nil).WantFields("role", "admin", "is_org_owner", "false")
}

func TestTheOperatorMakesAnOrgAndInvitesItsOwner(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t, "REGISTRATION=invite")
	operate(n, "POST", "orgs", body{"name": "A", "owner_email": "nope"}).WantProblem(422, "VALIDATION_ERROR").
		WantFields("errors.0.field", "name", "errors.1.field", "owner_email")
	id := operate(n, "POST", "orgs", body{"name": "Acme", "owner_email": "Ana@example.com"}).Want(201).WantFields("owner_id", "null").Text("id")
	wantNewest(n, "org.created", id)
	n.Call("POST", "accept-invite", body{"token": n.MailedToken("ana@example.com", "accept-invite"), "password": apitest.Password}).Want(200).
		WantFields("org.id", id, "user.role", "admin", "user.is_org_owner", "true")
}

func TestTheOperatorInvitesAnOwnerAgainUntilThereIsOne(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t, "REGISTRATION=invite")
	acme := "orgs/" + operate(n, "POST", "orgs", body{"name": "Acme", "owner_email": "ana@example.com"}).Want(201).Text("id")
	expired := n.MailedToken("ana@example.com", "accept-invite")
	n.Advance(49 * time.Hour)
	invite := func(email string) string {
		operate(n, "PATCH", acme, body{"owner_email": email}).Want(200).WantFields("owner_id", "null")
		return n.MailedToken(email, "accept-invite")
	}
	accept := func(token string) *apitest.Response {
		return n.Call("POST", "accept-invite", body{"token": token, "password": apitest.Password})
	}
	mistyped, good := invite("anna@example.com"), invite("ana@example.com")
	accept(expired).WantProblem(400, "INVALID_INVITE_TOKEN")
	accept(mistyped).WantProblem(400, "INVALID_INVITE_TOKEN")
	owner := accept(good).Want(200).WantFields("user.is_org_owner", "true").Text("user.id")

	before := head(t, n)
	operate(n, "PATCH", acme, body{"plan": "team", "owner_email": "bo@example.com"}).WantProblem(409, "ORG_HAS_OWNER")
	operate(n, "PATCH", acme, body{"plan": "gold", "owner_id": owner, "owner_email": "bo@example.com"}).WantProblem(422, "VALIDATION_ERROR").
		WantFields("errors.0.field", "plan", "errors.1.field", "owner_email")
	n.Call("PATCH", "/api/v1/admin/"+acme, body{"owner_email": "bo@example.com"}, apitest.Bearer(apitest.OperatorBilling)).WantProblem(403, "INSUFFICIENT_SCOPE")
	equal(t, "head after refusals", head(t, n), before)
}

func TestSupportLetsAPersonBackIn(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t, "RATE_LIMITS=login=1000")
	ana := n.Register("ana@example.com", "Acme")
	enableMFA(t, n, ana)
	login(n, ana.Email, apitest.Password).Want(200).WantFields("mfa_required", "true")
	operate(n, "DELETE", "users/"+ana.ID+"/mfa", nil).Want(200)
	wantNewest(n, "user.mfa_disabled", ana.ID)
	ana = n.Login(ana.Email)

	operate(n, "DELETE", "users/"+ana.ID+"/sessions", nil).Want(200)
	wantNewest(n, "user.sessions_ended", ana.ID)
	ana.Call("GET", "me", nil).WantProblem(401, "AUTHENTICATION_FAILED")
	n.Call("POST", "refresh", body{"refresh_token": ana.RefreshToken}).WantProblem(401, "AUTHENTICATION_FAILED")

	for tries := 0; login(n, ana.Email, "Wrong-horse-1").Status != 429; tries++ {
		if tries == 50 {
			t.Fatal("wrong passwords are not throttled")
		}
	}
	login(n, ana.Email, apitest.Password).WantProblem(429, "RATE_LIMITED")
	operate(n, "DELETE", "users/"+ana.ID+"/throttle", nil).Want(200)
	wantNewest(n, "user.throttle_cleared", ana.ID)
	n.Login(ana.Email)
}

func TestFailedMailIsExplainedAndCanBeRetried(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	ana := verified(n, n.Register("ana@example.com", "Acme"))
	n.SMTP.SetMode(testenv.RefusePermanently)
	id := n.Call("POST", "forgot-password", body{"email": ana.Email}).Want(200).Text("email_id")
	testenv.Eventually(t, "the mail to fail", func() bool { return operate(n, "GET", "mail?status=failed", nil).Text("total") == "1" })
	failed := operate(n, "GET", "mail?status=failed", nil).WantFields("deliveries.0.id", id, "deliveries.0.kind", "reset_password")
	if why := failed.Text("deliveries.0.last_error"); !strings.Contains(why, "550") {
		t.Errorf("last_error is %q, want the server's 550", why)
	}
	operate(n, "GET", "mail?status=lost", nil).WantProblem(422, "VALIDATION_ERROR")

	n.SMTP.SetMode(testenv.Accept)
	operate(n, "POST", "mail/"+id+"/retry", nil).Want(200)
	wantNewest(n, "mail.retried", id)
	n.Call("POST", "reset-password", body{"token": n.MailedToken(ana.Email, "reset-password"), "password": "Another-horse-2"}).Want(200)
	testenv.Eventually(t, "all mail to be sent", func() bool { return operate(n, "GET", "mail?status=sent", nil).Text("total") == "3" })
	operate(n, "POST", "mail/"+id+"/retry", nil).WantProblem(409, "MAIL_NOT_RETRYABLE")

	n.SMTP.SetMode(testenv.RefusePermanently)
	id = n.Call("POST", "forgot-password", body{"email": ana.Email}).Want(200).Text("email_id")
	n.Advance(2 * time.Hour)
	operate(n, "POST", "mail/"+id+"/retry", nil).WantProblem(409, "MAIL_NOT_RETRYABLE")
}

func TestLostAccessShowsOnTheVeryNextRequestOnEveryNode(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t, "PUBLIC_URL=http://localhost:8080")
	nodes := []*apitest.Node{n.Peer(), n}
	ana := n.Register("ana@example.com", "Acme")
	bo := ana.Add("bo@example.com", "member")
	key := bo.Call("POST", "api-keys", body{"name": "deploy"}).Want(201).Text("key")
	// Each check also fills the nodes' caches for the change after it.
	wantEverywhere := func(token string, status int, code string) {
		t.Helper()
		for _, node := range nodes {
			for _, path := range []string{"me", "members"} {
				node.Call("GET", path, nil, apitest.Bearer(token)).WantProblem(status, code)
			}
			node.Call("GET", "verify?org=any", nil, apitest.Bearer(token)).Want(min(status, 401))
		}
	}
	refresh := func(p *apitest.Person) *apitest.Response {
		return nodes[0].Call("POST", "refresh", body{"refresh_token": p.RefreshToken})
	}
	wantEverywhere(bo.AccessToken, 200, "")
	wantEverywhere(key, 200, "")

	operate(n, "PATCH", "orgs/"+ana.OrgID, body{"is_active": false}).Want(200).WantFields("is_active", "false")
	wantEverywhere(bo.AccessToken, 401, "ORG_DEACTIVATED")
	wantEverywhere(key, 401, "ORG_DEACTIVATED")
	refresh(bo).WantProblem(401, "ORG_DEACTIVATED")
	login(n, bo.Email, apitest.Password).WantProblem(401, "INVALID_CREDENTIALS")
	operate(n, "PATCH", "orgs/"+ana.OrgID, body{"is_active": true}).Want(200)
	wantEverywhere(bo.AccessToken, 200, "")

	operate(n, "PATCH", "users/"+bo.ID, body{}).WantProblem(422, "VALIDATION_ERROR")
	operate(n, "PATCH", "users/"+bo.ID, body{"is_active": false}).Want(200).WantFields("is_active", "false")
	wantEverywhere(bo.AccessToken, 401, "ACCOUNT_DEACTIVATED")
	wantEverywhere(key, 401, "ACCOUNT_DEACTIVATED")
	refresh(bo).WantProblem(401, "ACCOUNT_DEACTIVATED")
	login(n, bo.Email, apitest.Password).WantProblem(401, "INVALID_CREDENTIALS")
	nodes[0].Call("GET", "members", nil, apitest.Bearer(ana.AccessToken)).WantFields("total", "1")
	operate(n, "PATCH", "users/"+bo.ID, body{"is_active": true}).Want(200)
	wantEverywhere(bo.AccessToken, 401, "AUTHENTICATION_FAILED")
	bo = n.Login(bo.Email)
	wantEverywhere(bo.AccessToken, 200, "")

	operate(n, "DELETE", "users/"+bo.ID, nil).Want(200)
	wantEverywhere(bo.AccessToken, 404, "USER_NOT_FOUND")
	wantEverywhere(key, 401, "AUTHENTICATION_FAILED")
	refresh(bo).WantProblem(401, "AUTHENTICATION_FAILED")
	operate(n, "GET", "users/"+bo.ID, nil).WantProblem(404, "USER_NOT_FOUND")

	wantEverywhere(ana.AccessToken, 200, "")
	operate(n, "DELETE", "orgs/"+ana.OrgID, nil).Want(200)
	wantEverywhere(ana.AccessToken, 401, "ORG_NOT_FOUND")
	refresh(ana).WantProblem(401, "ORG_NOT_FOUND")
	operate(n, "GET", "orgs", nil).WantFields("total", "0")

	for eventType, subject := range map[string]string{
		"org.deactivated": ana.OrgID, "org.reactivated": ana.OrgID, "org.deleted": ana.OrgID,
		"user.deactivated": bo.ID, "user.reactivated": bo.ID, "user.erased": bo.ID,
	} {
		wantNewest(n, eventType, subject)
	}
}
