package manage

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"golang.org/x/crypto/bcrypt"

	"github.com/gatebook/gatebook/internal/testing/apitest"
	"github.com/gatebook/gatebook/internal/testing/ssotest"
	"github.com/gatebook/gatebook/internal/testing/testenv"
)

func TestABackEndMakesAccountsWithAPasswordAHashOrNeither(t *testing.T) {
	w := start(t)
	hash := string(must(bcrypt.GenerateFromPassword([]byte(apitest.Password), bcrypt.MinCost)))
	w.tryCreate("bo", body{"password": apitest.Password, "role": "admin", "email_verified": true}).Want(201).
		WantFields("has_password", "true", "email_verified", "true", "memberships.0.role", "admin", "last_login", "null", "metadata", "{}", "external_id", "null")
	w.tryCreate("cy", body{"password_hash": hash}).Want(201).WantFields("email_verified", "false", "memberships.0.role", "member")
	w.tryCreate("di", nil).Want(201).WantFields("has_password", "false")
	w.operator("GET", "mail", nil).WantFields("total", "1") // Ana's own.
	w.Login("bo@acme.example")
	w.Login("cy@acme.example")
	w.Call("POST", "login", body{"email": "di@acme.example", "password": apitest.Password}).Want(401)
	w.Call("POST", "forgot-password", body{"email": "di@acme.example"}).Want(200)
	w.Call("POST", "reset-password", body{"token": w.MailedToken("di@acme.example", "reset-password"), "password": apitest.Password}).Want(200)
	w.Login("di@acme.example")

	before := w.head()
	w.tryCreate("BO", nil).WantProblem(409, "EMAIL_ALREADY_EXISTS")
	w.tryCreate("ed", body{"org_id": unknownID}).WantProblem(404, "ORG_NOT_FOUND")
	for _, bad := range []body{{"password": "short"}, {"password_hash": "plain"}, {"password": apitest.Password, "password_hash": hash}, {"roles": []string{"none"}}, {"role": "owner"}} {
		w.tryCreate("ed", bad).WantProblem(422, "VALIDATION_ERROR")
	}
	equal(t, "the head after refusals", w.head(), before)
	equal(t, "accounts from one address", race(6, func(int) *apitest.Response { return w.tryCreate("flo", nil) })[201], 1)
}

func TestANewAddressVoidsLinksFreesTheOldOneAndIsUnverified(t *testing.T) {
	w := start(t)
	bo := "users/" + w.create("bo", body{"password": apitest.Password, "email_verified": true})
	w.Call("POST", "magic-link", body{"email": "bo@acme.example"}).Want(200)
	link := w.MailedToken("bo@acme.example", "magic-link")
	w.operator("PATCH", bo, body{"email": w.ana.Email}).WantProblem(409, "EMAIL_ALREADY_EXISTS")
	w.operator("PATCH", bo, body{"email": "Bo@Example.org", "name": "Bo Berg"}).Want(200).WantFields("email", "bo@example.org", "name", "Bo Berg", "email_verified", "false")
	w.SMTP.WaitFor(t, func(m testenv.Message) bool {
		return m.To == "bo@acme.example" && strings.Contains(m.Subject, "changed")
	})
	w.Call("POST", "magic-link/verify", body{"token": link}).Want(400)
	w.Login("bo@example.org")
	w.create("bo", nil)
	w.operator("PATCH", bo, body{"email_verified": true}).Want(200).WantFields("email_verified", "true")
	before := w.head()
	w.operator("PATCH", bo, body{"email": "bo@example.org", "name": "Bo Berg", "metadata": body{}, "external_id": nil}).Want(200)
	equal(t, "the head after no change", w.head(), before)
	w.operator("PATCH", bo, body{}).Want(422)
}

func TestAnAccountIsAddedWithTheRolesThatWereAskedFor(t *testing.T) {
	w := start(t)
	bo := w.Register("bo@example.com", "Bolt")
	for _, slug := range []string{"a", "b"} {
		w.ana.Call("PUT", "roles/team-"+slug, body{"name": slug, "permissions": []string{}}).Want(200)
	}
	invitation := w.ana.Call("POST", "invitations", body{"email": bo.Email, "role": "admin", "roles": []string{"team-a"}}).Want(201).Text("id")
	w.operator("POST", w.acme+"/members", body{"user_id": bo.ID}).Want(201).WantFields("role", "member", "roles", "[]")
	w.ana.Call("GET", "invitations/"+invitation, nil).WantFields("status", "accepted")
	w.ana.Call("GET", "org", nil).WantFields("seats_used", "2")
	w.operator("POST", w.acme+"/members", body{"user_id": bo.ID}).WantProblem(409, "ALREADY_A_MEMBER")
	w.operator("POST", w.acme+"/members", body{"user_id": unknownID}).WantProblem(404, "USER_NOT_FOUND")
	w.ana.Call("DELETE", "members/"+bo.ID, nil).Want(200)
	w.operator("POST", w.acme+"/members", body{"user_id": bo.ID, "role": "manager", "roles": []string{"team-b", "team-a", "team-b"}}).Want(201).
		WantFields("role", "manager", "roles", `["team-a","team-b"]`)
	bo.Call("POST", "org/switch", body{"org_id": w.ana.OrgID}).Want(200).WantFields("user.roles", `["team-a","team-b"]`)
}

