// Package manage tests the operator's management API, impersonation and the console's sessions from outside.
package manage

import (
	"strings"
	"sync"
	"testing"

	"github.com/gatebook/gatebook/internal/testing/apitest"
	"github.com/gatebook/gatebook/internal/testing/ssotest"
	"github.com/gatebook/gatebook/internal/testing/testenv"
)

func TestMain(m *testing.M) { testenv.Main(m) }

type body = apitest.JSON

const (
	site      = "https://auth.example.org"
	admin     = "/api/v1/admin/"
	unknownID = "0190a000-0000-7000-8000-000000000000"
)

// world is an installation where Ana owns Acme, whose path for the operator is acme.
type world struct {
	*apitest.Node
	t    *testing.T
	ana  *apitest.Person
	acme string
}

func start(t *testing.T, settings ...string) *world {
	t.Parallel()
	w := &world{Node: apitest.Start(t, append([]string{"PUBLIC_URL=" + site, "OUTBOUND_ALLOW=" + ssotest.Loopback}, settings...)...), t: t}
	w.ana = w.Register("ana@acme.example", "Acme")
	w.acme = "orgs/" + w.ana.OrgID
	return w
}

func (w *world) as(secret, method, path string, sent any) *apitest.Response {
	w.t.Helper()
	return w.Call(method, admin+path, sent, apitest.Bearer(secret))
}

func (w *world) operator(method, path string, sent any) *apitest.Response {
	w.t.Helper()
	return w.as(apitest.OperatorAll, method, path, sent)
}

// create makes a member of Acme, and returns their id.
func (w *world) create(name string, more body) string {
	w.t.Helper()
	return w.tryCreate(name, more).Want(201).Text("id")
}

func (w *world) tryCreate(name string, more body) *apitest.Response {
	w.t.Helper()
	sent := body{"email": name + "@acme.example", "name": name, "org_id": w.ana.OrgID}
	for field, value := range more {
		sent[field] = value
	}
	return w.operator("POST", "users", sent)
}

func (w *world) accept(email string) *apitest.Response {
	w.t.Helper()
	return w.Call("POST", "accept-invite", body{"token": w.MailedToken(email, "accept-invite"), "password": apitest.Password}, apitest.InBody)
}

func (w *world) head() string {
	return w.operator("GET", "events?limit=1", nil).Want(200).Text("position")
}

func oidcSettings(idp *ssotest.OIDC) body {
	return body{"type": "oidc", "name": "Staff", "issuer": idp.URL, "client_id": ssotest.ClientID, "client_secret": ssotest.ClientSecret}
}

// race makes the calls at once, and counts their statuses.
func race(times int, call func(i int) *apitest.Response) map[int]int {
	var (
		running  sync.WaitGroup
		statuses = make([]int, times)
		counts   = map[int]int{}
	)
	for i := range times {
		running.Go(func() { statuses[i] = call(i).Status })
	}
	running.Wait()
	for _, status := range statuses {
		counts[status]++
	}
	return counts
}

func lacks(t *testing.T, what string, text []byte, traces ...string) {
	t.Helper()
	for _, trace := range traces {
		if strings.Contains(string(text), trace) {
			t.Errorf("%s shows %q", what, trace)
		}
	}
}

func equal[T comparable](t *testing.T, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
