// Package forwardauth serves the route that a reverse proxy asks about each request.
package forwardauth

import (
	"github.com/gofiber/fiber/v2"

	"github.com/gatebook/gatebook/httpapi/core"
)

// Protocol refuses no origin and no body: a proxy passes on those of a request that is meant for another application.
var Protocol = core.Protocol{
	Screen: func(c *fiber.Ctx, a core.Arrival) error {
		core.AllowOrigin(c, a.Origins)
		return c.Next()
	},
	WriteError: core.WriteProblem,
}

// Handlers holds what the routes need.
type Handlers struct{}

// Feature declares what the package adds to the server.
func (h Handlers) Feature() core.Feature {
	return core.Feature{
		Routes: h.routes(),
	}
}
