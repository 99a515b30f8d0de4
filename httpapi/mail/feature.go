// Package mail serves the operator's list of mail deliveries.
package mail

import (
	"context"

	"github.com/gatebook/gatebook/commands/account"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/httpapi/core"
	"github.com/gatebook/gatebook/projections"
	"github.com/gatebook/gatebook/projections/eventlog"
	"github.com/gatebook/gatebook/projections/invitations"
	"github.com/gatebook/gatebook/projections/signups"
)

// Deliveries reads the state of each mail that was to be sent.
type Deliveries interface {
	List(ctx context.Context, status string, search projections.Search, offset, limit int) ([]domain.Delivery, int, error)
	Get(ctx context.Context, id domain.ID) (domain.Delivery, bool, error)
	About(ctx context.Context, subjects []domain.ID) ([]domain.Delivery, error)
}

// Handlers holds what the routes need.
type Handlers struct {
	Commands    *account.Service
	Invitations invitations.Queries
	Signups     signups.Queries
	Log         eventlog.Queries
	Deliveries  Deliveries
}

// Feature declares what the package adds to the server.
func (h Handlers) Feature() core.Feature {
	return core.Feature{
		Routes: h.routes(),
		Export: []core.ExportPart{
			core.Exported("mail", h.exportMail),
		},
	}
}
