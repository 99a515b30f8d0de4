package oauth

// These tests follow the public descriptions of the OpenID Foundation's Basic OP and Config OP plans. They are not its suite.

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/coreos/go-oidc/v3/oidc"
	"github.com/go-jose/go-jose/v4"
	"golang.org/x/oauth2"

	"github.com/gatebook/gatebook/internal/testing/apitest"
)

func TestDiscoveryDescribesWhatIsServed(t *testing.T) {
	w := start(t)
	found := w.Call("GET", "/.well-known/openid-configuration", nil, apitest.Header("Origin", "https://spa.example")).Want(200).WantFields(
		"issuer", site, "response_types_supported", `["code"]`, "subject_types_supported", `["public"]`,
		"id_token_signing_alg_values_supported", `["RS256"]`, "code_challenge_methods_supported", `["S256"]`, "scopes_supported.0", "openid",
		"request_uri_parameter_supported", "false", "authorization_response_iss_parameter_supported", "true", "registration_endpoint", "",
		"grant_types_supported", `["authorization_code","refresh_token","`+deviceGrant+`","client_credentials"]`, "backchannel_logout_supported", "true")
	w.equal(found.Header.Get("Access-Control-Allow-Origin"), "*")
	w.equal(strings.HasPrefix(found.Header.Get("Content-Type"), "application/json"), true)
	w.equal(string(w.Call("GET", "/.well-known/oauth-authorization-server", nil).Body), string(found.Body))
	for name, method := range map[string]string{
		"authorization_endpoint": "GET", "end_session_endpoint": "GET", "userinfo_endpoint": "GET", "jwks_uri": "GET",
		"token_endpoint": "POST", "introspection_endpoint": "POST", "revocation_endpoint": "POST", "device_authorization_endpoint": "POST",
	} {
		address := found.Text(name)
		if r := w.Browser().Call(method, address, nil); !strings.HasPrefix(address, site+"/oauth/") || r.Status > 401 {
			t.Errorf("%s is %q, which answers %d", name, address, r.Status)
		}
	}
	w.Call("POST", "/oauth/register", body{"redirect_uris": []string{callback}}).Want(404)

	for path, want := range map[string]string{"/oauth/keys": "[RS256 RS256 ES256 ES256]", "/.well-known/jwks.json": "[ES256 ES256]"} {
		var (
			set              jose.JSONWebKeySet
			algorithms, kids []string
		)
		w.Call("GET", path, nil).Want(200).Decode(&set)
		for _, key := range set.Keys {
			if !key.Valid() || !key.IsPublic() || key.KeyID == "" || slices.Contains(kids, key.KeyID) {
				t.Errorf("%s has the key %q", path, key.KeyID)
			}
			algorithms, kids = append(algorithms, key.Algorithm), append(kids, key.KeyID)
		}
		w.equal(fmt.Sprint(algorithms), want)
	}
}

func TestAnIssuerWithAPathIsFoundInBothPlaces(t *testing.T) {
	w := start(t, "PUBLIC_URL="+site+"/auth")
	for _, path := range []string{"/.well-known/oauth-authorization-server/auth", "/.well-known/openid-configuration/auth", "/.well-known/openid-configuration"} {
		w.Call("GET", path, nil).Want(200).WantFields("issuer", site+"/auth", "token_endpoint", site+"/auth/oauth/token")
	}
	w.Call("GET", "/.well-known/oauth-authorization-server/other", nil).Want(404)
	a := w.client(body{"first_party": true})
	w.equal(a.signIn(w.ana).claims()["iss"], site+"/auth")
	w.sentTo(a.visit(&person{Browser: w.Browser()}), site+"/auth/login")
}

