package ratelimit_test

import (
	"testing"
	"time"

	"github.com/gatebook/gatebook/internal/ratelimit"
)

func TestNodesThatCountAheadTogetherAllowExactlyTheLimit(t *testing.T) {
	f := newFixture(t, ratelimit.Options{})
	write := func(l *ratelimit.Limiter, _ int) error { return l.Allow(t.Context(), "write", "ana") }
	f.wantAllowed(3, 3, write)
	// What was counted ahead ends with its window.
	f.pass(time.Minute)
	f.wantAllowed(300, 300, write)
	allowed := 300
	for i := range 1000 {
		if write([]*ratelimit.Limiter{f.Limiter, f.other}[i%2], i) == nil {
			allowed++
		}
	}
	if allowed != 600 {
		t.Errorf("%d requests were allowed, want 600", allowed)
	}
}
