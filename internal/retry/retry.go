// Package retry says when a delivery that failed is tried again.
package retry

import (
	"math/rand/v2"
	"time"
)

// Backoff waits First after the first attempt, and twice as long after each further one, up to Longest.
type Backoff struct{ First, Longest time.Duration }

// After returns the wait after an attempt, which counts from 1. The jitter spreads out deliveries that failed together.
func (b Backoff) After(attempt int) time.Duration {
	delay := min(b.First<<min(attempt-1, 16), b.Longest)
	return delay - rand.N(delay/5)
}