func TestALibrarySignsInWithAnIssuerAndAClientID(t *testing.T) {
	w := start(t)
	a, ctx := w.client(nil), w.context()
	provider := must(oidc.NewProvider(ctx, site))
	for _, style := range []oauth2.AuthStyle{oauth2.AuthStyleInHeader, oauth2.AuthStyleInParams} {
		config := oauth2.Config{ClientID: a.id, ClientSecret: a.secret, Endpoint: provider.Endpoint(), RedirectURL: callback, Scopes: []string{"openid"}}
		config.Endpoint.AuthStyle = style
		state := strings.Repeat("a+b &ü=", 30)
		answer := a.finish(w.ana, w.ana.Call("GET", config.AuthCodeURL(state, oidc.Nonce("the nonce")), nil))
		w.equal(answer.Get("state"), state)
		token := must(config.Exchange(ctx, answer.Get("code")))
		id := must(a.checker().Verify(ctx, fmt.Sprint(token.Extra("id_token"))))
		w.equal(id.Nonce+id.Subject+token.TokenType, "the nonce"+w.ana.id+"Bearer")
		w.equal(must(provider.UserInfo(ctx, oauth2.StaticTokenSource(token))).Subject, w.ana.id)
	}

	r := a.redeem(a.code(w.ana))
	k := a.got(r)
	w.equal(r.Header.Get("Cache-Control")+" "+r.Text("expires_in"), "no-store 3600")
	w.equal(part(k.id, 0).Text("alg"), "RS256")
	first := k.claims()
	w.equal(first["nonce"], nil)
	w.Advance(2 * time.Second)
	k.wantLive(true, "at first")
	for name, value := range k.claims() {
		if changes := slices.Contains([]string{"iat", "exp", "jti", "at_hash"}, name); changes == (fmt.Sprint(value) == fmt.Sprint(first[name])) {
			t.Errorf("a refresh makes %s %v of %v", name, value, first[name])
		}
	}

	w.Call("POST", "/oauth/userinfo", nil, apitest.Bearer(k.access)).Want(200).WantFields("sub", w.ana.id)
	inForm := form("access_token", k.access).Encode()
	w.Call("POST", "/oauth/userinfo", inForm, asForm).Want(200).WantFields("sub", w.ana.id)
	w.refused(w.Call("POST", "/oauth/userinfo", inForm, asForm, apitest.Bearer(k.access)), 400, "invalid_request")
	w.equal(w.Call("GET", "/oauth/userinfo?"+inForm, nil).Want(401).Header.Get("WWW-Authenticate"), "Bearer")
	w.equal(w.userinfo("x").Want(401).Header.Get("WWW-Authenticate"), `Bearer error="invalid_token"`)

	posted := w.ana.Call("POST", "/oauth/authorize", a.request().Encode(), asForm, apitest.Header("Origin", "https://app.example")).Want(303)
	a.redeem(a.finish(w.ana, posted).Get("code")).Want(200)
	for name, value := range map[string]string{
		"display": "popup", "extra": "unknown", "login_hint": "someone@example.com", "ui_locales": "se", "claims_locales": "se", "acr_values": "1 2",
		"claims": `{"userinfo":{"name":{"essential":true}}}`, "response_mode": "query", "max_age": "10000",
	} {
		w.equal(a.signIn(w.ana, name, value).claims()["sub"], w.ana.id)
	}
	w.equal(strings.HasPrefix(a.visit(w.ana, "response_mode", "fragment").Header.Get("Location"), callback+"#code="), true)
	page := string(w.ana.Call("GET", a.visit(w.ana, "response_mode", "form_post", "state", `"><b>`).Header.Get("Location"), nil).Want(200).Body)
	if !strings.Contains(page, `action="`+callback+`"`) || !strings.Contains(page, `name="code"`) || strings.Contains(page, "<b>") {
		t.Errorf("the form is %s", page)
	}
}

func TestClaimsFollowTheScopes(t *testing.T) {
	w := start(t)
	a, bo := w.client(nil), w.add(w.ana, "bo@acme.example", "manager")
	w.ana.Call("PUT", "roles/auditor", body{"name": "Auditor", "permissions": []string{"audit:read"}}).Want(200)
	w.ana.Call("PATCH", "members/"+bo.id, body{"roles": []string{"auditor"}}).Want(200)
	bo.Call("PUT", "me", body{"name": "Bo Berg"}).Want(200)
	for scope, want := range map[string][3]string{
		"openid": {}, "openid address phone": {}, "openid profile": {"Bo Berg"}, "openid email": {"", bo.email, "true"},
		"email phone profile openid": {"Bo Berg", bo.email, "true"},
	} {
		k := a.signIn(bo, "scope", scope)
		for _, claims := range []*apitest.Response{w.userinfo(k.access).Want(200), {Body: must(json.Marshal(k.claims()))}} {
			w.equal([3]string{claims.Text("name"), claims.Text("email"), claims.Text("email_verified")}, want)
			w.equal(claims.Text("sub")+claims.Text("org_id")+claims.Text("role")+claims.Text("roles"), bo.id+bo.orgID+`manager["auditor"]`)
			w.equal(claims.Text("sid") != "" && claims.Text("auth_time") != "" && claims.Text("amr.0") != "", true)
		}
	}
	w.userinfo(a.signIn(w.ana, "scope", "openid email").access).WantFields("email", "", "email_verified", "false")

	plain := a.signIn(bo, "scope", "email")
	w.equal(plain.id, "")
	w.refused(w.userinfo(plain.access), 403, "insufficient_scope")

	// Userinfo and /verify both answer from the cache.
	k := a.signIn(bo)
	for range 2 {
		verified := w.verify(k.access, a.id, "&details=true").Want(200)
		w.equal(verified.Header.Get("X-Auth-Role")+verified.Header.Get("X-Auth-Email"), "member")
		if text := string(verified.Body); strings.Contains(text, bo.email) || strings.Contains(text, "Berg") || strings.Contains(text, "auditor") {
			t.Errorf("/verify tells more than the scope allows: %s", text)
		}
		w.userinfo(k.access).WantFields("sub", bo.id)
	}
}

