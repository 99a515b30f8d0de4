// Package webhooks_test delivers to receivers on loopback.
package webhooks_test

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/gatebook/gatebook/client"
	"github.com/gatebook/gatebook/internal/testing/apitest"
	"github.com/gatebook/gatebook/internal/testing/testenv"
)

func TestMain(m *testing.M) { testenv.Main(m) }

type JSON = apitest.JSON

const (
	ofOperator = "/api/v1/admin/webhooks"
	ofOrg      = "org/webhooks"
	renamed    = "org.renamed"
)

type world struct {
	*apitest.Node
	t     *testing.T
	ana   *apitest.Person
	names atomic.Int64
}

func start(t *testing.T, settings ...string) *world {
	t.Parallel()
	n := apitest.Start(t, append([]string{"OUTBOUND_ALLOW=127.0.0.0/8"}, settings...)...)
	return &world{Node: n, t: t, ana: n.Register("ana@example.com", "Acme")}
}

// call is the operator's on the operator's routes, and otherwise Ana's.
func (w *world) call(method, path string, body any) *apitest.Response {
	if strings.HasPrefix(path, "/api/v1/admin") {
		return w.Call(method, path, body, apitest.Bearer(apitest.OperatorAll))
	}
	return w.ana.Call(method, path, body)
}

// rename appends so many events to Ana's organisation, and returns their positions.
func (w *world) rename(times int) (positions []int64) {
	for range times {
		w.call("PATCH", "/api/v1/admin/orgs/"+w.ana.OrgID, JSON{"name": fmt.Sprint("Acme ", w.names.Add(1))}).Want(200)
		var position int64
		ok(w.Pool.QueryRow(w.t.Context(), `SELECT max(position) FROM events WHERE type = $1`, renamed).Scan(&position))
		positions = append(positions, position)
	}
	return positions
}

type delivery struct {
	header   http.Header
	body     []byte
	position int64
	kind     string
}

// endpoint is a webhook with its receiver, which fails the test if two requests overlap.
type endpoint struct {
	w                *world
	id, path, secret string
	// status is the answer. With 0 the receiver hangs until that changes, or its caller leaves.
	status atomic.Int64

	inFlight atomic.Int64
	mu       sync.Mutex
	got      []delivery
}

func (w *world) add(path string, status int64, body JSON) *endpoint {
	e := &endpoint{w: w}
	e.status.Store(status)
	server := httptest.NewServer(e)
	w.t.Cleanup(func() {
		e.status.Store(200)
		server.Close()
	})
	body["url"] = server.URL + "/hook"
	made := w.call("POST", path, body).Want(201)
	e.id, e.secret = made.Text("id"), made.Text("secret")
	e.path = path + "/" + e.id
	return e
}

func renames() JSON { return JSON{"types": []string{renamed}} }

func (e *endpoint) ServeHTTP(answer http.ResponseWriter, r *http.Request) {
	if r.URL.Path != "/hook" {
		e.w.t.Errorf("a redirect was followed to %s", r.URL.Path)
		return
	}
	if e.inFlight.Add(1) > 1 && e.status.Load() != 0 {
		e.w.t.Error("two deliveries are in flight")
	}
	defer e.inFlight.Add(-1)
	body, _ := io.ReadAll(r.Body)
	var event struct {
		Position json.Number
		Type     string
	}
	ok(json.Unmarshal(body, &event))
	position, _ := strconv.ParseInt(string(event.Position), 10, 64)
	e.mu.Lock()
	e.got = append(e.got, delivery{r.Header, body, position, event.Type})
	e.mu.Unlock()
	for e.status.Load() == 0 {
		if !pause(r.Context()) {
			return
		}
	}
	answer.Header().Set("Location", "/elsewhere")
	answer.WriteHeader(int(e.status.Load()))
}

func (e *endpoint) deliveries() []delivery {
	e.mu.Lock()
	defer e.mu.Unlock()
	return slices.Clone(e.got)
}

func (e *endpoint) await(count int) []delivery {
	e.w.t.Helper()
	testenv.Eventually(e.w.t, fmt.Sprint(count, " deliveries"), func() bool { return len(e.deliveries()) >= count })
	return e.deliveries()
}

func (e *endpoint) awaitField(name, value string) (r *apitest.Response) {
	e.w.t.Helper()
	testenv.Eventually(e.w.t, name+" is "+value, func() bool {
		r = e.w.call("GET", e.path, nil).Want(200)
		return r.Text(name) == value
	})
	return r
}

// all returns the positions of every request, once nothing is waiting.
func (e *endpoint) all() (positions []int64) {
	e.w.t.Helper()
	e.awaitField("lag", "0")
	for _, d := range e.deliveries() {
		positions = append(positions, d.position)
	}
	return positions
}

func (w *world) signedBy(d delivery, secret string) bool {
	return client.WebhookVerifier{Secrets: []string{secret}, Now: w.Now}.Verify(d.header, d.body) == nil
}

func equal[T any](t *testing.T, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func ok(err error) {
	if err != nil {
		panic(err)
	}
}

func pause(ctx context.Context) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(time.Millisecond):
		return true
	}
}
