package client_test

import (
	"bytes"
	"errors"
	"io"
	"net/http"
	"regexp"
	"sync"
	"testing"

	"github.com/gatebook/gatebook/client"
	"github.com/gatebook/gatebook/internal/testing/apitest"
	"github.com/gatebook/gatebook/internal/testing/testenv"
	"github.com/gatebook/gatebook/internal/tokens"
)

func TestMain(m *testing.M) { testenv.Main(m) }

// world is a node, and a client whose exchanges are counted and held to the OpenAPI document.
type world struct {
	*apitest.Node
	client *client.Client
	t      *testing.T

	mu        sync.Mutex
	succeeded map[string]int
	// intercept sees each answer before the client does, and may lose it.
	intercept func(*http.Request) error
}

func start(t *testing.T, settings ...string) *world {
	t.Helper()
	w := &world{Node: apitest.Start(t, settings...), t: t, succeeded: map[string]int{}}
	w.client = client.New(w.URL+"/", client.WithHTTPClient(&http.Client{Transport: w}))
	return w
}

var anID = regexp.MustCompile(`[0-9a-f-]{36}`)

func (w *world) RoundTrip(r *http.Request) (*http.Response, error) {
	answer, err := http.DefaultTransport.RoundTrip(r)
	if err != nil {
		return nil, err
	}
	defer answer.Body.Close()
	body, err := io.ReadAll(answer.Body)
	if err != nil {
		return nil, err
	}
	sent := must(io.ReadAll(must(r.GetBody())))
	if err := apitest.CheckExchange(r, sent, &apitest.Response{Status: answer.StatusCode, Header: answer.Header, Body: body}); err != nil {
		w.t.Errorf("%s %s: %v", r.Method, r.URL.Path, err)
	}
	w.mu.Lock()
	if answer.StatusCode < 300 {
		w.succeeded[r.Method+" "+anID.ReplaceAllString(r.URL.Path, ":id")]++
	}
	intercept := w.intercept
	w.mu.Unlock()
	if intercept != nil {
		if err := intercept(r); err != nil {
			return nil, err
		}
	}
	answer.Body = io.NopCloser(bytes.NewReader(body))
	return answer, nil
}

func (w *world) count(route string) int {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.succeeded[route]
}

func (w *world) setIntercept(intercept func(*http.Request) error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.intercept = intercept
}

func (w *world) register(email string) (*client.Session, client.User) {
	in := must(w.client.Register(w.t.Context(), client.RegisterRequest{Email: email, Password: apitest.Password, Name: "Ana", OrgName: "Acme"}))
	return w.client.Session(in.Tokens, nil), in.User
}

func (w *world) login(email string) (*client.SignIn, error) {
	return w.client.Login(w.t.Context(), client.LoginRequest{Email: email, Password: apitest.Password})
}

func (w *world) rotateKeys(revoke bool) {
	id, statements, err := tokens.Rotation(w.Services.Secrets, revoke, w.Now())
	ok(err)
	ok(w.Commands.Recovery.RecordKeyRotation(w.t.Context(), id, revoke, statements))
}

func must[T any](value T, err error) T {
	ok(err)
	return value
}

func ok(err error) {
	if err != nil {
		panic(err)
	}
}

func errorOf[T any](_ T, err error) error { return err }

func equal[T comparable](t *testing.T, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}

func problem(t *testing.T, err error, status int, code string) client.Problem {
	t.Helper()
	p, found := errors.AsType[*client.Problem](err)
	if !found || p.Status != status || client.ErrorCode(err) != code {
		t.Fatalf("got %v, want %d %s", err, status, code)
	}
	return *p
}
