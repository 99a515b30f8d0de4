package oauth

import (
	"slices"
	"strings"
	"testing"

	"github.com/google/uuid"

	"github.com/gatebook/gatebook/client"
	"github.com/gatebook/gatebook/domain/oauth"
	released "github.com/gatebook/gatebook/e2e/released/testdata/client"
	"github.com/gatebook/gatebook/internal/testing/apitest"
)

func TestEachKindOfTokenPassesOnlyWhereItIsMeantTo(t *testing.T) { tryEveryToken(start(t), "") }

func TestEachKindOfTokenPassesOnlyWhereItIsMeantToUnderASharedSecret(t *testing.T) {
	const secret = "a-shared-secret-0123456789abcdef0123456789"
	tryEveryToken(start(t, "JWT_SECRET="+secret), secret)
}

// kinds returns a live token of every kind. The application has api_access, and the other has not.
func kinds(w *world, a, other, robot app) map[string]string {
	ana, inBody := w.ana, w.Login(w.ana.email)
	ana.Call("POST", "verify-email", body{"token": w.MailedToken(ana.email, "verify-email")}).Want(200)
	_, accessCookie := w.login(ana).cookie("access_token")
	w.Call("POST", "magic-link", body{"email": ana.email}).Want(200)
	strict := w.register("bo@bolt.example")
	newcomer := w.add(strict, "cy@bolt.example", "member")
	w.enableMFA(strict)
	strict.Call("PATCH", "org/policy", body{"require_mfa": true}).Want(200)
	login := func(p *person) *apitest.Response {
		return w.Call("POST", "login", body{"email": p.email, "password": apitest.Password})
	}
	deviceCode, userCode := a.device()
	ana.answerDevice(userCode, true).Want(200)
	forAPI := a.signIn(ana, "resource", api)
	ended := oauth.IDHint{UserID: uuid.MustParse(ana.id), SessionID: uuid.MustParse(part(forAPI.id, 1).Text("sid")), ClientID: a.id}
	return map[string]string{
		"session access": inBody.AccessToken, "session refresh": w.Login(ana.email).RefreshToken, "access cookie": accessCookie,
		"MFA token": login(strict).Text("mfa_token"), "setup token": login(newcomer).Text("setup_token"), "mailed link": w.MailedToken(ana.email, "magic-link"),
		"API key":     ana.Call("POST", "api-keys", body{"name": "CI"}).Text("key"),
		"service key": ana.Call("POST", "org/service-accounts", body{"name": "SIEM", "permissions": []string{}}).Text("key"),
		"operator":    apitest.OperatorAll, "SCIM": ana.Call("POST", "org/directory/tokens", nil).Text("token"),
		"code": a.code(ana), "device code": deviceCode, "ticket": a.ticket(ana, "prompt", "consent"),
		"for a client": other.signIn(ana).access, "for a resource": forAPI.access, "api_access": a.signIn(ana).access,
		"client credentials": robot.ownToken("resource", api).Text("access_token"), "client credentials alone": robot.ownToken().Text("access_token"),
		"grant refresh": a.signIn(ana).refresh, "ID token": forAPI.id, "logout token": must(w.Tokens.IssueLogout(w.t.Context(), ended, w.Now())),
		"client secret": a.secret, "service secret": robot.secret,
	}
}

