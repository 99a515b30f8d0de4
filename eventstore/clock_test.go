package eventstore_test

import (
	"errors"
	"testing"
	"time"

	"github.com/gatebook/gatebook/eventstore"
	"github.com/gatebook/gatebook/internal/testing/testenv"
)

const sixtyDays = 60 * 24 * time.Hour

func TestEventsTakePostgresTimeWhateverTheWriterSays(t *testing.T) {
	store, pool := newLog(t)
	a := fresh()
	a.Events[0].Time = time.Now().Add(sixtyDays)
	var before, after time.Time
	must(t, pool.QueryRow(t.Context(), `SELECT now()`).Scan(&before))
	stored := mustAppend(t, store, a)[0].Time
	must(t, pool.QueryRow(t.Context(), `SELECT now()`).Scan(&after))
	if stored.Before(before) || stored.After(after) {
		t.Errorf("the event is dated %v, and was written between %v and %v", stored, before, after)
	}
}

func TestANodeWithAWrongClockCannotWriteAndStillKnowsTheTime(t *testing.T) {
	pool := testenv.MigratedPool(t)
	for wrongBy, refused := range map[time.Duration]bool{sixtyDays: true, -2 * time.Minute: true, 30 * time.Second: false} {
		clock := &eventstore.Clock{Node: func() time.Time { return time.Now().Add(wrongBy) }}
		store := newStore(t, pool, eventstore.Options{Clock: clock})
		_, err := store.Append(t.Context(), fresh())
		for _, err := range []error{err, store.CheckWritable(t.Context())} {
			if errors.Is(err, eventstore.ErrClockSkew) != refused || eventstore.IsUnavailable(err) != refused {
				t.Errorf("wrong by %v: %v", wrongBy, err)
			}
		}
		if off := time.Until(clock.Now()).Abs(); off > 20*time.Second {
			t.Errorf("wrong by %v: Now is off by %v", wrongBy, off)
		}
	}
	wantLog(t, pool, 1)
}

func TestAfterAnEventFromTheFutureTimesDoNotFallAndAreStillFound(t *testing.T) {
	store, pool := newLog(t)
	first := mustAppend(t, store, fresh())[0]
	fast := newStore(t, pool, eventstore.Options{Clock: &eventstore.Clock{Ahead: func() time.Duration { return sixtyDays }}})
	future := mustAppend(t, fast, fresh())[0]
	var between time.Time
	for _, at := range []*time.Time{&between, new(time.Time)} {
		if e := mustAppend(t, store, fresh())[0]; !e.Time.Equal(future.Time) {
			t.Errorf("event %d is dated %v, before its predecessor", e.Position, e.Time)
		}
		must(t, pool.QueryRow(t.Context(), `SELECT now()`).Scan(at))
	}
	for moment, want := range map[time.Time]int{first.Time.Add(-time.Second): 0, first.Time: 1, between: 3, between.Add(time.Hour): 4, future.Time: 4} {
		if got := count(t, pool, `SELECT position_at($1)`, moment); got != want {
			t.Errorf("the position at %v is %d, want %d", moment, got, want)
		}
	}
}
