package projections

import (
	"context"
	"fmt"

	"github.com/jackc/pgx/v5"

	"github.com/gatebook/gatebook/eventstore"
	"github.com/gatebook/gatebook/projections/column"
)

// DB is a pool or a transaction.
type DB = eventstore.Querier

// Page is a part of a list. A Limit of 0 means all of it.
type Page struct{ Offset, Limit int }

// PageClause takes the place of LIMIT and OFFSET. Its arguments are $1 and $2.
const PageClause = ` LIMIT nullif($1::bigint, 0) OFFSET $2::bigint`

// Count runs a statement that returns one number.
func Count(ctx context.Context, db DB, sql string, args ...any) (n int64, err error) {
	err = db.QueryRow(ctx, sql, args...).Scan(&n)
	return n, err
}

// Exists reports whether a SELECT finds a row.
func Exists(ctx context.Context, db DB, sql string, args ...any) (found bool, err error) {
	err = db.QueryRow(ctx, `SELECT EXISTS (`+sql+`)`, args...).Scan(&found)
	return found, err
}

// All returns the rows that the rest of a SELECT picks. The table's alias is t.
func (m *Model[Row]) All(ctx context.Context, db DB, rest string, args ...any) ([]Row, error) {
	return Collect(ctx, db, m.Columns, m.statements().selected+rest, args...)
}

// One is All for a single row. If there is none, it returns a zero row, which is at version 0.
func (m *Model[Row]) One(ctx context.Context, db DB, rest string, args ...any) (*Row, error) {
	return First(m.All(ctx, db, rest, args...))
}

// Collect runs a statement and scans each row into the columns given.
func Collect[Row any](ctx context.Context, db DB, columns func(*Row) []column.Column, sql string, args ...any) ([]Row, error) {
	rows, err := db.Query(ctx, sql, args...)
	if err != nil {
		return nil, fmt.Errorf("query a read model: %w", err)
	}
	var (
		row   Row
		found []Row
	)
	_, err = pgx.ForEachRow(rows, column.Fields(columns(&row)), func() error {
		found = append(found, row)
		return nil
	})
	if err != nil {
		return nil, fmt.Errorf("query a read model: %w", err)
	}
	return found, nil
}

// First returns the first row, or a zero row.
func First[Row any](rows []Row, err error) (*Row, error) {
	if len(rows) == 0 {
		return new(Row), err
	}
	return &rows[0], err
}

// Each returns the rows that match any of many keys, k. OFFSET keeps this one index
// lookup a key while an import fills the table faster than its statistics follow.
func (m *Model[Row]) Each(ctx context.Context, db DB, keys, match string, args ...any) ([]Row, error) {
	return Collect(ctx, db, m.Columns, `SELECT found.* FROM `+keys+`, LATERAL (`+m.statements().selected+`WHERE `+match+` OFFSET 0) found`, args...)
}

// LookUp joins at most one row, by an index lookup whatever the table's statistics say.
func (m *Model[Row]) LookUp(alias, where string) string {
	return ` LEFT JOIN LATERAL (` + m.statements().selected + `WHERE ` + where + ` LIMIT 1) ` + alias + ` ON true`
}

// SQL about the application's own events, as a range that the index on the type can serve.
const (
	IsAppEvent   = `(type > 'app.' AND type < 'app/')`
	HasAppEvents = `SELECT true FROM events WHERE ` + IsAppEvent + ` ORDER BY type LIMIT 1`
)

// SSOHasGrounds is true for an SSO session s whose connection, identity and membership have lasted, as access.Principal asks.
const SSOHasGrounds = `EXISTS (SELECT FROM memberships sm JOIN orgs so ON so.id = sm.org_id WHERE sm.org_id = s.org_id AND sm.user_id = s.user_id AND sm.active
	AND s.position > greatest(sm.joined_position, sm.sso_valid_from) AND s.position > (so.connections::json ->> s.connection_id::text)::bigint OFFSET 0)`
