package account

import (
	"net/http"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/gatebook/gatebook/internal/testing/apitest"
)

func withHost(host string) apitest.Option { return func(r *http.Request) { r.Host = host } }

func from(origin string) apitest.Option { return apitest.Header("Origin", origin) }

func TestEveryErrorIsAProblemDocument(t *testing.T) {
	w := start(t)
	ana := w.Register(anaEmail, "Acme Corp")
	login := `{"email":"ana@example.com","password":"` + password + `"}`
	for _, r := range []*response{
		w.Call("GET", "nothing", nil).WantProblem(404, "NOT_FOUND"),
		w.Call("PATCH", "login", nil).WantProblem(405, "METHOD_NOT_ALLOWED"),
		w.Call("GET", "me", nil).WantProblem(401, "AUTHENTICATION_FAILED"),
		w.post("login", strings.Repeat(" ", 64<<10+1-len(login))+login).WantProblem(413, "BODY_TOO_LARGE"),
		w.post("login", login, apitest.Header("Content-Type", "text/plain")).WantProblem(415, "UNSUPPORTED_MEDIA_TYPE"),
		w.post("login", login, apitest.Header("Content-Encoding", "gzip")).WantProblem(415, "UNSUPPORTED_MEDIA_TYPE"),
	} {
		equal(t, "the problem", keysOf(t, r.Body), "code detail request_id status title type")
		equal(t, "its type", r.Header.Get("Content-Type"), "application/problem+json")
		equal(t, "its caching", r.Header.Get("Cache-Control"), "no-store")
		equal(t, "its request id", r.Text("request_id"), r.Header.Get("X-Request-Id"))
	}
	wantBadFields(t, w.post("login", `{"email":`), "body")
	wantBadFields(t, w.post("login", body{"email": 1, "password": true}), "email password")
	wantBadFields(t, ana.Call("DELETE", "members/42", nil), "user_id")
	wantBadFields(t, ana.Call("GET", "members?page[limit]=201&page[offset]=-1", nil), "page[limit] page[offset]")

	for _, r := range []*response{
		w.post("login/", login), w.post("login", "\ufeff"+login), w.post("login", strings.Repeat(" ", 64<<10-len(login))+login),
		w.post("login", login, apitest.Header("Content-Type", "application/json; charset=UTF-8")), ana.Call("GET", "me/", nil),
	} {
		equal(t, "the caching of an answer", r.Want(200).Header.Get("Cache-Control"), "no-store")
	}
}

func TestTheFirstRefusalThatAppliesIsTheAnswer(t *testing.T) {
	w := start(t)
	ana := w.Register(anaEmail, "Acme Corp")
	bo := ana.Add(boEmail, "member")
	other := w.Login(boEmail)
	rename := func() *response { return bo.Call("PATCH", "org", body{"name": "Bo's"}) }
	want := func(status int, code string) {
		t.Helper()
		rename().WantProblem(status, code)
		if status == 401 {
			w.refresh(other.RefreshToken).WantProblem(401, code)
		}
	}
	// Each step adds a cause that outranks all those before it.
	want(403, "INSUFFICIENT_ROLE")
	w.operate("DELETE", "users/"+bo.ID+"/sessions", nil)
	want(401, "AUTHENTICATION_FAILED")
	w.setActive("users/"+bo.ID, false)
	want(401, "ACCOUNT_DEACTIVATED")
	w.setActive("orgs/"+ana.OrgID, false)
	want(401, "ORG_DEACTIVATED")
	w.operate("DELETE", "orgs/"+ana.OrgID, nil)
	want(401, "ORG_NOT_FOUND")
	w.operate("DELETE", "users/"+bo.ID, nil)
	want(404, "USER_NOT_FOUND")
	w.refresh(other.RefreshToken).WantProblem(401, "AUTHENTICATION_FAILED")
	w.Advance(time.Hour)
	want(401, "AUTHENTICATION_FAILED")
}

func TestFreshRoutesNeedARecentSignInThatNoNewTokenReplaces(t *testing.T) {
	w := start(t)
	ana := w.verified(anaEmail, "Acme Corp")
	bo := w.Register(boEmail, "Berg AB")
	_, invitation := w.invite(bo, anaEmail, "admin")
	w.Advance(12 * time.Minute)
	ana.Call("POST", "mfa/setup", nil).Want(200)
	w.Advance(3*time.Minute + time.Second)

	refreshed := w.SignedIn(w.refresh(ana.RefreshToken))
	switched := w.SignedIn(refreshed.Call("POST", "org/switch", body{"org_id": ana.OrgID}))
	w.unchanged(func() {
		for _, p := range []*person{ana, refreshed, switched} {
			equal(t, "auth_time", claimsOf(t, p.AccessToken).AuthTime, claimsOf(t, ana.AccessToken).AuthTime)
			for _, r := range []*response{
				p.Call("POST", "change-email", body{"email": cyEmail}), p.Call("POST", "mfa/setup", nil),
				p.Call("POST", "org/transfer-ownership", body{"user_id": bo.ID}), p.Call("DELETE", "org", nil),
			} {
				r.WantProblem(403, "REAUTHENTICATION_REQUIRED")
			}
		}
	})
	joined := w.SignedIn(ana.Call("POST", "accept-invite", body{"token": invitation}))
	joined.Call("POST", "mfa/setup", nil).WantProblem(403, "REAUTHENTICATION_REQUIRED")
	joined.Call("DELETE", "org", nil).WantProblem(403, "INSUFFICIENT_ROLE")

	w.Login(anaEmail).Call("POST", "mfa/setup", nil).Want(200)
	ana.Call("POST", "mfa/setup", nil).WantProblem(403, "REAUTHENTICATION_REQUIRED")
}

