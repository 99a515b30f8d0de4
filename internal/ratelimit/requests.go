package ratelimit

import (
	"context"
	"fmt"
	"sync"
	"time"

	"github.com/jackc/pgx/v5"
)

// requestQueue gathers the calls that arrive during one statement for the next.
type requestQueue struct {
	mu       sync.Mutex
	waiting  *requestBatch
	flushing bool
}

type requestBatch struct {
	tallies map[digest]*tally
	done    chan struct{}
	err     error
}

// tally is one counter's part in a batch. The statement fills in total and windowEnd.
type tally struct {
	added     int
	total     int
	windowEnd time.Time
}

// Allow counts a request to a route by a subject (a network, session or user),
// and refuses it beyond that route's limit a minute.
func (l *Limiter) Allow(ctx context.Context, route, subject string) error {
	if l.off {
		return nil
	}
	batch, t, place := l.enqueue(l.digest("route", route, subject))
	select {
	case <-batch.done:
	case <-ctx.Done():
		return ctx.Err()
	}
	if batch.err != nil {
		return fmt.Errorf("count a request: %w", batch.err)
	}
	limit, named := l.perMinute[route]
	if !named {
		limit = otherRoutes
	}
	if t.total-t.added+place > limit {
		return l.refusal(t.windowEnd)
	}
	return nil
}

// enqueue returns the caller's place, from 1, among the batch's calls for that key.
func (l *Limiter) enqueue(key digest) (batch *requestBatch, t *tally, place int) {
	q := &l.requests
	q.mu.Lock()
	defer q.mu.Unlock()
	if q.waiting == nil {
		q.waiting = &requestBatch{tallies: map[digest]*tally{}, done: make(chan struct{})}
	}
	if t = q.waiting.tallies[key]; t == nil {
		t = &tally{}
		q.waiting.tallies[key] = t
	}
	t.added++
	if !q.flushing {
		q.flushing = true
		go l.flush()
	}
	return q.waiting, t, t.added
}

func (l *Limiter) flush() {
	for batch := l.requests.next(); batch != nil; batch = l.requests.next() {
		batch.err = l.addRequests(batch.tallies)
		close(batch.done)
	}
}

func (q *requestQueue) next() *requestBatch {
	q.mu.Lock()
	defer q.mu.Unlock()
	batch := q.waiting
	q.waiting, q.flushing = nil, batch != nil
	return batch
}

func (l *Limiter) addRequests(tallies map[digest]*tally) error {
	// No caller's context: one who hangs up must not fail the others.
	ctx, cancel := context.WithTimeout(context.Background(), detachedTimeout)
	defer cancel()
	keys, added := make([]digest, 0, len(tallies)), make([]int32, 0, len(tallies))
	for key, t := range tallies {
		keys, added = append(keys, key), append(added, int32(t.added))
	}
	now := l.now()
	// In key order, or two nodes with the same keys would deadlock.
	rows, err := l.pool.Query(ctx, `INSERT INTO counters AS c (key, count, expires_at)
		SELECT key, added, $4::timestamptz FROM unnest($1::bytea[], $2::int[]) batch(key, added) ORDER BY key
		ON CONFLICT (key) DO UPDATE SET
			count = CASE WHEN c.expires_at <= $3 THEN 0 ELSE c.count END + excluded.count,
			expires_at = CASE WHEN c.expires_at <= $3 THEN excluded.expires_at ELSE c.expires_at END
		RETURNING key, count, expires_at`, byteArrays(keys), added, now, now.Add(time.Minute))
	if err != nil {
		return err
	}
	var (
		key []byte
		row tally
	)
	_, err = pgx.ForEachRow(rows, []any{&key, &row.total, &row.windowEnd}, func() error {
		t := tallies[digest(key)]
		t.total, t.windowEnd = row.total, row.windowEnd
		return nil
	})
	return err
}
