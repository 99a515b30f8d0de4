package projections

import (
	"context"
	"slices"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/org"
)

var memberships = &model[org.Membership]{
	table: "memberships", keyColumns: 2,
	columns: func(m *org.Membership) []column {
		return []column{
			id("org_id", &m.OrgID), id("user_id", &m.UserID), number("version", &m.Version),
			flag("active", &m.Active), text("role", &m.Role),
			text("department", &m.Department), text("linked_entity_id", &m.LinkedEntityID),
			number("joined_position", &m.JoinedPosition), moment("joined_at", &m.JoinedAt), moment("updated_at", &m.UpdatedAt),
		}
	},
	indexes: []index{
		{"by_org", "(org_id, joined_position) WHERE active"},
		{"by_user", "(user_id, joined_position)"},
	},
	keyOf: func(r domain.Record) (key, bool, bool) {
		_, ok := r.Event.(org.MemberEvent)
		return key{r.AggregateID, r.SubjectID}, r.Version == 1, ok
	},
	evolve: (*org.Membership).Evolve,
}

const affiliationTables = ` FROM memberships m JOIN orgs o ON o.id = m.org_id `

var selectAffiliations = `SELECT ` + orgs.list("o") + `, ` + memberships.list("m") + affiliationTables

func affiliationColumns(a *org.Affiliation) []column {
	return slices.Concat(orgs.columns(&a.Org), memberships.columns(&a.Membership))
}

// Membership returns a person's membership, ready to be started if there never was one.
func (q Queries) Membership(ctx context.Context, orgID, userID domain.ID) (*org.Membership, error) {
	m, err := memberships.one(ctx, q, `WHERE org_id = $1 AND user_id = $2`, arg(orgID), arg(userID))
	m.OrgID, m.UserID = orgID, userID
	return m, err
}

// Affiliation returns a person's membership with its organisation.
func (q Queries) Affiliation(ctx context.Context, orgID, userID domain.ID) (*org.Affiliation, error) {
	return first(collect(ctx, q, affiliationColumns, selectAffiliations+`WHERE m.org_id = $1 AND m.user_id = $2`, arg(orgID), arg(userID)))
}

// FirstAffiliation returns the oldest organisation that a person belongs to
// apart from one, and a deactivated one only if there is no other.
func (q Queries) FirstAffiliation(ctx context.Context, userID, except domain.ID) (*org.Affiliation, error) {
	return first(collect(ctx, q, affiliationColumns, selectAffiliations+
		`WHERE m.user_id = $1 AND m.active AND NOT o.deleted AND m.org_id IS DISTINCT FROM $2
		ORDER BY o.deactivated, m.joined_position LIMIT 1`, arg(userID), arg(except)))
}

// Affiliations returns every membership that a person ever had, oldest first.
func (q Queries) Affiliations(ctx context.Context, userID domain.ID) ([]org.Affiliation, error) {
	return collect(ctx, q, affiliationColumns, selectAffiliations+`WHERE m.user_id = $1 ORDER BY m.joined_position`, arg(userID))
}

// CountAffiliations counts every membership that a person ever had, so it never falls.
func (q Queries) CountAffiliations(ctx context.Context, userID domain.ID) (int64, error) {
	return q.count(ctx, `SELECT count(*) FROM memberships WHERE user_id = $1`, arg(userID))
}

// ActiveAffiliations returns memberships that have not ended, also of deleted
// organisations. They come oldest first, except that one organisation comes last.
func (q Queries) ActiveAffiliations(ctx context.Context, userID, last domain.ID, limit int) ([]org.Affiliation, error) {
	const order = ` ORDER BY m.org_id IS NOT DISTINCT FROM $2, m.joined_position`
	return collect(ctx, q, affiliationColumns, `SELECT `+orgs.list("o")+`, `+memberships.list("m")+
		` FROM (SELECT * FROM memberships m WHERE user_id = $1 AND active`+order+` LIMIT $3) m`+orgs.lookUp("o", "id = m.org_id")+order,
		arg(userID), arg(last), limit)
}

// OwnsSharedOrg reports whether a person owns an organisation that has other members.
func (q Queries) OwnsSharedOrg(ctx context.Context, userID domain.ID) (bool, error) {
	return q.exists(ctx, `SELECT FROM memberships m`+orgs.lookUp("o", "id = m.org_id")+
		` WHERE m.user_id = $1 AND m.active AND o.owner_id = $1 AND NOT o.deleted AND o.members > 1`, arg(userID))
}

// CurrentAffiliations lists the organisations that a person belongs to, oldest first.
func (q Queries) CurrentAffiliations(ctx context.Context, userID domain.ID, page Page) ([]org.Affiliation, int64, error) {
	const current = `WHERE m.active AND NOT o.deleted AND m.user_id = `
	found, err := collect(ctx, q, affiliationColumns, selectAffiliations+current+`$3 ORDER BY m.joined_position`+pageClause,
		page.Limit, page.Offset, arg(userID))
	if err != nil {
		return nil, 0, err
	}
	total, err := q.count(ctx, `SELECT count(*)`+affiliationTables+current+`$1`, arg(userID))
	return found, total, err
}

// Successor returns the member to hand an organisation to: the oldest other admin, else the oldest other member.
func (q Queries) Successor(ctx context.Context, orgID, owner domain.ID) (*org.Membership, error) {
	return memberships.one(ctx, q, `WHERE org_id = $1 AND active AND user_id <> $2 ORDER BY role <> 'admin', joined_position LIMIT 1`,
		arg(orgID), arg(owner))
}