func TestOnlyKnownOriginsMayChangeStateOrReadAnswers(t *testing.T) {
	w := start(t, "PUBLIC_URL=https://auth.example.com", "APP_URL=https://app.example.com/account", "ALLOWED_ORIGINS=http://localhost:3000")
	ana := w.Register(anaEmail, "Acme Corp")
	preflight := func(origin string) *response {
		return w.Call("OPTIONS", "me", nil, from(origin), apitest.Header("Access-Control-Request-Method", "PUT"))
	}
	for _, origin := range []string{"https://auth.example.com", "https://app.example.com", "http://localhost:3000"} {
		asked := preflight(origin).Want(204)
		for _, r := range []*response{asked, ana.Call("PUT", "me", body{"name": "Ana"}, from(origin)).Want(200), w.Call("GET", "me", nil, from(origin)).Want(401)} {
			equal(t, "the allowed origin", r.Header.Get("Access-Control-Allow-Origin"), origin)
			equal(t, "credentials", r.Header.Get("Access-Control-Allow-Credentials"), "true")
			equal(t, "Vary", r.Header.Get("Vary"), "Origin")
		}
		allowed := asked.Header.Get("Access-Control-Allow-Methods") + asked.Header.Get("Access-Control-Allow-Headers")
		for _, needed := range []string{"PUT", "PATCH", "DELETE", "Authorization", "Content-Type", "Token-Delivery"} {
			equal(t, "the permission for "+needed, strings.Contains(allowed, needed), true)
		}
	}
	w.unchanged(func() {
		for _, origin := range []string{"null", "http://app.example.com", "https://app.example.com.other.example", "https://app.example.com:8443", "http://localhost"} {
			for _, r := range []*response{
				preflight(origin), ana.Call("GET", "me", nil, from(origin)).Want(200),
				ana.Call("PUT", "me", body{"name": "X"}, from(origin)).WantProblem(403, "CROSS_SITE_REQUEST"),
				ana.Call("DELETE", "sessions", nil, from(origin)).WantProblem(403, "CROSS_SITE_REQUEST"),
				ana.Call("POST", "logout", nil, from(origin)).WantProblem(403, "CROSS_SITE_REQUEST"),
				w.login(anaEmail, password, from(origin)).WantProblem(403, "CROSS_SITE_REQUEST"),
			} {
				equal(t, "the allowed origin", r.Header.Get("Access-Control-Allow-Origin"), "")
				equal(t, "the number of cookies", len(r.Cookies), 0)
			}
		}
		w.login(anaEmail, password, from("https://other.example"), withHost("other.example")).WantProblem(403, "CROSS_SITE_REQUEST")
	})
}

func TestUpdatingOneselfKeepsAbsentFieldsAndClearsNullOnes(t *testing.T) {
	w := start(t)
	ana, bo := w.Register(anaEmail, "Acme Corp"), w.Register(boEmail, "Berg AB")
	update := func(fields body) *response { return ana.Call("PUT", "me", fields) }
	update(body{"name": " Ana Lima ", "first_name": "Ana", "last_name": "Lima", "department": "Ops", "default_org_id": ana.OrgID}).Want(200)
	update(body{"last_name": nil}).WantFields("name", "Ana Lima", "first_name", "Ana", "last_name", "null", "department", "Ops", "default_org_id", ana.OrgID)
	ana.Add(boEmail, "member").Call("PUT", "me", body{"department": "Sales"}).WantFields("department", "Sales")
	bo.Call("GET", "me", nil).WantFields("department", "null")
	last := update(body{"department": "", "default_org_id": nil}).WantFields("department", "null", "default_org_id", "null")
	w.unchanged(func() {
		update(body{"role": "member", "email": cyEmail, "linked_entity_id": "x", "name": "Ana Lima"}).Want(200)
		wantBadFields(t, update(body{"name": nil, "first_name": "Changed"}), "name")
		update(body{"name": "Changed", "default_org_id": bo.OrgID}).WantProblem(404, "ORG_NOT_FOUND")
	})
	equal(t, "/me", string(ana.Call("GET", "me", nil).Body), string(last.Body))
}

func TestAnOptionalFieldLeftEmptyIsNotGiven(t *testing.T) {
	w := start(t)
	ana, bo := w.Register(anaEmail, "Acme Corp"), w.Register(boEmail, "Berg AB")
	ana.Add(boEmail, "manager")
	w.post("refresh?org_id="+ana.OrgID, body{"refresh_token": bo.RefreshToken, "org_id": ""}).Want(200).WantFields("org.id", ana.OrgID)
	w.postForm("login", url.Values{"email": {""}, "username": {boEmail}, "password": {password}}).Want(200)
	ana.Call("PATCH", "members/"+bo.ID, body{"role": "", "linked_entity_id": "7"}).Want(200).WantFields("role", "manager", "linked_entity_id", "7")
	wantBadFields(t, ana.Call("PATCH", "members/"+bo.ID, body{"role": ""}), "role")
	w.post("reset-password", body{"token": w.resetToken(boEmail), "password": "", "new_password": newPassword}).Want(200)
}