func TestPromptMaxAgeAndHintsDecideWhoMustSignIn(t *testing.T) {
	w := start(t)
	a, visitor := w.client(body{"first_party": true}), &person{Browser: w.Browser()}
	w.equal(a.answer(visitor, "prompt", "none").Get("error"), "login_required")
	login := w.sentTo(a.visit(visitor, "login_hint", w.ana.email, "ui_locales", "de", "org_id", w.ana.orgID), site+"/login")
	w.equal(login.Get("login_hint")+login.Get("ui_locales")+login.Get("org_id"), w.ana.email+"de"+w.ana.orgID)
	first := a.got(a.redeem(a.finish(w.ana, w.ana.Call("GET", login.Get("return_to"), nil)).Get("code")))

	w.Advance(2 * time.Second)
	for _, pairs := range [][]string{{"prompt", "none"}, {"max_age", "10000"}, {"prompt", "none", "id_token_hint", first.id}} {
		w.equal(a.signIn(w.ana, pairs...).claims()["auth_time"], first.claims()["auth_time"])
	}
	w.equal(a.answer(w.ana, "prompt", "none", "max_age", "1").Get("error"), "login_required")
	w.equal(a.answer(w.register("bo@bolt.example"), "prompt", "none", "id_token_hint", first.id).Get("error"), "login_required")
	w.equal(w.client(nil).answer(w.ana, "id_token_hint", first.id).Get("error"), "invalid_request")
	a.ticket(w.ana, "prompt", "consent")
	a.ticket(w.ana, "prompt", "select_account")

	for _, pairs := range [][]string{{"prompt", "login"}, {"max_age", "1"}, {"max_age", "0"}} {
		login = w.sentTo(a.visit(w.ana, pairs...), site+"/login")
		w.equal(login.Get("prompt"), "login")
		w.sentTo(w.ana.Call("GET", login.Get("return_to"), nil), site+"/login")
		w.ana.Call("POST", "/oauth/consent", body{"ticket": queryOf(login.Get("return_to")).Get("ticket"), "allow": true}).Want(401)
		again := w.login(w.ana)
		k := a.got(a.redeem(a.finish(again, again.Call("GET", login.Get("return_to"), nil)).Get("code")))
		w.equal(part(k.id, 1).Text("auth_time") > part(first.id, 1).Text("auth_time"), true)
	}

	// A cross-site visit brings no Strict cookie, so a page of ours asks again.
	bounced := visitor.Call("GET", "/oauth/authorize?"+a.request("prompt", "none").Encode(), nil,
		apitest.Header("Sec-Fetch-Site", "cross-site"), apitest.Header("Sec-Fetch-Dest", "document")).Want(200)
	onward := strings.TrimPrefix(bounced.Header.Get("Refresh"), "0; url=")
	w.equal(a.finish(w.ana, w.ana.Call("GET", onward, nil)).Has("code"), true)
	w.equal(a.finish(visitor, visitor.Call("GET", onward, nil)).Get("error"), "login_required")

	// The access cookie and the hint have expired, and the session has not.
	w.Advance(2 * time.Hour)
	a.code(w.ana, "prompt", "none", "id_token_hint", first.id)
	w.Advance(24 * time.Hour)
	w.wantErrorPage(w.ana.Call("GET", onward, nil), "an old ticket")
}
