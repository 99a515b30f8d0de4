// Package apikeys holds the read model of API keys and service accounts.
package apikeys

import (
	"github.com/gatebook/gatebook/domain/apikey"
	"github.com/gatebook/gatebook/projections"
	"github.com/gatebook/gatebook/projections/column"
)

// Model is the api_keys table.
var Model = &projections.Model[apikey.Key]{
	Table: "api_keys", Revision: 6, KeyColumns: 1,
	Columns: func(k *apikey.Key) []column.Column {
		return []column.Column{
			column.ID("id", &k.ID), column.Number("version", &k.Version), column.ID("user_id", &k.UserID), column.ID("org_id", &k.OrgID),
			column.Text("name", &k.Name), column.Text("hash", &k.Hash), column.Time("created_at", &k.CreatedAt), column.Time("expires_at", &k.ExpiresAt),
			column.Flag("scoped", &k.Scoped), column.Flag("confined", &k.Confined), column.Words("permissions", &k.Permissions), column.Number("given_at", &k.GivenAt),
			column.ID("connection_id", &k.ConnectionID), column.Number("confined_at", &k.ConfinedAt),
			column.Flag("of_org", &k.OfOrg), column.Text("client_secret_hash", &k.ClientSecretHash), column.Number("tokens_valid_from", &k.TokensValidFrom),
		}
	},
	Indexes: []projections.Index{
		{Name: "by_user", On: "(user_id, org_id)"}, {Name: "of_org", On: "(org_id) WHERE of_org"}, {Name: "of_members", On: "(org_id, id) WHERE NOT of_org"},
	},
	KeyOf:  projections.OwnStream[apikey.Event],
	Evolve: (*apikey.Key).Evolve,
	Gone:   func(k *apikey.Key) bool { return k.Revoked },
}
