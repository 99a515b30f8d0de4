package shares

import (
	"context"
	"errors"
	"testing"
	"testing/synctest"
)

func TestAFullQueueRefusesOnlyItsOwnKeyAndEmptiesAgain(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		qs, other := newQueues(1, 2), newQueues(1, 1)
		enter := func(ctx context.Context, want error, places ...place) (leave func()) {
			leave, err := enterAll(ctx, places...)
			if !errors.Is(err, want) {
				t.Errorf("got %v, want %v", err, want)
			}
			return leave
		}
		greedy := place{qs, "greedy"}
		leaveFirst := enter(t.Context(), nil, greedy)

		ended, cancel := context.WithCancel(t.Context())
		cancel()
		enter(ended, errShareUsed, greedy)

		served := false
		go func() {
			enter(t.Context(), nil, greedy)()
			served = true
		}()
		synctest.Wait()
		enter(t.Context(), errShareUsed, place{other, "greedy"}, greedy)
		enter(t.Context(), nil, place{qs, "modest"})()
		if served {
			t.Error("two worked at once")
		}

		leaveFirst()
		synctest.Wait()
		if !served || len(qs.byKey)+len(other.byKey) > 0 {
			t.Errorf("served is %v, and the queues left are %v and %v", served, qs.byKey, other.byKey)
		}
	})
}
