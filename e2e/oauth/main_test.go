// Package oauth tests the OAuth and OpenID provider from outside, as its clients, its resources and a person's browser.
package oauth

import (
	"cmp"
	"context"
	"encoding/base64"
	"log/slog"
	"maps"
	"net/http"
	"net/url"
	"strings"
	"testing"

	"github.com/coreos/go-oidc/v3/oidc"
	"golang.org/x/oauth2"

	"github.com/gatebook/gatebook/internal/testing/apitest"
	"github.com/gatebook/gatebook/internal/testing/ssotest"
	"github.com/gatebook/gatebook/internal/testing/testenv"
	"github.com/gatebook/gatebook/internal/totp"
)

func TestMain(m *testing.M) {
	// The OAuth library logs every refusal there.
	slog.SetDefault(slog.New(slog.DiscardHandler))
	testenv.Main(m)
}

type body = apitest.JSON

const (
	site        = "https://auth.example.org"
	callback    = "https://app.example/callback"
	api         = "https://api.example/v1"
	deviceGrant = "urn:ietf:params:oauth:grant-type:device_code"
	verifier    = "a-verifier-of-forty-three-characters-or-more"
	offline     = "openid offline_access"
	open        = "OAUTH_REGISTRATION=open"
)

var everyGrant = []string{"authorization_code", "refresh_token", deviceGrant}

// world is an installation where Ana owns Acme.
type world struct {
	*apitest.Node
	t   *testing.T
	ana *person
}

func start(t *testing.T, settings ...string) *world {
	t.Parallel()
	w := &world{t: t, Node: apitest.Start(t, append([]string{"PUBLIC_URL=" + site, "OUTBOUND_ALLOW=" + ssotest.Loopback, "PLANS=trial=0"}, settings...)...)}
	w.ana = w.register("ana@acme.example")
	return w
}

// person has a browser with a session.
type person struct {
	*apitest.Browser
	id, email, orgID string
}

var inCookies = apitest.Header("Token-Delivery", "cookie")

func (w *world) enter(path string, sent body) *person {
	w.t.Helper()
	b := w.Browser()
	sent["password"] = apitest.Password
	r := b.Call("POST", path, sent, inCookies)
	if len(b.Cookies) < 2 {
		w.t.Fatalf("%s: got %d %s", path, r.Status, r.Body)
	}
	return &person{b, r.Text("user.id"), r.Text("user.email"), r.Text("org.id")}
}

func (w *world) register(email string) *person {
	w.t.Helper()
	return w.enter("register", body{"email": email, "name": "Ana Alm", "org_name": "Acme"})
}

func (w *world) login(p *person) *person {
	w.t.Helper()
	return w.enter("login", body{"email": p.email, "org_id": p.orgID})
}

// add makes a member of the owner's organisation, whose address is verified.
func (w *world) add(owner *person, email, role string) *person {
	w.t.Helper()
	owner.Call("POST", "invitations", body{"email": email, "role": role}).Want(201)
	return w.enter("accept-invite", body{"token": w.MailedToken(email, "accept-invite")})
}

func (p *person) cookie(suffix string) (name, value string) {
	for name, value := range p.Cookies {
		if strings.HasSuffix(name, suffix) {
			return name, value
		}
	}
	return "", ""
}

func (w *world) enableMFA(p *person) {
	w.t.Helper()
	secret := p.Call("POST", "mfa/setup", nil).Want(200).Text("secret")
	p.Call("POST", "mfa/verify", body{"code": must(totp.Code(secret, w.Now()))}).Want(200)
}

// bySSO returns a confined session in the owner's organisation, and the path of its connection.
func (w *world) bySSO(owner *person, email string) (p *person, connection string) {
	w.t.Helper()
	idp := ssotest.NewOIDC(w.t)
	w.operator("POST", "orgs/"+owner.orgID+"/domains", body{"domain": email[strings.Index(email, "@")+1:]}).Want(201)
	made := owner.Call("POST", "org/connections", body{
		"type": "oidc", "name": "Staff", "issuer": idp.URL, "client_id": ssotest.ClientID, "client_secret": ssotest.ClientSecret,
	}).Want(201)
	b := w.Browser()
	b.ByOIDC(made.Text("sso_url"), idp, ssotest.Claims{"sub": "1", "email": email})
	return &person{b, b.Call("GET", "me", nil).Want(200).Text("id"), email, owner.orgID}, "org/connections/" + made.Text("id")
}

func (w *world) operator(method, path string, sent any) *apitest.Response {
	w.t.Helper()
	return w.Call(method, "/api/v1/admin/"+path, sent, apitest.Bearer(apitest.OperatorAll))
}

// app is whatever has a client_id: an application, a resource or a service account.
type app struct {
	*world
	id, secret, redirect, path string
}

func (w *world) appOf(made *apitest.Response, path string) app {
	w.t.Helper()
	made.Want(201)
	return app{w, made.Text("client_id"), made.Text("client_secret"), cmp.Or(made.Text("redirect_uris.0"), callback), path + "/" + made.Text("id")}
}

