// Package tenants tests that nothing one organisation or person does makes another's requests fail or wait.
package tenants

import (
	"context"
	"sync"
	"testing"

	"github.com/google/uuid"

	"github.com/gatebook/gatebook/internal/testing/apitest"
	"github.com/gatebook/gatebook/internal/testing/testenv"
)

func TestMain(m *testing.M) { testenv.Main(m) }

type JSON = apitest.JSON

const (
	anaEmail   = "ana@example.com"
	boEmail    = "bo@example.com"
	cyEmail    = "cy@example.com"
	appendLock = `SELECT pg_advisory_xact_lock(1734505584, 1)`
)

var (
	id       = uuid.MustParse
	operator = apitest.Bearer(apitest.OperatorAll)
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func count(t *testing.T, n *apitest.Node, query string, args ...any) (found int) {
	t.Helper()
	must(t, n.Pool.QueryRow(t.Context(), query, args...).Scan(&found))
	return found
}

// hold takes a lock in Postgres until release is called or the test ends.
func hold(t *testing.T, n *apitest.Node, lock string) (release func()) {
	t.Helper()
	tx, err := n.Pool.Begin(t.Context())
	must(t, err)
	release = func() { _ = tx.Rollback(context.Background()) } // The second call finds it over.
	t.Cleanup(release)
	_, err = tx.Exec(t.Context(), lock)
	must(t, err)
	return release
}

// awaitWaiters returns once that many statements wait for a lock.
func awaitWaiters(t *testing.T, n *apitest.Node, waiters int) {
	t.Helper()
	testenv.Eventually(t, "statements wait for the lock", func() bool {
		return count(t, n, `SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'`) >= waiters
	})
}

// inParallel starts the requests, and returns a function that waits for their answers.
func inParallel(requests int, send func(i int) *apitest.Response) (answers func() []*apitest.Response) {
	var sending sync.WaitGroup
	all := make([]*apitest.Response, requests)
	for i := range all {
		sending.Go(func() { all[i] = send(i) })
	}
	return func() []*apitest.Response {
		sending.Wait()
		return all
	}
}
