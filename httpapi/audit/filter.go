package audit

import (
	"math"
	"slices"
	"strings"

	"github.com/google/uuid"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/appevent"
	"github.com/gatebook/gatebook/domain/catalog"
	"github.com/gatebook/gatebook/domain/system"
	"github.com/gatebook/gatebook/httpapi/core"
	"github.com/gatebook/gatebook/httpapi/core/input"
	"github.com/gatebook/gatebook/projections/audit"
)

func readFilter(r *core.Request) audit.Filter {
	filter := audit.Filter{
		Type: readEventType(r), SubjectID: input.Optional(r.In.Param(subjectIDParam), r.In.ID),
		Since: input.Optional(r.In.Param(sinceParam), r.In.Time), Until: input.Optional(r.In.Param(untilParam), r.In.Time),
	}
	if after := r.In.Param(afterParam); after.Present {
		filter.After, filter.OldestFirst = r.In.Integer(after, 0, 0, math.MaxInt64), true
	}
	if cursor := r.In.Param(cursorParam); !cursor.IsEmpty() {
		filter.Past(r.In.Integer(cursor, 0, 1, math.MaxInt64))
	}
	if actor := r.In.Param(actorIDParam); actor.Text != "" && uuid.Validate(actor.Text) != nil {
		filter.Operator = r.In.Text(actor)
	} else {
		filter.ActorID = input.Optional(actor, r.In.ID)
	}
	return filter
}

// readEventType refuses a mistyped name, whose empty result would read as "nothing happened".
func readEventType(r *core.Request) string {
	f := r.In.Param(typeParam)
	name := input.Optional(f, r.In.Text)
	action, isOfApp := strings.CutPrefix(name, domain.AppPrefix)
	isOfApp = isOfApp && (action == "*" || appevent.CheckAction(strings.TrimSuffix(action, ".*")) == nil)
	if !f.IsEmpty() && !isOfApp && !catalog.HasType(name) {
		r.In.Reject(f, "must be one event type, such as org.member_added")
	}
	return name
}

// checkOperatorName also accepts the name of a token that is no longer configured, if it ever acted.
func (h Handlers) checkOperatorName(r *core.Request, name string) error {
	if name == "" || name == system.OperatorCLI || name == system.OperatorImport || name == system.OperatorConsole || slices.Contains(h.OperatorNames, name) {
		return nil
	}
	acted, err := h.Audit.Audit(r.Ctx, audit.Filter{Operator: name}, 1)
	if len(acted) == 0 {
		r.In.Reject(r.In.Param(actorIDParam), "must be a UUID or the name of an operator's token")
	}
	return err
}
