// Package eventlog answers questions about the log itself, and gives events their published form.
package eventlog

import (
	"context"
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/eventstore"
	"github.com/gatebook/gatebook/projections"
	"github.com/gatebook/gatebook/projections/column"
)

// Queries reads the log and its claims on unique values.
type Queries struct{ db projections.DB }

// NewQueries reads through a pool or a transaction.
func NewQueries(db projections.DB) Queries { return Queries{db} }

// PositionAt returns the position of the last event at or before a time.
func (q Queries) PositionAt(ctx context.Context, moment time.Time) (int64, error) {
	return projections.Count(ctx, q.db, `SELECT position_at($1)`, moment)
}

// Head returns the position of the last event.
func (q Queries) Head(ctx context.Context) (int64, error) {
	head, err := eventstore.ReadHead(ctx, q.db)
	return head.Position, err
}

// Epoch returns the log's epoch.
func (q Queries) Epoch(ctx context.Context) (epoch int, err error) {
	err = q.db.QueryRow(ctx, `SELECT epoch FROM log_state`).Scan(&epoch)
	return epoch, err
}

// IsClaimed reports whether a unique value is taken.
func (q Queries) IsClaimed(ctx context.Context, kind, value string) (bool, error) {
	return projections.Exists(ctx, q.db, `SELECT FROM claims WHERE kind = $1 AND value = $2`, kind, value)
}

// Claimed returns those of the unique values that are taken.
func (q Queries) Claimed(ctx context.Context, kind string, values []string) ([]string, error) {
	return projections.Collect(ctx, q.db, func(value *string) []column.Column { return []column.Column{column.Text("value", value)} },
		`SELECT k FROM unnest($2::text[]) k, LATERAL (SELECT FROM claims WHERE kind = $1 AND value = k COLLATE "C" LIMIT 1) held`, kind, values)
}

// UsedIDs returns those of the ids that any event is about.
func (q Queries) UsedIDs(ctx context.Context, ids []domain.ID) ([]domain.ID, error) {
	return projections.Collect(ctx, q.db, func(used *domain.ID) []column.Column { return []column.Column{column.ID("id", used)} },
		`SELECT k FROM unnest($1::uuid[]) k, LATERAL (SELECT FROM events WHERE subject_id = k ORDER BY position LIMIT 1) used`, column.Args(ids))
}

// HasHash reports whether the log has that hash at that position.
func (q Queries) HasHash(ctx context.Context, position int64, hash []byte) (bool, error) {
	stored, err := eventstore.HashAt(ctx, q.db, position)
	return stored != nil && string(stored) == string(hash), err
}
