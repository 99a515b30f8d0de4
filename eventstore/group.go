package eventstore

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"slices"
	"sync/atomic"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/gatebook/gatebook/eventstore/coalesce"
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
			coalesce.Gather(func() int { return len(s.queue) })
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
	if err == nil || len(batch) == 1 || !mayBeOneAppendsFault(err) {
		finish(batch, err)
		return
	}
	// Each outage can cost a timeout. Two in a row are no single append's fault.
	for outages := 0; len(batch) > 0 && outages < 2; batch = batch[1:] {
		err = s.commit(batch[:1])
		if outages++; !IsUnavailable(err) {
			outages = 0
		}
		finish(batch[:1], err)
	}
	// What is left was never written, whatever became of the last attempt.
	finish(batch, ErrOverloaded)
}

// mayBeOneAppendsFault includes deadlocks and timeouts on the rows that an append changes.
func mayBeOneAppendsFault(err error) bool {
	if !IsUnavailable(err) {
		return true
	}
	server, answered := errors.AsType[*pgconn.PgError](err)
	return answered && slices.Contains([]string{"40P01", "55P03", "57014"}, server.Code) &&
		!errors.Is(err, errNoAppendLock) && !errors.Is(err, ErrOutcomeUnknown)
}

func finish(batch []*request, err error) {
	for _, r := range batch {
		if err != nil {
			r.stored, r.err = nil, err
		}
		close(r.done)
	}
}

func (s *Store) commit(batch []*request) (err error) {
	// No request's handler is above this goroutine, so a projector's panic would end the process.
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("append: panic: %v\n%s", cause, debug.Stack())
		}
	}()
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
