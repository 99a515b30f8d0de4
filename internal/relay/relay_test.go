package relay

import (
	"bytes"
	"encoding/json"
	"errors"
	"sync"
	"testing"

	"github.com/google/uuid"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/gatebook/gatebook/eventstore"
	"github.com/gatebook/gatebook/internal/bus"
	"github.com/gatebook/gatebook/internal/database"
	"github.com/gatebook/gatebook/internal/testing/testenv"
)

func TestConcurrentAppendsArePublishedOnceInOrder(t *testing.T) {
	t.Parallel()
	w := newWorld(t)
	w.append(2*batchSize + 1)
	w.start()
	w.start()
	var writers sync.WaitGroup
	for range 8 {
		writers.Go(func() {
			for range 25 {
				w.append(1)
			}
		})
	}
	writers.Wait()
	w.expect(span(1, 2*batchSize+201))

	m, err := w.stream().GetMsg(t.Context(), 7)
	w.must(err)
	var e cloudEvent
	w.must(json.Unmarshal(m.Data, &e))
	if m.Subject != "gatebook.events.user.registered" || m.Header.Get(jetstream.MsgIDHeader) != e.ID.String() {
		t.Errorf("event %s came as %s with %v", e.ID, m.Subject, m.Header)
	}
}

func TestASlowTransactionIsNotMissed(t *testing.T) {
	t.Parallel()
	w := newWorld(t)
	// The relay's node is not the writer's, so it finds the events by polling.
	options := w.options()
	options.Appended = nil
	w.startWith(options)
	w.append(1)
	w.expect(span(1, 1))

	var later sync.WaitGroup
	_, err := w.store.AppendAlone(t.Context(), func(eventstore.Querier) (eventstore.Append, error) {
		later.Go(func() { w.append(1) })
		testenv.Eventually(t, "a later transaction", func() (waiting bool) {
			w.must(w.pool.QueryRow(t.Context(), `SELECT EXISTS (SELECT FROM pg_stat_activity
				WHERE datname = current_database() AND wait_event = 'advisory')`).Scan(&waiting))
			return waiting
		})
		return newAppend("org.created", 1), nil
	})
	w.must(err)
	later.Wait()
	w.expect(span(1, 3))
}

func TestStatusShowsLagAndShutdownReleasesTheLease(t *testing.T) {
	t.Parallel()
	w := newWorld(t)
	w.append(3)
	if s := w.status(); s.Position != 0 || s.Hash != nil || s.Lag != 3 || s.OldestWaiting.IsZero() || s.Holder != uuid.Nil {
		t.Fatalf("before any relay: %+v", s)
	}
	r, stop := w.start()
	w.expect(span(1, 3))
	testenv.Eventually(t, "the saved cursor", func() bool { return w.status().Position == 3 })
	if s := w.status(); s.Holder != r.ID() {
		t.Fatalf("while running: %+v", s)
	}
	stop()
	head, err := eventstore.ReadHead(t.Context(), w.pool)
	w.must(err)
	if s := w.status(); !bytes.Equal(s.Hash, head.Hash) || s.Lag != 0 || !s.OldestWaiting.IsZero() || s.Holder != uuid.Nil {
		t.Fatalf("after shutdown: %+v", s)
	}
	w.append(2)
	w.start()
	w.expect(span(1, 5))
}

func TestAFrozenHolderIsReplacedAndFenced(t *testing.T) {
	t.Parallel()
	w := newWorld(t)
	held := lease{w.pool, uuid.New()}
	if _, acquired, err := held.acquire(t.Context()); !acquired {
		t.Fatal(err)
	}
	if _, acquired, _ := (lease{w.pool, uuid.New()}).acquire(t.Context()); acquired {
		t.Fatal("two relays hold the lease")
	}
	frozen := w.newTerm()
	held = frozen.lease
	w.append(3)
	w.must(w.step(frozen, true))

	w.append(3)
	successor, _ := w.start()
	w.expect(span(1, 6))

	if err := w.step(frozen, false); !errors.Is(err, bus.ErrFenced) {
		t.Errorf("the thawed relay published: %v", err)
	}
	if err := held.release(t.Context(), mark{}); !errors.Is(err, errLeaseLost) || w.status().Holder != successor.ID() {
		t.Errorf("the thawed relay touched the lease: %v", err)
	}
	w.append(1)
	w.expect(span(1, 7))
}

func TestARelayThatCannotEncodeStepsAside(t *testing.T) {
	t.Parallel()
	w := newWorld(t)
	older := w.options()
	older.Encode = func(e eventstore.Event) ([]byte, error) {
		if e.Position == 3 {
			return nil, errors.New("unknown type")
		}
		return encode(e)
	}
	w.append(4)
	w.startWith(older)
	w.expect(span(1, 2))
	w.start()
	w.expect(span(1, 4))
}

func TestAStrangersMessageCostsNoEvent(t *testing.T) {
	t.Parallel()
	w := newWorld(t)
	relay := w.newTerm()
	w.append(2)
	w.must(w.step(relay, true))
	_, err := w.js.Publish(t.Context(), bus.Subject("test"), []byte("hello"))
	w.must(err)
	w.append(3)
	if err := w.step(relay, false); !errors.Is(err, bus.ErrFenced) {
		t.Fatalf("got %v", err)
	}
	// Event 3 was refused, but 4 and 5 found the sequences that they expected.
	testenv.Eventually(t, "the events to go out again", func() bool { return w.step(relay, true) == nil })
	testenv.Eventually(t, "event 5", func() bool { return w.step(relay, true) == nil && relay.cursor.Load().position == 5 })
	w.expect(span(1, 2), span(4, 5), span(3, 5))
}

func TestNATSOutagesOnlyDelay(t *testing.T) {
	t.Parallel()
	w := newWorld(t)
	w.nats.Stop()
	w.start()
	w.append(3)
	w.nats.Start()
	w.expect(span(1, 3))
	w.append(300)
	w.nats.Stop()
	w.append(3)
	w.nats.Start()
	w.expect(span(1, 306))
}

func TestAPostgresOutageOnlyDelays(t *testing.T) {
	t.Parallel()
	cluster := testenv.NewCluster(t)
	pool, err := database.Open(t.Context(), cluster.URL, 4)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(pool.Close)
	w := worldOn(t, pool, testenv.NATS(t).URL)
	w.must(database.Migrate(t.Context(), pool))
	w.start()
	w.append(3)
	w.expect(span(1, 3))
	cluster.Stop()
	cluster.Start()
	testenv.Eventually(t, "an append", func() bool {
		_, err := w.store.Append(t.Context(), newAppend("org.created", 2))
		return err == nil
	})
	w.expect(span(1, 5))
	if len(w.recorded()) > 0 {
		t.Error("an outage passed for a restore")
	}
}
