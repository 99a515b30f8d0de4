package sessions

import (
	"context"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/session"
	"github.com/gatebook/gatebook/domain/user"
	"github.com/gatebook/gatebook/projections"
	"github.com/gatebook/gatebook/projections/column"
)

// Queries reads sessions.
type Queries struct{ db projections.DB }

// NewQueries reads through a pool or a transaction.
func NewQueries(db projections.DB) Queries { return Queries{db} }

// Device is a session as its owner sees it.
type Device struct {
	session.Session
	domain.Client
	LastUsedAt time.Time
}

// Session returns a session unless it has a session.Ended event. It may still fail session.IsLive.
func (q Queries) Session(ctx context.Context, id domain.ID) (*session.Session, error) {
	return Model.One(ctx, q.db, `WHERE id = $1`, column.Arg(id))
}

// Devices lists the live sessions of a principal's account, newest first. It
// leaves out those that were last refreshed before idleSince, but never the caller's.
// A confined session sees only itself.
func (q Queries) Devices(ctx context.Context, p *access.Principal, idleSince, now time.Time, page projections.Page) ([]Device, int64, error) {
	const live = ` FROM sessions s LEFT JOIN refresh_state r ON r.session_id = s.id
		WHERE s.user_id = @user AND s.epoch = (SELECT epoch FROM log_state) AND s.expires_at > @now
		AND (s.user_version >= @valid_from OR s.id = @spared) AND (greatest(r.last_used_at, s.created_at) > @idle OR s.id = @current)
		AND (s.id = @current OR NOT @confined AND (s.connection_id IS NULL OR ` + projections.SSOHasGrounds + `))`
	const client = `(SELECT convert_from(data, 'UTF8')::json FROM private_records WHERE position = s.position AND kind = 'client')`
	named := pgx.NamedArgs{
		"user": column.Arg(p.User.ID), "now": now, "valid_from": p.User.SessionsValidFrom, "spared": column.Arg(p.User.SparedSession),
		"idle": idleSince, "current": column.Arg(p.Session.ID), "confined": p.IsConfined(), "limit": page.Limit, "offset": page.Offset,
	}
	columns := func(d *Device) []column.Column {
		return append(Model.Columns(&d.Session), column.Text("ip", &d.IP), column.Text("user_agent", &d.UserAgent), column.Time("last_used_at", &d.LastUsedAt))
	}
	found, err := projections.Collect(ctx, q.db, columns, `SELECT `+Model.List("s")+`, `+client+`->>'ip', `+client+`->>'user_agent',
		greatest(r.last_used_at, s.created_at)`+live+` ORDER BY s.position DESC LIMIT nullif(@limit::bigint, 0) OFFSET @offset::bigint`, named)
	if err != nil {
		return nil, 0, err
	}
	total, err := projections.Count(ctx, q.db, `SELECT count(*)`+live, named)
	return found, total, err
}

// HasLiveSession reports whether an account has a session that session.IsLive accepts, apart from one.
func (q Queries) HasLiveSession(ctx context.Context, u *user.User, except domain.ID, now time.Time) (bool, error) {
	return projections.Exists(ctx, q.db, `SELECT FROM sessions WHERE user_id = $1 AND id IS DISTINCT FROM $2 AND expires_at > $3
		AND epoch = (SELECT epoch FROM log_state) AND (user_version >= $4 OR id = $5)`,
		column.Arg(u.ID), column.Arg(except), now, u.SessionsValidFrom, column.Arg(u.SparedSession))
}

// LastRefresh returns when a session was last refreshed, or else when it began.
func (q Queries) LastRefresh(ctx context.Context, id domain.ID) (last time.Time, err error) {
	err = q.db.QueryRow(ctx, `SELECT coalesce((SELECT last_used_at FROM refresh_state WHERE session_id = $1), (SELECT created_at FROM sessions WHERE id = $1))`,
		column.Arg(id)).Scan(column.Time("", &last).Field)
	return last, err
}
