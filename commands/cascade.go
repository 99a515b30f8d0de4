package commands

import (
	"maps"
	"slices"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/invite"
	"github.com/gatebook/gatebook/domain/signup"
	"github.com/gatebook/gatebook/eventstore"
)

// maxCascade is the most events of a cascade that one append takes.
const maxCascade = 200

// cascade records an event that follows from the decision, of which a tenant can pile up any number,
// such as the revocation of a key. It must only take something away, because it may commit before the rest.
func (c *change) cascade(aggregate domain.Aggregate, event domain.Event) {
	forgotten := len(c.append.Forget)
	c.record(aggregate, event)
	last := &c.recorded[len(c.recorded)-1]
	last.cascades, last.forgets = true, slices.Clone(c.append.Forget[forgotten:])
}

// appendLongCascade commits a trial's cascade in parts if it is long, so that other writers get their turns in between.
// Each part expects all that the decision rests on, the caller's authority included.
func (c *change) appendLongCascade() error {
	var cascade []int
	premises := maps.Clone(c.append.Expect)
	for i := range c.recorded {
		if c.recorded[i].cascades {
			cascade = append(cascade, i)
			delete(premises, c.append.Events[i].Stream)
		}
	}
	if len(cascade) <= maxCascade {
		return nil
	}
	for part := range slices.Chunk(cascade, maxCascade) {
		if _, err := c.service.deps.Store.Append(c.ctx, c.partOfCascade(part, premises)); err != nil {
			return err
		}
	}
	return nil
}

func (c *change) partOfCascade(indexes []int, premises map[string]int64) eventstore.Append {
	part := eventstore.Append{Expect: maps.Clone(premises)}
	var redacted []domain.ID
	for _, i := range indexes {
		r, event := &c.recorded[i], c.append.Events[i]
		if _, expected := part.Expect[event.Stream]; !expected {
			part.Expect[event.Stream] = r.Version - 1
		}
		part.Events, part.Forget = append(part.Events, event), append(part.Forget, r.forgets...)
		switch r.Event.(type) {
		case *invite.Redacted, *signup.Forgotten:
			redacted = append(redacted, r.AggregateID)
		}
	}
	if redacted != nil {
		part.Statements = []eventstore.Statement{c.service.deps.Outbox.Forget(redacted)}
	}
	return part
}
