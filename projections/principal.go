package projections

import (
	"context"
	"slices"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
)

// The subqueries hide the arrays' length from the planner, which would otherwise plan each short batch anew.
var selectPrincipals = `SELECT (SELECT epoch FROM log_state), u.*, o.*, m.*, s.*, k.*
	FROM unnest((SELECT $1::uuid[]), (SELECT $2::uuid[]), (SELECT $3::uuid[]), (SELECT $4::uuid[]))
		WITH ORDINALITY c(user_id, session_id, org_id, key_id, n)` +
	sessions.lookUp("s", "id = c.session_id") +
	apiKeys.lookUp("k", "id = c.key_id") +
	users.lookUp("u", "id = coalesce(c.user_id, k.user_id)") +
	orgs.lookUp("o", "id = coalesce(c.org_id, s.org_id, k.org_id)") +
	memberships.lookUp("m", "org_id = o.id AND user_id = u.id") + ` ORDER BY n`

// lookUp joins at most one row, by an index lookup whatever the table's statistics say.
func (m *model[Row]) lookUp(alias, where string) string {
	return ` LEFT JOIN LATERAL (` + m.statements().selected + `WHERE ` + where + ` LIMIT 1) ` + alias + ` ON true`
}

func principalColumns(p *access.Principal) []column {
	return slices.Concat([]column{number("epoch", &p.Epoch)}, users.columns(&p.User), orgs.columns(&p.Org),
		memberships.columns(&p.Membership), sessions.columns(&p.Session), apiKeys.columns(&p.Key))
}

// Principal reads all that a credential's authority depends on, in one statement.
func (q Queries) Principal(ctx context.Context, c access.Credential) (*access.Principal, error) {
	return first(q.principals(ctx, []access.Credential{c}))
}

func (q Queries) principals(ctx context.Context, credentials []access.Credential) ([]access.Principal, error) {
	var userIDs, sessionIDs, orgIDs, keyIDs []domain.ID
	for _, c := range credentials {
		userIDs, sessionIDs = append(userIDs, c.UserID), append(sessionIDs, c.SessionID)
		orgIDs, keyIDs = append(orgIDs, c.OrgID), append(keyIDs, c.APIKeyID)
	}
	return collect(ctx, q, principalColumns, selectPrincipals, args(userIDs), args(sessionIDs), args(orgIDs), args(keyIDs))
}
