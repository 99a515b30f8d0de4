package oauth

import (
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"
	"time"
)

func (w *world) selfRegistered(sent body) app {
	w.t.Helper()
	a := w.appOf(w.Call("POST", "/oauth/register", sent), "")
	a.path = "clients/" + a.id
	return a
}

func TestAClientThatRegistersItselfGetsNothingThatOnlyTheOperatorGives(t *testing.T) {
	w := start(t, open)
	w.Call("GET", "/.well-known/oauth-authorization-server", nil).WantFields("registration_endpoint", site+"/oauth/register", "client_id_metadata_document_supported", "true")
	editor := w.selfRegistered(body{"redirect_uris": []string{"cursor://app.example/oauth/callback"}, "token_endpoint_auth_method": "none"})
	w.equal(editor.secret, "")
	w.wantErrorPage(editor.visit(w.ana, "code_challenge", "", "code_challenge_method", ""), "no PKCE")
	editor.renew(editor.signIn(w.ana).refresh).Want(200)
	w.ana.Call("POST", "/oauth/consent/preview", body{"ticket": editor.ticket(w.ana)}).WantFields("client.verified", "false", "redirect_host", "cursor://app.example")

	a := w.selfRegistered(body{
		"client_name": "Wiki", "redirect_uris": []string{callback}, "grant_types": everyGrant, "first_party": true, "api_access": true,
		"client_id": editor.id, "backchannel_logout_uri": w.URL + "/healthz",
	})
	w.operator("GET", a.path, nil).WantFields("registration", "dynamic", "first_party", "false", "api_access", "false", "backchannel_logout_uri", "null")
	w.operator("PATCH", a.path, body{"first_party": true}).Want(422)
	w.refused(a.post("device_authorization"), 400, "unauthorized_client")
	for _, pairs := range [][]string{{"prompt", "none"}, {"response_type", "token"}, {"resource", api}, {"response_mode", "form_post"}, {"org_id", w.ana.id}} {
		w.wantErrorPage(a.visit(w.ana, pairs...), pairs[0])
	}
	w.ana.Call("POST", "/oauth/consent", body{"ticket": a.ticket(w.ana), "allow": false}).WantFields("automatic", "false")
	w.equal(a.signIn(w.ana).claims()["aud"], a.id)

	for _, uris := range [][]string{nil, {"http://app.example/callback"}, {"javascript:alert(1)"}, {callback + "#x"}, {"/callback"}} {
		w.refused(w.Call("POST", "/oauth/register", body{"redirect_uris": uris}), 400, "invalid_redirect_uri")
	}
	w.refused(w.Call("POST", "/oauth/register", body{"redirect_uris": []string{callback}, "grant_types": []string{"client_credentials"}}), 400, "invalid_client_metadata")
}

func TestAClientThatRegistersItselfExpiresIfUnused(t *testing.T) {
	w := start(t, open)
	sent := body{"redirect_uris": []string{callback}}
	unused, used, operators := w.selfRegistered(sent), w.selfRegistered(sent), w.client(nil)
	used.signIn(w.ana, "scope", offline)
	after := func(hours int, statuses ...int) {
		t.Helper()
		w.Advance(time.Duration(hours) * time.Hour)
		// One round may only sweep the grants that keep a client.
		w.check(w.Tidy(t.Context()))
		w.check(w.Tidy(t.Context()))
		for i, a := range []app{unused, used, operators} {
			a.introspect("x").Want(statuses[i])
		}
	}
	after(23, 200, 200, 200)
	after(2, 401, 200, 200)
	after(60*24, 401, 200, 200)
	after(40*24, 401, 401, 200)
	w.equal(w.count("private_records WHERE owner IN ($1, $2) AND kind LIKE 'oauth%'", unused.id, used.id), 0)
}

