// Package signups holds the read model of sign-up requests.
package signups

import (
	"github.com/gatebook/gatebook/domain/signup"
	"github.com/gatebook/gatebook/projections"
	"github.com/gatebook/gatebook/projections/column"
)

// Model is the signups table.
var Model = &projections.Model[signup.Request]{
	Table: "signups", Revision: 2, KeyColumns: 1,
	Columns: func(s *signup.Request) []column.Column {
		return []column.Column{
			column.ID("id", &s.ID), column.Number("version", &s.Version), column.Text("email", &s.Email),
			column.ID("completed_by", &s.CompletedBy), column.Time("expires_at", &s.ExpiresAt),
		}
	},
	Indexes: []projections.Index{
		{Name: "by_email", On: "(email)"},
		{Name: "by_completer", On: "(completed_by) WHERE completed_by IS NOT NULL"},
		{Name: "by_expiry", On: "(expires_at)"},
	},
	KeyOf:  projections.OwnStream[signup.Event],
	Evolve: (*signup.Request).Evolve,
	Gone:   func(s *signup.Request) bool { return s.Forgotten },
}
