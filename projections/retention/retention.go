// Package retention finds the client records and sessions that are old enough to delete.
package retention

import (
	"context"
	"encoding/json"
	"time"

	"github.com/gatebook/gatebook/domain/system"
	"github.com/gatebook/gatebook/eventstore"
	"github.com/gatebook/gatebook/projections"
)

// Queries reads how far old data has been deleted.
type Queries struct{ db projections.DB }

// NewQueries reads through a pool or a transaction.
func NewQueries(db projections.DB) Queries { return Queries{db} }

// SweepDue returns the range of at most span positions in which client records, or details of the application's events,
// from before a time remain, and whether there are any or sessions or grants have expired.
func (q Queries) SweepDue(ctx context.Context, before, now time.Time, span int64) (after, through int64, due bool, err error) {
	if after, err = q.SweptThrough(ctx); err != nil {
		return 0, 0, false, err
	}
	var oldest, cutoff int64
	err = q.db.QueryRow(ctx, `SELECT cutoff,
			coalesce((SELECT position FROM private_records WHERE position > $1 AND position <= cutoff AND kind IN ('client', 'app_details')
				ORDER BY position LIMIT 1), 0),
			EXISTS (SELECT FROM sessions WHERE expires_at <= $3) OR EXISTS (SELECT FROM oauth_grants WHERE expires_at <= $3)
		FROM position_at($2) cutoff`, after, before, now).Scan(&cutoff, &oldest, &due)
	if oldest == 0 {
		return after, after, due, err
	}
	return after, min(oldest+span, cutoff), true, err
}

// SweptThrough returns the last position whose client record was deleted for its age.
func (q Queries) SweptThrough(ctx context.Context) (int64, error) {
	last, err := eventstore.Select(ctx, q.db, `SELECT `+eventstore.EventColumns+
		` FROM events WHERE type = 'log.swept' ORDER BY type DESC, position DESC LIMIT 1`)
	if err != nil || len(last) == 0 {
		return 0, err
	}
	// Every version of the event begins with the fields of the first.
	var swept system.SweptV1
	err = json.Unmarshal(last[0].Payload, &swept)
	return swept.Through, err
}
