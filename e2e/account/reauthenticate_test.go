package account

import (
	"testing"
	"time"
)

func (w *world) wantStale(p *person) {
	w.t.Helper()
	p.Call("POST", "api-keys", body{"name": "CI"}).WantProblem(403, "REAUTHENTICATION_REQUIRED")
}

func TestReauthenticatingMakesOnlyThisSessionFresh(t *testing.T) {
	w := start(t, "ACCESS_TTL=1h")
	ana, other := w.Register(anaEmail, "Acme Corp"), w.Login(anaEmail)
	w.Advance(16 * time.Minute)
	ana.Call("POST", "reauthenticate", body{"password": "Wrong-horse-2"}).WantProblem(400, "WRONG_PASSWORD")
	w.wantStale(ana)

	ana.Call("POST", "reauthenticate", body{"password": password}).Want(200)
	ana.Call("POST", "api-keys", body{"name": "CI"}).Want(201)
	w.wantStale(other)
	ana.Call("GET", "me/activity?type=session.reauthenticated", nil).WantFields("events.0.data.amr", `["pwd"]`)

	w.Advance(16 * time.Minute)
	w.wantStale(ana)
}

func TestReauthenticatingWithMFANeedsThePasswordAndAnUnusedCode(t *testing.T) {
	w := start(t, "ACCESS_TTL=1h")
	ana := w.Register(anaEmail, "Acme Corp")
	app := w.enableMFA(ana)
	w.Advance(16 * time.Minute)
	code := app.next()
	ana.Call("POST", "reauthenticate", body{"password": password}).WantProblem(422, "VALIDATION_ERROR")
	ana.Call("POST", "reauthenticate", body{"password": password, "code": app.wrong()}).WantProblem(400, "INVALID_MFA_CODE")
	ana.Call("POST", "reauthenticate", body{"password": "Wrong-horse-2", "code": code}).WantProblem(400, "WRONG_PASSWORD")
	w.wantStale(ana)

	ana.Call("POST", "reauthenticate", body{"password": password, "code": code}).Want(200)
	ana.Call("POST", "api-keys", body{"name": "CI"}).Want(201)
	ana.Call("GET", "me/activity?type=session.reauthenticated", nil).WantFields("events.0.data.amr", `["pwd","otp","mfa"]`)
	ana.Call("POST", "reauthenticate", body{"password": password, "code": code}).WantProblem(400, "INVALID_MFA_CODE")
	ana.Call("POST", "reauthenticate", body{"password": password, "code": app.recovery[0], "recovery": true}).Want(200)
}

func TestAStolenSessionCannotGuessThePasswordByReauthenticating(t *testing.T) {
	w := start(t, "RATE_LIMITS=on")
	ana := w.Register(anaEmail, "Acme Corp")
	for range 15 {
		ana.Call("POST", "reauthenticate", body{"password": "Wrong-horse-2"})
	}
	ana.Call("POST", "reauthenticate", body{"password": password}).Want(429)
}
