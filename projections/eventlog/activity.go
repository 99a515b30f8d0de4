package eventlog

import (
	"context"
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/projections"
	"github.com/gatebook/gatebook/projections/column"
)

// Day counts what happened in 24 hours.
type Day struct {
	Start                      time.Time
	SignUps, SignIns, Failures int64
}

// Days returns that many, oldest first, of which the last holds now. A day is UTC's.
func (q Queries) Days(ctx context.Context, now time.Time, count int) ([]Day, error) {
	counted := func(eventType string) string {
		return `(SELECT count(*) FROM events WHERE type = '` + eventType + `' AND position > after AND position <= through)`
	}
	const day = 24 * time.Hour
	return projections.Collect(ctx, q.db, func(d *Day) []column.Column {
		return []column.Column{column.Time("", &d.Start), column.Number("", &d.SignUps), column.Number("", &d.SignIns), column.Number("", &d.Failures)}
	}, `SELECT start, `+counted("user.registered")+`, `+counted("session.started")+`, `+counted("user.login_failed")+`
		FROM (SELECT start, position_at(start - interval '1 microsecond') AS after, position_at(start + interval '24 hours' - interval '1 microsecond') AS through
			FROM generate_series($1::timestamptz, $2, interval '24 hours') start OFFSET 0) days ORDER BY start`,
		now.Truncate(day).Add(-time.Duration(count-1)*day), now)
}

// Failure is a burst of wrong passwords or codes. IP is empty once it has been deleted.
type Failure struct {
	Time       time.Time
	Reason, IP string
}

// LastFailures returns an account's newest.
func (q Queries) LastFailures(ctx context.Context, userID domain.ID, limit int) ([]Failure, error) {
	return projections.Collect(ctx, q.db, func(f *Failure) []column.Column {
		return []column.Column{column.Time("", &f.Time), column.Text("", &f.Reason), column.Text("", &f.IP)}
	}, `SELECT time, convert_from(payload, 'UTF8')::json->>'reason',
			(SELECT convert_from(data, 'UTF8')::json->>'ip' FROM private_records p WHERE p.position = e.position AND kind = 'client')
		FROM events e WHERE subject_id = $1 AND org_id IS NULL AND type = 'user.login_failed' ORDER BY position DESC LIMIT $2`, column.Arg(userID), limit)
}
