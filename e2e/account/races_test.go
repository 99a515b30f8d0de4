package account

import (
	"context"
	"sync"

	"github.com/gatebook/gatebook/internal/testing/testenv"
)

// atOnce releases the requests together. A slow machine sheds some of a burst
// with 503, and those are sent again, as a client would.
func atOnce(n int, request func(i int) *response) []*response {
	answers, gate := make([]*response, n), make(chan struct{})
	var running sync.WaitGroup
	for i := range n {
		running.Go(func() {
			<-gate
			for range 10 {
				if answers[i] = request(i); answers[i].Status != 503 {
					break
				}
			}
		})
	}
	close(gate)
	running.Wait()
	return answers
}

// heldUp takes a lock and returns once the request waits for it, in a statement
// like the pattern. The function that it returns lets the request finish.
func (w *world) heldUp(lock, statementLike string, request func() *response) (finish func() *response) {
	w.t.Helper()
	holder, err := w.Pool.Begin(w.t.Context())
	if err != nil {
		w.t.Fatal(err)
	}
	release := func() { _ = holder.Rollback(context.Background()) }
	w.t.Cleanup(release)
	if _, err := holder.Exec(w.t.Context(), lock); err != nil {
		w.t.Fatal(err)
	}
	answer := make(chan *response, 1)
	go func() { answer <- request() }()
	testenv.Eventually(w.t, "the request to wait", func() bool {
		return w.count(`SELECT count(*) FROM pg_stat_activity
			WHERE datname = current_database() AND wait_event_type = 'Lock' AND query LIKE $1`, statementLike) > 0
	})
	return func() *response {
		release()
		return <-answer
	}
}
