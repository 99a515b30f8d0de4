package oauth

import (
	"strings"
	"sync"
	"testing"
	"time"

	"golang.org/x/oauth2"

	"github.com/gatebook/gatebook/internal/testing/apitest"
)

func TestACodeIsBoundToItsClientItsRedirectAndItsVerifier(t *testing.T) {
	w := start(t)
	a, public := w.client(nil), w.client(body{"public": true})
	code := a.code(w.ana)
	for _, r := range []*apitest.Response{
		public.redeem(code), a.redeem(code, "redirect_uri", callback+"/"), a.redeem(code, "code_verifier", ""), a.redeem(code, "code_verifier", verifier+"x"),
		a.redeem(code, "code_verifier", oauth2.S256ChallengeFromVerifier(verifier)), a.redeem(code + "A"),
	} {
		w.refused(r, 400, "invalid_grant")
	}
	w.refused(a.redeem(code, "resource", api), 400, "invalid_target")
	// OAuth 2.1 has no redirect_uri here, since PKCE does its work.
	a.redeem(code, "redirect_uri", "").Want(200)

	withoutPKCE := []string{"code_challenge", "", "code_challenge_method", ""}
	w.equal(public.answer(w.ana, withoutPKCE...).Get("error"), "invalid_request")
	code = a.code(w.ana, withoutPKCE...)
	w.refused(a.redeem(code), 400, "invalid_grant")
	w.refused(a.redeem(code, "code_verifier", "", "redirect_uri", ""), 400, "invalid_grant")
	a.redeem(code, "code_verifier", "").Want(200)
	w.refused(public.redeem(public.code(w.ana, "code_challenge", oauth2.S256ChallengeFromVerifier("short")), "code_verifier", "short"), 400, "invalid_grant")

	for _, wait := range []time.Duration{0, 30 * time.Second, 10 * time.Minute} {
		code = a.code(w.ana)
		k := a.got(a.redeem(code))
		w.Advance(wait)
		w.refused(a.redeem(code, "code_verifier", verifier+"x"), 400, "invalid_grant")
		k.wantLive(true, "after someone who only saw the code")
		w.refused(a.redeem(code), 400, "invalid_grant")
		k.wantLive(false, "after a second use")
	}
	code = a.code(w.ana)
	w.Advance(time.Minute)
	w.refused(a.redeem(code), 400, "invalid_grant")
}

func TestCodesWorkOnceAcrossNodes(t *testing.T) {
	w := start(t)
	a := w.client(nil)
	nodes := []app{a, a.at(w.Peer())}
	race := func(send func(app) *apitest.Response) (winner *apitest.Response) {
		t.Helper()
		var racing sync.WaitGroup
		answers, won := make([]*apitest.Response, 6), 0
		for i := range answers {
			racing.Go(func() { answers[i] = send(nodes[i%2]) })
		}
		racing.Wait()
		for _, r := range answers {
			if r.Status == 200 {
				winner, won = r, won+1
			} else {
				r.Want(400)
			}
		}
		if won != 1 {
			t.Fatalf("%d requests won", won)
		}
		return winner
	}
	for range 8 {
		code := a.code(w.ana)
		k := a.got(race(func(a app) *apitest.Response { return a.redeem(code) }))
		k.wantLive(false, "after a race for its code")

		deviceCode, userCode := a.device()
		race(func(a app) *apitest.Response {
			return (&person{Browser: &apitest.Browser{Node: a.Node, Cookies: w.ana.Cookies}}).answerDevice(userCode, true)
		})
		k = a.got(race(func(a app) *apitest.Response { return a.poll(deviceCode) }))
		k.wantLive(true, "after a race for its device code")

		// Whichever answer is accepted is the one that the device gets.
		deviceCode, userCode = a.device()
		won := race(func(at app) *apitest.Response {
			allow := at.Node == w.Node
			r := (&person{Browser: &apitest.Browser{Node: at.Node, Cookies: w.ana.Cookies}}).answerDevice(userCode, allow)
			if !allow {
				r.Header.Set("Denied", "true")
			}
			return r
		})
		w.equal(a.poll(deviceCode).Text("error") == "access_denied", won.Header.Get("Denied") != "")
	}
}

