package orgs

import (
	"context"
	"slices"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/projections"
	"github.com/gatebook/gatebook/projections/column"
)

const affiliationTables = ` FROM memberships m JOIN orgs o ON o.id = m.org_id `

var selectAffiliations = `SELECT ` + Model.List("o") + `, ` + Memberships.List("m") + affiliationTables

func affiliationColumns(a *org.Affiliation) []column.Column {
	return slices.Concat(Model.Columns(&a.Org), Memberships.Columns(&a.Membership))
}

// Membership returns a person's membership, at version 0 with its ids set if there never was one.
func (q Queries) Membership(ctx context.Context, orgID, userID domain.ID) (*org.Membership, error) {
	m, err := Memberships.One(ctx, q.db, `WHERE org_id = $1 AND user_id = $2`, column.Arg(orgID), column.Arg(userID))
	m.OrgID, m.UserID = orgID, userID
	return m, err
}

// Affiliation returns a person's membership with its organisation.
func (q Queries) Affiliation(ctx context.Context, orgID, userID domain.ID) (*org.Affiliation, error) {
	return projections.First(projections.Collect(ctx, q.db, affiliationColumns, selectAffiliations+`WHERE m.org_id = $1 AND m.user_id = $2`, column.Arg(orgID), column.Arg(userID)))
}

// FirstAffiliation returns the oldest organisation that a person belongs to
// apart from one, and a deactivated one only if there is no other.
func (q Queries) FirstAffiliation(ctx context.Context, userID, except domain.ID) (*org.Affiliation, error) {
	return projections.First(projections.Collect(ctx, q.db, affiliationColumns, selectAffiliations+
		`WHERE m.user_id = $1 AND m.active AND NOT o.deleted AND m.org_id IS DISTINCT FROM $2
		ORDER BY o.deactivated, m.joined_position LIMIT 1`, column.Arg(userID), column.Arg(except)))
}

// Affiliations returns every membership that a person ever had, oldest first.
func (q Queries) Affiliations(ctx context.Context, userID domain.ID) ([]org.Affiliation, error) {
	return projections.Collect(ctx, q.db, affiliationColumns, selectAffiliations+`WHERE m.user_id = $1 ORDER BY m.joined_position`, column.Arg(userID))
}

// CountAffiliations counts every membership that a person ever had, so it never falls.
func (q Queries) CountAffiliations(ctx context.Context, userID domain.ID) (int64, error) {
	return projections.Count(ctx, q.db, `SELECT count(*) FROM memberships WHERE user_id = $1`, column.Arg(userID))
}

// ActiveAffiliations returns memberships that have not ended, also of deleted
// organisations. They come oldest first, except that one organisation comes last.
func (q Queries) ActiveAffiliations(ctx context.Context, userID, last domain.ID, limit int) ([]org.Affiliation, error) {
	const order = ` ORDER BY m.org_id IS NOT DISTINCT FROM $2, m.joined_position`
	return projections.Collect(ctx, q.db, affiliationColumns, `SELECT `+Model.List("o")+`, `+Memberships.List("m")+
		` FROM (SELECT * FROM memberships m WHERE user_id = $1 AND active`+order+` LIMIT $3) m`+Model.LookUp("o", "id = m.org_id")+order,
		column.Arg(userID), column.Arg(last), limit)
}

// OwnsSharedOrg reports whether a person owns an organisation that has other members.
func (q Queries) OwnsSharedOrg(ctx context.Context, userID domain.ID) (bool, error) {
	return projections.Exists(ctx, q.db, `SELECT FROM memberships m`+Model.LookUp("o", "id = m.org_id")+
		` WHERE m.user_id = $1 AND m.active AND o.owner_id = $1 AND NOT o.deleted AND o.members > 1`, column.Arg(userID))
}

// CurrentAffiliations lists the organisations that a person belongs to, oldest first.
func (q Queries) CurrentAffiliations(ctx context.Context, userID domain.ID, page projections.Page) ([]org.Affiliation, int64, error) {
	const current = `WHERE m.active AND NOT o.deleted AND m.user_id = `
	found, err := projections.Collect(ctx, q.db, affiliationColumns, selectAffiliations+current+`$3 ORDER BY m.joined_position`+projections.PageClause,
		page.Limit, page.Offset, column.Arg(userID))
	if err != nil {
		return nil, 0, err
	}
	total, err := projections.Count(ctx, q.db, `SELECT count(*)`+affiliationTables+current+`$1`, column.Arg(userID))
	return found, total, err
}

// Successor returns the member to hand an organisation to: the oldest other admin, else the oldest other member.
func (q Queries) Successor(ctx context.Context, orgID, owner domain.ID) (*org.Membership, error) {
	return Memberships.One(ctx, q.db, `WHERE org_id = $1 AND active AND user_id <> $2 ORDER BY role <> 'admin', joined_position LIMIT 1`,
		column.Arg(orgID), column.Arg(owner))
}

// MembershipsOf returns the memberships, ended or not, of pairs of an organisation and a person.
func (q Queries) MembershipsOf(ctx context.Context, orgIDs, userIDs []domain.ID) ([]org.Membership, error) {
	return Memberships.Each(ctx, q.db, `unnest($1::uuid[], $2::uuid[]) k(org_id, user_id)`,
		`t.org_id = k.org_id AND t.user_id = k.user_id`, column.Args(orgIDs), column.Args(userIDs))
}
