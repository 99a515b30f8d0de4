// Package scenario tests decisions without a database: given these events, when this is decided, then that follows.
package scenario

import (
	"errors"
	"reflect"
	"testing"
	"time"

	"github.com/gatebook/gatebook/domain"
)

// Now is when every given event happened.
var Now = time.Date(2026, 3, 3, 12, 0, 0, 0, time.UTC)

// Given applies events to an aggregate that has its ids set, and returns it.
func Given[A domain.Aggregate](aggregate A, events ...domain.Event) A {
	for _, e := range events {
		ref := aggregate.Ref()
		aggregate.Evolve(domain.Record{
			Version: ref.Version + 1, Time: Now, AggregateID: ref.AggregateID, SubjectID: ref.SubjectID, OrgID: ref.OrgID, Event: e,
		})
	}
	return aggregate
}

// Outcome is what a decision returned.
type Outcome struct {
	event   domain.Event
	refusal error
}

// When takes the results of a decision: its event and, if it can refuse, its error.
func When(event domain.Event, refusal ...error) Outcome {
	if event != nil && reflect.ValueOf(event).IsNil() {
		event = nil
	}
	return Outcome{event, errors.Join(refusal...)}
}

// Then expects exactly this event.
func (o Outcome) Then(t *testing.T, want domain.Event) {
	t.Helper()
	if o.refusal != nil || !reflect.DeepEqual(o.event, want) {
		t.Errorf("got %T%+v and error %v, want %T%+v", o.event, o.event, o.refusal, want, want)
	}
}

// ThenNothing expects success with no event.
func (o Outcome) ThenNothing(t *testing.T) {
	t.Helper()
	o.Then(t, nil)
}

// ThenRefused expects this error and no event.
func (o Outcome) ThenRefused(t *testing.T, want error) {
	t.Helper()
	if o.event != nil || !errors.Is(o.refusal, want) {
		t.Errorf("got %T%+v and error %v, want the refusal %v", o.event, o.event, o.refusal, want)
	}
}
