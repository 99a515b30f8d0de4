// Package audit serves the audit log, as a person, an organisation and the operator each see it.
package audit

import (
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/httpapi/core"
	"github.com/gatebook/gatebook/projections/audit"
	"github.com/gatebook/gatebook/projections/eventlog"
	"github.com/gatebook/gatebook/projections/signups"
)

// Wording has the sentences of the languages on offer.
type Wording interface {
	// AuditWords chooses the language nearest to a tag, and English for an empty one.
	AuditWords(locale string) audit.Words
}

// Handlers holds what the routes need.
type Handlers struct {
	Signups signups.Queries
	Audit   audit.Queries
	Log     eventlog.Queries
	Wording Wording
	// OperatorNames are the names of the operator's tokens.
	OperatorNames []string
}

// Feature declares what the package adds to the server.
func (h Handlers) Feature() core.Feature {
	return core.Feature{
		Routes: h.routes(),
		Export: []core.ExportPart{
			core.ExportedStream[auditEventJSON]("events", h.exportEvents, domain.KindClient, domain.KindAppDetails, domain.KindImpersonationReason),
		},
	}
}
