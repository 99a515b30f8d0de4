package ratelimit

import (
	"context"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5"
)

// tally is a counter as one request left it.
type tally struct {
	count     int
	windowEnd time.Time
}

// Allow counts a request to a route by a subject (a network, session or user),
// and refuses it beyond that route's limit a minute.
func (l *Limiter) Allow(ctx context.Context, route, subject string) error {
	limit, named := l.perMinute[route]
	if !named {
		// Also with the limits off, so that any test of a new route finds this.
		return fmt.Errorf("the rate limit %q is not in DefaultPerMinute", route)
	}
	if l.off {
		return nil
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	key := l.digest("route", route, subject)
	if windowEnd, ok := l.exhausted.GetIfPresent(key); ok && l.now().Before(windowEnd) {
		return l.refusal(windowEnd)
	}
	t, err := l.requests.Do(key)
	if err != nil {
		return fmt.Errorf("count a request: %w", err)
	}
	if t.count > limit {
		l.exhausted.Set(key, t.windowEnd)
		return l.refusal(t.windowEnd)
	}
	return nil
}

// addRequests counts concurrent requests with one statement.
func (l *Limiter) addRequests(ctx context.Context, keys []digest) ([]tally, error) {
	now := l.now()
	// In key order, or two nodes with the same keys would deadlock.
	rows, err := l.pool.Query(ctx, `INSERT INTO counters AS c (key, count, expires_at)
		SELECT key, count(*), $3::timestamptz FROM unnest($1::bytea[]) batch(key) GROUP BY key ORDER BY key
		ON CONFLICT (key) DO UPDATE SET
			count = CASE WHEN c.expires_at <= $2 THEN 0 ELSE c.count END + excluded.count,
			expires_at = CASE WHEN c.expires_at <= $2 THEN excluded.expires_at ELSE c.expires_at END
		RETURNING key, count, expires_at`, byteArrays(keys), now, now.Add(time.Minute))
	if err != nil {
		return nil, err
	}
	var (
		key    []byte
		row    tally
		totals = make(map[digest]tally, len(keys))
	)
	_, err = pgx.ForEachRow(rows, []any{&key, &row.count, &row.windowEnd}, func() error {
		totals[digest(key)] = row
		return nil
	})
	// The last request for a key saw the total, and each before it one less.
	tallies := make([]tally, len(keys))
	for i := len(keys) - 1; i >= 0; i-- {
		tallies[i] = totals[keys[i]]
		totals[keys[i]] = tally{count: tallies[i].count - 1, windowEnd: tallies[i].windowEnd}
	}
	return tallies, err
}
