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

// BrokenError names a position at which the log is not what was written.
type BrokenError struct {
	Position int64
	Cause    string
	// Evidence differs between any two changes at one position. It is nil if a checkpoint is what differs.
	Evidence []byte
}

func (e *BrokenError) Error() string { return fmt.Sprintf("position %d %s", e.Position, e.Cause) }

// Verify is Walk for a caller who wants only the first fault. progress may be nil.
func Verify(ctx context.Context, q Querier, checkpoints []Checkpoint, progress func(position int64)) (Checkpoint, error) {
	last, broken, err := Walk(ctx, q, checkpoints, func(e *Event) {
		if progress != nil {
			progress(e.Position)
		}
	})
	if err == nil && len(broken) > 0 {
		err = &broken[0]
	}
	return last, err
}

// Walk recomputes the hash chain and the digests of the private records that remain,
// shows visit every event, and returns the last one's checkpoint and every fault.
// The chain alone cannot show a removed tail or a rewrite that recomputed every
// later hash: checkpoints can.
func Walk(ctx context.Context, q Querier, checkpoints []Checkpoint, visit func(*Event)) (last Checkpoint, broken []BrokenError, err error) {
	if broken, err = verifyStart(ctx, q, checkpoints); err != nil {
		return last, nil, err
	}
	for {
		events, err := ReadWithPrivate(ctx, q, last.Position, verifyPage)
		if err != nil {
			return last, nil, err
		}
		if len(events) == 0 {
			break
		}
		for i := range events {
			broken = append(broken, verifyEvent(last, &events[i], checkpoints)...)
			last = Checkpoint{Position: events[i].Position, Hash: events[i].Hash}
			visit(&events[i])
		}
	}
	for _, checkpoint := range checkpoints {
		if checkpoint.Position > last.Position {
			broken = append(broken, BrokenError{Position: last.Position + 1, Cause: fmt.Sprintf("was removed: the log once reached position %d", checkpoint.Position)})
		}
	}
	return last, broken, nil
}

// verifyStart looks before position 1. The chain does not reach there, but a
// query by stream or organisation would return such an event.
func verifyStart(ctx context.Context, q Querier, checkpoints []Checkpoint) (broken []BrokenError, err error) {
	inserted, err := Select(ctx, q, `SELECT `+EventColumns+` FROM events WHERE position < 1 ORDER BY position`)
	for i := range inserted {
		broken = append(broken, BrokenError{inserted[i].Position, "was inserted: the log starts at position 1", chainHash(nil, &inserted[i])})
	}
	for _, checkpoint := range checkpoints {
		if checkpoint.Position < 1 && len(checkpoint.Hash) > 0 {
			broken = append(broken, BrokenError{Position: checkpoint.Position, Cause: "cannot have the checkpoint's hash: the log starts at position 1"})
		}
	}
	return broken, err
}

func verifyEvent(previous Checkpoint, e *Event, checkpoints []Checkpoint) (broken []BrokenError) {
	switch computed := chainHash(previous.Hash, e); {
	case e.Position == previous.Position+2:
		broken = append(broken, BrokenError{previous.Position + 1, "was removed", append(computed, e.Hash...)})
	case e.Position != previous.Position+1:
		broken = append(broken, BrokenError{previous.Position + 1, fmt.Sprintf("was removed, with all through %d", e.Position-1), append(computed, e.Hash...)})
	case !bytes.Equal(computed, e.Hash):
		broken = append(broken, BrokenError{e.Position, "was changed: its hash does not match its content", append(computed, e.Hash...)})
	}
	for _, record := range e.Private {
		if e.placeOf(record) < 0 {
			digest := record.digest()
			broken = append(broken, BrokenError{e.Position, fmt.Sprintf("was changed: its private record %q does not match its digest", record.Kind), digest[:]})
		}
	}
	for _, checkpoint := range checkpoints {
		skipped := checkpoint.Position > previous.Position && checkpoint.Position < e.Position
		if skipped || checkpoint.Position == e.Position && !bytes.Equal(checkpoint.Hash, e.Hash) {
			broken = append(broken, BrokenError{Position: checkpoint.Position, Cause: "does not have the checkpoint's hash: history was changed there or earlier"})
		}
	}
	return broken
}
