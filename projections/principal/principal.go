// Package principal joins the account, organisation, membership, session and API key behind a credential.
package principal

import (
	"context"
	"slices"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/projections"
	"github.com/gatebook/gatebook/projections/apikeys"
	"github.com/gatebook/gatebook/projections/column"
	"github.com/gatebook/gatebook/projections/orgs"
	"github.com/gatebook/gatebook/projections/roles"
	"github.com/gatebook/gatebook/projections/sessions"
	"github.com/gatebook/gatebook/projections/users"
)

// Queries reads principals.
type Queries struct{ db projections.DB }

// NewQueries reads through a pool or a transaction.
func NewQueries(db projections.DB) Queries { return Queries{db} }

// forPolicy looks up nothing for an organisation without these rules, but for a passkey that the credential may rest on.
const forPolicy = `CASE WHEN o.require_mfa OR o.require_sso OR strpos(s.amr, 'hwk') > 0 OR c.grant_id IS NOT NULL
		THEN (SELECT true FROM passkeys WHERE user_id = u.id LIMIT 1) END,
	CASE WHEN o.session_idle_timeout > 0 THEN (SELECT last_used_at FROM refresh_state WHERE session_id = coalesce(c.grant_id, s.id)) END,
	CASE WHEN o.require_sso THEN ` + orgs.AddressBindsSQL + ` END`

// forRoles sends the catalogue with the first row alone.
var forRoles = `CASE WHEN n = 1 THEN ` + roles.CatalogueSQL("$5") + ` END, ` + roles.HeldSQL("m")

// The subqueries hide the arrays' length from the planner, which would otherwise plan each short batch anew.
var selectPrincipals = `SELECT ` + forRoles + `, (SELECT epoch FROM log_state), ` + forPolicy + `, u.*, o.*, m.*, s.*, k.*
	FROM unnest((SELECT $1::uuid[]), (SELECT $2::uuid[]), (SELECT $3::uuid[]), (SELECT $4::uuid[]), (SELECT $6::uuid[]))
		WITH ORDINALITY c(user_id, session_id, org_id, key_id, grant_id, n)` +
	sessions.Model.LookUp("s", "id = c.session_id") +
	apikeys.Model.LookUp("k", "id = c.key_id") +
	users.Model.LookUp("u", "id = coalesce(c.user_id, k.user_id)") +
	orgs.Model.LookUp("o", "id = coalesce(c.org_id, s.org_id, k.org_id)") +
	orgs.Memberships.LookUp("m", "org_id = o.id AND user_id = u.id") + ` ORDER BY n`

// row is a principal whose catalogue and custom roles are still text.
type row struct {
	access.Principal
	catalogue, held string
}

func principalColumns(p *row) []column.Column {
	return slices.Concat([]column.Column{
		column.Text("catalogue", &p.catalogue), column.Text("held", &p.held),
		column.Number("epoch", &p.Epoch), column.Flag("has_passkey", &p.HasPasskey), column.Time("refreshed_at", &p.RefreshedAt),
		column.Flag("address_binds", &p.AddressBinds),
	}, users.Model.Columns(&p.User), orgs.Model.Columns(&p.Org),
		orgs.Memberships.Columns(&p.Membership), sessions.Model.Columns(&p.Session), apikeys.Model.Columns(&p.Key))
}

// Principal reads all that a credential's authority depends on: in one statement, unless it is an OAuth token.
func (q Queries) Principal(ctx context.Context, c access.Credential) (*access.Principal, error) {
	return projections.First(q.Principals(ctx, []access.Credential{c}))
}

// Principals is Principal for many credentials, in their order.
func (q Queries) Principals(ctx context.Context, credentials []access.Credential) ([]access.Principal, error) {
	delegations, err := q.delegationsOf(ctx, credentials)
	if err != nil {
		return nil, err
	}
	var userIDs, sessionIDs, orgIDs, keyIDs, grantIDs []domain.ID
	for _, c := range credentials {
		c, grantIDs = delegations.complete(c), append(grantIDs, c.GrantID)
		userIDs, sessionIDs = append(userIDs, c.UserID), append(sessionIDs, c.SessionID)
		orgIDs, keyIDs = append(orgIDs, c.OrgID), append(keyIDs, c.APIKeyID)
	}
	known := roles.LastParsed()
	rows, err := projections.Collect(ctx, q.db, principalColumns, selectPrincipals,
		column.Args(userIDs), column.Args(sessionIDs), column.Args(orgIDs), column.Args(keyIDs), known.Stamp, column.Args(grantIDs))
	if err != nil || len(rows) == 0 {
		return nil, err
	}
	catalogue, err := known.Update(rows[0].catalogue)
	found := make([]access.Principal, len(rows))
	for i := 0; i < len(rows) && err == nil; i++ {
		p := &found[i]
		*p = rows[i].Principal
		p.StandInForServiceAccount()
		delegations.apply(p, credentials[i])
		p.Catalogue = catalogue
		p.Custom, err = roles.ReadHeld(rows[i].held, catalogue, p.Membership.Custom)
	}
	return found, err
}
