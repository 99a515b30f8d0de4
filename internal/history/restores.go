package history

import (
	"context"
	"math"
	"time"

	"github.com/gatebook/gatebook/domain/system"
	"github.com/gatebook/gatebook/eventstore"
)

// Restore is the beginning of an epoch.
type Restore struct {
	Position int64
	Time     time.Time
	Epoch    int
	// Cause is empty if an older release recorded it.
	Cause system.RestoreCause

	next int64
}

// Restores lists them all, oldest first.
func Restores(ctx context.Context, q eventstore.Querier) ([]Restore, error) {
	events, err := eventstore.Select(ctx, q, `SELECT `+eventstore.EventColumns+` FROM events WHERE type = 'log.restored' ORDER BY position`)
	restores := make([]Restore, len(events))
	for i, e := range events {
		restores[i] = Restore{Position: e.Position, Time: e.Time, Epoch: e.Epoch, next: math.MaxInt64}
		// An event that cannot be decoded is a finding of Check.
		if event, _ := decode(&e); event != nil {
			_, facts := event.Describe()
			restores[i].Cause = system.RestoreCause(facts.Reason)
		}
		if i > 0 {
			restores[i-1].next = e.Position
		}
	}
	return restores, err
}

// EachLost visits the events that the restore is known to have undone. There can be millions.
func (r Restore) EachLost(ctx context.Context, q eventstore.Querier, visit func(system.LostEvent)) error {
	for after := r.Position; ; {
		events, err := eventstore.Select(ctx, q, `SELECT `+eventstore.EventColumns+` FROM events
			WHERE type = 'log.events_lost' AND position > $1 AND position < $2 ORDER BY position LIMIT 1`, after, r.next)
		if err != nil || len(events) == 0 {
			return err
		}
		event, _ := decode(&events[0])
		if list, ok := event.(*system.EventsLost); ok {
			for _, lost := range list.Events {
				visit(lost)
			}
		}
		after = events[0].Position
	}
}

// Discard is a time when the stream was emptied of another database's events.
type Discard struct {
	Position int64
	Time     time.Time
	Count    int
}

// Discards lists them all, oldest first.
func Discards(ctx context.Context, q eventstore.Querier) (discards []Discard, err error) {
	events, err := eventstore.Select(ctx, q, `SELECT `+eventstore.EventColumns+` FROM events WHERE type = 'log.stream_emptied' ORDER BY position`)
	for _, e := range events {
		event, _ := decode(&e)
		if emptied, ok := event.(*system.StreamEmptied); ok {
			discards = append(discards, Discard{e.Position, e.Time, emptied.Discarded})
		}
	}
	return discards, err
}
