package tenants

import (
	"fmt"
	"net/http"
	"testing"
	"time"

	"github.com/gatebook/gatebook/internal/testing/apitest"
)

func from(ip string) apitest.Option { return apitest.Header("X-Forwarded-For", ip) }

// browserOf sends the cookies of an answer that outlast a logout.
func browserOf(signedIn *apitest.Response) apitest.Option {
	return func(r *http.Request) {
		for _, cookie := range signedIn.Cookies {
			if cookie.Name == "gatebook_browser" {
				r.AddCookie(cookie)
			}
		}
	}
}

type besieged struct {
	*apitest.Node
	t *testing.T
}

func startBesieged(t *testing.T) besieged {
	return besieged{apitest.Start(t, everyLimitAt(1000), "TRUSTED_PROXIES=127.0.0.1/32"), t}
}

func (n besieged) register(email string, options ...apitest.Option) *apitest.Response {
	return n.Call("POST", "register", JSON{"email": email, "password": apitest.Password, "name": "Ana", "org_name": "Acme"}, options...).Want(201)
}

func (n besieged) login(options ...apitest.Option) *apitest.Response {
	return n.Call("POST", "login", JSON{"email": anaEmail, "password": apitest.Password}, options...)
}

func (n besieged) guessFromThreeNetworks() {
	for i := range 30 {
		n.Call("POST", "login", JSON{"email": anaEmail, "password": "Guess-1"}, from(fmt.Sprint("203.0.113.", i%3))).Want(401)
	}
}

// mailed reports whether asking for a link sent one.
func (n besieged) mailed(route string, options ...apitest.Option) bool {
	const owed = `SELECT count(*) FROM mail_deliveries`
	before := count(n.t, n.Node, owed)
	n.Call("POST", route, JSON{"email": anaEmail}, options...).Want(200)
	return count(n.t, n.Node, owed) > before
}

func TestAStrangerCannotLockTheOwnerOutOfWhereTheyHaveSignedIn(t *testing.T) {
	t.Parallel()
	n := startBesieged(t)
	home, office, hotel := from("198.51.100.1"), from("198.51.100.2"), from("198.51.100.3")
	registered := n.register(anaEmail, home)
	n.mailed("magic-link", office)
	n.Call("POST", "magic-link/verify", JSON{"token": n.MailedToken(anaEmail, "magic-link")}, office, apitest.Bearer(registered.Text("access_token"))).Want(200)
	// Somebody else then uses the same browser.
	browser, strangersBrowser := browserOf(n.register(boEmail, browserOf(registered))), browserOf(n.register(cyEmail))
	// This is what a crash of Postgres does to an unlogged table.
	_, err := n.Pool.Exec(t.Context(), `TRUNCATE counters`)
	must(t, err)

	n.guessFromThreeNetworks()
	n.login(hotel).WantProblem(429, "RATE_LIMITED")
	n.login(hotel, strangersBrowser).WantProblem(429, "RATE_LIMITED")
	n.login(hotel, apitest.Header("Cookie", "gatebook_browser=made-up")).WantProblem(429, "RATE_LIMITED")
	for _, route := range []string{"forgot-password", "magic-link"} {
		for range 5 {
			n.mailed(route, from("203.0.113.1"))
		}
		if n.mailed(route, from("203.0.113.2"), strangersBrowser) {
			t.Errorf("%s: a stranger got a sixth mail sent", route)
		}
		if !n.mailed(route, home) || !n.mailed(route, from("203.0.113.1"), browser) {
			t.Errorf("%s: the owner got no link", route)
		}
	}
	n.login(home).Want(200)
	n.login(office).Want(200)
	n.login(from("203.0.113.1"), browser).Want(200)
}

func TestPastTheHourlyCapALinkIsSentOnceTheEarlierOnesHaveExpired(t *testing.T) {
	t.Parallel()
	n := startBesieged(t)
	n.register(anaEmail, from("198.51.100.1"))
	for range 5 {
		n.mailed("magic-link", from("203.0.113.1"))
	}
	n.Advance(16 * time.Minute)
	if hotel := from("198.51.100.3"); !n.mailed("magic-link", hotel) || n.mailed("magic-link", hotel) {
		t.Error("want exactly one more link")
	}
}

func TestAKnownBrowserHasTenGuessesAndIsForgottenWithThePassword(t *testing.T) {
	t.Parallel()
	n := startBesieged(t)
	squatter := browserOf(n.register(anaEmail))
	for i := range 10 {
		n.Call("POST", "login", JSON{"email": anaEmail, "password": "Guess-1"}, squatter, from(fmt.Sprint("192.0.2.", i))).Want(401)
	}
	n.login(squatter, from("192.0.2.99")).WantProblem(429, "RATE_LIMITED")

	n.mailed("forgot-password")
	n.Call("POST", "reset-password", JSON{"token": n.MailedToken(anaEmail, "reset-password"), "password": apitest.Password}, from("198.51.100.1")).Want(200)
	n.guessFromThreeNetworks()
	n.login(squatter, from("192.0.2.99")).WantProblem(429, "RATE_LIMITED")
	n.login(from("198.51.100.1")).Want(200)
}
