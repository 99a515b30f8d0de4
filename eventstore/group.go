package eventstore

import (
	"context"
	"sync/atomic"
)

const (
	maxWaiting = 4096
	maxBatch   = 256
)

// request is an append on its way into a transaction.
type request struct {
	Append
	taken  atomic.Bool
	done   chan struct{}
	stored []Event
	err    error
}

func newRequest(a Append) *request { return &request{Append: a, done: make(chan struct{})} }

// take decides the race between the writer and a caller who gives up waiting.
func (r *request) take() bool { return r.taken.CompareAndSwap(false, true) }

// commitQueued is the group commit: whatever arrived during one transaction
// shares the next one, and its fsync.
func (s *Store) commitQueued() {
	defer close(s.closed)
	for {
		select {
		case <-s.closing:
			return
		case first := <-s.queue:
			s.commitIsolatingFailures(s.gather(first))
		}
	}
}

func (s *Store) gather(next *request) []*request {
	var batch []*request
	for {
		if next.take() {
			batch = append(batch, next)
		}
		if len(batch) == maxBatch {
			return batch
		}
		select {
		case next = <-s.queue:
		default:
			return batch
		}
	}
}

func (s *Store) commitIsolatingFailures(batch []*request) {
	if len(batch) == 0 {
		return
	}
	err := s.commit(batch)
	if err != nil && len(batch) > 1 && !IsUnavailable(err) {
		for i := range batch {
			s.commitIsolatingFailures(batch[i : i+1])
		}
		return
	}
	for _, r := range batch {
		if err != nil {
			r.stored, r.err = nil, err
		}
		close(r.done)
	}
}

func (s *Store) commit(batch []*request) error {
	// No caller's context: one who hangs up must not fail the others.
	ctx, cancel := context.WithTimeout(context.Background(), transactionTimeout)
	defer cancel()
	tx, err := s.begin(ctx, batch)
	if err != nil {
		return err
	}
	defer tx.end(ctx)
	return s.write(ctx, tx, batch)
}
