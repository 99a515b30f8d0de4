package projections

import (
	"context"
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/invite"
	"github.com/gatebook/gatebook/domain/signup"
)

// closedAt is when an invitation that was not accepted stopped standing.
const closedAt = `(CASE state WHEN 'revoked' THEN updated_at ELSE expires_at END)`

var invitations = &model[invite.Invitation]{
	table: "invitations", keyColumns: 1,
	columns: func(i *invite.Invitation) []column {
		return []column{
			id("id", &i.ID), number("version", &i.Version), id("org_id", &i.OrgID),
			text("email", &i.Email), text("name", &i.Name),
			text("department", &i.Department), text("linked_entity_id", &i.LinkedEntityID),
			text("role", &i.Role), flag("as_owner", &i.AsOwner), id("invited_by", &i.InvitedBy), id("accepted_by", &i.AcceptedBy),
			text("state", &i.State), flag("redacted", &i.Redacted), number("links_valid_from", &i.LinksValidFrom),
			moment("created_at", &i.CreatedAt), moment("updated_at", &i.UpdatedAt), moment("expires_at", &i.ExpiresAt),
		}
	},
	indexes: []index{
		{"by_org", "(org_id, created_at, id)"},
		{"pending", "(org_id, expires_at) WHERE state = 'pending'"},
		{"by_email", "(email, org_id)"},
		{"by_acceptor", "(accepted_by) WHERE accepted_by IS NOT NULL"},
		{"unaccepted", "(" + closedAt + ") WHERE state <> 'accepted' AND NOT redacted"},
	},
	keyOf:  ownStream[invite.Event],
	evolve: (*invite.Invitation).Evolve,
}

var signups = &model[signup.Request]{
	table: "signups", keyColumns: 1,
	columns: func(s *signup.Request) []column {
		return []column{
			id("id", &s.ID), number("version", &s.Version), text("email", &s.Email),
			id("completed_by", &s.CompletedBy), moment("expires_at", &s.ExpiresAt),
		}
	},
	indexes: []index{
		{"by_email", "(email)"},
		{"by_completer", "(completed_by) WHERE completed_by IS NOT NULL"},
		{"by_expiry", "(expires_at)"},
	},
	keyOf:  ownStream[signup.Event],
	evolve: (*signup.Request).Evolve,
	gone:   func(s *signup.Request) bool { return s.Forgotten },
}

// Invitation returns an invitation of any organisation.
func (q Queries) Invitation(ctx context.Context, id domain.ID) (*invite.Invitation, error) {
	return invitations.one(ctx, q, `WHERE id = $1`, arg(id))
}

// IsInvited reports whether an address has a pending invitation to an organisation.
func (q Queries) IsInvited(ctx context.Context, orgID domain.ID, email domain.Email, now time.Time) (bool, error) {
	n, err := q.count(ctx, `SELECT count(*) FROM invitations WHERE email = $1 AND org_id = $2 AND state = 'pending' AND expires_at > $3`,
		string(email), arg(orgID), now)
	return n > 0, err
}

// CountPendingInvitations returns the seats that invitations take.
func (q Queries) CountPendingInvitations(ctx context.Context, orgID domain.ID, now time.Time) (int64, error) {
	return q.count(ctx, `SELECT count(*) FROM invitations WHERE org_id = $1 AND state = 'pending' AND expires_at > $2`, arg(orgID), now)
}

// PendingInvitationsBy returns the invitations that stand on one member's authority.
func (q Queries) PendingInvitationsBy(ctx context.Context, orgID, inviter domain.ID, now time.Time) ([]invite.Invitation, error) {
	return invitations.all(ctx, q, `WHERE org_id = $1 AND state = 'pending' AND expires_at > $2 AND invited_by IS NOT DISTINCT FROM $3 ORDER BY id`,
		arg(orgID), now, arg(inviter))
}

// PendingInvitationsByIn is PendingInvitationsBy for several organisations.
func (q Queries) PendingInvitationsByIn(ctx context.Context, orgIDs []domain.ID, inviter domain.ID, now time.Time) ([]invite.Invitation, error) {
	return invitations.all(ctx, q, `WHERE org_id = ANY($1::uuid[]) AND state = 'pending' AND expires_at > $2 AND invited_by = $3 ORDER BY id`,
		args(orgIDs), now, arg(inviter))
}

// InvitationsTo returns the invitations that a person accepted, and those to
// their addresses that nobody else accepted.
func (q Queries) InvitationsTo(ctx context.Context, userID domain.ID, emails []domain.Email) ([]invite.Invitation, error) {
	return invitations.all(ctx, q, `WHERE NOT redacted AND (accepted_by = $1 OR email = ANY($2) AND accepted_by IS NULL) ORDER BY id`,
		arg(userID), plain(emails))
}

// InvitationsClosedBefore returns invitations that nobody accepted and that still name the invitee.
func (q Queries) InvitationsClosedBefore(ctx context.Context, before time.Time, limit int) ([]invite.Invitation, error) {
	return invitations.all(ctx, q, `WHERE state <> 'accepted' AND NOT redacted AND `+closedAt+` < $1 LIMIT $2`, before, limit)
}

// Invitations lists an organisation's invitations, newest first: all, or those of one status.
func (q Queries) Invitations(ctx context.Context, orgID domain.ID, status invite.Status, now time.Time, page Page) ([]invite.Invitation, int64, error) {
	found, err := invitations.all(ctx, q, `WHERE org_id = $3 AND $4 IN ('', `+statusAt("$5")+`) ORDER BY created_at DESC, id DESC`+pageClause,
		page.Limit, page.Offset, arg(orgID), string(status), now)
	if err != nil {
		return nil, 0, err
	}
	total, err := q.count(ctx, `SELECT count(*) FROM invitations WHERE org_id = $1 AND $2 IN ('', `+statusAt("$3")+`)`,
		arg(orgID), string(status), now)
	return found, total, err
}

func statusAt(now string) string {
	return `CASE WHEN state = 'pending' AND expires_at <= ` + now + ` THEN 'expired' ELSE state END`
}

// SignupRequest returns a request that is not yet forgotten.
func (q Queries) SignupRequest(ctx context.Context, id domain.ID) (*signup.Request, error) {
	return signups.one(ctx, q, `WHERE id = $1`, arg(id))
}

// SignupRequestsFor returns the request that a person completed, and those for
// their addresses that nobody else completed.
func (q Queries) SignupRequestsFor(ctx context.Context, userID domain.ID, emails []domain.Email) ([]signup.Request, error) {
	return signups.all(ctx, q, `WHERE completed_by = $1 OR email = ANY($2) AND completed_by IS NULL ORDER BY id`, arg(userID), plain(emails))
}

// SignupRequestsExpiredBefore returns requests whose links ran out before a time.
func (q Queries) SignupRequestsExpiredBefore(ctx context.Context, before time.Time, limit int) ([]signup.Request, error) {
	return signups.all(ctx, q, `WHERE expires_at < $1 LIMIT $2`, before, limit)
}
