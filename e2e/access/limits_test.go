package access

import (
	"strconv"
	"testing"
	"time"

	"github.com/gatebook/gatebook/internal/testing/apitest"
)

func TestCredentialRoutesAreLimitedAcrossNodes(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t, "RATE_LIMITS=on")
	nodes := []*apitest.Node{n, n.Peer()}
	ana, bo := n.Register("ana@example.com", "Acme"), n.Register("bo@example.com", "Globex")
	answer := JSON{"ceremony_token": "x", "credential": JSON{}}
	for _, c := range []struct {
		path, token string
		body        any
		perMinute   int
		want        outcome
	}{
		{"magic-link", "", JSON{"email": "nobody@example.com"}, 5, ok},
		{"magic-link/verify", "", JSON{"token": "x"}, 10, badLink},
		{"passkeys/login/begin", "", nil, 10, ok},
		{"passkeys/login/finish", "", answer, 10, badCeremony},
		{"passkeys/register/finish", ana.AccessToken, answer, 10, badCeremony},
		{"api-keys", ana.AccessToken, JSON{"name": "CI"}, 10, created},
	} {
		r := request{method: "POST", path: c.path, token: c.token, body: c.body}
		for i := range c.perMinute {
			r.node = nodes[i%2]
			expect(t, n, c.path+" within its limit", c.want, r.send)
		}
		refused := expect(t, n, c.path+" past its limit", "429 RATE_LIMITED", r.send)
		if wait, _ := strconv.Atoi(refused.Header.Get("Retry-After")); wait < 1 || wait > 60 {
			t.Errorf("%s: Retry-After is %q", c.path, refused.Header.Get("Retry-After"))
		}
		if c.token != "" {
			other := r
			other.token = bo.AccessToken
			expect(t, n, c.path+" by someone else", c.want, other.send)
		}
		n.Advance(61 * time.Second)
		expect(t, n, c.path+" a minute later", c.want, r.send)
	}

	_, key := newKey(bo)
	for range 30 {
		n.Call("GET", "verify?org=any", nil, apitest.Bearer(key)).Want(200)
	}
}

func TestAnAddressGetsFiveMagicLinksAnHour(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t, "RATE_LIMITS=magic-link=100")
	ana := registerVerified(n, "ana@example.com")
	var token string
	for range 5 {
		token = magicLink(n, ana.Email)
	}
	before := stored(t, n)
	n.Call("POST", "magic-link", JSON{"email": ana.Email}).Want(200)
	if stored(t, n) != before {
		t.Error("a sixth link is on its way")
	}
	expect(t, n, "an earlier link", ok, useLink(n, token))
	n.Advance(time.Hour + time.Second)
	expect(t, n, "a link of the next hour", ok, useLink(n, magicLink(n, ana.Email)))
}
