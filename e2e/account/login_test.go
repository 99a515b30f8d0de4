package account

import (
	"strings"
	"testing"
)

func TestEveryRefusedLoginLooksTheSame(t *testing.T) {
	w := start(t)
	ana := w.Register(anaEmail, "Acme Corp")
	deactivated, removed := ana.Add(boEmail, "member"), ana.Add(cyEmail, "member")
	suspended := w.Register("di@example.com", "Suspended")
	w.withGoogle(googleAccount("g-ed", "ed@example.com"), "No password").Want(200)
	w.setActive("users/"+deactivated.ID, false)
	w.setActive("orgs/"+suspended.OrgID, false)
	ana.Call("DELETE", "members/"+removed.ID, nil).Want(200)

	unknown := w.login("nobody@example.com", password).WantProblem(401, "INVALID_CREDENTIALS")
	w.unchanged(func() {
		for _, r := range []*response{
			w.login(anaEmail, newPassword), w.login(boEmail, password), w.login(cyEmail, password), w.login(suspended.Email, password),
			w.login("ed@example.com", password), w.loginTo(anaEmail, suspended.OrgID), w.loginTo(anaEmail, unknownID),
			w.loginTo(anaEmail, "00000000-0000-0000-0000-000000000000"),
		} {
			wantAlike(t, r, unknown)
		}
	})
	w.setActive("users/"+deactivated.ID, true)
	w.login(boEmail, password).Want(200)
}

func TestAskingForMailLooksTheSameForAnyAddress(t *testing.T) {
	w := start(t)
	ana := w.Register(anaEmail, "Acme Corp")
	ana.Add(boEmail, "member")
	w.setActive("users/"+ana.Add(cyEmail, "member").ID, false)
	for route, shape := range map[string]string{"forgot-password": "email_id message", "email-verification": "email_id"} {
		unknown := w.post(route, body{"email": "nobody@example.com"}).Want(200)
		equal(t, route+"'s answer", keysOf(t, unknown.Body), shape)
		for _, email := range []string{anaEmail, boEmail, cyEmail} {
			wantAlike(t, w.post(route, body{"email": email}), unknown)
		}
	}
	equal(t, "the resets mailed to nobody", w.mailsOwed("nobody@example.com", "reset_password"), 0)
	equal(t, "the resets mailed to a deactivated account", w.mailsOwed(cyEmail, "reset_password"), 0)
}

func TestLoginTakesTheOrgAskedForElseTheDefaultElseAnActiveOne(t *testing.T) {
	w := start(t)
	ana := w.Register(anaEmail, "First")
	second := ana.Call("POST", "orgs", body{"name": "Second"}).Want(201).Text("id")
	w.login(anaEmail, password).WantFields("org.id", ana.OrgID)
	w.loginTo(anaEmail, second).WantFields("org.id", second, "user.org_id", second)

	ana.Call("PUT", "me", body{"default_org_id": second}).Want(200).WantFields("default_org_id", second)
	w.login(anaEmail, password).WantFields("org.id", second)
	w.loginTo(anaEmail, ana.OrgID).WantFields("org.id", ana.OrgID)

	w.setActive("orgs/"+second, false)
	last := w.post("login", body{"username": anaEmail, "password": password}).WantFields("org.id", ana.OrgID)
	w.loginTo(anaEmail, second).WantProblem(401, "INVALID_CREDENTIALS")
	wantBadFields(t, w.loginTo(anaEmail, "first"), "org_id")
	ana.Call("GET", "me", nil).WantFields("last_login", last.Text("user.last_login"))
}

func TestAPasswordIsNormalisedButNeverCutOrTrimmed(t *testing.T) {
	w := start(t)
	long := "A1" + strings.Repeat("x", 98)
	ana := w.SignedIn(w.post("register", with(registration(anaEmail), "password", long)))
	w.login(anaEmail, long[:72]).WantProblem(401, "INVALID_CREDENTIALS")
	w.login(anaEmail, long).Want(200)

	ana.Call("POST", "change-password", body{"old_password": long[:72], "new_password": password}).WantProblem(400, "WRONG_PASSWORD")
	ana.Call("POST", "change-password", body{"old_password": long, "new_password": " Cafe\u0301-horse-1 "}).Want(200)
	w.login(anaEmail, "Café-horse-1").WantProblem(401, "INVALID_CREDENTIALS")
	w.login(anaEmail, " Café-horse-1 ").Want(200)
	equal(t, "the number of Argon2id hashes", w.count(`SELECT count(*) FROM users WHERE password_hash LIKE '$argon2id$v=19$m=19456,t=2,p=1$%'`), 1)
}

func TestALoginThatCheckedTheOldPasswordDuringAChangeStartsNoSession(t *testing.T) {
	w := start(t)
	throttled := w.peer("RATE_LIMITS=on")
	ana := w.Register(anaEmail, "Acme Corp")
	throttled.login(anaEmail, password).Want(200)

	// A login counts its guess after it has read the hash, so locking the counters holds it there.
	finish := w.heldUp(`SELECT FROM counters WHERE owner IS NOT NULL FOR UPDATE`, `INSERT INTO counters%owner%`,
		func() *response { return throttled.login(anaEmail, password) })
	ana.Call("POST", "change-password", body{"old_password": password, "new_password": newPassword}).Want(200)
	finish().WantProblem(401, "INVALID_CREDENTIALS")
	ana.Call("GET", "sessions", nil).WantFields("total", "1")
}
