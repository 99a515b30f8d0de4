package projections

import (
	"context"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/session"
	"github.com/gatebook/gatebook/domain/system"
)

var sessions = &model[session.Session]{
	table: "sessions", keyColumns: 1,
	columns: func(s *session.Session) []column {
		return []column{
			id("id", &s.ID), number("version", &s.Version), id("user_id", &s.UserID), id("org_id", &s.OrgID),
			text("delivery", &s.Delivery), words("amr", &s.AMR), moment("auth_time", &s.AuthTime),
			number("user_version", &s.UserVersion), number("epoch", &s.Epoch), number("position", &s.Position),
			moment("created_at", &s.CreatedAt), moment("expires_at", &s.ExpiresAt),
		}
	},
	indexes: []index{{"by_user", "(user_id, position)"}, {"by_expiry", "(expires_at)"}},
	keyOf:   ownStream[session.Event],
	evolve:  (*session.Session).Evolve,
	// A row without a user is an event that raced with the sweep of its session.
	gone: func(s *session.Session) bool { return s.Ended || s.UserID == domain.None },
	sweep: func(table string, r domain.Record, writes *pgx.Batch) {
		const expired = ` WHERE expires_at <= $1 AND position < $2`
		switch swept := r.Event.(type) {
		case *system.Swept:
			writes.Queue(`DELETE FROM `+table+expired, swept.ExpiredBy, r.Position)
		case *system.SweptV1:
			writes.Queue(`DELETE FROM `+table+expired, r.Time, r.Position)
		}
	},
}

// Device is a session as its owner sees it.
type Device struct {
	session.Session
	domain.Client
	LastUsedAt time.Time
}

// Session returns a session that has not been ended by itself.
func (q Queries) Session(ctx context.Context, id domain.ID) (*session.Session, error) {
	return sessions.one(ctx, q, `WHERE id = $1`, arg(id))
}

// Devices lists the live sessions of a principal's account, newest first. It
// leaves out those that were last refreshed before idleSince, but never the caller's.
func (q Queries) Devices(ctx context.Context, p *access.Principal, idleSince, now time.Time, page Page) ([]Device, int64, error) {
	const live = ` FROM sessions s LEFT JOIN refresh_state r ON r.session_id = s.id
		WHERE s.user_id = @user AND s.epoch = (SELECT epoch FROM log_state) AND s.expires_at > @now
		AND (s.user_version >= @valid_from OR s.id = @spared) AND (coalesce(r.last_used_at, s.created_at) > @idle OR s.id = @current)`
	const client = `(SELECT convert_from(data, 'UTF8')::json FROM private_records WHERE position = s.position AND kind = 'client')`
	named := pgx.NamedArgs{
		"user": arg(p.User.ID), "now": now, "valid_from": p.User.SessionsValidFrom, "spared": arg(p.User.SparedSession),
		"idle": idleSince, "current": arg(p.Session.ID), "limit": page.Limit, "offset": page.Offset,
	}
	columns := func(d *Device) []column {
		return append(sessions.columns(&d.Session), text("ip", &d.IP), text("user_agent", &d.UserAgent), moment("last_used_at", &d.LastUsedAt))
	}
	found, err := collect(ctx, q, columns, `SELECT `+sessions.list("s")+`, `+client+`->>'ip', `+client+`->>'user_agent',
		coalesce(r.last_used_at, s.created_at)`+live+` ORDER BY s.position DESC LIMIT nullif(@limit::bigint, 0) OFFSET @offset::bigint`, named)
	if err != nil {
		return nil, 0, err
	}
	total, err := q.count(ctx, `SELECT count(*)`+live, named)
	return found, total, err
}
