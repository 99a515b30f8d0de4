//go:build bench

package main

import (
	"cmp"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"time"

	"github.com/gatebook/gatebook/internal/testing/seed"
	"github.com/gatebook/gatebook/projections/users"
)

// accountsPart also names its database, and the role that owns it and is no superuser.
const accountsPart = "accounts"

var accounts = flag.Int("accounts", 1_000_000, "accounts in the part accounts")

var accountSearches = []struct {
	label, text string
	finds       bool
}{
	{"The end of one address", "31337@", true},
	{"A surname", "MARLIVER", true},
	{"Three letters", "zoy", true},
	{"The domain of half of them", "webmail", true},
	{"One letter", "a", true},
	{"Nobody, in common letters", "marmarmarmarmar", false},
	{"Nobody, beyond ASCII", "Jürgen", false},
}

// addAccounts runs a node without workers, so that publishing the million events takes no part in it.
func (s *suite) addAccounts() error {
	in, err := s.install(accountsPart, orgSize)
	if err != nil {
		return err
	}
	if err := seed.People(s.ctx, in.core.Store, *accounts); err != nil {
		return err
	}
	started := time.Now()
	for indexer, more := (&users.Indexer{Pool: in.core.Pool}), true; more && err == nil; {
		more, err = indexer.Step(s.ctx)
	}
	s.results["accounts/index"] = []sample{{took: time.Since(started)}}
	if err := cmp.Or(err, in.exec(in.core.DatabaseURL, "VACUUM ANALYZE users, user_search")); err != nil {
		return err
	}
	if in.node, err = in.startNode(accountsPart, "off", "--only", "api"); err != nil {
		return err
	}
	for _, search := range accountSearches {
		if err := s.once("accounts/"+search.text, in.node, func() (sample, error) { return in.timeSearch(search.text, search.finds) }); err != nil {
			return err
		}
	}
	return nil
}

// timeSearch gives the number of matches as the rate.
func (in *installation) timeSearch(text string, finds bool) (sample, error) {
	var (
		runs      []sample
		latencies []time.Duration
		found     struct{ Total float64 }
	)
	for range searchesEach {
		request, err := http.NewRequestWithContext(in.ctx, http.MethodGet, "http://"+in.node.addr+"/api/v1/admin/users?search="+url.QueryEscape(text), nil)
		if err != nil {
			return sample{}, err
		}
		request.Header.Set("Authorization", "Bearer "+operatorToken)
		started := time.Now()
		answer, err := http.DefaultClient.Do(request)
		if err != nil {
			return sample{}, err
		}
		err = errors.Join(json.NewDecoder(answer.Body).Decode(&found), answer.Body.Close())
		if err != nil || answer.StatusCode != http.StatusOK || finds != (found.Total > 0) {
			return sample{}, fmt.Errorf("search for %q: status %d, %v matches, error %v", text, answer.StatusCode, found.Total, err)
		}
		took := time.Since(started)
		runs, latencies = append(runs, sample{took: took}), append(latencies, took)
	}
	return sample{took: median(runs, func(s sample) time.Duration { return s.took }), p99: p99(latencies), rate: found.Total}, nil
}

// printAccounts writes a Markdown table, and returns an error that names every missed target.
func (r results) printAccounts(w io.Writer) (misses error) {
	built := r.of("accounts/index").took
	if built == 0 {
		return nil
	}
	fmt.Fprintf(w, "\nThe index of %d accounts was built in %s.\n\n| a search for | total | median | slowest of %d | within %s |\n|---|---|---|---|---|\n",
		*accounts, built.Round(time.Second), searchesEach, millis(searchTarget))
	for _, search := range accountSearches {
		got, verdict := r.of("accounts/"+search.text), "met"
		if got.p99 > searchTarget {
			verdict, misses = "**missed**", errors.Join(misses, fmt.Errorf("MISSED: %s: it took %s", search.label, millis(got.p99)))
		}
		fmt.Fprintf(w, "| %s | %.0f | %s | %s | %s |\n", search.label, got.rate, millis(got.took), millis(got.p99), verdict)
	}
	return misses
}
