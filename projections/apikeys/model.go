// Package apikeys holds the read model of API keys.
package apikeys

import (
	"github.com/gatebook/gatebook/domain/apikey"
	"github.com/gatebook/gatebook/projections"
	"github.com/gatebook/gatebook/projections/column"
)

// Model is the api_keys table.
var Model = &projections.Model[apikey.Key]{
	Table: "api_keys", Revision: 1, KeyColumns: 1,
	Columns: func(k *apikey.Key) []column.Column {
		return []column.Column{
			column.ID("id", &k.ID), column.Number("version", &k.Version), column.ID("user_id", &k.UserID), column.ID("org_id", &k.OrgID),
			column.Text("name", &k.Name), column.Text("hash", &k.Hash), column.Time("created_at", &k.CreatedAt), column.Time("expires_at", &k.ExpiresAt),
		}
	},
	Indexes: []projections.Index{{Name: "by_user", On: "(user_id, org_id)"}},
	KeyOf:   projections.OwnStream[apikey.Event],
	Evolve:  (*apikey.Key).Evolve,
	Gone:    func(k *apikey.Key) bool { return k.Revoked },
}
