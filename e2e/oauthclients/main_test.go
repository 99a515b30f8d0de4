//go:build oauthclients && linux

// Package oauthclients_test runs OAuth clients that others wrote, and the examples that are built on them.
// `task test:oauth-clients` installs the JavaScript ones. oauth2-proxy must be on the PATH.
package oauthclients_test

import (
	"os"
	"os/exec"
	"regexp"
	"testing"

	"github.com/gatebook/gatebook/client"
	"github.com/gatebook/gatebook/internal/testing/apitest"
	"github.com/gatebook/gatebook/internal/testing/proctest"
	"github.com/gatebook/gatebook/internal/testing/testenv"
)

func TestMain(m *testing.M) { testenv.Main(m) }

// A loopback redirect URI matches whatever port the client gets.
const loopbackCallback = "http://127.0.0.1/callback"

// world is a node at localhost, with one person. Applications are at 127.0.0.1, which is another site.
type world struct {
	*apitest.Node
	t        *testing.T
	issuer   string
	operator *client.Operator
	ana      *apitest.Person
}

func start(t *testing.T, settings ...string) *world {
	t.Helper()
	address := testenv.FreeAddress(t)
	issuer := "http://localhost" + address[len("127.0.0.1"):]
	n := apitest.Start(t, append(settings, "LISTEN="+address, "PUBLIC_URL="+issuer, "OUTBOUND_ALLOW=127.0.0.0/8")...)
	w := &world{Node: n, t: t, issuer: issuer, operator: client.New(n.URL).Operator(apitest.OperatorAll), ana: n.Register("ana@example.com", "Acme")}
	must(w.session().VerifyEmail(t.Context(), n.MailedToken(w.ana.Email, "verify-email")))
	return w
}

func (w *world) session() *client.Session { return client.New(w.URL).APIKey(w.ana.AccessToken) }

func (w *world) addClient(r client.OAuthClientRequest) *client.OAuthClient {
	r.Name, r.Orgs = "Application", client.AllowedOrgs{IDs: client.NamesOf(w.ana.OrgID)}
	return must(w.operator.CreateClient(w.t.Context(), r))
}

func (w *world) addDeviceClient() *client.OAuthClient {
	return w.addClient(client.OAuthClientRequest{Public: true, GrantTypes: client.NamesOf(client.GrantTypeDeviceCode, client.GrantTypeRefreshToken)})
}

func (w *world) addResource(uri string) *client.Resource {
	must(w.operator.PutPermission(w.t.Context(), "notes:read", client.PermissionRequest{Roles: []client.Role{client.RoleMember}}))
	return must(w.operator.CreateResource(w.t.Context(), client.ResourceRequest{
		URI: uri, Name: "Notes", Orgs: client.AllowedOrgs{Any: true}, Scopes: client.NamesOf("notes:read"),
	}))
}

// node starts a script with these variables, and those that describe the world.
func (w *world) node(variables []string, args ...string) *proctest.Process {
	cmd := exec.Command("node", args...)
	cmd.Env = append(append(os.Environ(), "ISSUER="+w.issuer, "USER_ID="+w.ana.ID, "ORG_ID="+w.ana.OrgID), variables...)
	return w.launch(cmd)
}

func (w *world) launch(cmd *exec.Cmd) *proctest.Process {
	p := proctest.Start(w.t, cmd)
	w.t.Cleanup(func() {
		if w.t.Failed() {
			w.t.Logf("%s printed:\n%s", cmd.Args[0], p.Text())
		}
	})
	return p
}

func credentials(id, secret string) []string {
	return []string{"CLIENT_ID=" + id, "CLIENT_SECRET=" + secret}
}

var instruction = regexp.MustCompile(`Open (\S+)(?: and enter the code (\S+))?\n`)

// attend does in Ana's browser what the program asks for, until it ends. It returns the output of a success.
func (w *world) attend(p *proctest.Process) string {
	w.t.Helper()
	b, done := w.signedInBrowser(), 0
	testenv.Eventually(w.t, "the program ends", func() bool {
		for _, asked := range instruction.FindAllStringSubmatch(p.Stdout.String(), -1)[done:] {
			done++
			b.open(asked[1])
			if asked[2] != "" {
				b.allow("user_code", asked[2])
			}
		}
		return p.Exited()
	})
	if code := p.Wait(); code != 0 {
		w.t.Fatalf("the program exited with %d", code)
	}
	return p.Stdout.String()
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
