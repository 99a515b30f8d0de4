package eventstore_test

import (
	"context"
	"errors"
	"testing"

	"github.com/jackc/pgx/v5"

	"github.com/gatebook/gatebook/eventstore"
	"github.com/gatebook/gatebook/internal/testing/testenv"
)

func TestRefusedAppendsLeaveTheirBatchOneTransaction(t *testing.T) {
	store, pool := newLog(t)
	release := fresh()
	release.Releases = claiming("ana").Claims
	errs := inOneBatch(t, store, pool,
		to("user", 0), to("user", 0), to("user", 1), claiming("ana"), claiming("ana"), release, claiming("ana"))
	if !isConflict(errs[1]) || !isClaimTaken(errs[4], "email") {
		t.Errorf("errors = %v", errs)
	}
	must(t, errors.Join(errs[0], errs[2], errs[3], errs[5], errs[6]))
	if transactions := count(t, pool, `SELECT count(DISTINCT xmin::text) FROM events WHERE position > 1`); transactions != 1 {
		t.Errorf("the batch took %d transactions", transactions)
	}
	wantLog(t, pool, 6)
}

func TestFailingAppendDoesNotFailItsBatch(t *testing.T) {
	for name, bad := range map[string]eventstore.Append{
		"its statement fails":      running(`SELECT 1/0`),
		"its statement deadlocks":  running(`DO $$ BEGIN RAISE deadlock_detected; END $$`),
		"its statement times out":  running(`DO $$ BEGIN RAISE query_canceled; END $$`),
		"its row stays locked":     running(`DO $$ BEGIN RAISE lock_not_available; END $$`),
		"its stream has a NUL":     to("a\x00b", 0),
		"it claims a value twice":  claiming("twice", "twice"),
		"its projector refuses it": to("refused", 0),
		"its projector panics":     to("panics", 0),
	} {
		t.Run(name, func(t *testing.T) {
			pool := testenv.MigratedPool(t)
			exec(t, pool, `CREATE TABLE projected (position bigint PRIMARY KEY)`)
			store := newStore(t, pool, eventstore.Options{Projector: projectorFunc(projectPositions)})
			// The last append could only lose its claim to the one that fails.
			bad.Claims = append(bad.Claims, claiming("ana").Claims...)
			errs := inOneBatch(t, store, pool, fresh(), bad, claiming("ana"))
			if errs[0] != nil || errs[1] == nil || errs[2] != nil {
				t.Errorf("errors = %v", errs)
			}
			wantLog(t, pool, 3)
			if projected := count(t, pool, `SELECT count(*) FROM projected`); projected != 3 {
				t.Errorf("%d events were projected", projected)
			}
		})
	}
}

func TestBatchIsNotRetriedToItsEndWhenEveryAppendTimesOut(t *testing.T) {
	store, pool := newLog(t)
	exec(t, pool, `CREATE SEQUENCE attempts`)
	blocked := func() eventstore.Append {
		return running(`DO $$ BEGIN PERFORM nextval('attempts'); RAISE lock_not_available; END $$`)
	}
	for i, err := range inOneBatch(t, store, pool, blocked(), blocked(), blocked(), blocked(), blocked()) {
		if !eventstore.IsUnavailable(err) {
			t.Errorf("append %d: %v", i, err)
		}
	}
	if attempts := count(t, pool, `SELECT last_value FROM attempts`); attempts != 3 {
		t.Errorf("%d attempts, want the batch and two of its appends", attempts)
	}
}

func projectPositions(events []eventstore.Event, writes *pgx.Batch) error {
	for _, e := range events {
		writes.Queue(`INSERT INTO projected VALUES ($1)`, e.Position)
		switch e.Stream {
		case "refused":
			return errors.New("cannot project this")
		case "panics":
			panic("a bug in a projector")
		}
	}
	return nil
}

func TestCallerWhoGivesUpWaitingWritesNothing(t *testing.T) {
	store, pool := newLog(t)
	resume := stall(t, store, pool)
	ctx, cancel := context.WithCancel(t.Context())
	before, cancelled, after := enqueue(t.Context(), t, store, fresh()), enqueue(ctx, t, store, fresh()), enqueue(t.Context(), t, store, fresh())
	cancel()
	if err := <-cancelled; !errors.Is(err, context.Canceled) {
		t.Errorf("the cancelled append: %v", err)
	}
	resume()
	must(t, errors.Join(<-before, <-after))
	wantLog(t, pool, 3)
}

func TestCallerWhoGivesUpDuringTheCommitLearnsItsOutcome(t *testing.T) {
	pool := testenv.MigratedPool(t)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	store := newStore(t, pool, eventstore.Options{Projector: projectorFunc(func(events []eventstore.Event, _ *pgx.Batch) error {
		if len(events) == 2 {
			cancel()
		}
		return nil
	})})
	resume := stall(t, store, pool)
	cancelled, other := enqueue(ctx, t, store, fresh()), enqueue(t.Context(), t, store, fresh())
	resume()
	must(t, errors.Join(<-cancelled, <-other))
	if ctx.Err() == nil {
		t.Error("the two appends did not share a batch")
	}
	wantLog(t, pool, 3)
}

func TestFullQueueRefusesAtOnce(t *testing.T) {
	store, pool := newLog(t)
	resume := stall(t, store, pool)
	gone, cancel := context.WithCancel(t.Context())
	cancel()
	for range eventstore.MaxWaiting {
		if _, err := store.Append(gone, to("gone", 0)); !errors.Is(err, context.Canceled) {
			t.Fatal(err)
		}
	}
	if _, err := store.Append(t.Context(), fresh()); !errors.Is(err, eventstore.ErrOverloaded) {
		t.Errorf("with a full queue: %v", err)
	}
	resume()
	testenv.Eventually(t, "the queue drains", func() bool { return store.Waiting() == 0 })
	mustAppend(t, store, fresh())
	wantLog(t, pool, 2)
}
