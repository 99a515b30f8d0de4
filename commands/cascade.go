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

// Cascade is Record for an event that follows from the decision, of which a tenant can pile up any number,
// such as the revocation of a key. It must only take something away, because it may commit before the rest.
func (c *Change) Cascade(aggregate domain.Aggregate, event domain.Event) {
	if forgotten := len(c.append.Forget); c.Record(aggregate, event) {
		last := &c.recorded[len(c.recorded)-1]
		last.cascades, last.forgets = true, slices.Clone(c.append.Forget[forgotten:])
	}
}

func (c *Change) cascade() (indexes []int) {
	for i := range c.recorded {
		if c.recorded[i].cascades {
			indexes = append(indexes, i)
		}
	}
	return indexes
}

func (c *Change) hasLongCascade() bool { return len(c.cascade()) > maxCascade }

// appendCascade commits the cascade alone, in parts, so that other writers get their turns in between.
// Each part expects all that the decision rests on, the caller's authority included, but for what the parts change.
func (c *Change) appendCascade() error {
	premises := maps.Clone(c.append.Expect)
	for _, i := range c.cascade() {
		delete(premises, c.append.Events[i].Stream)
		for _, list := range listsChangedBy(c.recorded[i].Record) {
			delete(premises, list)
		}
	}
	for part := range slices.Chunk(c.cascade(), maxCascade) {
		if _, err := c.runner.Store.Append(c.Ctx, c.partOfCascade(part, premises)); err != nil {
			return err
		}
	}
	return nil
}

func (c *Change) partOfCascade(indexes []int, premises map[string]int64) eventstore.Append {
	part := eventstore.Append{Expect: maps.Clone(premises)}
	var redacted []domain.ID
	for _, i := range indexes {
		r, event := &c.recorded[i], c.append.Events[i]
		if _, expected := part.Expect[event.Stream]; !expected {
			part.Expect[event.Stream] = r.Version - 1
		}
		part.Events, part.Forget = append(part.Events, event), append(part.Forget, r.forgets...)
		part.ChangedLists = append(part.ChangedLists, listsChangedBy(r.Record)...)
		switch r.Event.(type) {
		case *invite.Redacted, *signup.Forgotten:
			redacted = append(redacted, r.AggregateID)
		}
	}
	if redacted != nil {
		part.Statements = []eventstore.Statement{c.runner.Outbox.Forget(redacted)}
	}
	return part
}
