package projections

import (
	"context"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/org"
)

var orgs = &model[org.Org]{
	table: "orgs", keyColumns: 1,
	columns: func(o *org.Org) []column {
		return []column{
			id("id", &o.ID), number("version", &o.Version), text("name", &o.Name), text("slug", &o.Slug),
			text("plan", &o.Plan), moment("trial_ends_at", &o.TrialEndsAt), id("owner_id", &o.OwnerID),
			flag("imported", &o.Imported), flag("deactivated", &o.Deactivated), flag("deleted", &o.Deleted),
			number("members", &o.Members), moment("created_at", &o.CreatedAt), moment("updated_at", &o.UpdatedAt),
		}
	},
	indexes: []index{
		{"by_age", "(created_at, id) WHERE NOT deleted"},
		{"by_imported_name", "(name) WHERE imported"},
	},
	keyOf: func(r domain.Record) (key, bool, bool) {
		if memberChange(r) != 0 {
			return key{r.AggregateID}, false, true
		}
		return ownStream[org.Event](r)
	},
	evolve: func(o *org.Org, r domain.Record) {
		o.Members += memberChange(r)
		o.Evolve(r)
	},
}

func memberChange(r domain.Record) int64 {
	switch r.Event.(type) {
	case *org.MemberAdded:
		return 1
	case *org.MemberRemoved:
		return -1
	}
	return 0
}

// Org returns an organisation, deleted or not.
func (q Queries) Org(ctx context.Context, id domain.ID) (*org.Org, error) {
	return orgs.one(ctx, q, `WHERE id = $1`, arg(id))
}

// Orgs lists the organisations that are not deleted, oldest first.
func (q Queries) Orgs(ctx context.Context, page Page) ([]org.Org, int64, error) {
	found, err := orgs.all(ctx, q, `WHERE NOT deleted ORDER BY created_at, id`+pageClause, page.Limit, page.Offset)
	if err != nil {
		return nil, 0, err
	}
	total, err := q.count(ctx, `SELECT count(*) FROM orgs WHERE NOT deleted`)
	return found, total, err
}
