package client_test

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"encoding/base64"
	"fmt"
	"maps"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/golang-jwt/jwt/v5"

	"github.com/gatebook/gatebook/client"
)

const (
	notesURI      = "https://notes.example/mcp"
	notesMetadata = `Bearer resource_metadata="https://notes.example/.well-known/oauth-protected-resource/mcp"`
)

// issuer signs what a real Gatebook never would.
type issuer struct {
	*httptest.Server
	key *ecdsa.PrivateKey
}

func newIssuer(t *testing.T) *issuer {
	key := must(ecdsa.GenerateKey(elliptic.P256(), rand.Reader))
	point, encode := must(key.PublicKey.Bytes()), base64.RawURLEncoding.EncodeToString
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		fmt.Fprintf(w, `{"keys":[{"kid":"r","kty":"RSA"},{"kid":"e","crv":"P-256","x":%q,"y":%q}]}`, encode(point[1:33]), encode(point[33:]))
	}))
	t.Cleanup(server.Close)
	return &issuer{server, key}
}

func (i *issuer) token(kind string, changes jwt.MapClaims) string {
	claims := jwt.MapClaims{
		"iss": i.URL, "aud": notesURI, "exp": time.Now().Add(time.Hour).Unix(),
		"sub": "ana", "org_id": "acme", "role": "member", "client_id": "app", "scope": "notes:read notes:write", "amr": []string{"pwd"},
	}
	maps.Copy(claims, changes)
	token := jwt.NewWithClaims(jwt.SigningMethodES256, claims)
	token.Header["kid"], token.Header["typ"] = "e", kind
	return must(token.SignedString(i.key))
}

// challengeFor returns the status and WWW-Authenticate that a token gets where Acme's notes:read is needed.
func challengeFor(s *client.ResourceServer, token string) string {
	request, answer := httptest.NewRequest("GET", "/mcp", nil), httptest.NewRecorder()
	if token != "" {
		request.Header.Set("Authorization", "Bearer "+token)
	}
	s.Require(client.InOrg("acme"), "notes:read")(http.HandlerFunc(func(http.ResponseWriter, *http.Request) {})).ServeHTTP(answer, request)
	return strings.TrimSpace(fmt.Sprint(answer.Code, " ", answer.Header().Get("WWW-Authenticate")))
}

const invalidToken = "401 " + notesMetadata + `, error="invalid_token", scope="notes:read"`

func TestAResourceServerSaysHowToGetABetterToken(t *testing.T) {
	t.Parallel()
	i := newIssuer(t)
	s, good := client.New(i.URL).ResourceServer(client.ResourceServerOptions{URI: notesURI}), i.token("at+jwt", nil)
	for name, c := range map[string]struct{ token, want string }{
		"a good token":     {good, "200"},
		"the long type":    {i.token("application/AT+JWT", nil), "200"},
		"no token":         {"", "401 " + notesMetadata + `, scope="notes:read"`},
		"too few scopes":   {i.token("at+jwt", jwt.MapClaims{"scope": "notes:readers"}), "403 " + notesMetadata + `, error="insufficient_scope", scope="notes:read"`},
		"another org":      {i.token("at+jwt", jwt.MapClaims{"org_id": "other"}), "403"},
		"nonsense":         {"a.b.c", invalidToken},
		"another type":     {i.token("JWT", nil), invalidToken},
		"a logout token":   {i.token("logout+jwt", nil), invalidToken},
		"another resource": {i.token("at+jwt", jwt.MapClaims{"aud": notesURI + "/"}), invalidToken},
		"another issuer":   {i.token("at+jwt", jwt.MapClaims{"iss": "https://other.example"}), invalidToken},
		"another key":      {newIssuer(t).token("at+jwt", jwt.MapClaims{"iss": i.URL}), invalidToken},
		"expired":          {i.token("at+jwt", jwt.MapClaims{"exp": 1}), invalidToken},
		"no expiry":        {i.token("at+jwt", jwt.MapClaims{"exp": nil}), invalidToken},
		"no subject":       {i.token("at+jwt", jwt.MapClaims{"sub": ""}), invalidToken},
		"no org":           {i.token("at+jwt", jwt.MapClaims{"org_id": ""}), invalidToken},
		"no signature":     {base64.RawURLEncoding.EncodeToString([]byte(`{"alg":"none","typ":"at+jwt","kid":"e"}`)) + "." + strings.Split(good, ".")[1] + ".", invalidToken},
	} {
		if got := challengeFor(s, c.token); got != c.want {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
	}
	_, seen := visit(s.Require(client.AnyOrg()), "/", "Authorization", "Bearer "+i.token("at+jwt", jwt.MapClaims{"role": "admin"}))
	equal(t, *seen, client.Identity{
		UserID: "ana", OrgID: "acme", Role: client.RoleMember, ClientID: "app",
		Permissions: client.NamesOf("notes:read", "notes:write"), AMR: client.NamesOf("pwd"),
	})
	problem(t, errorOf(s.Verify(t.Context(), good, client.AnyOrg(), "notes:read", "notes:delete")), 403, "INSUFFICIENT_SCOPE")

	i.Close()
	equal(t, challengeFor(s, good), "200")
	equal(t, challengeFor(client.New(i.URL).ResourceServer(client.ResourceServerOptions{URI: notesURI}), good), "503")
}

func TestOnlyIntrospectionsVerdictIsTheCallersFault(t *testing.T) {
	t.Parallel()
	token := newIssuer(t).token("at+jwt", nil)
	const claims = `"sub":"ana","org_id":"acme","scope":"notes:read"`
	for _, c := range []struct {
		status     int
		body, want string
	}{
		{200, `{"active":true,"aud":"` + notesURI + `",` + claims + `}`, "200"},
		{200, `{"active":true,"aud":["` + notesURI + `"],` + claims + `}`, "200"},
		{200, `{"active":true,"aud":"https://other.example",` + claims + `}`, invalidToken},
		{200, `{"active":false}`, invalidToken},
		{200, `{}`, "503"},
		{200, `<html>`, "503"},
		{401, `{"error":"invalid_client"}`, "503"},
	} {
		server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
			w.WriteHeader(c.status)
			fmt.Fprint(w, c.body)
		}))
		s := client.New(server.URL).ResourceServer(client.ResourceServerOptions{URI: notesURI, ClientID: "id", ClientSecret: "secret"})
		if got := challengeFor(s, token); got != c.want {
			t.Errorf("%d %s: got %s, want %s", c.status, c.body, got, c.want)
		}
		server.Close()
	}
}

