package relay

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"
	"time"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"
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
	sequence uint64
}

// lease is timed by Postgres's clock. Each step is a single statement, so a
// holder that freezes keeps no lock.
type lease struct {
	pool   *pgxpool.Pool
	holder uuid.UUID
}

func (l lease) acquire(ctx context.Context) (cursor mark, acquired bool, err error) {
	// If shutdown cut this short, we could hold a lease and not know to release it.
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), leaseTime)
	defer cancel()
	err = l.pool.QueryRow(ctx, `UPDATE relay_state SET holder = $1, lease_expires_at = now() + $2::interval
		WHERE holder = $1 OR lease_expires_at <= now() RETURNING position, hash, stream_sequence`,
		l.holder, leaseTime).Scan(&cursor.position, &cursor.hash, &cursor.sequence)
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

func (l lease) save(ctx context.Context, cursor mark, lasts time.Duration) error {
	// A renewal that was cancelled could still land after the release.
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), leaseTime-renewInterval)
	defer cancel()
	tag, err := l.pool.Exec(ctx, `UPDATE relay_state SET position = $2, hash = $3, stream_sequence = $4,
		lease_expires_at = now() + $5::interval WHERE holder = $1`,
		l.holder, cursor.position, cursor.hash, int64(cursor.sequence), lasts)
	if err != nil {
		return fmt.Errorf("save the lease: %w", err)
	}
	if tag.RowsAffected() == 0 {
		return errLeaseLost
	}
	return nil
}
