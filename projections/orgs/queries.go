package orgs

import (
	"context"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/projections"
	"github.com/gatebook/gatebook/projections/column"
)

// Queries reads organisations and memberships.
type Queries struct{ db projections.DB }

// NewQueries reads through a pool or a transaction.
func NewQueries(db projections.DB) Queries { return Queries{db} }

// Org returns an organisation, deleted or not.
func (q Queries) Org(ctx context.Context, id domain.ID) (*org.Org, error) {
	return Model.One(ctx, q.db, `WHERE id = $1`, column.Arg(id))
}

// Orgs lists the organisations that are not deleted and whose name or slug matches, oldest first.
func (q Queries) Orgs(ctx context.Context, search projections.Search, page projections.Page) ([]org.Org, int64, error) {
	found, err := Model.All(ctx, q.db, `WHERE NOT deleted AND `+projections.Matches("$3", "name", "slug")+` ORDER BY created_at, id`+projections.PageClause,
		page.Limit, page.Offset, search.Pattern())
	if err != nil {
		return nil, 0, err
	}
	total, err := projections.Count(ctx, q.db, `SELECT count(*) FROM orgs WHERE NOT deleted AND `+projections.Matches("$1", "name", "slug"), search.Pattern())
	return found, total, err
}

// OrgIfMatches is Orgs for one organisation.
func (q Queries) OrgIfMatches(ctx context.Context, id domain.ID, search projections.Search) ([]org.Org, error) {
	return Model.All(ctx, q.db, `WHERE id = $1 AND NOT deleted AND `+projections.Matches("$2", "name", "slug"), column.Arg(id), search.Pattern())
}

// OrgsWithID returns the organisations, deleted or not, that have one of the ids.
func (q Queries) OrgsWithID(ctx context.Context, ids []domain.ID) ([]org.Org, error) {
	return Model.Each(ctx, q.db, `unnest($1::uuid[]) k`, `t.id = k`, column.Args(ids))
}

// ImportedOrgsNamed returns the organisations that an import made and that have one of the names now.
func (q Queries) ImportedOrgsNamed(ctx context.Context, names []string) ([]org.Org, error) {
	return Model.Each(ctx, q.db, `unnest($1::text[]) k`, `t.name = k AND t.imported`, names)
}

// RenamedImportedOrgs returns the organisations that an import made and that were renamed afterwards.
func (q Queries) RenamedImportedOrgs(ctx context.Context) ([]org.Org, error) {
	return Model.Each(ctx, q.db, `(SELECT DISTINCT aggregate_id FROM events WHERE type = 'org.renamed') k`,
		`t.id = k.aggregate_id AND t.imported AND NOT t.deleted`)
}

// OrgNames returns every organisation that is not deleted, with only its id, its name and whether it was imported.
func (q Queries) OrgNames(ctx context.Context) ([]org.Org, error) {
	return projections.Collect(ctx, q.db, func(o *org.Org) []column.Column {
		return []column.Column{column.ID("id", &o.ID), column.Text("name", &o.Name), column.Flag("imported", &o.Imported)}
	}, `SELECT id, name, imported FROM orgs WHERE NOT deleted ORDER BY id`)
}
