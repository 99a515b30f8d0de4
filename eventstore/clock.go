package eventstore

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"
	"time"
)

// MaxClockSkew is how far a node's clock may be from Postgres's. Beyond that
// nobody can tell which of the two is wrong, so the node does not write.
const MaxClockSkew = time.Minute

// ErrClockSkew means that the node's clock and Postgres's disagree.
var ErrClockSkew = errors.New("this node's clock and Postgres's differ too much: set both by NTP")

// Clock tells Postgres's time. Between two readings it counts on the monotonic
// clock, so setting the node's wall clock does not move it. The zero Clock is ready to use.
type Clock struct {
	// Node replaces the node's wall clock, and Ahead is added to Postgres's. Both are for tests.
	Node  func() time.Time
	Ahead func() time.Duration

	last atomic.Pointer[reading]
}

// reading is Postgres's time at a moment of the monotonic clock.
type reading struct{ postgres, taken time.Time }

// Now returns the node's own time until the first reading.
func (c *Clock) Now() time.Time {
	last := c.last.Load()
	if last == nil {
		return c.shifted(time.Now())
	}
	return c.shifted(last.postgres.Add(time.Since(last.taken)))
}

// Sync reads Postgres's clock. With ErrClockSkew, Now goes on from the last reading that the node agreed with.
func (c *Clock) Sync(ctx context.Context, q Querier) error {
	var postgres time.Time
	asked := time.Now()
	if err := q.QueryRow(ctx, `SELECT clock_timestamp()`).Scan(&postgres); err != nil {
		return fmt.Errorf("read Postgres's clock: %w", err)
	}
	return c.observe(postgres, asked)
}

// observe takes a time that Postgres read between asked and now.
func (c *Clock) observe(postgres, asked time.Time) error {
	taken := time.Now()
	latest := postgres.Add(taken.Sub(asked))
	node := taken
	if c.Node != nil {
		node = c.Node()
	}
	if !within(node, postgres.Add(-MaxClockSkew), latest.Add(MaxClockSkew)) {
		c.last.CompareAndSwap(nil, &reading{postgres, taken})
		return fmt.Errorf("%w (the node is off by %s)", ErrClockSkew, node.Sub(postgres).Round(time.Minute))
	}
	// The answer's time on the way is unknown, so the clock moves only if it is certainly wrong.
	if last := c.last.Load(); last == nil || !within(last.postgres.Add(taken.Sub(last.taken)), postgres, latest) {
		c.last.Store(&reading{postgres, taken})
	}
	return nil
}

func (c *Clock) shifted(t time.Time) time.Time {
	if c.Ahead == nil {
		return t
	}
	return t.Add(c.Ahead())
}

func within(t, from, to time.Time) bool { return !t.Before(from) && !t.After(to) }
