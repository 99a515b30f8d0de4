package relay

import (
	"bytes"
	"context"
	"encoding/hex"
	"errors"
	"fmt"
	"strconv"
	"sync/atomic"
	"time"

	"github.com/ThreeDotsLabs/watermill/message"
	"github.com/google/uuid"
	"github.com/jackc/pgx/v5/pgtype/zeronull"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/gatebook/gatebook/eventstore"
	"github.com/gatebook/gatebook/internal/bus"
)

const (
	batchSize = 500
	// Under load, reading at most this often makes batches of what would be single events.
	pace = 10 * time.Millisecond
	// Polling finds other nodes' appends. It slows down while the log is idle.
	fastestPoll = 10 * time.Millisecond
	slowestPoll = 100 * time.Millisecond
	// alignInterval is how soon a loss in the stream is noticed without a publish.
	alignInterval = time.Second
	queryTimeout  = 5 * time.Second

	retryDelay = 200 * time.Millisecond
	// After this many failures in a row, another node may do better.
	maxFailures = 10
)

var errLogChanged = errors.New("the log no longer holds the last published event")

// term is the period in which one relay holds the lease, with its state.
type term struct {
	Options
	publisher message.Publisher
	outage    *bus.Outage
	lease     lease

	// identity and branch are as align last read them. answering is set while the stream is known to be
	// this database's.
	identity  identity
	branch    uuid.UUID
	answering *nats.Subscription

	// cursor is the last event known to be published. Lease renewal reads it too.
	cursor atomic.Pointer[mark]
	// fence is the sequence of the stream's last message. The next publish is refused unless that is still so.
	fence uint64
	// aligned is when align last checked cursor and fence against the stream, and seen is the stream's
	// state at that time.
	aligned time.Time
	seen    *jetstream.StreamState
}

// run returns when ctx ends, or with the error that it could not get past.
func (t *term) run(ctx context.Context) error {
	defer t.stopAnswering()
	// shown is whether status may show an error, as it does after a term that failed.
	poll, failures, shown := fastestPoll, 0, true
	for ctx.Err() == nil {
		// Taken before the read, so that no append can fall between the two.
		appended, began := t.Appended(), time.Now()
		published, err := t.step(ctx)
		if err != nil {
			if failures++; failures == maxFailures || errors.Is(err, bus.ErrDisconnected) || needsOperator(err) {
				return err
			}
			if failures > 1 && ctx.Err() == nil && !errors.Is(err, bus.ErrDuplicate) {
				t.outage.Failed(err)
				t.show(ctx, err)
				shown = true
			}
			t.aligned = time.Time{}
			bus.Sleep(ctx, retryDelay)
			continue
		}
		t.outage.Ended()
		if shown {
			shown = !t.show(ctx, nil)
		}
		failures, poll = 0, min(poll+poll/4, slowestPoll)
		if published > 0 {
			poll = fastestPoll
		}
		if published == batchSize {
			continue
		}
		select {
		case <-appended:
		case <-time.After(poll):
		case <-ctx.Done():
		}
		if published > 0 {
			time.Sleep(pace - time.Since(began))
		}
	}
	return nil
}

func needsOperator(err error) bool {
	return errors.Is(err, ErrStopped) || errors.Is(err, bus.ErrDropsEvents)
}

// show saves why the relay cannot publish, for `gatebook status`, and reports whether saving worked.
func (t *term) show(ctx context.Context, cause error) bool {
	var text zeronull.Text
	if cause != nil {
		text = zeronull.Text(cause.Error())
	}
	return t.lease.change(ctx, `last_error = $2`, text) == nil
}

func (t *term) step(ctx context.Context) (published int, err error) {
	if time.Since(t.aligned) >= alignInterval {
		if err := t.align(ctx); err != nil {
			return 0, err
		}
		t.aligned = time.Now()
	}
	events, err := t.readAfter(ctx, *t.cursor.Load())
	if err != nil || len(events) == 0 {
		return 0, err
	}
	return t.publish(ctx, events)
}

// readAfter reads the cursor's own event too: Postgres can fail over to an
// older copy between any two reads.
func (t *term) readAfter(ctx context.Context, cursor mark) ([]eventstore.Event, error) {
	ctx, cancel := context.WithTimeout(ctx, queryTimeout)
	defer cancel()
	if cursor.position == 0 {
		return eventstore.Read(ctx, t.Pool, 0, batchSize)
	}
	events, err := eventstore.Read(ctx, t.Pool, cursor.position-1, batchSize+1)
	if err != nil {
		return nil, err
	}
	if len(events) == 0 || !bytes.Equal(events[0].Hash, cursor.hash) {
		return nil, errLogChanged
	}
	return events[1:], nil
}

// publish moves the cursor past the events that were stored, also if it fails.
func (t *term) publish(ctx context.Context, events []eventstore.Event) (int, error) {
	messages := make([]*message.Message, 0, len(events))
	previous := t.cursor.Load().hash
	for i, e := range events {
		if e.Position == 1 {
			t.identity.installation = e.ID
		}
		payload, err := t.Encode(e)
		if err != nil && i == 0 {
			return 0, fmt.Errorf("encode the event at position %d: %w", e.Position, err)
		}
		if err != nil {
			break
		}
		m := message.NewMessageWithContext(ctx, e.ID.String(), payload)
		m.Metadata.Set(bus.TypeKey, e.Type)
		m.Metadata.Set(bus.FenceKey, strconv.FormatUint(t.fence+uint64(i), 10))
		m.Metadata.Set(contentTypeHeader, contentType)
		m.Metadata.Set(previousHashHeader, hex.EncodeToString(previous))
		m.Metadata.Set(installationHeader, t.identity.installation.String())
		m.Metadata.Set(databaseHeader, t.identity.database)
		m.Metadata.Set(branchHeader, t.branch.String())
		messages, previous = append(messages, m), e.Hash
	}
	stored := len(messages)
	err := t.publisher.Publish(t.Stream.Name.Topic(), messages...)
	if err != nil {
		stored = 0
		if partial, ok := errors.AsType[*bus.PublishError](err); ok {
			stored = partial.Stored
		}
	}
	if stored > 0 {
		t.fence += uint64(stored)
		last := &events[stored-1]
		t.cursor.Store(&mark{position: last.Position, hash: last.Hash, id: last.ID, sequence: t.fence})
	}
	return stored, err
}