// client adds a confidential third-party client for all organisations, but for what the changes say.
func (w *world) client(changes body) app {
	w.t.Helper()
	sent := body{"name": "Wiki", "orgs": "any", "redirect_uris": []string{callback}, "grant_types": everyGrant}
	maps.Copy(sent, changes)
	return w.appOf(w.operator("POST", "clients", sent), "clients")
}

func (w *world) resource(uri string, scopes ...string) app {
	w.t.Helper()
	return w.appOf(w.operator("POST", "resources", body{"uri": uri, "name": "API", "orgs": "any", "scopes": append([]string{}, scopes...)}), "resources")
}

func (w *world) serviceAccount(owner *person, permissions ...string) app {
	w.t.Helper()
	const path = "org/service-accounts"
	return w.appOf(owner.Call("POST", path, body{"name": "Robot", "permissions": append([]string{}, permissions...)}), path)
}

// at returns the same application, calling another node.
func (a app) at(n *apitest.Node) app {
	a.world = &world{Node: n, t: a.t, ana: a.ana}
	return a
}

// form takes names and values in turn. A later value replaces an earlier one, and an empty one removes it.
func form(pairs ...string) url.Values {
	values := url.Values{}
	for i := 0; i < len(pairs); i += 2 {
		if values.Set(pairs[i], pairs[i+1]); pairs[i+1] == "" {
			values.Del(pairs[i])
		}
	}
	return values
}

var asForm = apitest.Header("Content-Type", "application/x-www-form-urlencoded")

func basic(id, secret string) apitest.Option {
	return apitest.Header("Authorization", "Basic "+base64.StdEncoding.EncodeToString([]byte(url.QueryEscape(id)+":"+secret)))
}

func (a app) post(endpoint string, pairs ...string) *apitest.Response {
	a.t.Helper()
	if a.secret == "" {
		return a.Call("POST", "/oauth/"+endpoint, form(append(pairs, "client_id", a.id)...).Encode(), asForm)
	}
	return a.Call("POST", "/oauth/"+endpoint, form(pairs...).Encode(), asForm, basic(a.id, a.secret))
}

// request is a valid authorization request with PKCE, but for what the pairs change.
func (a app) request(pairs ...string) url.Values {
	return form(append([]string{
		"client_id", a.id, "redirect_uri", a.redirect, "response_type", "code", "scope", "openid", "state", "the state",
		"code_challenge", oauth2.S256ChallengeFromVerifier(verifier), "code_challenge_method", "S256",
	}, pairs...)...)
}

func (a app) visit(p *person, pairs ...string) *apitest.Response {
	a.t.Helper()
	return p.Call("GET", "/oauth/authorize?"+a.request(pairs...).Encode(), nil)
}

// sentTo demands a redirect to that address, and returns its query.
func (w *world) sentTo(r *apitest.Response, address string) url.Values {
	w.t.Helper()
	location := r.Header.Get("Location")
	if r.Status/100 != 3 || !strings.HasPrefix(location, address+"?") {
		w.t.Fatalf("got %d to %q, want a redirect to %s\n%s", r.Status, location, address, r.Body)
	}
	return queryOf(location)
}

func (a app) ticket(p *person, pairs ...string) string {
	a.t.Helper()
	return a.sentTo(a.visit(p, pairs...), site+"/consent").Get("ticket")
}

// finish consents if that is asked, and returns the query with which the browser comes back.
func (a app) finish(p *person, r *apitest.Response) url.Values {
	a.t.Helper()
	location := r.Header.Get("Location")
	if strings.HasPrefix(location, site+"/consent?") {
		location = p.Call("POST", "/oauth/consent", body{"ticket": queryOf(location).Get("ticket"), "allow": true}).Want(200).Text("redirect_to")
	}
	if !strings.HasPrefix(location, a.redirect) || queryOf(location).Get("iss") != a.Config.PublicURL {
		a.t.Fatalf("got %d to %q, want an answer\n%s", r.Status, location, r.Body)
	}
	return queryOf(location)
}

func (a app) answer(p *person, pairs ...string) url.Values {
	a.t.Helper()
	return a.finish(p, a.visit(p, pairs...))
}

func (a app) code(p *person, pairs ...string) string {
	a.t.Helper()
	answer := a.answer(p, pairs...)
	if !answer.Has("code") {
		a.t.Fatalf("got %v, want a code", answer)
	}
	return answer.Get("code")
}

func (a app) redeem(code string, pairs ...string) *apitest.Response {
	a.t.Helper()
	return a.post("token", append([]string{"grant_type", "authorization_code", "code", code, "redirect_uri", a.redirect, "code_verifier", verifier}, pairs...)...)
}

// tokens are a client's.
type tokens struct {
	app                        app
	access, refresh, id, scope string
}

func (a app) got(r *apitest.Response) tokens {
	a.t.Helper()
	r.Want(200)
	return tokens{a, r.Text("access_token"), r.Text("refresh_token"), r.Text("id_token"), r.Text("scope")}
}

