package eventstore_test

import (
	"context"
	"errors"
	"testing"

	"github.com/jackc/pgx/v5"

	"github.com/gatebook/gatebook/eventstore"
	"github.com/gatebook/gatebook/internal/database"
	"github.com/gatebook/gatebook/internal/testing/testenv"
)

// These tests wait for timeouts, so they run side by side.

func TestCommitWhoseAnswerWasLostCountsAsWritten(t *testing.T) {
	t.Parallel()
	direct := testenv.MigratedPool(t)
	pool, proxy := throughProxy(t, direct, loseAnswer)
	stored := mustAppend(t, newStore(t, pool, eventstore.Options{}), marked())
	if !proxy.struck.Load() || len(stored) != 1 || stored[0].Position != 1 {
		t.Errorf("cut: %v, stored: %+v", proxy.struck.Load(), stored)
	}
	wantLog(t, direct, 1)
}

func TestCommitThatNeverArrivedCanBeSentAgain(t *testing.T) {
	t.Parallel()
	direct := testenv.MigratedPool(t)
	pool, _ := throughProxy(t, direct, loseRequest)
	store, a := newStore(t, pool, eventstore.Options{}), marked()
	if _, err := store.Append(t.Context(), a); !eventstore.IsUnavailable(err) || errors.Is(err, eventstore.ErrOutcomeUnknown) {
		t.Fatalf("append: %v", err)
	}
	wantLog(t, direct, 0)
	mustAppend(t, store, a)
	wantLog(t, direct, 1)
}

func TestOutcomeIsUnknownWhilePostgresStaysAway(t *testing.T) {
	t.Parallel()
	direct := testenv.MigratedPool(t)
	pool, _ := throughProxy(t, direct, loseAnswerAndStayAway)
	if _, err := newStore(t, pool, eventstore.Options{}).Append(t.Context(), marked()); !errors.Is(err, eventstore.ErrOutcomeUnknown) {
		t.Errorf("append: %v", err)
	}
	wantLog(t, direct, 1)
}

func TestHolderFrozenBetweenStatementsLosesTheLock(t *testing.T) {
	t.Parallel()
	healthy, pool := newLog(t)
	holding, thaw := make(chan struct{}), make(chan struct{})
	frozen := newStore(t, pool, eventstore.Options{Projector: projectorFunc(func([]eventstore.Event, *pgx.Batch) error {
		close(holding)
		<-thaw
		return nil
	})})
	late := start(t.Context(), frozen, fresh())
	<-holding
	_, err := healthy.Append(t.Context(), fresh())
	close(thaw)
	must(t, err)
	// Another event now stands at its position, which it must not take for its own.
	if err := <-late; !eventstore.IsUnavailable(err) {
		t.Errorf("the frozen node's append: %v", err)
	}
	wantLog(t, pool, 1)
}

func TestHolderFrozenWithinABatchLosesTheLock(t *testing.T) {
	t.Parallel()
	healthy, direct := newLog(t)
	pool, proxy := throughProxy(t, direct, freezeMidway)
	late := start(t.Context(), newStore(t, pool, eventstore.Options{}), marked())
	testenv.Eventually(t, "the holder freezes", proxy.struck.Load)
	// The first waiter may time out, but then it has evicted the holder.
	if _, err := healthy.Append(t.Context(), fresh()); err != nil {
		if !eventstore.IsUnavailable(err) {
			t.Fatal(err)
		}
		mustAppend(t, healthy, fresh())
	}
	if err := <-late; !eventstore.IsUnavailable(err) || errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("the frozen node's append: %v", err)
	}
	wantLog(t, direct, 1)
}

func TestStoreOutlivesARestartOfPostgres(t *testing.T) {
	t.Parallel()
	cluster := testenv.NewCluster(t)
	pool, err := database.Open(t.Context(), cluster.URL, 4)
	must(t, err)
	t.Cleanup(pool.Close)
	must(t, database.Migrate(t.Context(), pool))
	store := newStore(t, pool, eventstore.Options{})
	mustAppend(t, store, to("user", 0))

	cluster.Stop()
	if _, err := store.Append(t.Context(), to("user", 1)); !eventstore.IsUnavailable(err) {
		t.Errorf("during the outage: %v", err)
	}
	cluster.Start()
	testenv.Eventually(t, "the store writes again", func() bool { return <-start(t.Context(), store, to("user", 1)) == nil })
	wantLog(t, pool, 2)
}
