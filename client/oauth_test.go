package client_test

import (
	"crypto/rand"
	"crypto/sha256"
	"encoding/base64"
	"net/url"
	"strings"
	"testing"

	"github.com/gatebook/gatebook/client"
	"github.com/gatebook/gatebook/internal/testing/apitest"
)

const callback = "https://app.example/callback"

// isOAuthProtocol reports whether a route is for OAuth libraries and browsers, and so has no method here.
func isOAuthProtocol(path string) bool {
	return strings.HasPrefix(path, "/oauth/") || strings.HasPrefix(path, "/.well-known/oauth-") || strings.HasPrefix(path, "/.well-known/openid-")
}

// authorize runs the code flow of a first-party client, and returns the token endpoint's answer.
func (w *world) authorize(app *client.OAuthClient, email, resource, scope string) *apitest.Response {
	browser, verifier := w.Browser(), rand.Text()+rand.Text()
	browser.Call("POST", "login", apitest.JSON{"email": email, "password": apitest.Password}, apitest.Header("Token-Delivery", "cookie")).Want(200)
	challenge := sha256.Sum256([]byte(verifier))
	back := browser.Call("GET", "/oauth/authorize?"+url.Values{
		"client_id": {app.ClientID}, "redirect_uri": {callback}, "response_type": {"code"}, "scope": {scope}, "resource": {resource},
		"code_challenge": {base64.RawURLEncoding.EncodeToString(challenge[:])}, "code_challenge_method": {"S256"},
	}.Encode(), nil).Want(302).Header.Get("Location")
	return w.Call("POST", "/oauth/token", url.Values{
		"grant_type": {client.GrantTypeAuthorizationCode}, "code": {must(url.Parse(back)).Query().Get("code")}, "code_verifier": {verifier},
		"redirect_uri": {callback}, "client_id": {app.ClientID}, "client_secret": {app.ClientSecret},
	}.Encode(), apitest.Header("Content-Type", "application/x-www-form-urlencoded")).Want(200)
}

func useOAuth(t *testing.T, w *world) {
	ctx, o := t.Context(), w.client.Operator(apitest.OperatorAll)
	s, user := w.register("oauth@example.com")
	own, anyOrg := client.AllowedOrgs{IDs: client.NamesOf(user.OrgID)}, client.AllowedOrgs{Any: true}

	problem(t, errorOf(o.CreateClient(ctx, client.OAuthClientRequest{Name: "No orgs", RedirectURIs: client.NamesOf(callback)})), 422, "VALIDATION_ERROR")
	app := must(o.CreateClient(ctx, client.OAuthClientRequest{
		Name: "Wiki", RedirectURIs: client.NamesOf(callback), Orgs: anyOrg, BackchannelLogoutURI: "http://127.0.0.1:1/logout",
	}))
	equal(t, app.Orgs, anyOrg)
	equal(t, app.GrantTypes, client.NamesOf(client.GrantTypeAuthorizationCode, client.GrantTypeRefreshToken))
	changed := must(o.UpdateClient(ctx, app.ID, client.OAuthClientChange{Orgs: &own, FirstParty: new(true), BackchannelLogoutURI: new("")}))
	equal(t, changed.Orgs, own)
	equal(t, changed.Name+changed.BackchannelLogoutURI+changed.ClientSecret, "Wiki")
	equal(t, must(o.Clients(ctx, client.Page{})).Items[0], *must(o.Client(ctx, app.ID)))
	app = must(o.RotateClient(ctx, app.ID))

	request := client.ResourceRequest{URI: notesURI, Name: "Notes", Orgs: own}
	api := must(o.CreateResource(ctx, request))
	problem(t, errorOf(o.CreateResource(ctx, request)), 409, "RESOURCE_EXISTS")
	equal(t, must(o.UpdateResource(ctx, api.ID, client.ResourceChange{Scopes: new(client.NamesOf("audit:read"))})).Scopes.Has("audit:read"), true)
	equal(t, must(o.Resources(ctx, client.Page{})).Items[0], *must(o.Resource(ctx, api.ID)))
	equal(t, must(o.RotateResource(ctx, api.ID)).ClientSecret != api.ClientSecret, true)

	w.authorize(app, user.Email, api.URI, "audit:read")
	grant := must(s.Grants(ctx, client.Page{})).Items[0]
	equal(t, grant.ClientName+" "+grant.OrgName, "Wiki Acme")
	equal(t, grant.Resources, client.NamesOf(api.URI))
	ok(s.RevokeGrant(ctx, grant.ID))
	problem(t, s.RevokeGrant(ctx, grant.ID), 404, "GRANT_NOT_FOUND")

	ok(o.DeleteResource(ctx, api.ID))
	problem(t, errorOf(o.Resource(ctx, api.ID)), 404, "RESOURCE_NOT_FOUND")
	ok(o.DeleteClient(ctx, app.ID))
	problem(t, errorOf(o.Client(ctx, app.ID)), 404, "CLIENT_NOT_FOUND")
}

