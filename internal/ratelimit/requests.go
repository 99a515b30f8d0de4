package ratelimit

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/maypok86/otter/v2"
)

// maxReserve is how many requests a node reserves in advance under a high limit, so that most need no
// statement. They are counted before they are allowed, so the nodes together never allow more than the
// limit.
const maxReserve = 9

// hit is a request to count, with how many more to reserve.
type hit struct {
	key     digest
	reserve int
}

// tally is a counter's value after one request, and how many further requests were reserved.
type tally struct {
	count, reserved int
	windowEnd       time.Time
}

// allowance is what this node knows of a counter's window.
type allowance struct {
	windowEnd time.Time
	reserved  int
	usedUp    bool
}

// Allow counts a request to a route by a subject (a network, session or user),
// and refuses it beyond that route's limit a minute.
func (l *Limiter) Allow(ctx context.Context, route, subject string) error {
	limit, named := l.perMinute[route]
	if !named {
		// This check also runs with the limits off, so that any test of a new route finds a missing limit.
		return fmt.Errorf("the rate limit %q is not in DefaultPerMinute", route)
	}
	if l.off {
		return nil
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	key := l.digest("route", route, subject)
	if decided, err := l.decideLocally(key); decided {
		return err
	}
	t, err := l.requests.Do(hit{key, min(limit/60, maxReserve)})
	if err != nil {
		return fmt.Errorf("count a request: %w", err)
	}
	if reserved := min(t.reserved, limit-t.count); reserved > 0 || t.count > limit {
		l.allowances.Compute(key, func(a allowance, _ bool) (allowance, otter.ComputeOp) {
			if !a.windowEnd.Equal(t.windowEnd) {
				a = allowance{windowEnd: t.windowEnd}
			}
			a.reserved, a.usedUp = a.reserved+max(reserved, 0), a.usedUp || t.count > limit
			return a, otter.WriteOp
		})
	}
	if t.count <= limit {
		return nil
	}
	// A request just before this one may have reserved the last places.
	if decided, err := l.decideLocally(key); decided {
		return err
	}
	return l.refusal(t.windowEnd)
}

// decideLocally spends a reserved request, or repeats a refusal, so that a flood costs Postgres nothing.
func (l *Limiter) decideLocally(key digest) (decided bool, err error) {
	l.allowances.ComputeIfPresent(key, func(a allowance) (allowance, otter.ComputeOp) {
		switch {
		case !l.now().Before(a.windowEnd):
			return a, otter.InvalidateOp
		case a.reserved > 0:
			decided = true
			a.reserved--
			return a, otter.WriteOp
		case a.usedUp:
			decided, err = true, l.refusal(a.windowEnd)
		}
		return a, otter.CancelOp
	})
	return decided, err
}

// addRequests counts concurrent requests with one statement, and reserves once for each key.
func (l *Limiter) addRequests(ctx context.Context, hits []hit) ([]tally, error) {
	keys, reserves := make([]digest, len(hits)), make([]int32, len(hits))
	for i, h := range hits {
		keys[i], reserves[i] = h.key, int32(h.reserve)
	}
	now := l.now()
	// In key order, or two nodes with the same keys would deadlock.
	rows, err := l.pool.Query(ctx, `INSERT INTO counters AS c (key, count, expires_at)
		SELECT key, count(*) + max(reserve), $3::timestamptz FROM unnest($1::bytea[], $4::int[]) batch(key, reserve) GROUP BY key ORDER BY key
		ON CONFLICT (key) DO UPDATE SET
			count = CASE WHEN c.expires_at <= $2 THEN 0 ELSE c.count END + excluded.count,
			expires_at = CASE WHEN c.expires_at <= $2 THEN excluded.expires_at ELSE c.expires_at END
		RETURNING key, count, expires_at`, byteArrays(keys), now, now.Add(time.Minute), reserves)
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
	// A key's last request gets the total minus the reserve, and gets the reserve too. Each earlier one gets one less.
	tallies, seen := make([]tally, len(keys)), make(map[digest]bool, len(keys))
	for i, h := range slices.Backward(hits) {
		t := totals[h.key]
		if !seen[h.key] {
			t.count, t.reserved, seen[h.key] = t.count-h.reserve, h.reserve, true
		}
		tallies[i], totals[h.key] = t, tally{count: t.count - 1, windowEnd: t.windowEnd}
	}
	return tallies, err
}
