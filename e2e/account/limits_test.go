package account

import (
	"fmt"
	"strconv"
	"testing"
	"time"

	"github.com/gatebook/gatebook/internal/testing/apitest"
)

func forwardedFor(addresses string) apitest.Option {
	return apitest.Header("X-Forwarded-For", addresses)
}

// wantLimit sends requests until one is limited, which must be the one after the limit.
func wantLimit(t *testing.T, limit int, request func(i int) *response) {
	t.Helper()
	for i := range limit {
		if r := request(i); r.Status == 429 {
			t.Fatalf("request %d of %d was limited", i+1, limit)
		}
	}
	r := request(limit).WantProblem(429, "RATE_LIMITED")
	if seconds, err := strconv.Atoi(r.Header.Get("Retry-After")); err != nil || seconds < 1 {
		t.Fatalf("Retry-After is %q", r.Header.Get("Retry-After"))
	}
}

func TestEachPublicRouteHasItsOwnLimitAcrossNodes(t *testing.T) {
	w := start(t, "RATE_LIMITS=on")
	nodes := []*world{w, w.peer()}
	for route, limit := range map[string]int{
		"register": 10, "signup": 10, "login": 10, "google": 10, "accept-invite": 10, "mfa/authenticate": 10, "invitations/preview": 10,
		"forgot-password": 5, "reset-password": 5, "email-verification": 5, "refresh": 20,
	} {
		wantLimit(t, limit, func(i int) *response { return nodes[i%2].post(route, nil) })
		w.post(route+"/", nil).WantProblem(429, "RATE_LIMITED")
	}
	w.Advance(time.Minute)
	w.Register(anaEmail, "Acme Corp")
}

func TestForwardedForCountsOnlyFromATrustedProxy(t *testing.T) {
	w := start(t, "RATE_LIMITS=login=3")
	wantLimit(t, 3, func(i int) *response { return w.post("login", nil, forwardedFor(fmt.Sprintf("1.2.3.%d", 4+i))) })

	proxied := w.peer("TRUSTED_PROXIES=127.0.0.1/32")
	for _, client := range []string{"10.0.0.%d, 203.0.113.1", "10.0.0.%d, 203.0.113.2", "2001:db8:0:1::%d", "2001:db8:0:2::%d"} {
		wantLimit(t, 3, func(i int) *response { return proxied.post("login", nil, forwardedFor(fmt.Sprintf(client, i+1))) })
	}
}

func TestRefreshingIsLimitedPerSessionAndInvitingPerUser(t *testing.T) {
	w := start(t, "RATE_LIMITS=on", "PLANS=trial=0")
	nodes := []*world{w, w.peer()}
	ana, second, bo := w.Register(anaEmail, "Acme Corp"), w.Login(anaEmail), w.Register(boEmail, "Berg AB")
	token := ana.RefreshToken
	wantLimit(t, 20, func(i int) *response {
		r := nodes[i%2].refresh(token)
		if r.Status != 429 {
			token = r.Want(200).Text("refresh_token")
		}
		return r
	})
	wantLimit(t, 20, func(int) *response { return w.refresh("invalid") })
	w.refresh(second.RefreshToken).Want(200)

	sessions, routes := []*person{ana, second}, []string{"invite", "invitations"}
	wantLimit(t, 20, func(i int) *response {
		return sessions[i%2].Call("POST", routes[i%2], body{"email": fmt.Sprintf("p%d@example.com", i), "name": "P"})
	})
	bo.Call("POST", "invitations", body{"email": cyEmail}).Want(201)
	w.Advance(2 * time.Minute)
	w.refresh(token).Want(200)
}

