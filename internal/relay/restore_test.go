package relay

import (
	"reflect"
	"testing"
	"time"

	"github.com/google/uuid"

	"github.com/gatebook/gatebook/internal/testenv"
)

func (w *world) expectRestores(want ...restore) {
	w.Helper()
	if got := w.recorded(); !reflect.DeepEqual(got, want) {
		w.Fatalf("recorded %v, want %v", got, want)
	}
}

func TestAnOlderDatabaseGetsANewEpochAndItsErasures(t *testing.T) {
	t.Parallel()
	w := newWorld(t)
	w.appendAt(userErased, time.Now(), 1)
	w.append(4)
	user := w.appendAt(userErased, time.Now(), 1)
	w.append(scanPage)
	org := w.appendAt(orgDeleted, time.Now(), 1)
	_, stop := w.start()
	w.expect(span(1, scanPage+7))
	stop()

	w.rewind(5)
	w.append(2)
	_, stop = w.start()
	w.expect(span(1, scanPage+7), span(6, 8))
	first := restore{1, []uuid.UUID{user}, []uuid.UUID{org}}
	w.expectRestores(first)
	stop()

	// The same backup once more: its epoch is now two behind.
	w.rewind(5)
	w.start()
	w.expect(span(1, scanPage+7), span(6, 8), span(6, 6))
	w.expectRestores(first, restore{2, first.users, first.orgs})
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
	w.expectRestores(restore{epoch: 1})
}

func TestAnEmptyDatabaseMeetsAnOldStream(t *testing.T) {
	t.Parallel()
	old := newWorld(t)
	old.append(3)
	old.must(old.step(old.newTerm(), true))

	w := worldOn(t, testenv.MigratedPool(t), old.url)
	w.start()
	w.expect(span(1, 3), span(1, 1))
	w.expectRestores(restore{epoch: 1})
}
