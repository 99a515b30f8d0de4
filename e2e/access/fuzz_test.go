package access

import (
	"encoding/json"
	"net/url"
	"slices"
	"strings"
	"testing"

	"github.com/gatebook/gatebook/internal/testing/apitest"
)

// inTarget lets a node that belongs to the fuzz test be called from its target, where F.Helper panics.
type inTarget struct{ testing.TB }

func (inTarget) Helper() {}

// fuzzed returns a well-formed request for each route that keep picks.
func fuzzed(f *testing.F, keep func(route) bool) (picked []route, requests []request) {
	w := newWorld(apitest.Start(inTarget{f}, unlimitedSeats, reachesProviders))
	for _, rt := range routes(f) {
		// A fuzzed URL would be sent to, wherever it leads.
		setsURL := rt.body != nil && strings.Contains(rt.Path, "/webhooks")
		if keep(rt) && !rt.spoils && !setsURL {
			picked, requests = append(picked, rt), append(requests, w.permitted(rt))
		}
	}
	return picked, requests
}

func wantOrderlyAnswer(t *testing.T, r request) {
	t.Helper()
	before := stored(t, r.node)
	answer := r.send()
	switch {
	case answer.Status < 200 || answer.Status >= 500:
		t.Fatalf("%s %s: got %d %s", r.method, r.path, answer.Status, answer.Body)
	case answer.Status < 400:
	case answer.Text("code") == "" || answer.Status == 422 && answer.Text("errors.0.field") == "":
		t.Fatalf("%s %s: %d is not explained: %s", r.method, r.path, answer.Status, answer.Body)
	case stored(t, r.node) != before:
		t.Fatalf("%s %s was refused with %s, but stored something", r.method, r.path, outcomeOf(answer))
	}
}

func FuzzNoBodyBreaksARoute(f *testing.F) {
	_, requests := fuzzed(f, func(rt route) bool { return rt.body != nil })
	for i, r := range requests {
		f.Add(uint8(i), string(must(json.Marshal(r.body))), false)
		f.Add(uint8(i), `{"name":"\ud800","email":"a@\u0000","token":{},"credential":{"id":"AA","response":{"clientDataJSON":"e30"}}}`, false)
		f.Add(uint8(i), "username=a%40example.com&password=%ff&token=%00&org_id=1", true)
	}
	f.Fuzz(func(t *testing.T, which uint8, body string, asForm bool) {
		r := requests[int(which)%len(requests)].with(body)
		if asForm {
			r = r.with(body, mediaType("application/x-www-form-urlencoded"))
		}
		wantOrderlyAnswer(t, r)
	})
}

func FuzzNoQueryValueBreaksARoute(f *testing.F) {
	picked, requests := fuzzed(f, func(rt route) bool { return rt.options != nil })
	for i, rt := range picked {
		for option := range rt.options {
			for _, value := range []string{"1", "9223372036854775807", "2026-03-03T12:00:00+01:00", "csv", unknownID} {
				f.Add(uint8(i), uint8(option), value)
			}
		}
	}
	f.Fuzz(func(t *testing.T, which, option uint8, value string) {
		i := int(which) % len(picked)
		r, options := requests[i], picked[i].options
		r.query += "&" + url.Values{options[int(option)%len(options)]: {value}}.Encode()
		wantOrderlyAnswer(t, r)
	})
}

func FuzzNoMadeUpBearerTokenIsAccepted(f *testing.F) {
	n := apitest.Start(inTarget{f})
	ana := n.Register("ana@example.com", "Acme")
	_, key := newKey(ana)
	for _, seed := range []string{"", "gbk_", "a.b.c", altered(key), strings.ToUpper(key), key + "0", ana.RefreshToken, altered(ana.AccessToken)} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, token string) {
		token = strings.Map(func(r rune) rune { return max(r, ' ') }, strings.ReplaceAll(token, "\x7f", "")) // What a client can put in a header.
		if len(token) < 8<<10 && !slices.Contains([]string{key, ana.AccessToken}, strings.TrimSpace(token)) {
			expect(t, n, "a made-up token", unauthenticated, getMe(n, token))
		}
	})
}