func TestAVerifierRefusesAResourcesTokenEvenWithItsAudience(t *testing.T) {
	t.Parallel()
	i := newIssuer(t)
	v := client.New(i.URL).Verifier(client.VerifierOptions{Audience: notesURI})
	equal(t, statusFor(v, i.token("JWT", nil)), 200)
	equal(t, statusFor(v, i.token("at+jwt", nil)), 401)
	equal(t, statusFor(v, i.token("Application/at+JWT", nil)), 401)
}

func TestAResourceServerPublishesItsMetadata(t *testing.T) {
	t.Parallel()
	c := client.New("http://127.0.0.1")
	for uri, path := range map[string]string{"https://h": "", "https://h/": "", "https://h/v1/mcp": "/v1/mcp", "https://h/a%2Fb": "/a%2Fb"} {
		equal(t, c.ResourceServer(client.ResourceServerOptions{URI: uri}).MetadataPath(), "/.well-known/oauth-protected-resource"+path)
	}
	s := c.ResourceServer(client.ResourceServerOptions{URI: notesURI, Name: "Notes", Scopes: client.NamesOf("notes:read"), Issuer: "https://auth.example/"})
	for method, status := range map[string]int{"GET": 200, "OPTIONS": 204, "POST": 405} {
		answer := httptest.NewRecorder()
		s.Metadata().ServeHTTP(answer, httptest.NewRequest(method, s.MetadataPath(), nil))
		equal(t, answer.Code, status)
		equal(t, answer.Header().Get("Access-Control-Allow-Origin"), "*")
		if method == "GET" {
			equal(t, answer.Body.String(), `{"resource":"https://notes.example/mcp","resource_name":"Notes","authorization_servers":["https://auth.example"],`+
				`"scopes_supported":["notes:read"],"bearer_methods_supported":["header"]}`+"\n")
		}
	}
}

func TestAResourceServerPanicsOnWhatCannotWork(t *testing.T) {
	t.Parallel()
	c := client.New("http://127.0.0.1")
	for name, setUp := range map[string]func(){
		"no URI":    func() { c.ResourceServer(client.ResourceServerOptions{}) },
		"no secret": func() { c.ResourceServer(client.ResourceServerOptions{URI: notesURI, ClientID: "id"}) },
		"no rule":   func() { c.ResourceServer(client.ResourceServerOptions{URI: notesURI}).Require(client.InOrg("")) },
	} {
		t.Run(name, func(t *testing.T) {
			defer func() { equal(t, recover() != nil, true) }()
			setUp()
		})
	}
}
