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
}

// ReadStatus asks Postgres alone.
func ReadStatus(ctx context.Context, q eventstore.Querier) (Status, error) {
	var s Status
	err := q.QueryRow(ctx, `SELECT position, hash,
			greatest((SELECT max(position) FROM events) - position, 0),
			(SELECT time FROM events WHERE position = r.position + 1),
			CASE WHEN lease_expires_at > now() THEN holder END
		FROM relay_state r`).
		Scan(&s.Position, &s.Hash, &s.Lag, (*zeronull.Timestamptz)(&s.OldestWaiting), (*zeronull.UUID)(&s.Holder))
	if err != nil {
		return Status{}, fmt.Errorf("read the relay's status: %w", err)
	}
	return s, nil
}
