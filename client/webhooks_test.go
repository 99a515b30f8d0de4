package client_test

import (
	"errors"
	"net/http"
	"net/http/httptest"
	"strconv"
	"sync/atomic"
	"testing"
	"time"

	standard "github.com/standard-webhooks/standard-webhooks/libraries/go"

	"github.com/gatebook/gatebook/client"
	"github.com/gatebook/gatebook/internal/testing/apitest"
)

func useWebhooks(t *testing.T, w *world) {
	var secret atomic.Value
	receiver := httptest.NewServer(http.HandlerFunc(func(answer http.ResponseWriter, r *http.Request) {
		// The node's clock may have been moved.
		if _, err := client.VerifyWebhook(r, secret.Load().(string)); err != nil && time.Until(w.Now()) < time.Minute {
			answer.WriteHeader(http.StatusUnauthorized)
		}
	}))
	defer receiver.Close()
	ctx := t.Context()
	s, _ := w.register("hooks@example.com")
	for _, hooks := range []client.Webhooks{s.Webhooks(), w.client.Operator(apitest.OperatorAll).Webhooks()} {
		made := must(hooks.Create(ctx, client.WebhookRequest{URL: receiver.URL, Types: client.NamesOf("app.never")}))
		secret.Store(made.Secret)
		equal(t, must(hooks.Test(ctx, made.ID)).StatusCode, 200)
		secret.Store(must(hooks.Rotate(ctx, made.ID)).Secret)
		equal(t, must(hooks.Test(ctx, made.ID)).Error, "")
		equal(t, must(hooks.Update(ctx, made.ID, client.WebhookChange{Paused: new(true), After: new(int64(0)), Types: &client.Names{}})).Position, 0)
		equal(t, must(hooks.Get(ctx, made.ID)).Status, "paused")
		ok(hooks.Delete(ctx, must(hooks.List(ctx, client.Page{})).Items[0].ID))
	}
}

func TestOnlyARecentDeliveryWithASignatureByAKnownSecretPasses(t *testing.T) {
	const secret, other, body = "whsec_AAAABBBBCCCCDDDDEEEEFFFFGGGGHHHH", "whsec_ZZZZBBBBCCCCDDDDEEEEFFFFGGGGHHHH", `{"type":"user.registered"}`
	now := time.Unix(1_800_000_000, 0)
	sign := func(secret string, at time.Time) string {
		return must(must(standard.NewWebhook(secret)).Sign("id-1", at, []byte(body)))
	}
	good, old, early := sign(secret, now), now.Add(-301*time.Second), now.Add(301*time.Second)
	for name, c := range map[string]struct {
		id, signature, body string
		at                  time.Time
		valid               bool
	}{
		"signed":           {"id-1", good, body, now, true},
		"among others":     {"id-1", "v2,x " + sign(other, now) + " " + good, body, now, true},
		"another secret":   {"id-1", sign(other, now), body, now, false},
		"another body":     {"id-1", good, body + " ", now, false},
		"another id":       {"id-2", good, body, now, false},
		"another time":     {"id-1", good, body, now.Add(time.Second), false},
		"another version":  {"id-1", "v2" + good[2:], body, now, false},
		"half a signature": {"id-1", good[:20], body, now, false},
		"no signature":     {"id-1", "", body, now, false},
		"too old":          {"id-1", sign(secret, old), body, old, false},
		"from the future":  {"id-1", sign(secret, early), body, early, false},
	} {
		header := http.Header{"Webhook-Id": {c.id}, "Webhook-Timestamp": {strconv.FormatInt(c.at.Unix(), 10)}, "Webhook-Signature": {c.signature}}
		v := client.WebhookVerifier{Secrets: []string{"whsec_AAAA", secret}, Now: func() time.Time { return now }}
		if err := v.Verify(header, []byte(c.body)); c.valid && err != nil || !c.valid && !errors.Is(err, client.ErrInvalidWebhook) {
			t.Errorf("%s: got %v", name, err)
		}
		for _, v.Secrets = range [][]string{nil, {""}, {"whsec_"}} {
			if v.Verify(header, []byte(c.body)) == nil {
				t.Errorf("%s passes with the secrets %q", name, v.Secrets)
			}
		}
	}
}