func tryEveryToken(w *world, secret string) {
	a, other, resource, robot := w.client(body{"api_access": true, "first_party": true}), w.client(nil), w.resource(api), w.serviceAccount(w.ana)
	all, ctx := kinds(w, a, other, robot), w.t.Context()
	type place = func(token string) bool
	bearing := func(method, path string) place {
		return func(token string) bool { return w.Call(method, path, nil, apitest.Bearer(token)).Status == 200 }
	}
	posting := func(path, field string) place {
		return func(token string) bool { return w.Call("POST", path, body{field: token}).Status == 200 }
	}
	introspecting := func(by app) place {
		return func(token string) bool { return by.introspect(token).Want(200).Text("active") == "true" }
	}
	inCookie := func(suffix string) place {
		name, _ := w.ana.cookie(suffix)
		return func(token string) bool {
			return a.answer(&person{Browser: &apitest.Browser{Node: w.Node, Cookies: map[string]string{name: token}}}, "prompt", "none").Has("code")
		}
	}
	current := func(online bool) place {
		v := client.New(w.URL).Verifier(client.VerifierOptions{Online: online, Issuer: site, HS256Secret: secret})
		return func(token string) bool {
			_, err := v.Verify(ctx, token, client.InOrg(w.ana.orgID), client.RoleMember)
			return err == nil
		}
	}
	old := func(online bool) place {
		v := released.New(w.URL).Verifier(released.VerifierOptions{Online: online, Issuer: site, HS256Secret: secret})
		return func(token string) bool {
			_, err := v.Verify(ctx, token, released.InOrg(w.ana.orgID), released.RoleMember)
			return err == nil
		}
	}
	const signed, ofAPI = "session access,access cookie,api_access", "session access,access cookie,api_access,API key,service key"
	// The places that use a token up come last.
	for _, p := range []struct {
		name   string
		passes place
		only   string
	}{
		{"/me", bearing("GET", "me"), ofAPI},
		{"/members", bearing("GET", "members"), ofAPI},
		{"/verify", bearing("GET", "verify?org=any"), ofAPI},
		{"/verify for the resource", bearing("GET", "verify?org=any&audience="+api), "for a resource,client credentials"},
		{"/verify for the client", bearing("GET", "verify?org=any&audience="+other.id), "for a client"},
		{"/verify for the client with api_access", bearing("GET", "verify?org=any&audience="+a.id), ""},
		{"/verify for the service account", bearing("GET", "verify?org=any&audience="+robot.id), "client credentials alone"},
		{"/verify for the ordinary audience", bearing("GET", "verify?org=any&audience=gatebook"), ""},
		{"/verify for an empty audience", bearing("GET", "verify?org=any&audience="), ""},
		{"/grants", bearing("GET", "grants"), "session access,access cookie"},
		{"the operator's API", bearing("GET", "/api/v1/admin/clients"), "operator"},
		{"SCIM", bearing("GET", "/scim/v2/Users"), "SCIM"},
		{"userinfo", bearing("GET", "/oauth/userinfo"), "for a client,for a resource,api_access"},
		{"introspection by the application", introspecting(a), "for a resource,api_access,grant refresh"},
		{"introspection by the other", introspecting(other), "for a client"},
		{"introspection by the resource", introspecting(resource), "for a resource,client credentials"},
		{"introspection by the service account", introspecting(robot), "client credentials,client credentials alone"},
		{"the verifier", current(false), signed},
		{"the online verifier", current(true), ofAPI},
		{"the released verifier", old(false), signed},
		{"the released online verifier", old(true), ofAPI},
		{"the access cookie", inCookie("access_token"), "access cookie"},
		{"the refresh cookie", inCookie("refresh_token"), "session refresh"},
		{"a header at authorize", func(token string) bool {
			return w.sentTo(w.Call("GET", "/oauth/authorize?"+a.request("prompt", "none").Encode(), nil, apitest.Bearer(token)), callback).Has("code")
		}, ""},
		{"id_token_hint", func(token string) bool { return a.answer(w.ana, "id_token_hint", token).Has("code") }, "ID token"},
		{"id_token_hint at logout", func(token string) bool {
			return w.Call("GET", "/oauth/end_session?"+form("id_token_hint", token).Encode(), nil).Status == 200
		}, "ID token"},
		{"consent", func(token string) bool {
			return w.ana.Call("POST", "/oauth/consent/preview", body{"ticket": token}).Status == 200
		}, "ticket"},
		{"client credentials", func(token string) bool { return app{world: w, id: robot.id, secret: token}.ownToken().Status == 200 }, "service secret"},
		{"the code grant", func(token string) bool { return a.redeem(token).Status == 200 }, "code"},
		{"the device grant", func(token string) bool { return a.poll(token).Status == 200 }, "device code"},
		{"the refresh grant", func(token string) bool { return a.renew(token).Status == 200 }, "grant refresh"},
		{"/refresh", posting("refresh", "refresh_token"), "session refresh"},
		{"/mfa/setup", bearing("POST", "mfa/setup"), "session access,access cookie,setup token"},
		{"/magic-link/verify", posting("magic-link/verify", "token"), "mailed link"},
		{"/logout", bearing("POST", "logout"), signed},
		{"/logout by the body", posting("logout", "refresh_token"), "session refresh"},
	} {
		for kind, token := range all {
			if want := slices.Contains(strings.Split(p.only, ","), kind); token == "" || p.passes(token) != want {
				w.t.Errorf("%s (%.10q) at %s: want passing %t", kind, token, p.name, want)
			}
		}
	}
	// The application has signed only itself out.
	w.ana.Call("GET", "me", nil).Want(200)
	w.userinfo(all["api_access"]).Want(401)
	for _, kind := range []string{"for a client", "for a resource", "client credentials"} {
		w.equal(part(all[kind], 0).Text("alg")+" "+part(all[kind], 0).Text("typ"), "ES256 at+jwt")
		for _, claim := range strings.Fields("iss exp aud sub client_id iat jti") {
			w.equal(part(all[kind], 1).Text(claim) != "", true)
		}
	}
}
