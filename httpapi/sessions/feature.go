// Package sessions serves refresh, logout and the caller's list of sessions.
package sessions

import (
	"slices"
	"time"

	sessionscmd "github.com/gatebook/gatebook/commands/sessions"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/session"
	"github.com/gatebook/gatebook/httpapi/core"
	"github.com/gatebook/gatebook/httpapi/core/tokens"
	"github.com/gatebook/gatebook/projections/sessions"
)

// Verifier reads a refresh token, and reports whether it is genuine and unexpired.
type Verifier interface {
	VerifyRefresh(token string, now time.Time) (session.RefreshToken, bool)
}

// Handlers holds what the routes need.
type Handlers struct {
	Commands *sessionscmd.Service
	Issuer   *tokens.Issuer
	Sessions sessions.Queries
	Limiter  core.Limiter
	Verifier Verifier
	// MaxIdle is how long a session can go unused before all of its tokens have expired.
	MaxIdle time.Duration
}

// Feature declares what the package adds to the server.
func (h Handlers) Feature() core.Feature {
	return core.Feature{
		Routes: slices.Concat(h.refreshRoutes(), h.sessionRoutes()),
		Tags:   []core.Tag{{Name: "Sessions", Doc: "Refreshing, checking and ending a session."}},
		Export: []core.ExportPart{
			core.Exported("sessions", h.exportSessions, domain.KindClient),
		},
	}
}
