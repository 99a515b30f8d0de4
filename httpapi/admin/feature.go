// Package admin serves the operator's routes for users, organisations and published events.
package admin

import (
	"context"
	"slices"
	"time"

	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/gatebook/gatebook/commands/account"
	"github.com/gatebook/gatebook/commands/manage"
	"github.com/gatebook/gatebook/commands/mfa"
	orgscmd "github.com/gatebook/gatebook/commands/orgs"
	"github.com/gatebook/gatebook/commands/privacy"
	"github.com/gatebook/gatebook/commands/sessions"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/httpapi/core"
	"github.com/gatebook/gatebook/httpapi/core/tokens"
	"github.com/gatebook/gatebook/projections/eventlog"
	"github.com/gatebook/gatebook/projections/orgs"
	"github.com/gatebook/gatebook/projections/roles"
	"github.com/gatebook/gatebook/projections/users"
)

// Handlers holds what the routes need.
type Handlers struct {
	Commands *orgscmd.Service
	Account  *account.Service
	MFA      *mfa.Service
	Sessions *sessions.Service
	Privacy  *privacy.Service
	Pool     *pgxpool.Pool
	Users    users.Queries
	Orgs     orgs.Queries
	Log      eventlog.Queries
	Roles    roles.Queries
	Manage   *manage.Service
	Issuer   *tokens.Issuer
	// CheckHash returns a password's hash as it is to be stored, or why it cannot be taken in.
	CheckHash func(string) (string, error)
	// LockedUntil returns when an address's guesses are taken again from everywhere, or zero.
	LockedUntil func(context.Context, domain.Email) (time.Time, error)
	Health      func(context.Context) (Health, error)
}

// Feature declares what the package adds to the server.
func (h Handlers) Feature() core.Feature {
	return core.Feature{
		Routes: slices.Concat(h.userRoutes(), h.orgRoutes(), h.eventRoutes(), h.provisionRoutes(), h.impersonationRoutes(), h.overviewRoutes()),
		Export: []core.ExportPart{core.Exported("notes", h.exportNotes, domain.KindAnnotation)},
		Tags:   []core.Tag{{Name: "Operator", Doc: "For whoever runs Gatebook. Without GATEBOOK_ADMIN_TOKENS these routes answer 404."}},
		Withholds: map[domain.Kind]string{
			domain.KindReason: "It is an operator's note about the log, not about a person.",
		},
	}
}
