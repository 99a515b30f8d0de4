package eventstore

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"slices"

	"github.com/jackc/pgx/v5"
)

// write numbers and commits the appends whose preconditions hold, and gives
// each of the others its own error. A returned error means that none was written.
func (s *Store) write(ctx context.Context, tx *lockedTx, batch []*request) error {
	var (
		accepted []*request
		events   []Event
	)
	for _, r := range batch {
		if r.stored, r.err = nil, tx.check(r.Append); r.err == nil {
			r.stored = tx.accept(r.Append)
			accepted, events = append(accepted, r), append(events, r.stored...)
		}
	}
	if len(events) == 0 {
		return nil
	}

	writes := &pgx.Batch{}
	queueEvents(writes, events)
	queuePrivateRecords(writes, events)
	queueForgetting(writes, accepted)
	queueClaims(writes, accepted)
	queueListChanges(writes, accepted)
	if tx.head.Time.After(tx.now) {
		writes.Queue(`INSERT INTO true_times (position, time) VALUES ($1, $2)`, tx.head.Position, tx.now)
	}
	for _, r := range accepted {
		queueSideEffects(writes, r)
	}
	if s.options.Projector != nil {
		if err := s.options.Projector.Project(ctx, tx.conn, events, writes); err != nil {
			return fmt.Errorf("project: %w", err)
		}
	}
	if err := tx.commit(ctx, writes); err != nil {
		tx.end(ctx)
		if ctx.Err() != nil && errors.Is(err, ErrOutcomeUnknown) {
			return err // The commit is still running, so there is nothing to look up.
		}
		committed, settleErr := s.settle(events[0])
		if settleErr != nil {
			return errors.Join(ErrOutcomeUnknown, err, settleErr)
		}
		if !committed {
			return fmt.Errorf("append: %w", err)
		}
	}
	s.announce()
	return nil
}

func (tx *lockedTx) check(a Append) error {
	for stream, version := range a.Expect {
		if tx.versions[stream] != version {
			return ErrConflict
		}
	}
	for _, claim := range a.Claims {
		released := slices.ContainsFunc(a.Releases, func(r Claim) bool { return r.key() == claim.key() })
		if tx.claimed[claim.key()] && !released {
			return &ClaimTakenError{Kind: claim.Kind}
		}
	}
	return nil
}

// accept puts the append at the end of the transaction's view of the log.
func (tx *lockedTx) accept(a Append) []Event {
	for _, claim := range a.Releases {
		tx.claimed[claim.key()] = false
	}
	for _, claim := range a.Claims {
		tx.claimed[claim.key()] = true
	}
	for _, name := range a.ChangedLists {
		// Whoever else in this batch expects the list read it before this append.
		tx.versions[name] = -1
	}
	events := slices.Clone(a.Events)
	for i := range events {
		e := &events[i]
		tx.versions[e.Stream]++
		e.Position, e.StreamVersion = tx.head.Position+1, tx.versions[e.Stream]
		e.Epoch = max(tx.head.Epoch, a.Epoch)
		e.Time = tx.now
		if e.Time.Before(tx.head.Time) {
			e.Time = tx.head.Time
		}
		e.saltPrivateRecords()
		e.Hash = chainHash(tx.head.Hash, e)
		tx.head = Head{Position: e.Position, Hash: e.Hash, Time: e.Time, Epoch: e.Epoch}
	}
	return events
}

func (e *Event) saltPrivateRecords() {
	e.Private, e.Digests = slices.Clone(e.Private), []byte{}
	for i := range e.Private {
		record := &e.Private[i]
		record.Salt = make([]byte, saltSize)
		rand.Read(record.Salt)
		digest := record.digest()
		e.Digests = append(e.Digests, digest[:]...)
	}
}

func queueSideEffects(writes *pgx.Batch, r *request) {
	if r.Epoch > 0 {
		writes.Queue(`UPDATE log_state SET epoch = $1`, r.stored[0].Epoch)
	}
	for _, statement := range r.Statements {
		writes.Queue(statement.SQL, statement.Args...)
	}
}
