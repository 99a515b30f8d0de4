//go:build chaos && linux

package chaos

import (
	"io"
	"net/http"
	"net/http/httptest"
	"slices"
	"sync"
	"time"

	"github.com/gatebook/gatebook/client"
	"github.com/gatebook/gatebook/internal/testing/apitest"
)

// faultEvery is how long a receiver behaves between two of its faults.
const faultEvery = 10 * time.Second

// receiver is a webhook's endpoint that misbehaves in one way, now and then.
type receiver struct {
	name  string
	fault http.HandlerFunc

	mu       sync.Mutex
	secret   string
	faultAt  time.Time
	faults   int
	accepted []event
	// recovering is set from a fault to the next delivery. A sender whose back-off has passed faultEvery would otherwise meet a fault at every try.
	recovering bool
}

func (w *world) startReceivers() []*receiver {
	all := []*receiver{
		{name: "works"},
		{name: "fails", fault: func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusInternalServerError) }},
		{name: "hangs", fault: func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() }},
		{name: "redirects", fault: func(w http.ResponseWriter, r *http.Request) { http.Redirect(w, r, "/page", http.StatusFound) }},
	}
	hooks := client.New(*w.nodes[0].url.Load()).Operator(apitest.OperatorAll).Webhooks()
	for _, r := range all {
		server := httptest.NewServer(r)
		w.t.Cleanup(func() {
			server.CloseClientConnections()
			server.Close()
		})
		r.mu.Lock()
		hook, err := hooks.Create(w.t.Context(), client.WebhookRequest{URL: server.URL, After: new(int64(0))})
		if err == nil {
			r.secret = hook.Secret
		}
		r.mu.Unlock()
		must(w.t, err)
	}
	return all
}

func (r *receiver) ServeHTTP(w http.ResponseWriter, request *http.Request) {
	// A sender that followed the redirect would get a 200 here, and so skip an event.
	if request.URL.Path == "/page" {
		return
	}
	body, err := io.ReadAll(request.Body)
	r.mu.Lock()
	if r.fault != nil && !r.recovering && time.Now().After(r.faultAt) {
		r.faultAt, r.faults, r.recovering = time.Now().Add(faultEvery), r.faults+1, true
		r.mu.Unlock()
		r.fault(w, request)
		return
	}
	defer r.mu.Unlock()
	if err != nil || (client.WebhookVerifier{Secrets: []string{r.secret}}).Verify(request.Header, body) != nil {
		w.WriteHeader(http.StatusUnauthorized)
		return
	}
	r.accepted, r.recovering = append(r.accepted, decodeEvent(body)), false
}

func (r *receiver) events() ([]event, int) {
	r.mu.Lock()
	defer r.mu.Unlock()
	return slices.Clone(r.accepted), r.faults
}

// checkWebhooks also shows that nothing was delivered which a failover to the synchronous standby then lost.
func (w *world) checkWebhooks(all []*receiver, line func(string, any)) {
	log := w.readLog()
	for _, r := range all {
		var (
			got    []event
			faults int
		)
		await(w.t, "the last event at the receiver that "+r.name, func() bool {
			got, faults = r.events()
			return slices.Contains(got, log[len(log)-1])
		})
		repeats, err := checkDelivered(log, got[:slices.Index(got, log[len(log)-1])+1])
		if err != nil {
			w.t.Errorf("the receiver that %s: %v", r.name, err)
		}
		line("webhook that "+r.name+": its faults, and repeats", []int{faults, repeats})
	}
}

// checkWebhooksHeardOfTheRestore demands the restore and all that follows it, though those positions were delivered before.
func (w *world) checkWebhooksHeardOfTheRestore(all []*receiver) {
	log := w.readLog()
	since := log[slices.IndexFunc(log, func(e event) bool { return e.Type == "log.restored" }):]
	for _, r := range all {
		await(w.t, "the restore at the receiver that "+r.name, func() bool {
			got, _ := r.events()
			next := 0
			for _, e := range got {
				if next < len(since) && e == since[next] {
					next++
				}
			}
			return next == len(since)
		})
	}
}
