// Package export serves a person's data export, which is made of the parts that the other features declare.
package export

import (
	"github.com/gatebook/gatebook/httpapi/core"
	"github.com/gatebook/gatebook/projections/users"
)

// Handlers holds what the routes need.
type Handlers struct {
	Users users.Queries
	// Parts are those of every feature, in the order in which they are written.
	Parts []core.ExportPart
}

// Feature declares what the package adds to the server.
func (h Handlers) Feature() core.Feature {
	h.Parts = append([]core.ExportPart{core.Exported("exported_at", exportTime)}, h.Parts...)
	return core.Feature{
		Routes: h.routes(),
	}
}
