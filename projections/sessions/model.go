// Package sessions holds the read model of sessions.
package sessions

import (
	"github.com/jackc/pgx/v5"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/session"
	"github.com/gatebook/gatebook/domain/system"
	"github.com/gatebook/gatebook/projections"
	"github.com/gatebook/gatebook/projections/column"
)

// Model is the sessions table.
var Model = &projections.Model[session.Session]{
	Table: "sessions", Revision: 6, KeyColumns: 1,
	Columns: func(s *session.Session) []column.Column {
		return []column.Column{
			column.ID("id", &s.ID), column.Number("version", &s.Version), column.ID("user_id", &s.UserID), column.ID("org_id", &s.OrgID),
			column.Text("method", &s.Method), column.Text("delivery", &s.Delivery), column.Words("amr", &s.AMR), column.Time("auth_time", &s.AuthTime),
			column.Number("user_version", &s.UserVersion), column.Number("epoch", &s.Epoch), column.Number("position", &s.Position),
			column.Time("signed_in_at", &s.SignedInAt), column.Flag("timed_out", &s.TimedOut), column.Time("created_at", &s.CreatedAt), column.Time("expires_at", &s.ExpiresAt),
			column.ID("connection_id", &s.ConnectionID), column.Text("impersonator", &s.Impersonator),
		}
	},
	Indexes: []projections.Index{{Name: "by_user", On: "(user_id, position)"}, {Name: "by_expiry", On: "(expires_at)"}},
	KeyOf:   projections.OwnStream[session.Event],
	Evolve:  (*session.Session).Evolve,
	// A row has no user if its event was committed just after a sweep had deleted the expired session.
	Gone: func(s *session.Session) bool { return s.Ended || s.UserID == domain.None },
	Sweep: func(table string, r domain.Record, writes *pgx.Batch) {
		const expired = ` WHERE expires_at <= $1 AND position < $2`
		switch swept := r.Event.(type) {
		case *system.Swept:
			writes.Queue(`DELETE FROM `+table+expired, swept.ExpiredBy, r.Position)
		case *system.SweptV1:
			writes.Queue(`DELETE FROM `+table+expired, r.Time, r.Position)
		}
	},
}
