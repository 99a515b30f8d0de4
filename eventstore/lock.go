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

const (
	transactionTimeout = 8 * time.Second

	// takeLock makes position order commit order. Postgres ends a holder that
	// freezes before the waiters give up. It also ends a slow statement, which we
	// cannot cancel safely once COMMIT is on its way. Postgres would plan each
	// statement over short arrays anew, which takes longer than running it.
	takeLock = `SELECT set_config('idle_in_transaction_session_timeout', '3s', true), set_config('lock_timeout', '5s', true),
		set_config('statement_timeout', '6s', true), set_config('plan_cache_mode', 'force_generic_plan', true),
		` + awaitStandby + `, pg_advisory_xact_lock(1734505584, 1)`

	// evictHolder ends a holder that froze halfway through sending or receiving
	// a batch, where Postgres does not count it as idle.
	evictHolder = `SELECT pg_terminate_backend(pid) FROM pg_locks JOIN pg_stat_activity USING (pid)
		WHERE locktype = 'advisory' AND classid = 1734505584 AND objid = 1 AND objsubid = 2 AND granted
		AND datname = current_database() AND wait_event_type = 'Client' AND state_change < now() - interval '4 seconds'`

	readHead = `SELECT coalesce(e.position, 0), e.hash, coalesce(e.time, 'epoch'), s.epoch, s.format,
		clock_timestamp(), pg_is_in_recovery() FROM log_state s
		LEFT JOIN (SELECT position, hash, time FROM events ORDER BY position DESC LIMIT 1) e ON true`
)

var errNoAppendLock = errors.New("take the append lock")

// lockedTx is a transaction that holds the append lock, with what it has read.
// BEGIN and COMMIT travel with other statements, to save round trips under the lock.
type lockedTx struct {
	conn *pgxpool.Conn
	head Head
	// now is Postgres's time when it gave us the lock, and so that of the events.
	now      time.Time
	versions map[string]int64
	claimed  map[claimKey]bool
}

type claimKey struct{ kind, value string }

func (c Claim) key() claimKey { return claimKey{c.Kind, c.Value} }

func (s *Store) begin(ctx context.Context, batch []*request) (*lockedTx, error) {
	conn, err := s.pool.Acquire(ctx)
	if err != nil {
		return nil, fmt.Errorf("connect to Postgres: %w", err)
	}
	tx := &lockedTx{conn: conn, versions: map[string]int64{}, claimed: map[claimKey]bool{}}
	var (
		format  int
		standby bool
		asked   = time.Now()
	)
	reads := &pgx.Batch{}
	reads.Queue("BEGIN ISOLATION LEVEL READ COMMITTED")
	reads.Queue(takeLock)
	reads.Queue(readHead).QueryRow(func(row pgx.Row) error {
		return row.Scan(&tx.head.Position, &tx.head.Hash, &tx.head.Time, &tx.head.Epoch, &format, &tx.now, &standby)
	})
	tx.queuePreconditions(reads, batch)
	if err := conn.SendBatch(ctx, reads).Close(); err != nil {
		tx.end(ctx)
		if server, ok := errors.AsType[*pgconn.PgError](err); ok && server.Code == "55P03" {
			_, evictErr := s.pool.Exec(ctx, evictHolder)
			err = errors.Join(err, evictErr)
		}
		return nil, fmt.Errorf("%w: %w", errNoAppendLock, err)
	}
	err = s.options.Clock.observe(tx.now, asked)
	switch {
	case standby:
		err = ErrStandby
	case format > s.options.Format:
		err = ErrOutdated
	}
	if err != nil {
		tx.end(ctx)
		return nil, err
	}
	tx.now = s.options.Clock.shifted(tx.now).UTC().Truncate(time.Microsecond)
	return tx, nil
}

// end rolls back whatever was not committed. It may be called twice.
func (tx *lockedTx) end(ctx context.Context) {
	if tx.conn == nil {
		return
	}
	if conn := tx.conn.Conn(); !conn.IsClosed() && conn.PgConn().TxStatus() != 'I' {
		// Should this fail, the pool closes the connection, which rolls back too.
		_, _ = conn.Exec(ctx, "ROLLBACK")
	}
	tx.conn.Release()
	tx.conn = nil
}

// queuePreconditions reads the stream versions and claims that the batch depends on.
func (tx *lockedTx) queuePreconditions(reads *pgx.Batch, batch []*request) {
	var streams, kinds, values []string
	for _, r := range batch {
		for stream := range r.Expect {
			streams = append(streams, stream)
		}
		for _, claim := range r.Claims {
			kinds, values = append(kinds, claim.Kind), append(values, claim.Value)
		}
	}
	if len(streams) > 0 {
		reads.Queue(`SELECT coalesce((SELECT stream_version FROM events WHERE stream = s.name COLLATE "C"
				ORDER BY stream_version DESC LIMIT 1), (SELECT version FROM list_versions WHERE name = s.name COLLATE "C"), 0)
			FROM unnest($1::text[]) WITH ORDINALITY s(name, n) ORDER BY n`, streams).Query(func(rows pgx.Rows) error {
			var version int64
			for i := 0; rows.Next(); i++ {
				if err := rows.Scan(&version); err != nil {
					return err
				}
				tx.versions[streams[i]] = version
			}
			return rows.Err()
		})
	}
	if len(kinds) > 0 {
		reads.Queue(`SELECT c.kind, c.value FROM unnest($1::text[], $2::text[]) c(kind, value),
			LATERAL (SELECT FROM claims WHERE kind = c.kind COLLATE "C" AND value = c.value COLLATE "C" LIMIT 1) held`,
			kinds, values).Query(func(rows pgx.Rows) error {
			var key claimKey
			_, err := pgx.ForEachRow(rows, []any{&key.kind, &key.value}, func() error {
				tx.claimed[key] = true
				return nil
			})
			return err
		})
	}
}

// RaiseFormat records this store's format, after which older nodes refuse to write.
func (s *Store) RaiseFormat(ctx context.Context) error {
	return s.WithLock(ctx, func(tx Querier, _ Head) error {
		_, err := tx.Exec(ctx, `UPDATE log_state SET format = $1 WHERE format < $1`, s.options.Format)
		return err
	})
}
