package relay

import (
	"errors"
	"reflect"
	"testing"
	"time"

	"github.com/google/uuid"

	"github.com/gatebook/gatebook/eventstore"
	"github.com/gatebook/gatebook/internal/bus"
	"github.com/gatebook/gatebook/internal/testing/testenv"
)

func (w *world) expectRestores(want ...restoring) {
	w.Helper()
	if got := w.recorded(); !reflect.DeepEqual(got, want) {
		w.Fatalf("recorded %v, want %v", got, want)
	}
}

func TestAnOlderDatabaseGetsANewEpochAndItsErasures(t *testing.T) {
	t.Parallel()
	w := newWorld(t)
	w.appendOf("user.erased", 1)
	w.append(4)
	user := w.appendOf("user.erased", 1)
	w.append(scanPage)
	org := w.appendOf("org.deleted", 1)
	_, stop := w.start()
	w.expect(span(1, scanPage+7))
	stop()

	w.rewind(5)
	w.append(2)
	_, stop = w.start()
	w.expect(span(1, scanPage+7), span(6, 8))
	first := restoring{1, scanPage + 2, []uuid.UUID{user}, []uuid.UUID{org}}
	w.expectRestores(first)
	stop()

	// The same backup once more: its epoch is now two behind.
	w.rewind(5)
	w.start()
	w.expect(span(1, scanPage+7), span(6, 8), span(6, 6))
	w.expectRestores(first, restoring{2, scanPage + 5, first.users, first.orgs})
}

func TestAFailoverToAnOlderCopyIsNoticedWhileRunning(t *testing.T) {
	t.Parallel()
	w := newWorld(t)
	relay := w.newTerm()
	w.append(6)
	w.must(w.step(relay, true))
	w.rewind(4)
	w.append(5)
	if err := w.step(relay, false); err == nil {
		t.Fatal("events of another history were published as if they followed")
	}
	w.must(w.step(relay, true))
	w.expect(span(1, 6), span(5, 10))
	w.expectRestores(restoring{epoch: 1, lost: 2})
}

func TestAnotherInstallationChangesNothing(t *testing.T) {
	t.Parallel()
	old := newWorld(t)
	old.append(3)
	relay := old.newTerm()
	old.must(old.step(relay, true))
	relay.stopAnswering()

	w := worldOn(t, testenv.MigratedPool(t), old.url)
	w.bounds.MaxAge = time.Hour
	w.start()
	testenv.Eventually(t, "the relay to stop", func() bool { return w.status().Stopped == ofOtherInstallation })
	w.expect(span(1, 3))
	w.expectRestores()
	if age := w.stream().CachedInfo().Config.MaxAge; age != bus.DefaultMaxAge {
		t.Errorf("the stream's age is now %v", age)
	}
}

func TestARestoreIsNoticedByTheCursorWhenTheStreamIsLostToo(t *testing.T) {
	t.Parallel()
	w := newWorld(t)
	relay := w.newTerm()
	w.append(6)
	w.must(w.step(relay, true))
	w.rewind(4)
	w.must(w.js.DeleteStream(t.Context(), bus.StreamName))
	w.must(w.step(relay, true))
	w.expect(span(1, 5))
	w.expectRestores(restoring{epoch: 1})
}

// publishAsOlderRelease sends the log without the headers that name its publisher.
func (w *world) publishAsOlderRelease() {
	_, err := bus.OpenStream(w.Context(), w.js.Conn(), bus.StreamOptions{})
	w.must(err)
	events, err := eventstore.Read(w.Context(), w.pool, 0, 100)
	w.must(err)
	for _, e := range events {
		data, err := encode(e)
		w.must(err)
		_, err = w.js.Publish(w.Context(), bus.Subject(e.Type), data)
		w.must(err)
	}
}

func TestAStreamOfAnOlderReleaseIsRecoveredFromOnlyByItsOwnDatabase(t *testing.T) {
	t.Parallel()
	w := newWorld(t)
	w.append(6)
	w.publishAsOlderRelease()

	stranger := worldOn(t, testenv.MigratedPool(t), w.url)
	stranger.append(2)
	if err := stranger.step(stranger.newTerm(), true); !errors.Is(err, ErrStopped) {
		t.Errorf("an unrelated database: %v", err)
	}
	w.rewind(4)
	w.start()
	w.expect(span(1, 6), span(5, 5))
	w.expectRestores(restoring{epoch: 1, lost: 2})
}

func TestACopyStopsBesideARunningOlderRelease(t *testing.T) {
	t.Parallel()
	w := newWorld(t)
	w.append(6)
	w.publishAsOlderRelease()
	w.rewind(4)
	mailer := bus.NewSubscriber(w.connect(), bus.SubscriberOptions{Durable: "mailer", Types: []string{"none"}})
	defer mailer.Close()
	_, err := mailer.Subscribe(t.Context(), bus.Topic)
	w.must(err)
	testenv.Eventually(t, "the older release's mailer", func() bool {
		info, err := bus.ConsumerInfo(t.Context(), w.js.Conn(), "", "mailer")
		return err == nil && info.NumWaiting > 0
	})
	relay := w.newTerm()
	relay.Mailer = "mailer"
	if err := w.step(relay, true); !errors.Is(err, ErrStopped) {
		t.Errorf("got %v", err)
	}
	w.expectRestores()
}
