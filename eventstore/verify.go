package eventstore

import (
	"bytes"
	"context"
	"fmt"
)

const verifyPage = 2000

// Checkpoint is a position and the hash that the log had there.
type Checkpoint struct {
	Position int64
	Hash     []byte
}

// BrokenError names the first position at which the log is not what was written.
type BrokenError struct {
	Position int64
	Cause    string
}

func (e *BrokenError) Error() string { return fmt.Sprintf("position %d %s", e.Position, e.Cause) }

// Verify recomputes the hash chain and the digests of the private records that
// remain, and returns the last event's checkpoint. The chain alone cannot show
// a removed tail or a rewrite that recomputed every later hash: checkpoints can.
// progress may be nil.
func Verify(ctx context.Context, q Querier, checkpoints []Checkpoint, progress func(position int64)) (Checkpoint, error) {
	var last Checkpoint
	if err := verifyStart(ctx, q, checkpoints); err != nil {
		return last, err
	}
	for {
		events, err := ReadWithPrivate(ctx, q, last.Position, verifyPage)
		if err != nil {
			return last, err
		}
		if len(events) == 0 {
			break
		}
		for i := range events {
			if err := verifyEvent(last, &events[i], checkpoints); err != nil {
				return last, err
			}
			last = Checkpoint{Position: events[i].Position, Hash: events[i].Hash}
		}
		if progress != nil {
			progress(last.Position)
		}
	}
	for _, checkpoint := range checkpoints {
		if checkpoint.Position > last.Position {
			return last, &BrokenError{last.Position + 1, fmt.Sprintf("was removed: the log once reached position %d", checkpoint.Position)}
		}
	}
	return last, nil
}

// verifyStart looks before position 1. The chain does not reach there, but a
// query by stream or organisation would return such an event.
func verifyStart(ctx context.Context, q Querier, checkpoints []Checkpoint) error {
	var first int64
	if err := q.QueryRow(ctx, `SELECT coalesce(min(position), 1) FROM events`).Scan(&first); err != nil {
		return fmt.Errorf("read the log: %w", err)
	}
	if first < 1 {
		return &BrokenError{first, "was inserted: the log starts at position 1"}
	}
	for _, checkpoint := range checkpoints {
		if checkpoint.Position < 1 && len(checkpoint.Hash) > 0 {
			return &BrokenError{checkpoint.Position, "cannot have the checkpoint's hash: the log starts at position 1"}
		}
	}
	return nil
}

func verifyEvent(previous Checkpoint, e *Event, checkpoints []Checkpoint) error {
	if e.Position != previous.Position+1 {
		return &BrokenError{previous.Position + 1, "was removed"}
	}
	if !bytes.Equal(chainHash(previous.Hash, e), e.Hash) {
		return &BrokenError{e.Position, "was changed: its hash does not match its content"}
	}
	for _, record := range e.Private {
		if !e.vouchesFor(record) {
			return &BrokenError{e.Position, fmt.Sprintf("was changed: its private record %q does not match its digest", record.Kind)}
		}
	}
	for _, checkpoint := range checkpoints {
		if checkpoint.Position == e.Position && !bytes.Equal(checkpoint.Hash, e.Hash) {
			return &BrokenError{e.Position, "does not have the checkpoint's hash: history was changed there or earlier"}
		}
	}
	return nil
}
