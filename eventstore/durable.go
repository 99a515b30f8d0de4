package eventstore

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"
)

// Postgres commits locally first, and then waits for its synchronous standby. If
// that wait is cancelled, or the server restarts, the rows are visible although a
// failover would lose them. So finding a row proves nothing: only a commit that
// ended by itself does, and it vouches for every commit before it.

const (
	settleTimeout = 5 * time.Second
	settleRetry   = 100 * time.Millisecond
	// abandonedCommitTimeout frees the connection of a commit that nobody waits for any more.
	abandonedCommitTimeout = 10 * time.Minute

	probeStandby = `UPDATE commit_probe SET count = count + 1 WHERE current_setting('synchronous_standby_names') <> ''`
	// awaitStandby overrules a server that commits asynchronously, or keeps the warning about a cancelled wait to itself.
	awaitStandby = `CASE current_setting('synchronous_commit') WHEN 'off' THEN set_config('synchronous_commit', 'on', true) END,
		set_config('client_min_messages', 'warning', true)`

	waitCancelled = "gatebook: the wait for the standby was cancelled"
)

var errUnconfirmed = fmt.Errorf("%w: the synchronous standby did not confirm it", ErrOutcomeUnknown)

// NoteCancelledWait must be the OnNotice of every connection. Postgres answers a
// commit whose wait for the standby was cancelled with success and a warning.
func NoteCancelledWait(conn *pgconn.PgConn, notice *pgconn.Notice) {
	// The routine's name, unlike the message, is the same in every language.
	if notice.Routine == "SyncRepWaitForLSN" && notice.SeverityUnlocalized == "WARNING" {
		conn.CustomData()[waitCancelled] = true
	}
}

// Durably runs statements that commit on one connection, and fails unless the standby confirmed them.
func Durably(ctx context.Context, pool *pgxpool.Pool, commit func(Querier) error) error {
	return pool.AcquireFunc(ctx, func(conn *pgxpool.Conn) error {
		return confirmed(conn.Conn(), func() error { return commit(conn) })
	})
}

func confirmed(conn *pgx.Conn, commit func() error) error {
	notes := conn.PgConn().CustomData()
	delete(notes, waitCancelled)
	if err := commit(); err != nil {
		return err
	}
	if notes[waitCancelled] != nil {
		return errUnconfirmed
	}
	return nil
}

// Confirm returns once all that is visible has reached the synchronous standby, if
// there is one. A request that finds its change already made calls it before it says so.
func (s *Store) Confirm() error {
	_, err := s.confirmations.Do(struct{}{})
	return err
}

func (s *Store) confirmAll(ctx context.Context, waiting []struct{}) ([]struct{}, error) {
	probe := &pgx.Batch{}
	probe.Queue(`SELECT ` + awaitStandby)
	probe.Queue(probeStandby)
	err := Durably(ctx, s.pool, func(conn Querier) error { return conn.SendBatch(ctx, probe).Close() })
	if err != nil {
		return nil, fmt.Errorf("wait for the synchronous standby: %w", err)
	}
	return waiting, nil
}

// commit sends the last statements and COMMIT. When ctx ends first it leaves the commit
// running: to cancel it would show everyone a write that the standby may lack.
func (tx *lockedTx) commit(ctx context.Context, last *pgx.Batch) error {
	last.Queue("COMMIT")
	conn, result := tx.conn.Conn(), make(chan error, 1)
	go func() {
		// As in Store.commit, a panic here would have no handler above it.
		defer func() {
			if cause := recover(); cause != nil {
				result <- fmt.Errorf("panic: %v", cause)
			}
		}()
		ctx, cancel := context.WithTimeout(context.Background(), abandonedCommitTimeout)
		defer cancel()
		result <- confirmed(conn, func() error { return conn.SendBatch(ctx, last).Close() })
	}()
	select {
	case err := <-result:
		return err
	case <-ctx.Done():
	}
	tx.conn.Hijack()
	tx.conn = nil
	go func() {
		<-result
		_ = conn.Close(context.Background()) // there is nobody left to tell
	}()
	return errors.Join(ErrOutcomeUnknown, ctx.Err())
}

// settle learns whether a transaction whose answer was lost committed. Taking
// the lock first proves that the transaction is over, one way or the other.
func (s *Store) settle(first Event) (committed bool, err error) {
	ctx, cancel := context.WithTimeout(context.Background(), settleTimeout)
	defer cancel()
	for {
		err = s.WithLock(ctx, func(tx Querier, _ Head) error {
			err := tx.QueryRow(ctx, `SELECT EXISTS (SELECT FROM events WHERE position = $1 AND id = $2)`,
				first.Position, first.ID).Scan(&committed)
			if err == nil && committed {
				_, err = tx.Exec(ctx, probeStandby)
			}
			return err
		})
		if err == nil {
			return committed, nil
		}
		select {
		case <-ctx.Done():
			return false, err
		case <-time.After(settleRetry):
		}
	}
}
