// Package passkeys serves adding, listing and signing in with passkeys.
package passkeys

import (
	"slices"

	passkeyscmd "github.com/gatebook/gatebook/commands/passkeys"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/httpapi/core"
	"github.com/gatebook/gatebook/httpapi/core/tokens"
	"github.com/gatebook/gatebook/projections/passkeys"
)

// Handlers holds what the routes need.
type Handlers struct {
	Commands *passkeyscmd.Service
	Issuer   *tokens.Issuer
	Passkeys passkeys.Queries
}

// Feature declares what the package adds to the server.
func (h Handlers) Feature() core.Feature {
	return core.Feature{
		Routes: slices.Concat(h.ceremonyRoutes(), h.passkeyRoutes()),
		Tags:   []core.Tag{{Name: "Passkeys", Doc: "WebAuthn with discoverable credentials."}},
		Export: []core.ExportPart{
			core.Exported("passkeys", h.exportPasskeys, domain.KindPasskey),
		},
	}
}
