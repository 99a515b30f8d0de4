package projections

import (
	"context"
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/org"
)

// Member is a person as an organisation's lists show them.
type Member struct {
	org.Membership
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

func memberColumns(m *Member) []column {
	return append(memberships.columns(&m.Membership), memberOwnColumns(m)...)
}

func memberOwnColumns(m *Member) []column {
	return []column{
		text("o.name", &m.OrgName), id("o.owner_id", &m.OwnerID), text("u.email", &m.Email), text("u.name", &m.Name),
		flag("u.deactivated", &m.Deactivated), flag("u.mfa_enabled", &m.MFAEnabled),
		moment("u.created_at", &m.UserCreatedAt), moment("u.updated_at", &m.UserUpdatedAt), moment("u.last_login", &m.LastLogin),
	}
}

// The lateral join looks up each member's account, so that the cost follows the
// members returned and never the number of accounts.
var selectMembers = `SELECT ` + memberships.list("m") + `, ` +
	join(memberOwnColumns(&Member{}), func(c column, _ int) string { return c.name }) +
	affiliationTables + `CROSS JOIN LATERAL (SELECT * FROM users WHERE id = m.user_id LIMIT 1) u `

// Members lists an organisation's members whose accounts are active, oldest first.
func (q Queries) Members(ctx context.Context, orgID domain.ID, page Page) ([]Member, int64, error) {
	found, err := collect(ctx, q, memberColumns, selectMembers+
		`WHERE m.org_id = $3 AND m.active AND NOT u.deactivated ORDER BY m.joined_position`+pageClause,
		page.Limit, page.Offset, arg(orgID))
	if err != nil || page == (Page{}) {
		return found, int64(len(found)), err
	}
	total, err := q.count(ctx, `SELECT members - (SELECT count(*) FROM users u JOIN memberships m ON m.user_id = u.id
		WHERE u.deactivated AND m.org_id = $1 AND m.active) FROM orgs WHERE id = $1`, arg(orgID))
	return found, total, err
}

// AccessReview lists the members of one organisation or of all, with deactivated accounts.
func (q Queries) AccessReview(ctx context.Context, orgID domain.ID, page Page) ([]Member, int64, error) {
	// One range serves both, so both use the index.
	low, high := [16]byte(orgID), [16]byte(orgID)
	if orgID == domain.None {
		high = lastID
	}
	found, err := collect(ctx, q, memberColumns, selectMembers+
		`WHERE m.org_id BETWEEN $3 AND $4 AND m.active AND NOT o.deleted ORDER BY m.org_id, m.joined_position`+pageClause,
		page.Limit, page.Offset, low, high)
	if err != nil {
		return nil, 0, err
	}
	total, err := q.count(ctx, `SELECT coalesce(sum(members), 0)::bigint FROM orgs WHERE id BETWEEN $1 AND $2 AND NOT deleted`, low, high)
	return found, total, err
}

var lastID = [16]byte{255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255}
