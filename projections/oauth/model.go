// Package oauth has the read models of clients, resources and grants.
package oauth

import (
	"github.com/jackc/pgx/v5"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/oauth"
	"github.com/gatebook/gatebook/domain/system"
	"github.com/gatebook/gatebook/projections"
	"github.com/gatebook/gatebook/projections/column"
)

// Clients is the table of clients and resources.
var Clients = &projections.Model[oauth.Client]{
	Table: "oauth_clients", Revision: 1, KeyColumns: 1,
	Columns: func(c *oauth.Client) []column.Column {
		return []column.Column{
			column.ID("id", &c.ID), column.Number("version", &c.Version), column.Text("kind", &c.Kind), column.Text("name", &c.Name), column.Text("uri", &c.URI),
			column.Words("redirect_uris", &c.RedirectURIs), column.Words("post_logout_redirect_uris", &c.PostLogoutRedirectURIs),
			column.Text("backchannel_logout_uri", &c.BackchannelLogoutURI), column.Flag("any_org", &c.AnyOrg), column.JSON("orgs", &c.Orgs),
			column.Flag("public", &c.Public), column.Flag("first_party", &c.FirstParty), column.Flag("api_access", &c.APIAccess),
			column.Words("grant_types", &c.GrantTypes), column.Words("scopes", &c.Scopes), column.Text("secret_hash", &c.SecretHash),
			column.Flag("suspended", &c.Suspended), column.Flag("deleted", &c.Deleted),
			column.Time("created_at", &c.CreatedAt), column.Time("expires_at", &c.ExpiresAt),
		}
	},
	Indexes: []projections.Index{
		{Name: "by_uri", On: "(uri) WHERE kind = 'resource'"},
		{Name: "by_expiry", On: "(expires_at) WHERE expires_at IS NOT NULL"},
	},
	KeyOf:  projections.OwnStream[oauth.ClientEvent],
	Evolve: (*oauth.Client).Evolve,
	// A document's client can come back under the same id, so its row stays to hold the version.
	Gone: func(c *oauth.Client) bool { return c.Deleted && c.Kind != oauth.ByDocument },
}

// Grants is the grants table.
var Grants = &projections.Model[oauth.Grant]{
	Table: "oauth_grants", Revision: 1, KeyColumns: 1, OrgColumn: "org_id",
	Columns: func(g *oauth.Grant) []column.Column {
		return []column.Column{
			column.ID("id", &g.ID), column.Number("version", &g.Version), column.ID("user_id", &g.UserID), column.ID("org_id", &g.OrgID),
			column.ID("client_id", &g.ClientID), column.ID("resource_id", &g.ResourceID), column.Words("scopes", &g.Scopes), column.Flag("api_access", &g.APIAccess),
			column.ID("session_id", &g.SessionID), column.ID("connection_id", &g.ConnectionID), column.Words("amr", &g.AMR),
			column.Time("auth_time", &g.AuthTime), column.Time("signed_in_at", &g.SignedInAt), column.Number("user_version", &g.UserVersion),
			column.Number("position", &g.Position), column.Number("epoch", &g.Epoch), column.Time("created_at", &g.CreatedAt), column.Time("expires_at", &g.ExpiresAt),
		}
	},
	Indexes: []projections.Index{
		{Name: "by_user", On: "(user_id, org_id)"}, {Name: "by_org", On: "(org_id)"}, {Name: "by_client", On: "(client_id)"},
		{Name: "by_resource", On: "(resource_id) WHERE resource_id IS NOT NULL"}, {Name: "by_expiry", On: "(expires_at)"},
	},
	KeyOf:  projections.OwnStream[oauth.GrantEvent],
	Evolve: (*oauth.Grant).Evolve,
	Gone:   func(g *oauth.Grant) bool { return g.Ended },
	Sweep: func(table string, r domain.Record, writes *pgx.Batch) {
		switch e := r.Event.(type) {
		case *system.Swept:
			writes.Queue(`DELETE FROM `+table+` WHERE expires_at <= $1 AND position < $2`, e.ExpiredBy, r.Position)
		case *oauth.ClientDeleted:
			writes.Queue(`DELETE FROM `+table+` WHERE (client_id = $1 OR resource_id = $1) AND position < $2`, column.Arg(r.AggregateID), r.Position)
		}
	},
}