func TestEveryWayInObeysTheSeatLimit(t *testing.T) {
	w, idp := start(t), ssotest.NewOIDC(t)
	outsider := w.Register("bo@example.com", "Bolt")
	w.operator("POST", w.acme+"/domains", body{"domain": "acme.example"}).Want(201)
	ssoURL := w.ana.Call("POST", "org/connections", oidcSettings(idp)).Want(201).Text("sso_url")
	directory := apitest.Bearer(w.ana.Call("POST", "org/directory/tokens", nil).Want(201).Text("token"))
	w.ana.Call("POST", "org/service-accounts", body{"name": "SIEM", "permissions": []string{}}).Want(201)
	w.ana.Call("POST", "invitations", body{"email": "invited@example.com"}).Want(201)
	w.operator("PATCH", w.acme, body{"seat_limit": 4}).Want(200).WantFields("seat_limit", "4", "seats_used", "2")
	equal(t, "accounts for two seats", race(6, func(i int) *apitest.Response { return w.tryCreate(fmt.Sprint("racer", i), nil) })[201], 2)
	w.operator("PATCH", w.acme, body{"plan": "enterprise"}).Want(200).WantFields("seat_limit", "4", "seats_used", "4")
	w.ana.Call("GET", "me", nil).WantFields("org.seat_limit", "4")

	w.ana.Call("POST", "invitations", body{"email": "cy@example.com"}).WantProblem(400, "USER_LIMIT_EXCEEDED")
	w.operator("POST", w.acme+"/invitations", body{"email": "cy@example.com"}).WantProblem(400, "USER_LIMIT_EXCEEDED")
	w.operator("POST", w.acme+"/members", body{"user_id": outsider.ID}).WantProblem(400, "USER_LIMIT_EXCEEDED")
	bySSO := func() string {
		return w.Browser().ByOIDC(ssoURL, idp, ssotest.Claims{"sub": "1", "email": "di@acme.example"})
	}
	equal(t, "a sign-in", bySSO(), site+"/login?error=USER_LIMIT_EXCEEDED")
	for _, address := range []string{"ed@acme.example", "ed@example.com"} {
		equal(t, "the directory is refused "+address, w.Call("POST", "/scim/v2/Users", body{"userName": address}, directory).Status/100, 4)
	}

	w.Advance(49 * time.Hour)
	w.operator("GET", w.acme, nil).WantFields("seats_used", "3")
	w.operator("PATCH", w.acme, body{"seat_limit": 1}).Want(200).WantFields("member_count", "3")
	w.operator("PATCH", w.acme, body{"seat_limit": 0, "plan": "trial"}).Want(200).WantFields("seat_limit", "null")
	w.operator("PATCH", w.acme, body{"seat_limit": nil}).Want(200).WantFields("seat_limit", "25")
	w.Call("POST", "/scim/v2/Users", body{"userName": "ed@acme.example"}, directory).Want(201)
	for _, bad := range []any{-1, 1.5, "3", true, 1 << 40} {
		w.operator("PATCH", w.acme, body{"seat_limit": bad}).Want(422)
	}
}

