// Package members lists the members of organisations, now or at a past position. It joins memberships with accounts.
package members

import (
	"context"
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/projections"
	"github.com/gatebook/gatebook/projections/column"
	"github.com/gatebook/gatebook/projections/orgs"
	"github.com/gatebook/gatebook/projections/roles"
)

// Queries reads member lists.
type Queries struct{ db projections.DB }

// NewQueries reads through a pool or a transaction.
func NewQueries(db projections.DB) Queries { return Queries{db} }

// Member is a person as an organisation's lists show them.
type Member struct {
	org.Membership
	// Roles are the custom roles that count.
	Roles         []string
	OrgName       string
	OwnerID       domain.ID
	Email         domain.Email
	Name          string
	Deactivated   bool
	MFAEnabled    bool
	UserCreatedAt time.Time
	UserUpdatedAt time.Time
	LastLogin     time.Time
}

func memberColumns(m *Member) []column.Column {
	return append(orgs.Memberships.Columns(&m.Membership), memberOwnColumns(m)...)
}

var memberRoles = roles.SlugsSQL("m")

func memberOwnColumns(m *Member) []column.Column {
	return []column.Column{
		column.Words(memberRoles, &m.Roles),
		column.Text("o.name", &m.OrgName), column.ID("o.owner_id", &m.OwnerID), column.Text("u.email", &m.Email), column.Text("u.name", &m.Name),
		column.Flag("u.deactivated", &m.Deactivated), column.Flag("u.mfa_enabled", &m.MFAEnabled),
		column.Time("u.created_at", &m.UserCreatedAt), column.Time("u.updated_at", &m.UserUpdatedAt), column.Time("u.last_login", &m.LastLogin),
	}
}

var selectMembers = selectMembersOf("memberships")

// selectMembersOf looks up each member's account by a lateral join, so that the
// cost follows the members returned and never the number of accounts.
func selectMembersOf(source string) string {
	return `SELECT ` + orgs.Memberships.List("m") + `, ` + column.Join(memberOwnColumns(&Member{}), func(c column.Column, _ int) string { return c.Name }) +
		` FROM ` + source + ` m JOIN orgs o ON o.id = m.org_id CROSS JOIN LATERAL (SELECT * FROM users WHERE id = m.user_id LIMIT 1) u `
}

// selectMemberPage cuts the page out first, so that it looks up no account of a member whom it skips.
var selectMemberPage = selectMembersOf(`(SELECT * FROM memberships m WHERE org_id = $3 AND active
	AND NOT EXISTS (SELECT FROM users WHERE id = m.user_id AND deactivated) ORDER BY joined_position`+projections.PageClause+`)`) + `ORDER BY m.joined_position`

// Members lists an organisation's members whose accounts are active, oldest first.
func (q Queries) Members(ctx context.Context, orgID domain.ID, page projections.Page) ([]Member, int64, error) {
	sql := selectMemberPage
	if page.Offset == 0 {
		sql = selectMembers + `WHERE m.org_id = $3 AND m.active AND NOT u.deactivated ORDER BY m.joined_position` + projections.PageClause
	}
	found, err := projections.Collect(ctx, q.db, memberColumns, sql, page.Limit, page.Offset, column.Arg(orgID))
	if err != nil || page == (projections.Page{}) {
		return found, int64(len(found)), err
	}
	total, err := projections.Count(ctx, q.db, `SELECT members - (SELECT count(*) FROM users u JOIN memberships m ON m.user_id = u.id
		WHERE u.deactivated AND m.org_id = $1 AND m.active) FROM orgs WHERE id = $1`, column.Arg(orgID))
	return found, total, err
}

// MembersWithDeactivated is a page of Members that also has deactivated accounts.
func (q Queries) MembersWithDeactivated(ctx context.Context, orgID domain.ID, page projections.Page) ([]Member, int64, error) {
	found, err := projections.Collect(ctx, q.db, memberColumns, selectMembersOf(`(SELECT * FROM memberships WHERE org_id = $3 AND active
		ORDER BY joined_position`+projections.PageClause+`)`)+`ORDER BY m.joined_position`, page.Limit, page.Offset, column.Arg(orgID))
	if err != nil {
		return nil, 0, err
	}
	total, err := projections.Count(ctx, q.db, `SELECT members FROM orgs WHERE id = $1`, column.Arg(orgID))
	return found, total, err
}

// AccessReview lists the members of one organisation or of all, with deactivated accounts.
func (q Queries) AccessReview(ctx context.Context, orgID domain.ID, page projections.Page) ([]Member, int64, error) {
	low, high := orgRange(orgID)
	found, err := projections.Collect(ctx, q.db, memberColumns, selectMembers+
		`WHERE m.org_id BETWEEN $3 AND $4 AND m.active AND NOT o.deleted ORDER BY m.org_id, m.joined_position`+projections.PageClause,
		page.Limit, page.Offset, low, high)
	if err != nil {
		return nil, 0, err
	}
	total, err := projections.Count(ctx, q.db, `SELECT coalesce(sum(members), 0)::bigint FROM orgs WHERE id BETWEEN $1 AND $2 AND NOT deleted`, low, high)
	return found, total, err
}

// orgRange covers one organisation or, given none, all. One statement then serves both, and uses its index.
func orgRange(orgID domain.ID) (low, high [16]byte) {
	if orgID == domain.None {
		return orgID, lastID
	}
	return orgID, orgID
}

var lastID = [16]byte{255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255}

// PresentMembers returns those of the pairs of an organisation and a person that are memberships now.
func (q Queries) PresentMembers(ctx context.Context, pairs []projections.Key) ([]Member, error) {
	if len(pairs) == 0 {
		return nil, nil
	}
	orgIDs, userIDs := make([]domain.ID, len(pairs)), make([]domain.ID, len(pairs))
	for i, pair := range pairs {
		orgIDs[i], userIDs[i] = pair[0], pair[1]
	}
	return projections.Collect(ctx, q.db, memberColumns, `SELECT member.* FROM unnest($1::uuid[], $2::uuid[]) k(org_id, user_id),
		LATERAL (`+selectMembers+`WHERE m.org_id = k.org_id AND m.user_id = k.user_id AND m.active AND NOT o.deleted LIMIT 1) member`,
		column.Args(orgIDs), column.Args(userIDs))
}
