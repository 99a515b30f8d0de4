package admin

import (
	"crypto/sha256"
	"encoding/hex"
	"math"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/httpapi/core"
	"github.com/gatebook/gatebook/httpapi/core/input"
	"github.com/gatebook/gatebook/projections/eventlog"
)

var (
	afterParam      = input.Param{Name: "after", Schema: "type=integer format=int64 minimum=0", Doc: "The last position that the consumer has."}
	afterHashParam  = input.Param{Name: "after_hash", Schema: "pattern=^[0-9a-fA-F]{64}$", Doc: "The hash that the consumer saw there."}
	eventLimitParam = input.Param{Name: "limit", Schema: "type=integer minimum=1 maximum=1000 default=100"}
)

func (h Handlers) eventRoutes() []core.Route {
	return []core.Route{
		{
			Method: "GET", Path: core.Admin + "/events", Handle: h.listEvents,
			Needs: access.ReadInstallation,
			Doc: core.Doc{
				ID: "operatorListEvents", Tag: "Operator", Summary: "Read the published events in order",
				Description: "For consumers without NATS.",
				Params:      []input.Param{afterParam, afterHashParam, eventLimitParam},
				Answers:     core.OK(eventsJSON{}),
				Errors:      []*domain.Error{domain.ErrHistoryDiverged},
			},
		},
	}
}

const (
	defaultEvents = 100
	maxEvents     = 1000
)

type eventsJSON struct {
	_ struct{} `name:"EventList" doc:"Published events, in order."`

	Events   []eventlog.Published `json:"events"`
	Position int64                `json:"position" doc:"The head of the log."`
}

func (h Handlers) listEvents(r *core.Request) error {
	after := r.In.Integer(r.In.Param(afterParam), 0, 0, math.MaxInt64)
	limit := r.In.Integer(r.In.Param(eventLimitParam), defaultEvents, 1, maxEvents)
	afterHash := readHash(r, r.In.Param(afterHashParam))
	if err := r.In.Err(); err != nil {
		return err
	}
	if afterHash != nil {
		same, err := h.Log.HasHash(r.Ctx, after, afterHash)
		if err != nil {
			return err
		}
		if !same {
			return domain.ErrHistoryDiverged
		}
	}
	events, err := h.Log.PublishedAfter(r.Ctx, after, int(limit))
	if err != nil {
		return err
	}
	head, err := h.Log.Head(r.Ctx)
	if err != nil {
		return err
	}
	return r.OK(eventsJSON{Events: events, Position: head})
}

// readHash returns nil for a parameter that is left empty.
func readHash(r *core.Request, f input.Field) []byte {
	if f.IsEmpty() {
		return nil
	}
	hash, err := hex.DecodeString(f.Text)
	if err != nil || len(hash) != sha256.Size {
		r.In.Reject(f, "must be 64 hexadecimal digits")
	}
	return hash
}
