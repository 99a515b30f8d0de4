package audit

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/annotation"
	"github.com/gatebook/gatebook/domain/apikey"
	"github.com/gatebook/gatebook/domain/directory"
	"github.com/gatebook/gatebook/domain/invite"
	"github.com/gatebook/gatebook/domain/oauth"
	"github.com/gatebook/gatebook/eventstore"
	"github.com/gatebook/gatebook/projections"
	"github.com/gatebook/gatebook/projections/column"
)

// names holds the current names and addresses behind the ids of some events. An invitation
// can share its id with an account, so each table has its own entries.
type names map[named]label

// label is what people know someone or something by. Only a person has an address.
type label struct {
	name  string
	email domain.Email
}

type named struct {
	table string
	id    domain.ID
}

func subjectOf(r domain.Record) named {
	if _, invited := r.Event.(invite.Event); invited {
		return named{"invitations", r.SubjectID}
	}
	if _, ofOrg := r.Event.(*annotation.OrgAnnotated); ofOrg {
		return named{"orgs", r.SubjectID}
	}
	if _, ofServiceAccount := r.Event.(apikey.ServiceAccountEvent); ofServiceAccount {
		return named{"api_keys", r.SubjectID}
	}
	if _, ofRecord := r.Event.(directory.UserEvent); ofRecord {
		return named{"directory_users", r.SubjectID}
	}
	return named{"users", r.SubjectID}
}

func clientOf(r domain.Record, facts domain.Facts) named {
	if _, ofClient := r.Event.(oauth.ClientEvent); ofClient {
		return named{"oauth_clients", r.SubjectID}
	}
	return named{"oauth_clients", facts.ClientID}
}

// nameSources gives, for each table, its expressions for a name and an address.
var nameSources = []struct{ table, columns string }{
	{"users", "name, email"},
	{"orgs", "name, NULL::text"},
	{"invitations", "coalesce(name, email), email"},
	{"api_keys", "name, NULL::text"},
	{"directory_users", "coalesce(name, email), email"},
	{"directory_groups", "name, NULL::text"},
	{"oauth_clients", "name, NULL::text"},
}

func groupOf(r domain.Record, facts domain.Facts) named {
	if _, ofGroup := r.Event.(directory.GroupEvent); ofGroup {
		return named{"directory_groups", r.SubjectID}
	}
	return named{"directory_groups", facts.GroupID}
}

func (q Queries) namesIn(ctx context.Context, events []eventstore.Event, records []domain.Record) (names, error) {
	wanted := map[string]map[domain.ID]bool{}
	for _, source := range nameSources {
		wanted[source.table] = map[domain.ID]bool{}
	}
	for i, r := range records {
		_, facts := r.Event.Describe()
		for _, n := range []named{subjectOf(r), groupOf(r, facts), clientOf(r, facts), {"users", r.ActorID}, {"users", facts.OwnerID}, {"orgs", r.OrgID}, keyOf(viaOf(&events[i], nil))} {
			wanted[n.table][n.id] = true
		}
	}
	type row struct {
		named
		label
	}
	var (
		lookups []string
		ids     []any
	)
	for _, source := range nameSources {
		ids = append(ids, column.Args(slices.Collect(maps.Keys(wanted[source.table]))))
		// LIMIT keeps the planner to one probe of the index for each id.
		lookups = append(lookups, fmt.Sprintf(`SELECT '%[1]s', k.id, t.* FROM unnest($%[3]d::uuid[]) k(id),
			LATERAL (SELECT %[2]s FROM %[1]s WHERE id = k.id LIMIT 1) t`, source.table, source.columns, len(ids)))
	}
	rows, err := projections.Collect(ctx, q.db, func(r *row) []column.Column {
		return []column.Column{column.Text("table", &r.table), column.ID("id", &r.id), column.Text("name", &r.name), column.Text("email", &r.email)}
	}, strings.Join(lookups, " UNION ALL "), ids...)
	found := make(names, len(rows))
	for _, r := range rows {
		found[r.named] = r.label
	}
	return found, err
}

// invitationsOf returns the invitations that a person accepted, and the earlier ones to the same address from the
// same organisation. An open one is left out, since it would tell its sender that the address has an account.
func (q Queries) invitationsOf(ctx context.Context, person domain.ID) ([]domain.ID, error) {
	return projections.Collect(ctx, q.db, func(id *domain.ID) []column.Column { return []column.Column{column.ID("id", id)} },
		`WITH accepted AS (SELECT id, email, org_id, created_at FROM invitations WHERE accepted_by = $1)
		SELECT id FROM accepted WHERE id <> $1
		UNION SELECT i.id FROM accepted a JOIN invitations i ON i.email = a.email AND i.org_id = a.org_id
			WHERE i.created_at < a.created_at AND i.accepted_by IS NULL`, column.Arg(person))
}
