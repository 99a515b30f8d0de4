package oauth

import (
	"maps"
	"math/rand/v2"
	"net/url"
	"slices"
	"strings"
	"testing"

	"github.com/google/uuid"

	"github.com/gatebook/gatebook/internal/testing/apitest"
)

func TestABadClientOrRedirectURIGetsAPageAndNeverARedirect(t *testing.T) {
	w := start(t)
	a, gone := w.client(body{"first_party": true}), w.client(nil)
	ticket := gone.ticket(w.ana)
	w.operator("DELETE", gone.path, nil).Want(200)
	w.wantErrorPage(w.ana.Call("GET", "/oauth/authorize?ticket="+url.QueryEscape(ticket), nil), "a deleted client's ticket")
	for _, p := range []*person{w.ana, {Browser: w.Browser()}} {
		for _, id := range []string{"", "x", uuid.NewString(), gone.id, strings.ToUpper(a.id), "urn:uuid:" + a.id, w.resource(api + uuid.NewString()).id, w.serviceAccount(w.ana).id} {
			w.wantErrorPage(a.visit(p, "client_id", id), "the client "+id)
		}
		for _, uri := range []string{
			"", callback + "/", callback + "/../x", callback + "?x=1", callback + "#x", "http://app.example/callback", "https://app.example:8443/callback",
			"https://APP.example/callback", "https://app.example@other.example/callback", "https://app.example.other.example/callback", "javascript:alert(1)",
		} {
			w.wantErrorPage(a.visit(p, "redirect_uri", uri), uri)
			w.wantErrorPage(a.visit(p, "redirect_uri", uri, "response_type", "token", "prompt", "none"), uri)
		}
		for _, more := range []string{"&redirect_uri=https://other.example", "&client_id=x", "&x=%zz", "&x=%00"} {
			w.wantErrorPage(p.Call("GET", "/oauth/authorize?"+a.request().Encode()+more, nil), more)
		}
	}
}

func TestALoopbackRedirectMayHaveAnyPort(t *testing.T) {
	w := start(t)
	a := w.client(body{"public": true, "redirect_uris": []string{"http://localhost/callback"}})
	w.wantErrorPage(a.visit(w.ana, "redirect_uri", "http://localhost:49152/other"), "another path")
	a.redirect = "http://localhost:49152/callback"
	code := a.code(w.ana)
	w.refused(a.redeem(code, "redirect_uri", "http://localhost:49153/callback"), 400, "invalid_grant")
	a.redeem(code).Want(200)
	// Any program on the computer could play this client, so consent is not remembered.
	a.ticket(w.ana)
}

func TestOtherBadRequestsGetOAuthsErrors(t *testing.T) {
	w := start(t)
	a := w.client(body{"redirect_uris": []string{callback + "?tenant=7"}})
	for want, requests := range map[string][][]string{
		"invalid_request": {
			{"response_type", ""}, {"response_mode", "web_message"}, {"prompt", "none login"}, {"prompt", "sing"}, {"max_age", "-1"}, {"org_id", "acme"},
			{"code_challenge_method", "plain"}, {"code_challenge_method", ""}, {"code_challenge", "short"}, {"code_challenge", ""},
			{"id_token_hint", "x"}, {"nonce", strings.Repeat("n", 600)},
		},
		"unsupported_response_type": {{"response_type", "token"}, {"response_type", "code id_token"}},
		"request_not_supported":     {{"request", "e30.e30."}},
		"request_uri_not_supported": {{"request_uri", "urn:example:request"}},
		"invalid_target":            {{"resource", api}},
		"access_denied":             {{"org_id", uuid.NewString()}},
	} {
		for _, pairs := range requests {
			if got := a.answer(w.ana, pairs...); got.Get("error") != want || got.Get("state") != "the state" || got.Get("tenant") != "7" || got.Has("code") {
				t.Errorf("%v: got %v, want %s", pairs, got, want)
			}
		}
	}
	w.equal(w.client(body{"grant_types": []string{"device_code"}}).answer(w.ana).Get("error"), "unauthorized_client")

	for _, grantType := range []string{"password", "implicit", "urn:ietf:params:oauth:grant-type:jwt-bearer", "urn:ietf:params:oauth:grant-type:token-exchange"} {
		w.refused(a.post("token", "grant_type", grantType, "assertion", "x"), 400, "unsupported_grant_type")
	}
	w.refused(a.post("token"), 400, "invalid_request")
	w.refused(a.redeem(""), 400, "invalid_request")
	w.refused(a.post("introspect"), 400, "invalid_request")
	w.refused(a.post("revoke"), 400, "invalid_request")
	w.refused(a.ownToken(), 400, "unauthorized_client")
	w.refused(w.resource(api).ownToken(), 400, "unauthorized_client")
	w.refused(w.serviceAccount(w.ana).post("device_authorization"), 400, "unauthorized_client")
	w.refused(a.post("token", "client_secret", a.secret), 400, "invalid_request")
	w.refused(w.Call("POST", "/oauth/token", body{"grant_type": "refresh_token"}, basic(a.id, a.secret)), 400, "invalid_request")
	for _, endpoint := range []string{"token", "introspect", "revoke", "device_authorization"} {
		for _, secret := range []string{"", "wrong"} {
			w.refused(app{world: w, id: a.id, secret: secret}.post(endpoint, "token", "x"), 401, "invalid_client")
		}
		w.refused(w.Call("POST", "/oauth/"+endpoint+"?"+form("client_id", a.id, "client_secret", a.secret).Encode(), "", asForm), 401, "invalid_client")
		asked := w.Call("OPTIONS", "/oauth/"+endpoint, nil, apitest.Header("Origin", "https://spa.example"), apitest.Header("Access-Control-Request-Method", "POST")).Want(204)
		w.equal(asked.Header.Get("Access-Control-Allow-Origin")+asked.Header.Get("Access-Control-Allow-Credentials"), "*")
	}
}

