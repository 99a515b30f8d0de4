//go:build oauthclients && linux

package oauthclients_test

import (
	"strings"
	"testing"

	"github.com/gatebook/gatebook/client"
	"github.com/gatebook/gatebook/internal/testing/apitest"
	"github.com/gatebook/gatebook/internal/testing/testenv"
)

func TestTheStandardWebhooksPackageVerifiesDeliveries(t *testing.T) {
	t.Parallel()
	w, ctx := start(t), t.Context()
	for i, hooks := range []client.Webhooks{w.operator.Webhooks(), w.session().Webhooks()} {
		address := testenv.FreeAddress(t)
		hook := must(hooks.Create(ctx, client.WebhookRequest{URL: "http://" + address, Types: client.NamesOf("org.renamed")}))
		_, port, _ := strings.Cut(address, ":")
		receiver := w.node([]string{"SECRET=" + hook.Secret, "PORT=" + port}, "webhook-receiver.mjs")
		receiver.Await("(listening)")
		w.ana.Call("PATCH", "org", apitest.JSON{"name": "Café <Zürich> " + strings.Repeat("&", i+1)}).Want(200)
		receiver.Await("(verified org.renamed)")
		// The receiver's secret still signs after one rotation, and not after two.
		for _, want := range []int{200, 401} {
			must(hooks.Rotate(ctx, hook.ID))
			if got := must(hooks.Test(ctx, hook.ID)); got.StatusCode != want {
				t.Errorf("got %+v, want status %d", got, want)
			}
		}
	}
}
