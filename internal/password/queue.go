package password

import (
	"context"
	"errors"
	"sync/atomic"

	"golang.org/x/sync/semaphore"
)

// ErrBusy means that the queue is full and the password was not looked at.
var ErrBusy = errors.New("too many passwords are waiting to be hashed")

// workQueue hands out workers in order of arrival.
type workQueue struct {
	free       *semaphore.Weighted
	workers    int
	maxWaiting int64
	waiting    atomic.Int64
}

func newWorkQueue(workers, maxWaiting int) *workQueue {
	return &workQueue{free: semaphore.NewWeighted(int64(workers)), workers: workers, maxWaiting: int64(maxWaiting)}
}

// enter waits for that many workers, or for all if there are fewer.
func (q *workQueue) enter(ctx context.Context, workers int) (leave func(), err error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	weight := int64(min(workers, q.workers))
	if !q.free.TryAcquire(weight) {
		if err := q.wait(ctx, weight); err != nil {
			return nil, err
		}
	}
	release := threads.hold(q.workers)
	return func() {
		release()
		q.free.Release(weight)
	}, nil
}

func (q *workQueue) wait(ctx context.Context, weight int64) error {
	defer q.waiting.Add(-1)
	if q.waiting.Add(1) > q.maxWaiting {
		return ErrBusy
	}
	return q.free.Acquire(ctx, weight)
}