func TestAResourceServerTakesOnlyItsOwnTokens(t *testing.T) {
	t.Parallel()
	for name, settings := range map[string][]string{"ES256": nil, "HS256": {"JWT_SECRET=" + strings.Repeat("s", 32)}} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			w := start(t, settings...)
			ctx, o, anyOrg := t.Context(), w.client.Operator(apitest.OperatorAll), client.AllowedOrgs{Any: true}
			s, user := w.register("ana@example.com")
			app := must(o.CreateClient(ctx, client.OAuthClientRequest{Name: "Wiki", RedirectURIs: client.NamesOf(callback), Orgs: anyOrg, FirstParty: true}))
			api := must(o.CreateResource(ctx, client.ResourceRequest{URI: notesURI, Name: "Notes", Orgs: anyOrg, Scopes: client.NamesOf("audit:read", "members:invite")}))
			other := must(o.CreateResource(ctx, client.ResourceRequest{URI: "https://other.example", Name: "Other", Orgs: anyOrg, Scopes: api.Scopes}))
			tokens := w.authorize(app, user.Email, api.URI, "openid audit:read")
			token := tokens.Text("access_token")

			offline := w.client.ResourceServer(client.ResourceServerOptions{URI: api.URI, Issuer: w.Config.PublicURL})
			online := w.client.ResourceServer(client.ResourceServerOptions{URI: api.URI, ClientID: api.ClientID, ClientSecret: api.ClientSecret})
			for _, server := range []*client.ResourceServer{offline, online} {
				id := must(server.Verify(ctx, token, client.InOrg(user.OrgID), "audit:read"))
				equal(t, *id, client.Identity{
					UserID: user.ID, OrgID: user.OrgID, Role: client.RoleMember, ClientID: app.ClientID, Permissions: id.Permissions, AMR: client.NamesOf("pwd"),
				})
				problem(t, errorOf(server.Verify(ctx, token, client.AnyOrg(), "members:invite")), 403, "INSUFFICIENT_SCOPE")
				for _, wrong := range []string{
					tokens.Text("id_token"), tokens.Text("refresh_token"), w.Login(user.Email).AccessToken,
					w.authorize(app, user.Email, other.URI, "audit:read").Text("access_token"),
				} {
					problem(t, errorOf(server.Verify(ctx, wrong, client.AnyOrg())), 401, "AUTHENTICATION_FAILED")
				}
			}

			for _, grant := range must(s.Grants(ctx, client.Page{})).Items {
				ok(s.RevokeGrant(ctx, grant.ID))
			}
			must(offline.Verify(ctx, token, client.AnyOrg()))
			problem(t, errorOf(online.Verify(ctx, token, client.AnyOrg())), 401, "AUTHENTICATION_FAILED")
			must(o.RotateResource(ctx, api.ID))
			equal(t, challengeFor(online, token), "503")
		})
	}
}
