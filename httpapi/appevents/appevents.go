// Package appevents takes the application's own audit events.
package appevents

import (
	"path"
	"unicode/utf8"

	"github.com/gofiber/fiber/v2"

	"github.com/gatebook/gatebook/commands/appevents"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/appevent"
	"github.com/gatebook/gatebook/httpapi/core"
	"github.com/gatebook/gatebook/httpapi/core/input"
)

// IsPath reports whether a request is for the route, whose body may be large.
func IsPath(requested string) bool {
	matches, _ := path.Match(core.Admin+"/orgs/*/audit", path.Clean(requested)) // The pattern is valid.
	return matches
}

// Handlers holds what the route needs.
type Handlers struct{ Commands *appevents.Service }

// Feature declares what the package adds to the server.
func (h Handlers) Feature() core.Feature {
	return core.Feature{Routes: []core.Route{{
		Method: "POST", Path: core.Admin + "/orgs/:id/audit", Handle: h.record,
		Needs: access.RecordAudit, Limit: "app-audit",
		Doc: core.Doc{
			ID: "operatorRecordAudit", Tag: "Operator", Summary: "Add the application's own events to an organisation's audit",
			Description: "All are recorded or none. The body may have 1 MiB.",
			Body:        batchBody{}, Answers: core.Created(positionsJSON{}), Errors: []*domain.Error{domain.ErrOrgNotFound},
		},
	}}}
}

type batchBody struct {
	_ struct{} `name:"AppEventsRequest"`

	Events input.List[eventBody] `json:"events" schema:"minItems=1" doc:"At most 100."`
}

type eventBody struct {
	_ struct{} `name:"AppEventRequest"`

	Action         input.Field `json:"action" schema:"required maxLength=100" doc:"Such as invoice.exported. It is kept for good and published, so it must name nobody."`
	ActorID        input.Field `json:"actor_id" schema:"format=uuid" doc:"A present or former member, or a service account."`
	Target         input.Field `json:"target" schema:"type=stringOrObject" doc:"A string or an object, of at most 1 KB."`
	OccurredAt     input.Field `json:"occurred_at" schema:"format=date-time" doc:"The application's own time. The audit is ordered and filtered by when the event arrived."`
	Metadata       input.Field `json:"metadata" schema:"type=object" doc:"At most 4 KB."`
	IdempotencyKey input.Field `json:"idempotency_key" schema:"maxLength=255" doc:"A second event with this key in this organisation is dropped, and gets the position of the first."`
}

type positionsJSON struct {
	_ struct{} `name:"Positions" doc:"The position of each event in the log, in the order given."`

	Positions []int64 `json:"positions"`
}

func (h Handlers) record(r *core.Request) error {
	in, orgID := r.In, r.In.PathID("id")
	var events []appevents.Event
	for _, body := range input.Items(in, input.Body[batchBody](in).Events, appevent.MaxBatch) {
		e := appevents.Event{ActorID: input.Optional(body.ActorID, in.ID), IdempotencyKey: in.OptionalText(body.IdempotencyKey)}
		e.Action, e.OccurredAt = in.Text(body.Action), input.Optional(body.OccurredAt, in.Time)
		in.Check(body.Action, appevent.CheckAction(e.Action))
		if utf8.RuneCountInString(e.IdempotencyKey) > domain.MaxName {
			in.Check(body.IdempotencyKey, domain.TooLong(domain.MaxName))
		}
		e.Details = appevent.Details{Target: in.StringOrObject(body.Target, appevent.MaxTarget), Metadata: in.Object(body.Metadata, appevent.MaxMetadata)}
		events = append(events, e)
	}
	if err := in.Err(); err != nil {
		return err
	}
	positions, err := h.Commands.Record(r.Ctx, r.Caller(), orgID, events)
	if err != nil {
		return err
	}
	return r.Answer(fiber.StatusCreated, positionsJSON{Positions: positions})
}