func TestWrongPasswordsAreThrottledForAnyAddressWithoutLockingTheOwnerOut(t *testing.T) {
	w := start(t, "RATE_LIMITS=login=1000", "TRUSTED_PROXIES=127.0.0.1/32")
	nodes := []*world{w, w.peer()}
	home, travelling := forwardedFor("198.51.100.1"), forwardedFor("198.51.100.2")
	w.Register(anaEmail, "Acme Corp")
	w.login(anaEmail, password, home).Want(200)
	guessFrom := func(network, email string) {
		wantLimit(t, 10, func(i int) *response { return nodes[i%2].login(email, "Guess-1", forwardedFor(network)) })
	}
	guessFrom("203.0.113.1", anaEmail)
	guessFrom("203.0.113.1", "nobody@example.com")
	wantAlike(t, w.login(anaEmail, password, forwardedFor("203.0.113.1")), w.login("nobody@example.com", password, forwardedFor("203.0.113.1")))

	guessFrom("203.0.113.2", anaEmail)
	guessFrom("203.0.113.3", anaEmail)
	w.login(anaEmail, password, travelling).WantProblem(429, "RATE_LIMITED")
	w.login(anaEmail, password, home).Want(200)
	w.reset(w.resetToken(anaEmail)).Want(200)
	w.login(anaEmail, newPassword, travelling).Want(200)

	w.Advance(15 * time.Minute)
	w.login("nobody@example.com", password, forwardedFor("203.0.113.1")).WantProblem(401, "INVALID_CREDENTIALS")
}

func TestEveryRouteThatChecksAPasswordSharesTheThrottle(t *testing.T) {
	w := start(t, "RATE_LIMITS=on")
	ana := w.Register(anaEmail, "Acme Corp")
	_, link := w.invite(w.Register(boEmail, "Berg AB"), anaEmail, "member")
	guesses := []func() *response{
		func() *response { return w.login(anaEmail, "Guess-1") },
		func() *response { return w.post("accept-invite", body{"token": link, "password": "Guess-1"}) },
		func() *response {
			return ana.Call("POST", "change-password", body{"old_password": "Guess-1", "new_password": newPassword})
		},
	}
	wantLimit(t, 10, func(i int) *response { return guesses[i%3]() })
	for _, guess := range guesses {
		guess().WantProblem(429, "RATE_LIMITED")
	}
}

func TestWrongCodesAreThrottledAcrossChallengesRoutesAndNodes(t *testing.T) {
	w := start(t, "RATE_LIMITS=mfa-authenticate=1000")
	nodes, ana := []*world{w, w.peer()}, w.Register(anaEmail, "Acme Corp")
	app := w.enableMFA(ana)
	var challenge string
	wantLimit(t, 10, func(i int) *response {
		if i%3 == 0 {
			challenge = w.challenge(w.login(anaEmail, password))
			return ana.Call("POST", "mfa/disable", body{"code": app.wrong()})
		}
		return nodes[i%2].pass(challenge, app.wrong())
	})
	w.pass(challenge, app.next()).WantProblem(429, "RATE_LIMITED")
	w.passWithRecovery(challenge, app.recovery[0]).WantProblem(429, "RATE_LIMITED")
	w.Advance(15 * time.Minute)
	w.pass(w.challenge(w.login(anaEmail, password)), app.next()).Want(200)
}

func TestPastFiveMailsAnHourTheUsualAnswerSendsNothing(t *testing.T) {
	w := start(t, "RATE_LIMITS=forgot-password=100,email-verification=100,change-email=100")
	nodes := []*world{w, w.peer()}
	ana := w.verified(anaEmail, "Acme Corp")
	flood := func(route, email, kind string) {
		t.Helper()
		answers := atOnce(8, func(i int) *response {
			return nodes[i%2].post(route, body{"email": email}, apitest.Bearer(ana.AccessToken))
		})
		for _, r := range answers {
			wantAlike(t, r.Want(200), answers[0])
		}
		equal(t, "the number of "+kind+" mails", w.mailsOwed(email, kind), 5)
	}
	flood("forgot-password", anaEmail, "reset_password")
	flood("email-verification", anaEmail, "account_exists")
	flood("email-verification", boEmail, "signup")
	flood("change-email", cyEmail, "change_email")
	w.signup(w.MailedToken(boEmail, "signup")).Want(201)
	w.reset(w.MailedToken(anaEmail, "reset-password")).Want(200)

	w.Advance(time.Hour)
	w.post("forgot-password", body{"email": anaEmail}).Want(200)
	equal(t, "the number of mails an hour later", w.mailsOwed(anaEmail, "reset_password"), 6)
}
