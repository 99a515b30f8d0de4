package relay

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/gatebook/gatebook/eventstore"
	"github.com/gatebook/gatebook/internal/bus"
	"github.com/gatebook/gatebook/internal/testing/testenv"
)

func TestALossIsRefilledWhileTheLogIsIdle(t *testing.T) {
	t.Parallel()
	for name, lose := range map[string]func(*world){
		"deleted": func(w *world) { w.must(w.js.DeleteStream(w.Context(), bus.StreamName)) },
		"purged":  func(w *world) { w.must(w.stream().Purge(w.Context())) },
		"tail deleted": func(w *world) {
			w.must(w.stream().DeleteMsg(w.Context(), 19))
			w.must(w.stream().DeleteMsg(w.Context(), 20))
		},
		"disk lost": func(w *world) {
			w.nats.Stop()
			w.must(os.RemoveAll(w.nats.Dir))
			w.nats.Start()
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			w := newWorld(t)
			w.append(20)
			w.start()
			w.expect(span(1, 20))
			lose(w)
			w.expect(span(1, 20))
			w.append(1)
			w.expect(span(1, 21))
			if len(w.recorded()) > 0 {
				t.Error("a loss in the stream passed for a restore")
			}
		})
	}
}

func TestAnOlderCopyOfTheStreamGetsItsTail(t *testing.T) {
	t.Parallel()
	w := newWorld(t)
	w.append(5)
	w.start()
	w.expect(span(1, 5))
	backup := filepath.Join(t.TempDir(), "backup")
	w.nats.Stop()
	w.must(os.CopyFS(backup, os.DirFS(w.nats.Dir)))
	w.nats.Start()
	w.append(5)
	w.expect(span(1, 10))
	w.nats.Stop()
	w.must(os.RemoveAll(w.nats.Dir))
	w.must(os.Rename(backup, w.nats.Dir))
	w.nats.Start()
	w.expect(span(1, 10))
}

func TestAPurgeBetweenTwoPublishesIsRefilledInOrder(t *testing.T) {
	t.Parallel()
	w := newWorld(t)
	relay := w.newTerm()
	w.append(5)
	w.must(w.step(relay, true))
	w.must(w.stream().Purge(t.Context()))
	w.append(2)
	w.must(w.step(relay, false))
	w.expect(span(6, 7))
	testenv.Eventually(t, "the refill", func() bool { return w.step(relay, true) == nil && relay.cursor.Load().position == 7 })
	w.expect(span(1, 7))
}

func TestOldEventsArePublishedButNotRefilled(t *testing.T) {
	t.Parallel()
	w := newWorld(t)
	w.bounds.MaxAge = time.Hour
	past := eventstore.New(w.pool, eventstore.Options{Clock: &eventstore.Clock{Ahead: func() time.Duration { return -2 * time.Hour }}})
	defer past.Close()
	_, err := past.Append(t.Context(), newAppend("org.created", 4))
	w.must(err)
	w.append(3)
	w.start()
	w.expect(span(1, 7))
	w.must(w.js.DeleteStream(t.Context(), bus.StreamName))
	w.expect(span(5, 7))
}

func TestAStreamEmptiedByAgeStaysEmpty(t *testing.T) {
	t.Parallel()
	w := newWorld(t)
	w.bounds.MaxAge = 300 * time.Millisecond
	relay := w.newTerm()
	w.append(3)
	w.must(w.step(relay, true))
	testenv.Eventually(t, "the events to expire", func() bool { return w.stream().CachedInfo().State.Msgs == 0 })
	w.must(w.step(relay, true))
	w.append(1)
	w.must(w.step(relay, true))
	if last := w.stream().CachedInfo().State.LastSeq; last != 4 {
		t.Errorf("4 events took %d messages", last)
	}
}

func TestARefillFillsTheSizeBoundAndStops(t *testing.T) {
	t.Parallel()
	w := newWorld(t)
	w.bounds.MaxBytes = 20_000
	relay := w.newTerm()
	w.append(400)
	w.must(w.step(relay, true))
	w.must(w.step(relay, true))
	before := w.somePositions()
	if state := w.stream().CachedInfo().State; state.LastSeq != 400 || len(before) > 100 {
		t.Fatalf("the stream is at %+v", state)
	}
	w.must(w.js.DeleteStream(t.Context(), bus.StreamName))
	for range 3 {
		w.must(w.step(relay, true))
	}
	after := w.somePositions()
	if !slices.Equal(after[len(after)-len(before):], before) || w.stream().CachedInfo().State.LastSeq > 100 {
		t.Errorf("had %v, refilled %v", before, after)
	}
}
