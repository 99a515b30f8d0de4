package account

import (
	"testing"
	"time"

	"github.com/gatebook/gatebook/internal/testing/apitest"
)

func TestTwoRefreshesAtOnceBothGetCookiesThatWork(t *testing.T) {
	w := start(t)
	nodes := []*world{w, w.peer()}
	first := w.cookie(w.post("register", registration(anaEmail)), refreshCookie)
	for _, r := range atOnce(2, func(i int) *response { return nodes[i].post("refresh", nil, sending(first)) }) {
		next := w.cookie(r.Want(200), refreshCookie)
		if next.Value == first.Value {
			t.Fatal("the refresh token was not replaced")
		}
		w.wantSignedIn(w.SignedIn(w.post("refresh", nil, sending(next))))
	}
}

func TestAReplacedTokenWithinTheGracePeriodGetsTheCurrentOne(t *testing.T) {
	w := start(t, "REFRESH_GRACE=10m")
	ana := w.Register(anaEmail, "Acme Corp")
	current := w.refresh(w.refresh(ana.RefreshToken).Text("refresh_token")).Want(200).Text("refresh_token")
	w.Advance(5 * time.Minute)
	w.refresh(ana.RefreshToken).Want(200).WantFields("refresh_token", current)
	w.refresh(current).Want(200)
}

func TestAReplacedTokenAfterTheGracePeriodEndsOnlyItsSession(t *testing.T) {
	w := start(t)
	first, second := w.Register(anaEmail, "Acme Corp"), w.Login(anaEmail)
	current := w.SignedIn(w.refresh(first.RefreshToken))
	w.Advance(61 * time.Second)
	w.refresh(first.RefreshToken).WantProblem(401, "AUTHENTICATION_FAILED")
	w.wantSignedOut(current, first)
	w.wantSignedIn(second, w.SignedIn(w.refresh(second.RefreshToken)))
}

func TestWithoutAGracePeriodAReplacedTokenIsDeadAtOnce(t *testing.T) {
	w := start(t, "REFRESH_GRACE=0s")
	ana := w.Register(anaEmail, "Acme Corp")
	current := w.SignedIn(w.refresh(ana.RefreshToken))
	w.refresh(ana.RefreshToken).WantProblem(401, "AUTHENTICATION_FAILED")
	w.wantSignedOut(current)
}

func TestWithoutRotationTheFirstRefreshTokenKeepsWorking(t *testing.T) {
	w := start(t, "REFRESH_ROTATION=off")
	ana := w.Register(anaEmail, "Acme Corp")
	for range 3 {
		w.wantSignedIn(w.SignedIn(w.refresh(ana.RefreshToken)))
		w.Advance(10 * time.Minute)
	}
	ana.Call("POST", "logout", nil).Want(200)
	w.wantSignedOut(ana)
}

func TestLoggingOutStopsEveryTokenOfThatSessionAlone(t *testing.T) {
	w := start(t)
	ana, other := w.Register(anaEmail, "Acme Corp"), w.Login(anaEmail)
	later := w.SignedIn(w.refresh(ana.RefreshToken))
	out := ana.Call("POST", "logout", nil).Want(200).WantFields("message", "Successfully logged out.")
	w.wantSignedOut(ana, later)
	w.wantSignedIn(other)
	w.wantCookiesCleared(out)
	w.wantCookiesCleared(later.Call("POST", "logout", nil).WantProblem(401, "AUTHENTICATION_FAILED"))
	w.wantCookiesCleared(w.post("logout", nil).WantProblem(401, "AUTHENTICATION_FAILED"))

	w.Advance(2 * time.Hour)
	other.Call("POST", "logout", body{"refresh_token": other.RefreshToken}).Want(200)
	w.wantSignedOut(other)
}

func TestLoggingOutWorksWhateverBecameOfTheMembership(t *testing.T) {
	w := start(t)
	ana, bo := w.Register(anaEmail, "Acme Corp"), w.Register(boEmail, "Berg AB")
	removed := ana.Add(boEmail, "member")
	ana.Call("DELETE", "members/"+bo.ID, nil).Want(200)
	removed.Call("POST", "logout", nil).Want(200)
	w.post("refresh", body{"refresh_token": removed.RefreshToken, "org_id": bo.OrgID}).WantProblem(401, "AUTHENTICATION_FAILED")

	w.setActive("orgs/"+ana.OrgID, false)
	w.post("logout", body{"refresh_token": ana.RefreshToken}).Want(200)
	w.setActive("orgs/"+ana.OrgID, true)
	w.wantSignedOut(ana)
}

func TestSessionsAreListedAndEnded(t *testing.T) {
	w := start(t)
	ana, bo := w.Register(anaEmail, "Acme Corp"), w.Register(boEmail, "Berg AB")
	tablet := w.Login(anaEmail)
	phone := w.SignedIn(w.login(anaEmail, password, inBody, apitest.Header("User-Agent", "Phone/1.0")))
	w.Advance(10 * time.Minute)
	phone = w.SignedIn(w.refresh(phone.RefreshToken))

	list := ana.Call("GET", "sessions", nil).Want(200).WantFields("total", "3",
		"sessions.0.user_agent", "Phone/1.0", "sessions.0.ip", "127.0.0.1", "sessions.0.current", "false", "sessions.2.current", "true")
	equal(t, "a session", keysOf(t, list.Raw("sessions.0")), "created_at current id ip last_used_at user_agent")
	if idle := timeAt(t, list, "sessions.0.last_used_at").Sub(timeAt(t, list, "sessions.0.created_at")); idle < 10*time.Minute {
		t.Errorf("last_used_at is %s after the start, and so not the last refresh", idle)
	}
	ana.Call("GET", "sessions?page[offset]=2&page[limit]=1", nil).WantFields("total", "3", "sessions.0.current", "true", "sessions.1", "")

	path := "sessions/" + list.Text("sessions.0.id")
	bo.Call("DELETE", path, nil).WantProblem(404, "SESSION_NOT_FOUND")
	ana.Call("DELETE", "sessions/"+unknownID, nil).WantProblem(404, "SESSION_NOT_FOUND")
	ana.Call("DELETE", path, nil).Want(200)
	ana.Call("DELETE", path, nil).WantProblem(404, "SESSION_NOT_FOUND")
	w.wantSignedOut(phone)
	w.wantSignedIn(tablet)

	ana.Call("DELETE", "sessions", nil).Want(200)
	w.wantSignedOut(tablet)
	w.wantSignedIn(ana, bo)
	ana.Call("GET", "sessions", nil).WantFields("total", "1")

	// The session that was spared once is not spared again.
	w.Login(anaEmail).Call("DELETE", "sessions", nil).Want(200)
	w.wantSignedOut(ana)
}