func TestGarbageIsNeverAServerError(t *testing.T) {
	w := start(t, open)
	a, robot := w.client(body{"post_logout_redirect_uris": []string{callback}}), w.serviceAccount(w.ana)
	w.resource(api)
	k, ticket := a.signIn(w.ana), a.ticket(w.ana, "prompt", "consent")
	deviceCode, userCode := a.device()
	// Nothing here is a web address with a path, which as a client_id would be fetched.
	garbage := []string{
		"", " ", "\x00", "\xff\xfe", "ü\u202e", "\r\nX: y", "%", "-1", "99999999999999999999", "null", "[]", "a.b.c", "e30.e30.", "://", "'\"\\<>",
		strings.Repeat("x", 3000), strings.Repeat("a ", 1000), uuid.Nil.String(), w.ana.orgID, k.access, k.refresh, k.id, ticket,
	}
	names := strings.Fields("scope scope.0 scope.9999999.x resource prompt max_age org_id nonce login_hint ui_locales id_token_hint response_mode " +
		"ticket answer client_id client_assertion client_assertion_type token_type_hint grant_type GRANT_TYPE code_verifier")
	random := rand.New(rand.NewPCG(16, 1))
	pick := func(from []string) string { return from[random.IntN(len(from))] }
	judge := func(r *apitest.Response, sent any, ofApplication bool) {
		if r.Status >= 500 || ofApplication && r.Status >= 400 && r.Text("error") == "" {
			t.Errorf("%.300q: got %d %.300s", sent, r.Status, r.Body)
		}
	}
	for _, c := range []struct {
		by       app
		endpoint string
		valid    url.Values
	}{
		{a, "authorize", a.request("resource", api)},
		{a, "end_session", form("client_id", a.id, "post_logout_redirect_uri", callback, "state", "s")},
		{a, "token", form("grant_type", "authorization_code", "code", a.code(w.ana), "redirect_uri", callback, "code_verifier", verifier)},
		{a, "token", form("grant_type", "refresh_token", "refresh_token", k.refresh)},
		{a, "token", form("grant_type", deviceGrant, "device_code", deviceCode)},
		{robot, "token", form("grant_type", "client_credentials", "resource", api)},
		{a, "device_authorization", form("scope", "openid", "resource", api)},
		{a, "userinfo", form("access_token", k.access)}, {a, "introspect", form("token", k.access)}, {a, "revoke", form("token", "x")},
	} {
		for range 80 {
			sent := maps.Clone(c.valid)
			sent.Set(pick(slices.Sorted(maps.Keys(sent))), pick(garbage))
			if random.IntN(2) == 0 {
				sent = maps.Clone(c.valid)
			}
			sent.Set(pick(names), pick(garbage))
			switch c.endpoint {
			case "authorize":
				judge(w.ana.Call("POST", "/oauth/authorize", sent.Encode(), asForm), sent, false)
			case "end_session":
				judge(w.Call("GET", "/oauth/end_session?"+sent.Encode(), nil), sent, false)
			default:
				judge(w.Call("POST", "/oauth/"+c.endpoint, sent.Encode(), asForm, basic(c.by.id, c.by.secret)), sent, true)
			}
		}
	}
	for _, text := range garbage {
		judge(w.Call("POST", "/oauth/token", "grant_type=client_credentials", asForm, basic(text, text)), text, true)
		judge(w.Call("POST", "/oauth/register", text), text, true)
		for _, value := range []any{text, []string{text}, []string{"app:" + text}, 7, nil, body{}} {
			for _, name := range []string{"client_name", "redirect_uris", "post_logout_redirect_uris", "grant_types"} {
				sent := body{"redirect_uris": []string{callback}}
				sent[name] = value
				judge(w.Call("POST", "/oauth/register", sent), sent, true)
			}
		}
		for _, name := range []string{"ticket", "user_code", "org_id", "user_id", "allow"} {
			for _, sent := range []body{{"ticket": ticket, "allow": true}, {"user_code": userCode, "allow": true}} {
				sent[name] = text
				judge(w.ana.Call("POST", "/oauth/consent/preview", sent), sent, false)
				judge(w.ana.Call("POST", "/oauth/consent", sent), sent, false)
			}
		}
	}
}

func TestRegistrationsDevicesAndGuessesOfUserCodesAreLimited(t *testing.T) {
	w := start(t, open, "RATE_LIMITS=oauth-register=3,oauth-user-code=3,oauth-device=3")
	a, bo := w.client(nil), w.register("bo@bolt.example")
	var userCode string
	for range 3 {
		w.Call("POST", "/oauth/register", body{"redirect_uris": []string{callback}}).Want(201)
		w.ana.Call("POST", "/oauth/consent/preview", body{"user_code": "BBBB-BBBB"}).WantProblem(400, "INVALID_USER_CODE")
		_, userCode = a.device()
	}
	for _, r := range []*apitest.Response{w.Call("POST", "/oauth/register", body{"redirect_uris": []string{callback}}), a.post("device_authorization")} {
		w.refused(r, 429, "temporarily_unavailable")
		w.equal(r.Header.Get("Retry-After") != "", true)
	}
	// Another account on the same network has no guesses of its own.
	for _, p := range []*person{w.ana, bo} {
		p.answerDevice(userCode, true).WantProblem(429, "RATE_LIMITED")
	}
}
