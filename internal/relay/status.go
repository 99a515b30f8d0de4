package relay

import (
	"context"
	"fmt"
	"time"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5/pgtype/zeronull"

	"github.com/gatebook/gatebook/eventstore"
)

// Status is how far the relay has come. It is saved once a second and at shutdown.
type Status struct {
	// Position and Hash are those of the last event that JetStream acknowledged.
	// They are 0 and nil before the first, and go back during a refill.
	Position int64
	Hash     []byte
	// Lag counts the events after it, and OldestWaiting is the time of the first.
	Lag           int64
	OldestWaiting time.Time
	// Holder is zero while no relay holds the lease.
	Holder uuid.UUID
	// EventID is that of the event at Position. Older releases did not save it.
	EventID uuid.UUID
	// Stopped says why the relay has stopped at the stream StoppedAt, and what to do.
	Stopped, StoppedAt string
	// LastError says why the relay could not publish when it last tried.
	LastError string
}

// ReadStatus asks Postgres alone.
func ReadStatus(ctx context.Context, q eventstore.Querier) (Status, error) {
	var s Status
	err := q.QueryRow(ctx, `SELECT position, hash,
			greatest((SELECT max(position) FROM events) - position, 0),
			(SELECT least(time, (SELECT time FROM true_times WHERE position > r.position ORDER BY position LIMIT 1))
				FROM events WHERE position = r.position + 1),
			CASE WHEN lease_expires_at > now() THEN holder END,
			event_id, coalesce(stopped_because, ''), coalesce(stopped_at_stream, ''), coalesce(last_error, '')
		FROM relay_state r`).
		Scan(&s.Position, &s.Hash, &s.Lag, (*zeronull.Timestamptz)(&s.OldestWaiting), (*zeronull.UUID)(&s.Holder),
			(*zeronull.UUID)(&s.EventID), &s.Stopped, &s.StoppedAt, &s.LastError)
	if err != nil {
		return Status{}, fmt.Errorf("read the relay's status: %w", err)
	}
	return s, nil
}

// CompareCursor returns how the log differs from the last event that the relay saved as published.
func (s Status) CompareCursor(ctx context.Context, q eventstore.Querier) (Divergence, error) {
	if s.Position == 0 || s.Hash == nil {
		return Divergence{}, nil
	}
	cursor := mark{position: s.Position, hash: s.Hash, id: s.EventID}
	if known, err := inLog(ctx, q, cursor); known || err != nil {
		return Divergence{}, err
	}
	return compareCursor(ctx, q, cursor)
}