func TestAClientCanBeAMetadataDocument(t *testing.T) {
	w := start(t, open)
	var (
		fetches  atomic.Int64
		redirect atomic.Value
	)
	redirect.Store(callback)
	host := httptest.NewServer(http.HandlerFunc(func(out http.ResponseWriter, r *http.Request) {
		fetches.Add(1)
		document := body{"client_id": "http://" + r.Host + r.URL.Path, "client_name": "Editor", "redirect_uris": []any{redirect.Load()}}
		switch r.URL.Path {
		case "/moved":
			http.Redirect(out, r, "/client.json", http.StatusFound)
		case "/missing":
			out.WriteHeader(http.StatusNotFound)
		case "/borrowed":
			document["client_id"] = "http://" + r.Host + "/client.json"
		case "/secret":
			document["token_endpoint_auth_method"] = "client_secret_basic"
		case "/large":
			document["logo_uri"] = strings.Repeat("x", 20_000)
		case "/empty":
			document = nil
		}
		_ = json.NewEncoder(out).Encode(document)
	}))
	t.Cleanup(host.Close)
	a := app{world: w, id: host.URL + "/client.json", redirect: callback}
	for _, setting := range []string{"OAUTH_REGISTRATION=off", "OUTBOUND_ALLOW="} {
		w.wantErrorPage(w.Peer(setting).Call("GET", "/oauth/authorize?"+a.request().Encode(), nil), setting)
	}
	w.equal(fetches.Load(), int64(0))
	for _, path := range []string{"/moved", "/missing", "/borrowed", "/secret", "/large", "/empty", "", "/a/../client.json"} {
		w.wantErrorPage(a.visit(w.ana, "client_id", host.URL+path), path)
	}
	w.wantErrorPage(a.visit(w.ana, "redirect_uri", callback+"/2"), "another redirect")
	w.resource(host.URL + "/api")
	w.wantErrorPage(a.visit(w.ana, "client_id", host.URL+"/api"), "a resource's identifier")

	fetches.Store(0)
	w.ana.Call("POST", "/oauth/consent/preview", body{"ticket": a.ticket(w.ana)}).WantFields("client.name", "Editor", "client.host", host.Listener.Addr().String())
	w.operator("GET", "clients", nil).WantFields("total", "0")
	k := a.signIn(w.ana)
	w.equal(k.claims()["aud"], a.id)
	w.equal(fetches.Load(), int64(0))

	redirect.Store(callback + "/2")
	w.Advance(6 * time.Minute)
	w.wantErrorPage(a.visit(w.ana), "a redirect that was withdrawn")
	a.redirect = callback + "/2"
	a.signIn(w.ana)
	k = a.got(a.renew(k.refresh))

	w.operator("DELETE", "clients/"+w.operator("GET", "clients", nil).WantFields("total", "1").Text("clients.0.id"), nil).Want(200)
	a.ticket(w.ana)
	w.userinfo(a.signIn(w.ana).access).Want(200)
	w.userinfo(k.access).Want(401)
	w.refused(a.renew(k.refresh), 400, "invalid_grant")
}

func TestAResourceCannotTakeTheAudienceOfADocumentsClient(t *testing.T) {
	w := start(t, open)
	host := httptest.NewServer(http.HandlerFunc(func(out http.ResponseWriter, r *http.Request) {
		_ = json.NewEncoder(out).Encode(body{"client_id": "http://" + r.Host + r.URL.Path, "redirect_uris": []string{callback}})
	}))
	t.Cleanup(host.Close)
	a := app{world: w, id: host.URL + "/api", redirect: callback}
	k := a.signIn(w.ana)
	w.operator("POST", "resources", body{"uri": a.id, "name": "API", "orgs": "any"}).Want(409).WantFields("code", "RESOURCE_EXISTS")

	w.operator("DELETE", "clients/"+w.operator("GET", "clients", nil).Text("clients.0.id"), nil).Want(200)
	w.resource(a.id)
	w.verify(k.access, a.id, "").Want(401)
}
