// Package clients serves the operator's OAuth clients and resources, and the grants that people have given them.
package clients

import (
	"slices"

	oauthcmd "github.com/gatebook/gatebook/commands/oauth"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/httpapi/core"
	oauthdb "github.com/gatebook/gatebook/projections/oauth"
)

// Handlers holds what the routes need.
type Handlers struct {
	Commands *oauthcmd.Service
	OAuth    oauthdb.Queries
}

// Feature declares what the package adds to the server.
func (h Handlers) Feature() core.Feature {
	return core.Feature{
		Routes: slices.Concat(h.grantRoutes(), clientKind.routes(h), resourceKind.routes(h)),
		Tags:   []core.Tag{{Name: "Applications", Doc: "What people have let in through OAuth. /.well-known/openid-configuration describes the protocol's own endpoints."}},
		Export: []core.ExportPart{core.Exported("grants", h.exportGrants)},
		Withholds: map[domain.Kind]string{
			domain.KindOAuthClient: "it describes an application, and no person",
			domain.KindOAuthSecret: "it is the hash of an application's secret",
		},
	}
}
