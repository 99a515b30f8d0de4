package projections

import (
	"context"
	"fmt"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/gatebook/gatebook/eventstore"
)

// Queries reads the live tables. A lookup that finds nothing returns a row at version 0.
type Queries struct{ db eventstore.Querier }

// NewQueries reads through a pool or a transaction.
func NewQueries(db eventstore.Querier) Queries { return Queries{db} }

// Page is a part of a list. A Limit of 0 means all of it.
type Page struct{ Offset, Limit int }

// pageClause takes the place of LIMIT and OFFSET. Its arguments are $1 and $2.
const pageClause = ` LIMIT nullif($1::bigint, 0) OFFSET $2::bigint`

// Snapshot runs read on one state of the database, and returns the position that it reflects.
func Snapshot(ctx context.Context, pool *pgxpool.Pool, read func(Queries) error) (position int64, err error) {
	options := pgx.TxOptions{IsoLevel: pgx.RepeatableRead, AccessMode: pgx.ReadOnly}
	err = pgx.BeginTxFunc(ctx, pool, options, func(tx pgx.Tx) error {
		// Locking before the snapshot is taken keeps a replay from swapping in tables that are newer than it.
		if _, err := tx.Exec(ctx, `LOCK TABLE `+tableList("")+` IN ACCESS SHARE MODE`); err != nil {
			return err
		}
		head, err := eventstore.ReadHead(ctx, tx)
		if err != nil {
			return err
		}
		position = head.Position
		return read(Queries{tx})
	})
	return position, err
}

// Epoch returns the log's epoch.
func (q Queries) Epoch(ctx context.Context) (epoch int, err error) {
	err = q.db.QueryRow(ctx, `SELECT epoch FROM log_state`).Scan(&epoch)
	return epoch, err
}

// IsClaimed reports whether a unique value is taken.
func (q Queries) IsClaimed(ctx context.Context, kind, value string) (bool, error) {
	return q.exists(ctx, `SELECT FROM claims WHERE kind = $1 AND value = $2`, kind, value)
}

func (q Queries) count(ctx context.Context, sql string, args ...any) (n int64, err error) {
	err = q.db.QueryRow(ctx, sql, args...).Scan(&n)
	return n, err
}

func (q Queries) exists(ctx context.Context, sql string, args ...any) (found bool, err error) {
	err = q.db.QueryRow(ctx, `SELECT EXISTS (`+sql+`)`, args...).Scan(&found)
	return found, err
}

// all returns the rows that the rest of a SELECT picks. The table's alias is t.
func (m *model[Row]) all(ctx context.Context, q Queries, rest string, args ...any) ([]Row, error) {
	return collect(ctx, q, m.columns, m.statements().selected+rest, args...)
}

func (m *model[Row]) one(ctx context.Context, q Queries, rest string, args ...any) (*Row, error) {
	return first(m.all(ctx, q, rest, args...))
}

func collect[Row any](ctx context.Context, q Queries, columns func(*Row) []column, sql string, args ...any) ([]Row, error) {
	rows, err := q.db.Query(ctx, sql, args...)
	if err != nil {
		return nil, fmt.Errorf("query a read model: %w", err)
	}
	var (
		row   Row
		found []Row
	)
	_, err = pgx.ForEachRow(rows, fields(columns(&row)), func() error {
		found = append(found, row)
		return nil
	})
	if err != nil {
		return nil, fmt.Errorf("query a read model: %w", err)
	}
	return found, nil
}

func first[Row any](rows []Row, err error) (*Row, error) {
	if len(rows) == 0 {
		return new(Row), err
	}
	return &rows[0], err
}
