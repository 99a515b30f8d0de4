// Package orgs holds the read models of organisations and their memberships.
package orgs

import (
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/projections"
	"github.com/gatebook/gatebook/projections/column"
)

// Model is the orgs table.
var Model = &projections.Model[org.Org]{
	Table: "orgs", Revision: 4, KeyColumns: 1,
	Columns: func(o *org.Org) []column.Column {
		return []column.Column{
			column.ID("id", &o.ID), column.Number("version", &o.Version), column.Text("name", &o.Name), column.Text("slug", &o.Slug),
			column.Text("plan", &o.Plan), column.Time("trial_ends_at", &o.TrialEndsAt), column.ID("owner_id", &o.OwnerID),
			column.Flag("imported", &o.Imported), column.Flag("deactivated", &o.Deactivated), column.Flag("deleted", &o.Deleted),
			column.Number("members", &o.Members), column.Time("created_at", &o.CreatedAt), column.Time("updated_at", &o.UpdatedAt),
			column.Flag("require_mfa", &o.Policy.RequireMFA), column.Flag("require_sso", &o.Policy.RequireSSO),
			column.Flag("forbid_api_keys", &o.Policy.ForbidAPIKeys), column.Flag("forbid_impersonation", &o.Policy.ForbidImpersonation),
			column.Number("session_max_age", &o.Policy.SessionMaxAge), column.Number("session_idle_timeout", &o.Policy.SessionIdleTimeout),
			column.Time("policy_changed_at", &o.PolicyChangedAt), column.JSON("connections", &o.Connections),
			column.Flag("own_seats", &o.Seats.Set), column.Number("seat_limit", &o.Seats.Limit),
		}
	},
	Indexes: []projections.Index{
		{Name: "by_age", On: "(created_at, id) WHERE NOT deleted"},
		{Name: "by_imported_name", On: "(name) WHERE imported"},
	},
	KeyOf: func(r domain.Record) (projections.Key, bool, bool) {
		if memberChange(r) != 0 {
			return projections.Key{r.AggregateID}, false, true
		}
		return projections.OwnStream[org.Event](r)
	},
	Evolve: func(o *org.Org, r domain.Record) {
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

// Memberships is the memberships table.
var Memberships = &projections.Model[org.Membership]{
	Table: "memberships", Revision: 3, KeyColumns: 2,
	Columns: func(m *org.Membership) []column.Column {
		return []column.Column{
			column.ID("org_id", &m.OrgID), column.ID("user_id", &m.UserID), column.Number("version", &m.Version),
			column.Flag("active", &m.Active), column.Text("role", &m.Role), column.Words("roles", &m.Custom.Slugs), column.Number("roles_at", &m.Custom.At),
			column.Text("department", &m.Department), column.Text("linked_entity_id", &m.LinkedEntityID),
			column.Text("bond", &m.Bond), column.Flag("guest", &m.Guest), column.Number("sso_valid_from", &m.SSOValidFrom),
			column.Flag("has_groups", &m.HasGroups),
			column.Number("joined_position", &m.JoinedPosition), column.Time("joined_at", &m.JoinedAt), column.Time("updated_at", &m.UpdatedAt),
		}
	},
	Indexes: []projections.Index{
		{Name: "by_org", On: "(org_id, joined_position) WHERE active"},
		{Name: "by_user", On: "(user_id, joined_position)"},
	},
	KeyOf: func(r domain.Record) (projections.Key, bool, bool) {
		_, ok := r.Event.(org.MemberEvent)
		return projections.Key{r.AggregateID, r.SubjectID}, r.Version == 1, ok
	},
	Evolve: (*org.Membership).Evolve,
}
