package admin

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"math"
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/catalog"
	"github.com/gatebook/gatebook/httpapi/core"
	"github.com/gatebook/gatebook/httpapi/core/expand"
	"github.com/gatebook/gatebook/httpapi/core/input"
	"github.com/gatebook/gatebook/httpapi/core/objects"
	"github.com/gatebook/gatebook/projections/eventlog"
)

var (
	afterParam      = input.Param{Name: "after", Schema: "type=integer format=int64 minimum=0", Doc: "The last position that the consumer has."}
	afterHashParam  = input.Param{Name: "after_hash", Schema: "pattern=^[0-9a-fA-F]{64}$", Doc: "The hash that the consumer saw there."}
	eventLimitParam = input.Param{Name: "limit", Schema: "type=integer minimum=1 maximum=1000 default=100"}
	eventTypeParam  = input.Param{Name: "type", Doc: "Only events of this type, or with an ending .* of the types that begin so. Repeat it for several."}
	waitParam       = input.Param{Name: "wait", Schema: "type=integer minimum=0 maximum=60 default=0", Doc: "How many seconds to wait if there is no event yet."}
	expandParam     = input.Param{Name: "expand", Schema: "enum=true,false", Doc: "`true` adds objects to each event."}
)

func (h Handlers) eventRoutes() []core.Route {
	return []core.Route{
		{
			Method: "GET", Path: core.Admin + "/events", Handle: h.listEvents,
			Needs: access.ReadInstallation,
			Doc: core.Doc{
				ID: "operatorListEvents", Tag: "Operator", Summary: "Read the published events in order",
				Description: "For consumers without NATS.",
				Params:      []input.Param{afterParam, afterHashParam, eventLimitParam, eventTypeParam, waitParam, expandParam},
				Answers:     core.OK(eventsJSON{}),
				Errors:      []*domain.Error{domain.ErrHistoryDiverged},
			},
		},
	}
}

const (
	defaultEvents = 100
	maxEvents     = 1000
	maxWait       = 60
	pollEvery     = 100 * time.Millisecond
)

type eventsJSON struct {
	_ struct{} `name:"EventList" doc:"Published events, in order."`

	Events   []expand.Event `json:"events"`
	Position int64          `json:"position" doc:"The head of the log. With type, go on after it unless the page is full."`
}

func (h Handlers) listEvents(r *core.Request) error {
	after := r.In.Integer(r.In.Param(afterParam), 0, 0, math.MaxInt64)
	limit := r.In.Integer(r.In.Param(eventLimitParam), defaultEvents, 1, maxEvents)
	afterHash := readHash(r, r.In.Param(afterHashParam))
	wait := time.Duration(r.In.Integer(r.In.Param(waitParam), 0, 0, maxWait)) * time.Second
	expanded, types := r.In.OneOf(r.In.Param(expandParam), "true", "false") == "true", r.In.Repeated(eventTypeParam)
	r.In.Check(r.In.Param(eventTypeParam), catalog.CheckPatterns(types))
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
	// A wait outlasts the request's own deadline, and must not hold the operator's share meanwhile.
	r.EndShare()
	over, shutdown := time.After(wait), r.HTTP.Context().Done()
	for {
		var page eventsJSON
		err := r.Step(context.WithoutCancel(r.Ctx), func(ctx context.Context) (err error) {
			page, err = h.readEvents(ctx, r, after, types, int(limit), expanded)
			return err
		})
		if err != nil {
			return err
		}
		if after = max(after, page.Position); len(page.Events) > 0 {
			return r.OK(page)
		}
		select {
		case <-over:
			return r.OK(page)
		case <-shutdown:
			return r.OK(page)
		case <-time.After(pollEvery):
		}
	}
}

// readEvents reads the head first, so that a consumer who goes on from there misses nothing.
func (h Handlers) readEvents(ctx context.Context, r *core.Request, after int64, types []string, limit int, expanded bool) (page eventsJSON, err error) {
	page.Events = []expand.Event{}
	if page.Position, err = h.Log.Head(ctx); err != nil || page.Position <= after {
		return page, err
	}
	published, err := h.Log.PublishedBetween(ctx, after, page.Position, types, limit)
	if err == nil && expanded {
		page.Events, err = h.reader(r, h.Pool).Events(ctx, published)
	} else {
		page.Events = objects.Each(published, func(e *eventlog.Published) expand.Event { return expand.Event{Published: *e} })
	}
	return page, err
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
