package roles

import (
	"context"
	"encoding/binary"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/domain/role"
	"github.com/gatebook/gatebook/projections"
	"github.com/gatebook/gatebook/projections/column"
)

// step is one event about a permission, a role, or a member's custom roles.
type step struct {
	id, scopeID domain.ID
	position    int64
	// name is the permission's name, the role's slug or the member's id, as kind says.
	kind, name string
	// items are the permission's built-in roles, the role's permissions or the member's roles.
	items   []string
	deleted bool
}

func stepOf(r domain.Record) (s step, ok bool) {
	switch e := r.Event.(type) {
	case *role.PermissionDefined:
		s = step{kind: "permission", name: e.Name, items: column.Strings(e.Roles)}
	case *role.PermissionDeleted:
		s = step{kind: "permission", name: e.Name, deleted: true}
	case definition:
		s = step{kind: "role", name: e.Defines().Slug, items: e.Defines().Permissions}
	case deletion:
		s = step{kind: "role", name: e.Deletes(), deleted: true}
	case *org.MemberRolesChanged:
		s = step{kind: "member", name: r.SubjectID.String(), items: e.Roles}
	default:
		return s, false
	}
	s.scopeID, s.position = r.AggregateID, r.Position
	binary.BigEndian.PutUint64(s.id[8:], uint64(r.Position))
	return s, true
}

// History is the role_history table. It indexes what the log says about roles, for questions about the past.
var History = &projections.Model[step]{
	Table: "role_history", Revision: 1, KeyColumns: 1,
	Columns: func(s *step) []column.Column {
		return []column.Column{
			column.ID("id", &s.id), column.ID("scope_id", &s.scopeID), column.Number("position", &s.position),
			column.Text("kind", &s.kind), column.Text("name", &s.name), column.Words("items", &s.items), column.Flag("deleted", &s.deleted),
		}
	},
	Indexes: []projections.Index{
		{Name: "by_name", On: "(kind, scope_id, name, position)"},
		{Name: "deletions", On: "(kind, scope_id, name, position) WHERE deleted"},
	},
	KeyOf: func(r domain.Record) (projections.Key, bool, bool) {
		s, ok := stepOf(r)
		return projections.Key{s.id}, true, ok
	},
	Evolve: func(s *step, r domain.Record) { *s, _ = stepOf(r) },
}

// PermissionAsOf returns a permission as it was at a position, or nil if it was not defined then.
// Its Since is after any deletion, and no later than the definition that followed. known says that it was ever defined.
func (q Queries) PermissionAsOf(ctx context.Context, name string, position int64) (then *role.Permission, known bool, err error) {
	if builtIn := role.NewCatalogue(0, nil).Find(name); builtIn != nil || role.CheckPermissionName(name) != nil {
		return builtIn, builtIn != nil, nil
	}
	const named = `WHERE kind = 'permission' AND scope_id = $1 AND name = $2 `
	installation := column.Arg(role.Installation)
	last, err := History.One(ctx, q.db, named+`AND position <= $3 ORDER BY position DESC LIMIT 1`, installation, name, position)
	if err != nil {
		return nil, false, err
	}
	if last.position == 0 || last.deleted {
		known, err = projections.Exists(ctx, q.db, `SELECT FROM role_history `+named, installation, name)
		return nil, known, err
	}
	then = &role.Permission{Name: name}
	for _, builtIn := range last.items {
		then.Roles = append(then.Roles, domain.Role(builtIn))
	}
	then.Since, err = projections.Count(ctx, q.db, `SELECT coalesce(max(position), 0) + 1 FROM role_history `+named+`AND deleted AND position <= $3`,
		installation, name, position)
	return then, true, err
}

// SlugsThen is SQL for a member's custom roles at a position, as words. joined is where the membership began.
func SlugsThen(orgID, userID, joined, position string) string {
	return `(SELECT string_agg(slug, ' ' ORDER BY slug COLLATE "C") FROM (SELECT items, position FROM role_history
			WHERE kind = 'member' AND scope_id = ` + orgID + ` AND name = ` + userID + `::text AND position <= ` + position + `
			ORDER BY position DESC LIMIT 1) given, unnest(string_to_array(given.items, ' ')) slug
		WHERE given.position > ` + joined + ` AND (SELECT true FROM role_history d WHERE d.kind = 'role' AND d.deleted AND d.name = slug
			AND d.scope_id IN (` + orgID + `, ` + installationSQL + `) AND d.position > given.position AND d.position <= ` + position + ` LIMIT 1) IS NULL)`
}

// Question holds the SQL for each part of: who in a range of organisations had a permission at a position?
type Question struct{ Position, LowOrg, HighOrg, Permission, PermissionSince string }

// GrantsThen is SQL for the organisation, user and position of each member's last change of custom roles,
// if one of those gave the permission. The membership may have ended since that change.
func GrantsThen(q Question) string {
	inRange := `scope_id BETWEEN ` + q.LowOrg + ` AND ` + q.HighOrg
	// last finds its rows in the order of the index, read backwards.
	last := func(where string) string {
		return `(SELECT DISTINCT ON (scope_id, name) scope_id, name, position, items FROM role_history
			WHERE ` + where + ` AND position <= ` + q.Position + ` ORDER BY scope_id DESC, name DESC, position DESC)`
	}
	const sameRole = `h.kind = 'role' AND h.scope_id = r.scope_id AND h.name = r.name`
	// The roles that gave it become one JSON object, from scope and slug to the position since which the role had existed.
	// Looking each member's roles up in that takes the same time under any plan, which a join would not.
	return `WITH giving AS MATERIALIZED (SELECT jsonb_object_agg(r.scope_id || r.name, (SELECT min(h.position) FROM role_history h
				WHERE ` + sameRole + ` AND h.position > (SELECT coalesce(max(h.position), 0) FROM role_history h
					WHERE ` + sameRole + ` AND h.deleted AND h.position <= ` + q.Position + `))) AS since
			FROM ` + last(`kind = 'role' AND (`+inRange+` OR scope_id = `+installationSQL+`)`) + ` r
			WHERE r.position >= ` + q.PermissionSince + ` AND ` + q.Permission + ` = ANY (string_to_array(r.items, ' ')))
		SELECT m.scope_id, m.name::uuid, m.position FROM ` + last(`kind = 'member' AND `+inRange) + ` m
		WHERE m.position > (SELECT min(least(((SELECT since FROM giving) ->> (m.scope_id || slug))::bigint,
			((SELECT since FROM giving) ->> (` + installationSQL + `::text || slug))::bigint)) FROM unnest(string_to_array(m.items, ' ')) slug)`
}

// OrgsThatGave returns the organisations in which a member has been given one of the operator's roles since it was last defined anew.
func (q Queries) OrgsThatGave(ctx context.Context, slug string) ([]domain.ID, error) {
	return projections.Collect(ctx, q.db, func(id *domain.ID) []column.Column { return []column.Column{column.ID("scope_id", id)} },
		`SELECT DISTINCT scope_id FROM role_history WHERE kind = 'member' AND $1 = ANY (string_to_array(items, ' ')) AND position > (
			SELECT min(position) FROM role_history WHERE kind = 'role' AND scope_id = $2 AND name = $1 AND position > (
				SELECT coalesce(max(position), 0) FROM role_history WHERE kind = 'role' AND scope_id = $2 AND name = $1 AND deleted))
		AND (SELECT NOT deleted FROM orgs WHERE id = scope_id) ORDER BY scope_id`, slug, column.Arg(role.Installation))
}
