package account

import (
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"testing"

	"github.com/gatebook/gatebook/internal/testing/apitest"
)

const accessCookie, refreshCookie = "gatebook_access_token", "gatebook_refresh_token"

var inCookies = apitest.Header("Token-Delivery", "cookie")

// travelling says where an answer's tokens are.
func travelling(r *response) string {
	var places []string
	for _, token := range []string{"access_token", "refresh_token"} {
		if r.Raw(token) != nil {
			places = append(places, token+" in body")
		}
		for _, cookie := range r.Cookies {
			if strings.HasSuffix(cookie.Name, token) {
				places = append(places, token+" in cookie")
			}
		}
	}
	return strings.Join(places, ", ")
}

const (
	split       = "access_token in body, refresh_token in cookie"
	bothInBody  = "access_token in body, refresh_token in body"
	bothCookies = "access_token in cookie, refresh_token in cookie"
)

func attributes(c *http.Cookie) string {
	bare := *c
	bare.Value, bare.MaxAge = "", 0
	return bare.String()
}

func (w *world) wantCookiesCleared(r *response) {
	w.t.Helper()
	for _, name := range []string{accessCookie, refreshCookie} {
		equal(w.t, "the cookie", w.cookie(r, name).Raw, name+"=; Path=/; Max-Age=0; HttpOnly; SameSite=Strict")
	}
}

func TestTheSignInFixesHowASessionsTokensTravel(t *testing.T) {
	w := start(t)
	byDefault := w.post("register", registration(anaEmail)).Want(201)
	equal(t, "the default", travelling(byDefault), split)
	cookie := w.cookie(byDefault, refreshCookie)
	equal(t, "the cookie", attributes(cookie), refreshCookie+"=; Path=/; HttpOnly; SameSite=Strict")
	equal(t, "its life in hours", (cookie.MaxAge+1800)/3600, 7*24)
	// A script on the page must not be able to ask for the cookie's token.
	equal(t, "a refresh of the default", travelling(w.post("refresh", nil, sending(cookie), inBody)), split)

	forBody := w.login(anaEmail, password, inBody)
	equal(t, "body", travelling(forBody), bothInBody)
	equal(t, "a refresh of body", travelling(w.refresh(forBody.Text("refresh_token"))), bothInBody)

	forCookies := w.login(anaEmail, password, inCookies)
	equal(t, "cookie", travelling(forCookies), bothCookies)
	equal(t, "a refresh of cookie", travelling(w.post("refresh", nil, sending(w.cookie(forCookies, refreshCookie)), inBody)), bothCookies)
	access := w.cookie(forCookies, accessCookie)
	equal(t, "the access cookie", fmt.Sprint(attributes(access), access.MaxAge), accessCookie+"=; Path=/; HttpOnly; SameSite=Strict3600")
	switched := w.post("org/switch", body{"org_id": forCookies.Text("org.id")}, sending(access), inBody).Want(200)
	equal(t, "a switch of cookie", travelling(switched), "access_token in cookie")

	w.unchanged(func() {
		wantBadFields(t, w.login(anaEmail, password, apitest.Header("Token-Delivery", "pigeon")), "Token-Delivery")
	})
}

func TestTheBearerTokenCountsBeforeTheAccessCookie(t *testing.T) {
	w := start(t)
	anas := sending(w.cookie(w.post("register", registration(anaEmail), inCookies), accessCookie))
	bo := w.Register(boEmail, "Berg AB")
	w.Call("GET", "me", nil, anas).Want(200).WantFields("email", anaEmail)
	bo.Call("GET", "me", nil, anas).Want(200).WantFields("email", boEmail)
	w.Call("GET", "me", nil, anas, apitest.Bearer("stale")).WantProblem(401, "AUTHENTICATION_FAILED")
}

func TestABrowserKeepsNoAccessCookieOfAnEarlierSession(t *testing.T) {
	w := start(t)
	anas := sending(w.cookie(w.post("register", registration(anaEmail), inCookies), accessCookie))
	equal(t, "the access cookie's life", w.cookie(w.post("register", registration(boEmail), anas).Want(201), accessCookie).MaxAge, -1)
	equal(t, "a sign-in that leaves the cookies alone", travelling(w.login(boEmail, password, anas, inBody)), bothInBody)
}

func TestWithMFATheFirstRequestChoosesTheDelivery(t *testing.T) {
	w := start(t)
	app := w.enableMFA(w.Register(anaEmail, "Acme Corp"))
	equal(t, "cookie", travelling(w.pass(w.challenge(w.login(anaEmail, password, inCookies)), app.next(), inBody)), bothCookies)
	equal(t, "the default", travelling(w.pass(w.challenge(w.login(anaEmail, password)), app.next(), inBody)), split)
	form := w.postForm("login", url.Values{"email": {anaEmail}, "password": {password}})
	equal(t, "a form", travelling(w.pass(w.challenge(form), app.next())), bothCookies)
}

func TestFormPostsWorkOnFiveRoutesAndDefaultToCookies(t *testing.T) {
	w := start(t)
	const tricky = "A1 &b=c+d%20é"
	ana := w.verified(anaEmail, "Acme Corp")
	w.postForm("forgot-password", url.Values{"email": {anaEmail}}).Want(200)
	w.postForm("reset-password", url.Values{"token": {w.MailedToken(anaEmail, "reset-password")}, "password": {tricky}}).Want(200)
	w.login(anaEmail, tricky).Want(200)

	credentials := url.Values{"username": {anaEmail}, "password": {tricky}, "org_id": {""}}
	equal(t, "a form with the header", travelling(w.postForm("login", credentials, inBody)), bothInBody)
	in := w.postForm("login", credentials).Want(200)
	equal(t, "a form", travelling(in), bothCookies)
	next := w.postForm("refresh", url.Values{"org_id": {ana.OrgID}}, sending(w.cookie(in, refreshCookie))).Want(200)
	w.wantCookiesCleared(w.postForm("logout", url.Values{"refresh_token": {w.cookie(next, refreshCookie).Value}}).Want(200))
	w.Call("GET", "me", nil, sending(w.cookie(next, accessCookie))).WantProblem(401, "AUTHENTICATION_FAILED")

	for _, route := range []string{"register", "signup", "google", "accept-invite", "mfa/authenticate", "email-verification"} {
		w.postForm(route, credentials).WantProblem(415, "UNSUPPORTED_MEDIA_TYPE")
	}
}

func TestCookiesFollowTheirSettings(t *testing.T) {
	w := start(t, "PUBLIC_URL=https://auth.example.com", "COOKIE_PREFIX=shop", "COOKIE_DOMAIN=example.com", "COOKIE_SAMESITE=lax")
	in := w.post("register", registration(anaEmail), inCookies)
	w.Call("GET", "me", nil, sending(w.cookie(in, "shop_access_token"))).Want(200)
	next := w.post("refresh", nil, sending(w.cookie(in, "shop_refresh_token"))).Want(200)
	out := w.post("logout", nil, sending(w.cookie(next, "shop_refresh_token"))).Want(200)
	for _, name := range []string{"shop_access_token", "shop_refresh_token"} {
		for _, r := range []*response{in, next, out} {
			equal(t, "the cookie", attributes(w.cookie(r, name)), name+"=; Path=/; Domain=example.com; HttpOnly; Secure; SameSite=Lax")
		}
		equal(t, "its age after logout", w.cookie(out, name).MaxAge, -1)
	}
}
