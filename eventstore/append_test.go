package eventstore_test

import (
	"errors"
	"reflect"
	"testing"
	"time"

	"github.com/google/uuid"

	"github.com/gatebook/gatebook/eventstore"
	"github.com/gatebook/gatebook/internal/testenv"
)

func TestEventsReadBackAsTheyWereAppended(t *testing.T) {
	store, pool := newLog(t)
	a := to("user", 0)
	e := &a.Events[0]
	e.OrgID, e.ActorID, e.Operator, e.Payload = uuid.New(), uuid.New(), "support", []byte("\x00\xff opaque")
	e.Private = []eventstore.PrivateRecord{{Kind: "profile", Owner: uuid.New(), Data: []byte("Ana")}}
	stored := append(mustAppend(t, store, a), mustAppend(t, store, to("user", 1))...)

	read, err := eventstore.ReadWithPrivate(t.Context(), pool, 0, 10)
	must(t, err)
	if !reflect.DeepEqual(read, stored) {
		t.Errorf("read %+v\nwant %+v", read, stored)
	}
	if last := read[1]; last.Position != 2 || last.StreamVersion != 2 || last.Epoch != 1 {
		t.Errorf("the second event is %+v", last)
	}
	if e.Position != 0 || e.Private[0].Salt != nil {
		t.Error("the caller's events were changed")
	}
}

func TestAppendToSeveralStreamsIsAllOrNothing(t *testing.T) {
	store, pool := newLog(t)
	mustAppend(t, store, to("org", 0))
	both := func(orgVersion int64) eventstore.Append {
		a := claiming("ana")
		a.Expect = map[string]int64{"user": 0, "org": orgVersion}
		a.Events = []eventstore.Event{event("user"), event("org"), event("user")}
		return a
	}
	for _, wrong := range []int64{0, 2} {
		if _, err := store.Append(t.Context(), both(wrong)); !errors.Is(err, eventstore.ErrConflict) {
			t.Fatalf("expecting version %d: %v", wrong, err)
		}
	}
	wantLog(t, pool, 1)

	var versions []int64
	for _, e := range mustAppend(t, store, both(1)) {
		versions = append(versions, e.StreamVersion)
	}
	if !reflect.DeepEqual(versions, []int64{1, 2, 2}) {
		t.Errorf("stream versions = %v", versions)
	}
}

func TestAppendNeedsAnEventAndItsExpectedVersion(t *testing.T) {
	store, pool := newLog(t)
	for _, a := range []eventstore.Append{{}, {Events: []eventstore.Event{event("user")}}} {
		if _, err := store.Append(t.Context(), a); err == nil {
			t.Errorf("%+v was accepted", a)
		}
	}
	wantLog(t, pool, 0)
}

func TestClaimIsHeldUntilReleasedOrSwept(t *testing.T) {
	store, _ := newLog(t)
	wantTaken := func(value string) {
		t.Helper()
		if _, err := store.Append(t.Context(), claiming("free", value)); !isClaimTaken(err, "email") {
			t.Fatalf("claiming %s: %v", value, err)
		}
	}
	first := claiming("ana", "brief", "later")
	first.Claims[1].ExpiresAt, first.Claims[2].ExpiresAt = time.Now().Add(-time.Hour), time.Now().Add(time.Hour)
	mustAppend(t, store, first)
	wantTaken("brief")
	must(t, store.SweepClaims(t.Context(), time.Now()))
	wantTaken("ana")
	wantTaken("later")

	otherKind := claiming("ana")
	otherKind.Claims[0].Kind = "slug"
	mustAppend(t, store, otherKind)
	move := claiming("brief", "later")
	move.Releases = claiming("ana", "later").Claims
	mustAppend(t, store, move)
	wantTaken("later")
	mustAppend(t, store, claiming("ana", "free"))
}

func TestTimeAndEpochNeverFall(t *testing.T) {
	store, pool := newLog(t)
	noon := time.Date(2026, 3, 3, 12, 0, 0, 0, time.UTC)
	for _, step := range []struct {
		at, wantAt       time.Time
		epoch, wantEpoch int
	}{
		{noon, noon, 0, 1},
		{noon.Add(-time.Hour), noon, 3, 3},
		{noon.Add(time.Hour), noon.Add(time.Hour), 2, 3},
		{noon.Add(2 * time.Hour), noon.Add(2 * time.Hour), 0, 3},
	} {
		a := fresh()
		a.Events[0].Time, a.Epoch = step.at, step.epoch
		if e := mustAppend(t, store, a)[0]; !e.Time.Equal(step.wantAt) || e.Epoch != step.wantEpoch {
			t.Errorf("event %d has time %v and epoch %d", e.Position, e.Time, e.Epoch)
		}
	}
	for offset, want := range map[time.Duration]int{-time.Second: 0, 0: 2, 90 * time.Minute: 3, 9 * time.Hour: 4} {
		if got := count(t, pool, `SELECT position_at($1)`, noon.Add(offset)); got != want {
			t.Errorf("position at noon + %v = %d, want %d", offset, got, want)
		}
	}
}

func TestOutdatedNodeRefusesWrites(t *testing.T) {
	pool := testenv.MigratedPool(t)
	older, newer := newStore(t, pool, eventstore.Options{Format: 1}), newStore(t, pool, eventstore.Options{Format: 2})
	mustAppend(t, older, fresh())
	must(t, newer.RaiseFormat(t.Context()))

	_, appendErr := older.Append(t.Context(), fresh())
	_, aloneErr := older.AppendAlone(t.Context(), func(eventstore.Querier) (eventstore.Append, error) { return fresh(), nil })
	for i, err := range []error{appendErr, aloneErr, older.CheckWritable(t.Context()), older.RaiseFormat(t.Context())} {
		if !errors.Is(err, eventstore.ErrOutdated) {
			t.Errorf("call %d: %v", i, err)
		}
	}
	mustAppend(t, newer, fresh())
	wantLog(t, pool, 2)
}

func TestTableRefusesToRewriteHistory(t *testing.T) {
	store, pool := newLog(t)
	mustAppend(t, store, fresh())
	for _, sql := range []string{`UPDATE events SET type = 'other'`, `DELETE FROM events`, `TRUNCATE events`} {
		if _, err := pool.Exec(t.Context(), sql); err == nil {
			t.Errorf("%s was allowed", sql)
		}
	}
	wantLog(t, pool, 1)
}

func TestAppendWakesReadersAndAClosedStoreRefuses(t *testing.T) {
	store, pool := newLog(t)
	appended := store.Appended()
	mustAppend(t, store, fresh())
	select {
	case <-appended:
	default:
		t.Error("the append was not announced")
	}
	store.Close()
	_, appendErr := store.Append(t.Context(), fresh())
	_, aloneErr := store.AppendAlone(t.Context(), func(eventstore.Querier) (eventstore.Append, error) { return fresh(), nil })
	if !errors.Is(appendErr, eventstore.ErrClosed) || !errors.Is(aloneErr, eventstore.ErrClosed) {
		t.Errorf("after Close: %v and %v", appendErr, aloneErr)
	}
	wantLog(t, pool, 1)
}

func isClaimTaken(err error, kind string) bool {
	taken, ok := errors.AsType[*eventstore.ClaimTakenError](err)
	return ok && taken.Kind == kind
}
