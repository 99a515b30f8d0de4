package access

import (
	"context"
	"errors"
	"net/http"
	"net/http/httptest"
	"reflect"
	"sync"
	"time"

	"github.com/gatebook/gatebook/client"
	"github.com/gatebook/gatebook/examples/webhook-mirror/mirror"
	"github.com/gatebook/gatebook/internal/testing/apitest"
	"github.com/gatebook/gatebook/internal/testing/testenv"
)

const noSuchWebhook outcome = "404 WEBHOOK_NOT_FOUND"

// receiver takes the deliveries of every world.
var receiver = sync.OnceValue(func() string {
	return httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) {})).URL
})

func aWebhook(*world, caller) JSON {
	return JSON{"url": receiver(), "types": []string{"app.never"}, "after": 0}
}

func aWebhookChange(w *world, c caller) JSON {
	change := aWebhook(w, c)
	change["paused"] = true
	return change
}

func (w *world) freeWebhooks() {
	for _, id := range w.idsIn("org/webhooks", "webhooks") {
		w.people[owner].Call("DELETE", "org/webhooks/"+id, nil).Want(200)
	}
}

func (w *world) newWebhook() string {
	w.freeWebhooks()
	return w.people[owner].Call("POST", "org/webhooks", aWebhook(w, owner)).Want(201).Text("id")
}

func (w *world) operatorsWebhook() string {
	return w.asOperator("POST", "webhooks", aWebhook(w, operator)).Want(201).Text("id")
}

// startMirror lets the example follow the walk. The function that it returns compares it with the operator's lists.
func (w *walk) startMirror() (check func()) {
	ctx, op := w.t.Context(), client.New(w.node.URL).Operator(apitest.OperatorAll)
	server := httptest.NewUnstartedServer(nil)
	w.t.Cleanup(server.Close)
	hook := must(op.Webhooks().Create(ctx, client.WebhookRequest{URL: "http://" + server.Listener.Addr().String(), After: new(int64(0))}))
	// The walk moves the clock, also while a delivery is on its way.
	verifier := client.WebhookVerifier{Secrets: []string{hook.Secret}, Now: w.node.Now, Tolerance: 365 * 24 * time.Hour}
	m := mirror.New(verifier, func(context.Context) error { return errors.New("nothing is restored") })
	server.Config.Handler = m
	server.Start()
	return func() {
		testenv.Eventually(w.t, "the mirror has every event", func() bool { return must(op.Webhooks().Get(ctx, hook.ID)).Lag == 0 })
		got, want, all := m.Copy(), mirror.Empty(), client.Page{Limit: 200}
		for _, u := range must(op.Users(ctx, client.UserQuery{Page: all})).Items {
			want.Users[u.ID] = u
		}
		for _, o := range must(op.Orgs(ctx, all)).Items {
			// Invitations expire without an event, and so free their seats.
			o.SeatsUsed = got.Orgs[o.ID].SeatsUsed
			want.Orgs[o.ID] = o
		}
		for _, member := range must(op.Members(ctx, client.ReviewQuery{Page: all})).Items {
			if want.Members[member.OrgID] == nil {
				want.Members[member.OrgID] = map[string]mirror.Membership{}
			}
			want.Members[member.OrgID][member.ID] = mirror.Membership{Role: member.Role, Roles: member.Roles}
		}
		for _, pair := range [][2]any{{got.Users, want.Users}, {got.Orgs, want.Orgs}, {got.Members, want.Members}} {
			if !reflect.DeepEqual(pair[0], pair[1]) {
				w.t.Errorf("the mirror has\n%+v\nand the operator's list\n%+v", pair[0], pair[1])
			}
		}
	}
}
