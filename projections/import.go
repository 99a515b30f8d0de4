package projections

import (
	"context"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/domain/user"
)

// firstEmail is the address that an account began with, and movedSinceImport picks those that an import would miss by it.
const (
	firstEmail       = `split_part(held_emails, ' ', 1)`
	movedSinceImport = `imported AND held_emails <> email`
)

// each returns the rows that match any of many keys, k. OFFSET keeps this one index
// lookup a key while an import fills the table faster than its statistics follow.
func (m *model[Row]) each(ctx context.Context, q Queries, keys, match string, args ...any) ([]Row, error) {
	return collect(ctx, q, m.columns, `SELECT found.* FROM `+keys+`, LATERAL (`+m.statements().selected+`WHERE `+match+` OFFSET 0) found`, args...)
}

// UsersWithID returns the accounts, erased or not, that have one of the ids.
func (q Queries) UsersWithID(ctx context.Context, ids []domain.ID) ([]user.User, error) {
	return users.each(ctx, q, `unnest($1::uuid[]) k`, `t.id = k`, args(ids))
}

// UsersWithEmail returns the accounts that have one of the addresses now.
func (q Queries) UsersWithEmail(ctx context.Context, emails []domain.Email) ([]user.User, error) {
	return users.each(ctx, q, `unnest($1::text[]) k`, `t.email = k`, plain(emails))
}

// UsersImportedAs returns the accounts that were imported under one of the addresses, and have moved since.
func (q Queries) UsersImportedAs(ctx context.Context, emails []domain.Email) ([]user.User, error) {
	return users.each(ctx, q, `unnest($1::text[]) k`, firstEmail+` = k AND `+movedSinceImport, plain(emails))
}

// OrgsWithID returns the organisations, deleted or not, that have one of the ids.
func (q Queries) OrgsWithID(ctx context.Context, ids []domain.ID) ([]org.Org, error) {
	return orgs.each(ctx, q, `unnest($1::uuid[]) k`, `t.id = k`, args(ids))
}

// ImportedOrgsNamed returns the organisations that an import made and that have one of the names now.
func (q Queries) ImportedOrgsNamed(ctx context.Context, names []string) ([]org.Org, error) {
	return orgs.each(ctx, q, `unnest($1::text[]) k`, `t.name = k AND t.imported`, names)
}

// RenamedImportedOrgs returns the organisations that an import made and that were renamed afterwards.
func (q Queries) RenamedImportedOrgs(ctx context.Context) ([]org.Org, error) {
	return orgs.each(ctx, q, `(SELECT DISTINCT aggregate_id FROM events WHERE type = 'org.renamed') k`,
		`t.id = k.aggregate_id AND t.imported AND NOT t.deleted`)
}

// MembershipsOf returns the memberships, ended or not, of pairs of an organisation and a person.
func (q Queries) MembershipsOf(ctx context.Context, orgIDs, userIDs []domain.ID) ([]org.Membership, error) {
	return memberships.each(ctx, q, `unnest($1::uuid[], $2::uuid[]) k(org_id, user_id)`,
		`t.org_id = k.org_id AND t.user_id = k.user_id`, args(orgIDs), args(userIDs))
}

// UsedIDs returns those of the ids that any event is about.
func (q Queries) UsedIDs(ctx context.Context, ids []domain.ID) ([]domain.ID, error) {
	return collect(ctx, q, func(used *domain.ID) []column { return []column{id("id", used)} },
		`SELECT k FROM unnest($1::uuid[]) k, LATERAL (SELECT FROM events WHERE subject_id = k ORDER BY position LIMIT 1) used`, args(ids))
}

// Claimed returns those of the unique values that are taken.
func (q Queries) Claimed(ctx context.Context, kind string, values []string) ([]string, error) {
	return collect(ctx, q, func(value *string) []column { return []column{text("value", value)} },
		`SELECT k FROM unnest($2::text[]) k, LATERAL (SELECT FROM claims WHERE kind = $1 AND value = k COLLATE "C" LIMIT 1) held`, kind, values)
}

// OrgNames returns every organisation that is not deleted, with only its id, its name and whether it was imported.
func (q Queries) OrgNames(ctx context.Context) ([]org.Org, error) {
	return collect(ctx, q, func(o *org.Org) []column {
		return []column{id("id", &o.ID), text("name", &o.Name), flag("imported", &o.Imported)}
	}, `SELECT id, name, imported FROM orgs WHERE NOT deleted ORDER BY id`)
}
