// Package passkeys holds the read model of passkeys.
package passkeys

import (
	"github.com/gatebook/gatebook/domain/passkey"
	"github.com/gatebook/gatebook/projections"
	"github.com/gatebook/gatebook/projections/column"
)

// Model is the passkeys table.
var Model = &projections.Model[passkey.Passkey]{
	Table: "passkeys", Revision: 1, KeyColumns: 1,
	Columns: func(p *passkey.Passkey) []column.Column {
		return []column.Column{
			column.ID("id", &p.ID), column.Number("version", &p.Version), column.ID("user_id", &p.UserID), column.Text("name", &p.Name),
			column.Text("credential_id", &p.CredentialID), column.Text("public_key", &p.PublicKey), column.Words("transports", &p.Transports),
			column.Flag("backup_eligible", &p.BackupEligible), column.Number("sign_count", &p.SignCount),
			column.Time("created_at", &p.CreatedAt), column.Time("last_used_at", &p.LastUsedAt),
		}
	},
	Indexes: []projections.Index{{Name: "by_user", On: "(user_id)"}},
	KeyOf:   projections.OwnStream[passkey.Event],
	Evolve:  (*passkey.Passkey).Evolve,
	Gone:    func(p *passkey.Passkey) bool { return p.Removed },
}
