package eventstore_test

import (
	"errors"
	"fmt"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/gatebook/gatebook/eventstore"
	"github.com/gatebook/gatebook/internal/testing/testenv"
)

// race runs attempt n times at once, on two nodes, and counts those that return nil.
func race(t *testing.T, pool *pgxpool.Pool, n int, isRefusal func(error) bool, attempt func(*eventstore.Store, int) error) int {
	nodes := []*eventstore.Store{newStore(t, pool, eventstore.Options{}), newStore(t, pool, eventstore.Options{})}
	var (
		all sync.WaitGroup
		won atomic.Int32
	)
	for i := range n {
		all.Go(func() {
			if err := attempt(nodes[i%2], i); err == nil {
				won.Add(1)
			} else if !isRefusal(err) {
				t.Errorf("attempt %d: %v", i, err)
			}
		})
	}
	all.Wait()
	return int(won.Load())
}

func isConflict(err error) bool { return errors.Is(err, eventstore.ErrConflict) }

func TestOneOfManyWritersOfAVersionWins(t *testing.T) {
	pool := testenv.MigratedPool(t)
	for version := range int64(5) {
		if won := race(t, pool, 20, isConflict, func(store *eventstore.Store, _ int) error {
			return <-start(t.Context(), store, to("user", version))
		}); won != 1 {
			t.Fatalf("%d writers of version %d won", won, version)
		}
	}
	wantLog(t, pool, 5)
}

func TestOneOfManyClaimantsWins(t *testing.T) {
	pool := testenv.MigratedPool(t)
	isTaken := func(err error) bool { return isClaimTaken(err, "email") }
	won := race(t, pool, 20, isTaken, func(store *eventstore.Store, i int) error {
		return <-start(t.Context(), store, claiming(fmt.Sprint("own", i), "shared"))
	})
	if claims := count(t, pool, `SELECT count(*) FROM claims`); won != 1 || claims != 2 {
		t.Errorf("%d won, and %d claims are held", won, claims)
	}
	wantLog(t, pool, 1)
}

func TestTwoAdminsCannotRemoveEachOther(t *testing.T) {
	store, pool := newLog(t)
	removal := func(round, actor int) eventstore.Append {
		a := to(fmt.Sprint(round, "-", 1-actor), 0)
		a.Expect[fmt.Sprint(round, "-", actor)] = 0 // only read: the actor's own authority
		return a
	}
	if errs := inOneBatch(t, store, pool, removal(0, 0), removal(0, 1)); errs[0] != nil || !isConflict(errs[1]) {
		t.Errorf("in one batch: %v", errs)
	}
	for round := 1; round <= 10; round++ {
		if won := race(t, pool, 2, isConflict, func(store *eventstore.Store, actor int) error {
			return <-start(t.Context(), store, removal(round, actor))
		}); won != 1 {
			t.Errorf("on two nodes, %d removals succeeded", won)
		}
	}
}

func TestDecisionUnderTheLockFillsTheLastSeatOnce(t *testing.T) {
	pool := testenv.MigratedPool(t)
	full := errors.New("no free seat")
	won := race(t, pool, 20, func(err error) bool { return errors.Is(err, full) }, func(store *eventstore.Store, _ int) error {
		_, err := store.AppendAlone(t.Context(), func(tx eventstore.Querier) (eventstore.Append, error) {
			head, err := eventstore.ReadHead(t.Context(), tx)
			if head.Position >= 3 {
				err = full
			}
			return fresh(), err
		})
		return err
	})
	if won != 3 {
		t.Errorf("%d took one of 3 seats", won)
	}
	wantLog(t, pool, 3)
}

func TestTailingReaderMissesNothingAmongManyWriters(t *testing.T) {
	const writers, each = 32, 40
	pool := testenv.MigratedPool(t)
	written := make(chan struct{})
	go func() {
		defer close(written)
		race(t, pool, writers, func(error) bool { return false }, func(store *eventstore.Store, writer int) error {
			stream := fmt.Sprint("writer-", writer)
			for version := range int64(each) {
				if _, err := store.Append(t.Context(), to(stream, version)); err != nil {
					return err
				}
				if _, err := store.Append(t.Context(), to(stream, version)); !isConflict(err) {
					return errors.Join(errors.New("a stale append met no conflict"), err)
				}
			}
			return nil
		})
	}()
	defer func() { <-written }()

	var cursor int64
	versions := map[string]int64{}
	for last := false; !last; {
		select {
		case <-written:
			last = true
		default:
		}
		events, err := eventstore.Read(t.Context(), pool, cursor, writers*each)
		must(t, err)
		for _, e := range events {
			cursor++
			if versions[e.Stream]++; e.Position != cursor || e.StreamVersion != versions[e.Stream] {
				t.Fatalf("read position %d, version %d; want %d, %d", e.Position, e.StreamVersion, cursor, versions[e.Stream])
			}
		}
	}
	if cursor != writers*each {
		t.Errorf("the reader saw %d of %d events", cursor, writers*each)
	}
	wantLog(t, pool, writers*each)
}

func TestSlowTransactionIsNotOvertaken(t *testing.T) {
	quick, pool := newLog(t)
	numbered, proceed := make(chan struct{}), make(chan struct{})
	slow := newStore(t, pool, eventstore.Options{Projector: projectorFunc(func([]eventstore.Event, *pgx.Batch) error {
		close(numbered)
		select {
		case <-proceed:
		case <-t.Context().Done():
		}
		return nil
	})})
	first := start(t.Context(), slow, to("slow", 0))
	<-numbered
	second := start(t.Context(), quick, to("quick", 0))
	awaitLockWaiter(t, pool)
	wantLog(t, pool, 0)

	close(proceed)
	must(t, errors.Join(<-first, <-second))
	events, err := eventstore.Read(t.Context(), pool, 0, 10)
	if err != nil || len(events) != 2 || events[0].Stream != "slow" || events[1].Stream != "quick" {
		t.Errorf("read %+v, %v", events, err)
	}
}
