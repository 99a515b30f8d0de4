package orgs

import (
	"context"
	"slices"
	"strings"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/projections"
	"github.com/gatebook/gatebook/projections/column"
)

// everyday begins the types of the events that leave nothing behind for a feature to delete with the organisation.
// Any other type counts, so a new feature need not be listed anywhere.
var everyday = []string{
	"user.", "session.", "invite.", "signup.", "api_key.", "passkey.", "grant.", "app.", "mail.", "log.", "key.",
	"org.created", "org.renamed", "org.plan_changed", "org.seat_limit_changed", "org.deactivated", "org.reactivated", "org.deleted", "org.ownership_transferred", "org.member_", "org.role_withdrawn",
}

// Configured has the organisations that have ever set something up, such as a role or a domain.
// An erasure that deletes many organisations asks the features about these alone.
var Configured = &projections.Model[domain.ID]{
	Table: "configured_orgs", Revision: 2, KeyColumns: 1,
	Columns: func(id *domain.ID) []column.Column { return []column.Column{column.ID("id", id)} },
	KeyOf: func(r domain.Record) (projections.Key, bool, bool) {
		name := r.Event.Type().Name
		return projections.Key{r.OrgID}, true, !slices.ContainsFunc(everyday, func(prefix string) bool { return strings.HasPrefix(name, prefix) })
	},
	Evolve: func(id *domain.ID, r domain.Record) { *id = r.OrgID },
	// The installation's own settings belong to no organisation.
	Gone: func(id *domain.ID) bool { return *id == domain.None },
}

// ConfiguredOrgs returns those of the organisations that are in Configured.
func (q Queries) ConfiguredOrgs(ctx context.Context, ids []domain.ID) ([]domain.ID, error) {
	return Configured.All(ctx, q.db, `WHERE id = ANY($1)`, column.Args(ids))
}
