// Package node serves the health probes and the public signing keys.
package node

import (
	"context"
	"encoding/json"
	"log/slog"
	"time"

	"github.com/gatebook/gatebook/httpapi/core"
)

// Keys lists the public signing keys. The era is View.Era of the request.
type Keys interface {
	JWKS(ctx context.Context, era int64, now time.Time) (json.RawMessage, error)
}

// Handlers holds what the routes need.
type Handlers struct {
	// Ready returns an error if this node cannot serve.
	Ready  func(context.Context) error
	Keys   Keys
	Logger *slog.Logger
}

// Feature declares what the package adds to the server.
func (h Handlers) Feature() core.Feature {
	return core.Feature{
		Routes: h.routes(),
		Tags:   []core.Tag{{Name: "Node", Doc: "Probes and keys."}},
	}
}