func TestADeviceWaitsForAPersonsAnswer(t *testing.T) {
	w := start(t)
	a := w.client(body{"public": true, "first_party": true})
	r := a.post("device_authorization", "scope", offline).Want(200).WantFields("verification_uri", site+"/device", "interval", "5", "expires_in", "600")
	deviceCode, userCode := r.Text("device_code"), r.Text("user_code")
	w.equal(queryOf(r.Text("verification_uri_complete")).Get("user_code"), userCode)
	for _, gap := range []int{0, 5300, 4600, 5000} {
		w.Advance(time.Duration(gap) * time.Millisecond)
		w.refused(a.poll(deviceCode), 400, "authorization_pending")
	}
	w.refused(a.poll(deviceCode), 400, "slow_down")
	w.Advance(5 * time.Second)
	w.refused(a.poll(deviceCode), 400, "authorization_pending")

	(&person{Browser: w.Browser()}).answerDevice(userCode, true).Want(401)
	typed := strings.ToLower(strings.ReplaceAll(userCode, "-", " "))
	w.ana.Call("POST", "/oauth/consent/preview", body{"user_code": typed}).Want(200).WantFields("needs_consent", "true", "client.name", "Wiki")
	w.ana.answerDevice(typed, true).Want(200)
	w.refused(w.client(nil).poll(deviceCode), 400, "invalid_grant")
	k := a.got(a.poll(deviceCode))
	w.equal(k.claims()["sub"], w.ana.id)
	w.equal(k.scope, offline)
	w.refused(a.poll(deviceCode), 400, "invalid_grant")

	deviceCode, userCode = a.device()
	w.ana.answerDevice(userCode, false).Want(200)
	w.ana.answerDevice(userCode, true).WantProblem(400, "INVALID_USER_CODE")
	w.refused(a.poll(deviceCode), 400, "access_denied")

	deviceCode, userCode = a.device()
	w.Advance(11 * time.Minute)
	w.ana.answerDevice(userCode, true).WantProblem(400, "INVALID_USER_CODE")
	w.refused(a.poll(deviceCode), 400, "expired_token")
	w.refused(w.client(body{"grant_types": nil}).post("device_authorization"), 400, "unauthorized_client")
	w.Advance(30 * 24 * time.Hour)
	w.check(w.Tidy(t.Context()))
	w.equal(w.count("device_requests"), 0)
}

func TestARefreshTokenIsReplacedAndItsReturnEndsTheGrant(t *testing.T) {
	w := start(t)
	a := w.client(nil)
	first := a.signIn(w.ana)
	w.refused(w.client(nil).renew(first.refresh), 400, "invalid_grant")
	second := a.got(a.renew(first.refresh))
	w.equal(second.refresh != first.refresh, true)
	w.equal(a.got(a.renew(first.refresh)).refresh, second.refresh)
	a.introspect(first.refresh).WantFields("active", "false")
	a.introspect(second.refresh).WantFields("active", "true")
	w.Advance(61 * time.Second)
	w.refused(a.renew(first.refresh), 400, "invalid_grant")
	second.wantLive(false, "after a replaced token came back")
	w.ana.Call("GET", "me", nil).Want(200)

	unrotated := w.Peer("REFRESH_ROTATION=off")
	for c, status := range map[app]int{a.at(unrotated): 200, w.client(body{"public": true}).at(unrotated): 400} {
		k := c.signIn(w.ana)
		c.renew(k.refresh).Want(200)
		w.Advance(61 * time.Second)
		c.renew(k.refresh).Want(status)
	}

	once := w.client(body{"grant_types": []string{"authorization_code"}}).signIn(w.ana, "scope", offline)
	w.equal(once.refresh+once.scope, "openid")

	k := a.signIn(w.ana, "scope", offline)
	w.Advance(time.Hour)
	w.refused(w.userinfo(k.access), 401, "invalid_token")
	k = a.got(a.renew(k.refresh))
	w.Advance(8 * 24 * time.Hour)
	w.refused(a.renew(k.refresh), 400, "invalid_grant")
}
