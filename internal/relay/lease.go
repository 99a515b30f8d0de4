package relay

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"
	"time"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgtype/zeronull"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/gatebook/gatebook/internal/bus"
)

const (
	leaseTime     = 3 * time.Second
	renewInterval = time.Second
)

var errLeaseLost = errors.New("another relay took the lease")

// mark is an event of the log and its sequence in the stream, which is 0 if unknown.
type mark struct {
	position int64
	hash     []byte
	id       uuid.UUID
	sequence uint64
}

// lease lets one relay publish at a time. It is timed by Postgres's clock. Each step is a single
// statement, so a holder that freezes keeps no lock.
type lease struct {
	pool   *pgxpool.Pool
	holder uuid.UUID
}

func (l lease) acquire(ctx context.Context) (cursor mark, acquired bool, err error) {
	// If shutdown cut this short, we could hold a lease and not know to release it.
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), leaseTime)
	defer cancel()
	err = l.pool.QueryRow(ctx, `UPDATE relay_state SET holder = $1, lease_expires_at = now() + $2::interval
		WHERE holder = $1 OR lease_expires_at <= now() RETURNING position, hash, event_id, stream_sequence`,
		l.holder, leaseTime).Scan(&cursor.position, &cursor.hash, (*zeronull.UUID)(&cursor.id), &cursor.sequence)
	if errors.Is(err, pgx.ErrNoRows) {
		return mark{}, false, nil
	}
	if err != nil {
		return mark{}, false, fmt.Errorf("acquire the lease: %w", err)
	}
	return cursor, true, nil
}

// keep renews the lease until that fails or ctx ends. The cursor is saved only
// with the lease: a successor finds the rest in the stream.
func (l lease) keep(ctx context.Context, cursor *atomic.Pointer[mark]) error {
	for bus.Sleep(ctx, renewInterval) {
		if err := l.save(ctx, *cursor.Load(), leaseTime); err != nil {
			return err
		}
	}
	return nil
}

func (l lease) release(ctx context.Context, cursor mark) error { return l.save(ctx, cursor, 0) }

// save does not store a cursor whose event the log lacks, as after a failover. So a stored cursor that
// is not in the log always means that someone changed the log.
func (l lease) save(ctx context.Context, cursor mark, lasts time.Duration) error {
	return l.change(ctx, `lease_expires_at = now() + $6::interval, (position, hash, event_id, stream_sequence) = (
			SELECT $2::bigint, $3::bytea, $4::uuid, $5::bigint WHERE $2 = 0 OR EXISTS (SELECT FROM events WHERE position = $2 AND hash = $3)
			UNION ALL SELECT position, hash, event_id, stream_sequence LIMIT 1)`,
		cursor.position, cursor.hash, zeronull.UUID(cursor.id), int64(cursor.sequence), lasts)
}

// change sets columns of relay_state if we still hold the lease. The arguments count from $2.
func (l lease) change(ctx context.Context, assignments string, args ...any) error {
	// A renewal that was cancelled could still land after the release.
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), leaseTime-renewInterval)
	defer cancel()
	tag, err := l.pool.Exec(ctx, `UPDATE relay_state SET `+assignments+` WHERE holder = $1`, append([]any{l.holder}, args...)...)
	if err != nil {
		return fmt.Errorf("save the lease: %w", err)
	}
	if tag.RowsAffected() == 0 {
		return errLeaseLost
	}
	return nil
}