func (a app) signIn(p *person, pairs ...string) tokens {
	a.t.Helper()
	return a.got(a.redeem(a.code(p, pairs...)))
}

func (a app) renew(token string, pairs ...string) *apitest.Response {
	a.t.Helper()
	return a.post("token", append([]string{"grant_type", "refresh_token", "refresh_token", token}, pairs...)...)
}

func (a app) ownToken(pairs ...string) *apitest.Response {
	a.t.Helper()
	return a.post("token", append([]string{"grant_type", "client_credentials"}, pairs...)...)
}

func (a app) device(pairs ...string) (deviceCode, userCode string) {
	a.t.Helper()
	r := a.post("device_authorization", append([]string{"scope", "openid"}, pairs...)...).Want(200)
	return r.Text("device_code"), r.Text("user_code")
}

func (p *person) answerDevice(userCode string, allow bool) *apitest.Response {
	return p.Call("POST", "/oauth/consent", body{"user_code": userCode, "allow": allow})
}

func (a app) poll(deviceCode string) *apitest.Response {
	a.t.Helper()
	return a.post("token", "grant_type", deviceGrant, "device_code", deviceCode)
}

func (a app) introspect(token string) *apitest.Response {
	a.t.Helper()
	return a.post("introspect", "token", token)
}

func (w *world) userinfo(token string) *apitest.Response {
	w.t.Helper()
	return w.Call("GET", "/oauth/userinfo", nil, apitest.Bearer(token))
}

func (w *world) verify(token, audience, more string) *apitest.Response {
	w.t.Helper()
	return w.Call("GET", "verify?org=any&audience="+url.QueryEscape(audience)+more, nil, apitest.Bearer(token))
}

// wantLive demands the same of userinfo, introspection and a refresh. A refresh replaces the tokens.
func (k *tokens) wantLive(want bool, when string) {
	a := k.app
	a.t.Helper()
	info, active, renewed := a.userinfo(k.access), a.introspect(k.access), a.renew(k.refresh)
	if (info.Status == 200) != want || (active.Text("active") == "true") != want || (renewed.Status == 200) != want {
		a.t.Errorf("%s: want live %t, got userinfo %d, introspection %s, refresh %d %s", when, want, info.Status, active.Body, renewed.Status, renewed.Text("error"))
	}
	if renewed.Status == 200 {
		*k = a.got(renewed)
	}
}

func (w *world) refused(r *apitest.Response, status int, code string) {
	w.t.Helper()
	r.Want(status).WantFields("error", code)
}

// wantErrorPage demands a page that sends the browser nowhere.
func (w *world) wantErrorPage(r *apitest.Response, what string) {
	w.t.Helper()
	if r.Status != 400 || !strings.HasPrefix(r.Header.Get("Content-Type"), "text/html") || r.Header.Get("Location")+r.Header.Get("Refresh") != "" {
		w.t.Errorf("%s: got %d %v, want an error page", what, r.Status, r.Header)
	}
}

// RoundTrip takes a library's requests for the public URL to the node.
func (w *world) RoundTrip(r *http.Request) (*http.Response, error) {
	r = r.Clone(r.Context())
	r.URL = must(url.Parse(w.URL + strings.TrimPrefix(r.URL.String(), w.Config.PublicURL)))
	return http.DefaultTransport.RoundTrip(r)
}

func (w *world) context() context.Context {
	return oidc.ClientContext(w.t.Context(), &http.Client{Transport: w})
}

// checker knows only the issuer and the client's id, and fetches the keys anew.
func (a app) checker() *oidc.IDTokenVerifier {
	return must(oidc.NewProvider(a.context(), a.Config.PublicURL)).Verifier(&oidc.Config{ClientID: a.id, Now: a.Now})
}

// claims returns those of an ID token that go-oidc accepts.
func (k tokens) claims() (claims map[string]any) {
	k.app.t.Helper()
	token, err := k.app.checker().Verify(k.app.context(), k.id)
	if err != nil {
		k.app.t.Fatal(err)
	}
	if err := cmp.Or(token.VerifyAccessToken(k.access), token.Claims(&claims)); err != nil {
		k.app.t.Fatal(err)
	}
	return claims
}

// part returns a JWT's header or claims, unverified.
func part(token string, index int) *apitest.Response {
	return &apitest.Response{Body: must(base64.RawURLEncoding.DecodeString(strings.Split(token, ".")[index]))}
}

func (w *world) count(from string, args ...any) (n int) {
	w.t.Helper()
	w.check(w.Pool.QueryRow(w.t.Context(), `SELECT count(*) FROM `+from, args...).Scan(&n))
	return n
}

func (w *world) check(err error) {
	w.t.Helper()
	if err != nil {
		w.t.Fatal(err)
	}
}

func (w *world) equal(got, want any) {
	w.t.Helper()
	if got != want {
		w.t.Errorf("got %v, want %v", got, want)
	}
}

func queryOf(target string) url.Values { return must(url.Parse(target)).Query() }

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
