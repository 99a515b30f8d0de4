package audit

import (
	"context"
	"maps"
	"slices"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/invite"
	"github.com/gatebook/gatebook/projections"
	"github.com/gatebook/gatebook/projections/column"
)

// names holds the current names behind the ids of some events. An invitation
// can share its id with an account, so each table has its own entries.
type names map[named]string

type named struct {
	table string
	id    domain.ID
}

func subjectOf(r domain.Record) named {
	if _, invited := r.Event.(invite.Event); invited {
		return named{"invitations", r.SubjectID}
	}
	return named{"users", r.SubjectID}
}

func (q Queries) namesIn(ctx context.Context, records []domain.Record) (names, error) {
	wanted := map[string]map[domain.ID]bool{"users": {}, "orgs": {}, "invitations": {}}
	for _, r := range records {
		_, facts := r.Event.Describe()
		for _, n := range []named{subjectOf(r), {"users", r.ActorID}, {"users", facts.OwnerID}, {"orgs", r.OrgID}} {
			wanted[n.table][n.id] = true
		}
	}
	type row struct {
		named
		name string
	}
	lookup := func(table, name, ids string) string {
		return `SELECT '` + table + `', id, (SELECT ` + name + ` FROM ` + table + ` t WHERE t.id = k.id) FROM unnest(` + ids + `::uuid[]) k(id)`
	}
	ids := func(table string) any { return column.Args(slices.Collect(maps.Keys(wanted[table]))) }
	rows, err := projections.Collect(ctx, q.db, func(r *row) []column.Column {
		return []column.Column{column.Text("table", &r.table), column.ID("id", &r.id), column.Text("name", &r.name)}
	},
		lookup("users", "name", "$1")+` UNION ALL `+lookup("orgs", "name", "$2")+` UNION ALL `+lookup("invitations", "coalesce(name, email)", "$3"),
		ids("users"), ids("orgs"), ids("invitations"))
	found := make(names, len(rows))
	for _, r := range rows {
		found[r.named] = r.name
	}
	return found, err
}