func TestAnExternalIDIsUniqueUntilItsHolderIsGone(t *testing.T) {
	w := start(t)
	newOrg := func(int) *apitest.Response {
		return w.operator("POST", "orgs", body{"name": "Bolt", "owner_email": nil, "external_id": "x|1"})
	}
	newUser := func(i int) *apitest.Response { return w.tryCreate(fmt.Sprint("racer", i), body{"external_id": "x|1"}) }
	for kind, create := range map[string]func(int) *apitest.Response{"orgs": newOrg, "users": newUser} {
		equal(t, kind+" with one id", fmt.Sprint(race(6, create)), "map[201:1 409:5]")
		holder := w.operator("GET", kind+"?external_id=x%7C1", nil).Want(200).WantFields("total", "1", kind+".0.external_id", "x|1").Text(kind + ".0.id")
		for _, query := range []string{"X%7C1", "x%7C1&search=nobody"} {
			w.operator("GET", kind+"?external_id="+query, nil).Want(200).WantFields("total", "0", kind, "[]")
		}
		w.operator("GET", kind+"?external_id=", nil).Want(422)
		other := map[string]string{"orgs": w.acme, "users": "users/" + w.ana.ID}[kind]
		w.operator("PATCH", other, body{"external_id": "x|1"}).WantProblem(409, "EXTERNAL_ID_EXISTS")
		w.operator("DELETE", kind+"/"+holder, nil).Want(200)
		w.operator("PATCH", other, body{"external_id": "x|1"}).Want(200)
		w.operator("PATCH", other, body{"metadata": body{"a": 1}}).Want(200).WantFields("external_id", "x|1")
		w.operator("PATCH", other, body{"external_id": nil}).Want(200).WantFields("external_id", "null", "metadata", `{"a":1}`)
		create(7).Want(201)
	}
}

func TestMetadataIsTheOperatorsAloneAndIsErased(t *testing.T) {
	const secret = "churn-risk"
	w := start(t)
	for _, path := range []string{w.acme, "users/" + w.ana.ID} {
		odd := `{"z":"\u0000","a":[1e999,12345678901234567890],"é":"\u003c"}`
		w.operator("PATCH", path, `{"metadata": `+odd+`}`).Want(200).WantFields("metadata", odd)
		w.operator("PATCH", path, body{"metadata": body{"a": strings.Repeat("x", 8<<10-len(`{"a":""}`))}}).Want(200)
		for _, bad := range []string{`{"a":"` + strings.Repeat("x", 8<<10) + `"}`, `[]`, `"text"`} {
			w.operator("PATCH", path, `{"metadata":`+bad+`}`).Want(422)
		}
		w.operator("PATCH", path, body{"metadata": body{"note": secret}, "external_id": "crm-7"}).Want(200)
		w.as(apitest.OperatorRead, "GET", path, nil).WantFields("metadata.note", secret)
	}
	for _, path := range []string{"me", "me/export", "me/activity", "org", "orgs", "members", "members/" + w.ana.ID, "audit"} {
		lacks(t, path, w.ana.Call("GET", path, nil).Want(200).Body, secret)
	}
	lacks(t, "the organisation's audit", w.ana.Call("GET", "audit", nil).Body, "annotated", "crm-7")
	lacks(t, "what is published", w.operator("GET", "events", nil).Want(200).Body, secret, "crm-7")
	w.operator("GET", "users/"+w.ana.ID+"/export", nil).WantFields("notes.metadata.note", secret)

	const stored = `SELECT (SELECT count(*) FROM annotations) + (SELECT count(*) FROM private_records WHERE kind LIKE 'annotation%')`
	var copies int
	w.ana.Call("DELETE", "me", nil).Want(200)
	equal(t, "the error", w.Pool.QueryRow(t.Context(), stored).Scan(&copies), nil)
	equal(t, "copies left", copies, 0)
}

func TestSupportSeesWhySomeoneIsLockedOut(t *testing.T) {
	w := start(t, "RATE_LIMITS=login=100")
	ana := "users/" + w.ana.ID
	w.operator("GET", ana, nil).WantFields("locked_until", "null", "last_failures", "[]")
	for w.Call("POST", "login", body{"email": w.ana.Email, "password": "Wrong-horse-2"}).Status == 401 {
	}
	testenv.Eventually(t, "the failure is recorded", func() bool { return w.operator("GET", ana, nil).Text("last_failures.0.reason") == "password" })
	seen := w.operator("GET", ana, nil).WantFields("last_failures.0.ip", "127.0.0.1")
	left := must(time.Parse(time.RFC3339, seen.Text("locked_until"))).Sub(w.Now())
	equal(t, fmt.Sprint("a lock of ", left, " is within its window"), left > 0 && left <= 15*time.Minute, true)
	w.as(apitest.OperatorSupport, "DELETE", ana+"/throttle", nil).Want(200)
	w.operator("GET", ana, nil).WantFields("locked_until", "null")
	w.Login(w.ana.Email)
	w.operator("GET", "overview", nil).Want(200).WantFields(
		"days.29.date", w.Now().UTC().Format(time.DateOnly), "days.29.sign_ups", "1", "days.29.sign_ins", "2", "days.0.sign_ins", "0", "position", w.head(), "mail.failed", "0")
	equal(t, "failures are counted", w.operator("GET", "overview", nil).Text("days.29.failures") != "0", true)
}
