package invitations

import (
	"context"
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/invite"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/eventstore"
	"github.com/gatebook/gatebook/projections"
	"github.com/gatebook/gatebook/projections/column"
)

// Queries reads invitations.
type Queries struct{ db projections.DB }

// NewQueries reads through a pool or a transaction.
func NewQueries(db projections.DB) Queries { return Queries{db} }

// Invitation returns an invitation of any organisation.
func (q Queries) Invitation(ctx context.Context, id domain.ID) (*invite.Invitation, error) {
	return Model.One(ctx, q.db, `WHERE id = $1`, column.Arg(id))
}

// Situation returns what an organisation with so many seats holds when it invites an address, and the version
// of the list that stands for it. It is one statement, so an invitation that is accepted meanwhile does not
// count twice. It makes the same lookups with and without an account, so that its time does not tell.
func (q Queries) Situation(ctx context.Context, list string, o org.Org, seats int64, email domain.Email, now time.Time) (s invite.Situation, version int64, err error) {
	s = invite.Situation{Org: &o, Seats: seats}
	err = q.db.QueryRow(ctx, `SELECT `+eventstore.ListVersionSQL("$5")+`, (SELECT members FROM orgs WHERE id = $1), account IS NOT NULL,
		(SELECT active FROM memberships WHERE org_id = $1 AND user_id = coalesce(account, $1)) IS TRUE,
		(SELECT bool_or(state = 'pending' AND expires_at > $3) FROM invitations WHERE email = $2 AND org_id = $1) IS TRUE,
		(SELECT count(*) FROM invitations WHERE (SELECT $4::bigint > 0) AND org_id = $1 AND state = 'pending' AND expires_at > (SELECT $3::timestamptz))
		FROM (SELECT (SELECT id FROM users WHERE email = $2 LIMIT 1) OFFSET 0) u(account)`, column.Arg(o.ID), string(email), now, seats, list).
		Scan(&version, column.Number("members", &o.Members).Field, &s.HasAccount, &s.IsMember, &s.IsInvited, &s.Pending)
	return s, version, err
}

// PendingInvitationTo returns an address's pending invitation to an organisation, or one at version 0.
func (q Queries) PendingInvitationTo(ctx context.Context, orgID domain.ID, email domain.Email, now time.Time) (*invite.Invitation, error) {
	return Model.One(ctx, q.db, `WHERE email = $1 AND org_id = $2 AND state = 'pending' AND expires_at > $3`, string(email), column.Arg(orgID), now)
}

// CountPendingInvitations returns the seats that invitations take.
func (q Queries) CountPendingInvitations(ctx context.Context, orgID domain.ID, now time.Time) (int64, error) {
	return projections.Count(ctx, q.db, `SELECT count(*) FROM invitations WHERE org_id = $1 AND state = 'pending' AND expires_at > $2`, column.Arg(orgID), now)
}

// PendingInvitationsBy returns the pending invitations that one member sent.
func (q Queries) PendingInvitationsBy(ctx context.Context, orgID, inviter domain.ID, now time.Time) ([]invite.Invitation, error) {
	return Model.All(ctx, q.db, `WHERE org_id = $1 AND state = 'pending' AND expires_at > $2 AND invited_by IS NOT DISTINCT FROM $3 ORDER BY id`,
		column.Arg(orgID), now, column.Arg(inviter))
}

// PendingInvitationsByIn is PendingInvitationsBy for several organisations.
func (q Queries) PendingInvitationsByIn(ctx context.Context, orgIDs []domain.ID, inviter domain.ID, now time.Time) ([]invite.Invitation, error) {
	return Model.All(ctx, q.db, `WHERE org_id = ANY($1::uuid[]) AND state = 'pending' AND expires_at > $2 AND invited_by = $3 ORDER BY id`,
		column.Args(orgIDs), now, column.Arg(inviter))
}

// InvitationsTo returns the invitations that a person accepted, and those to
// their addresses that nobody else accepted.
func (q Queries) InvitationsTo(ctx context.Context, userID domain.ID, emails []domain.Email) ([]invite.Invitation, error) {
	return Model.All(ctx, q.db, `WHERE NOT redacted AND (accepted_by = $1 OR email = ANY($2) AND accepted_by IS NULL) ORDER BY id`,
		column.Arg(userID), column.Strings(emails))
}

// InvitationsClosedBefore returns invitations that nobody accepted and that still name the invitee.
func (q Queries) InvitationsClosedBefore(ctx context.Context, before time.Time, limit int) ([]invite.Invitation, error) {
	return Model.All(ctx, q.db, `WHERE state <> 'accepted' AND NOT redacted AND `+closedAt+` < $1 LIMIT $2`, before, limit)
}
