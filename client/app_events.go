package client

import (
	"context"
	"time"
)

// AllAppEvents, as the Type of an [AuditQuery], picks all of the application's own events.
const AllAppEvents EventType = "app.*"

// AppEvent is something that happened in the application. Only Action is required.
type AppEvent struct {
	// Action, such as "invoice.exported", is published and kept for good.
	Action string `json:"action"`
	// ActorID is a present or former member, or a service account.
	ActorID string `json:"actor_id,omitzero"`
	// Target must encode as a string or an object, and Metadata as an object. Both are erasable.
	Target     any       `json:"target,omitzero"`
	Metadata   any       `json:"metadata,omitzero"`
	OccurredAt time.Time `json:"occurred_at,omitzero"`
	// IdempotencyKey makes it safe to send the event again.
	IdempotencyKey string `json:"idempotency_key,omitzero"`
}

// RecordAudit adds up to 100 events to an organisation's audit, all or none, and returns their positions. It needs the scope audit.
func (o *Operator) RecordAudit(ctx context.Context, orgID string, events ...AppEvent) ([]int64, error) {
	answer, err := fetch[struct {
		Positions []int64 `json:"positions"`
	}](ctx, o, post(operatorPath+"/orgs"+segment(orgID)+"/audit", map[string]any{"events": events}))
	if err != nil {
		return nil, err
	}
	return answer.Positions, nil
}
