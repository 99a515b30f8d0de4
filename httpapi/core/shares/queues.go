package shares

import (
	"context"
	"sync"
	"time"

	"golang.org/x/sync/semaphore"

	"github.com/gatebook/gatebook/domain"
)

var errShareUsed = domain.RateLimited(time.Second)

// queues is a semaphore for each key that is in use. Up to width callers of a
// key run at once, and the others wait in order of arrival.
type queues struct {
	width int
	// capacity is how many callers of a key may run or wait.
	capacity int

	mu    sync.Mutex
	byKey map[string]*queue
}

type queue struct {
	working *semaphore.Weighted
	callers int
}

func newQueues(width, capacity int) *queues {
	return &queues{width: max(width, 1), capacity: capacity, byKey: map[string]*queue{}}
}

// enter refuses with 429 if the key's queue is full or ctx ends first: either way the caller's own requests are the cause.
func (qs *queues) enter(ctx context.Context, key string) (leave func(), err error) {
	qs.mu.Lock()
	q := qs.byKey[key]
	if q == nil {
		q = &queue{working: semaphore.NewWeighted(int64(qs.width))}
		qs.byKey[key] = q
	}
	q.callers++
	full := q.callers > qs.capacity
	qs.mu.Unlock()

	depart := func() {
		qs.mu.Lock()
		defer qs.mu.Unlock()
		if q.callers--; q.callers == 0 {
			delete(qs.byKey, key)
		}
	}
	if full || !q.working.TryAcquire(1) && q.working.Acquire(ctx, 1) != nil {
		depart()
		return nil, errShareUsed
	}
	return func() {
		q.working.Release(1)
		depart()
	}, nil
}

// place is one key's queue.
type place struct {
	queues *queues
	key    string
}

// enterAll enters the places in order, all or none.
func enterAll(ctx context.Context, places ...place) (leave func(), err error) {
	if len(places) == 0 {
		return func() {}, nil
	}
	leaveFirst, err := places[0].queues.enter(ctx, places[0].key)
	if err != nil {
		return nil, err
	}
	leaveRest, err := enterAll(ctx, places[1:]...)
	if err != nil {
		leaveFirst()
		return nil, err
	}
	return func() {
		leaveRest()
		leaveFirst()
	}, nil
}
