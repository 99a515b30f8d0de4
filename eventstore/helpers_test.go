package eventstore_test

import (
	"context"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/gatebook/gatebook/eventstore"
	"github.com/gatebook/gatebook/internal/testing/testenv"
)

func TestMain(m *testing.M) { testenv.Main(m) }

func newStore(t *testing.T, pool *pgxpool.Pool, options eventstore.Options) *eventstore.Store {
	store := eventstore.New(pool, options)
	t.Cleanup(store.Close)
	return store
}

func newLog(t *testing.T) (*eventstore.Store, *pgxpool.Pool) {
	pool := testenv.MigratedPool(t)
	return newStore(t, pool, eventstore.Options{}), pool
}

type projectorFunc func(events []eventstore.Event, writes *pgx.Batch) error

func (f projectorFunc) Project(_ context.Context, _ eventstore.Querier, events []eventstore.Event, writes *pgx.Batch) error {
	return f(events, writes)
}

func event(stream string) eventstore.Event {
	return eventstore.Event{
		ID: uuid.New(), Stream: stream, Type: "thing.happened", TypeVersion: 1, Time: time.Now(),
		AggregateID: uuid.New(), SubjectID: uuid.New(), Payload: []byte(`{}`),
	}
}

// to is an append of one event to a stream that is at the given version.
func to(stream string, version int64) eventstore.Append {
	return eventstore.Append{Expect: map[string]int64{stream: version}, Events: []eventstore.Event{event(stream)}}
}

func fresh() eventstore.Append { return to(uuid.NewString(), 0) }

func claiming(values ...string) eventstore.Append {
	a := fresh()
	for _, value := range values {
		a.Claims = append(a.Claims, eventstore.Claim{Kind: "email", Value: value})
	}
	return a
}

func running(sql string) eventstore.Append {
	a := fresh()
	a.Statements = []eventstore.Statement{{SQL: sql}}
	return a
}

func mustAppend(t *testing.T, store *eventstore.Store, a eventstore.Append) []eventstore.Event {
	t.Helper()
	events, err := store.Append(t.Context(), a)
	if err != nil {
		t.Fatalf("append: %v", err)
	}
	return events
}

// start appends in the background.
func start(ctx context.Context, store *eventstore.Store, a eventstore.Append) <-chan error {
	result := make(chan error, 1)
	go func() {
		_, err := store.Append(ctx, a)
		result <- err
	}()
	return result
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func exec(t *testing.T, pool *pgxpool.Pool, sql string, args ...any) {
	t.Helper()
	_, err := pool.Exec(t.Context(), sql, args...)
	must(t, err)
}

func count(t *testing.T, pool *pgxpool.Pool, sql string, args ...any) (n int) {
	t.Helper()
	must(t, pool.QueryRow(t.Context(), sql, args...).Scan(&n))
	return n
}

// wantLog checks that the log verifies and has that many events.
func wantLog(t *testing.T, pool *pgxpool.Pool, length int64) {
	t.Helper()
	last, err := eventstore.Verify(t.Context(), pool, nil, nil)
	if err != nil || last.Position != length {
		t.Fatalf("the log verifies to position %d (%v), want %d", last.Position, err, length)
	}
}

func awaitLockWaiter(t *testing.T, pool *pgxpool.Pool) {
	t.Helper()
	testenv.Eventually(t, "a writer waits for the append lock", func() bool {
		return count(t, pool, `SELECT count(*) FROM pg_locks WHERE locktype = 'advisory' AND NOT granted
			AND database = (SELECT oid FROM pg_database WHERE datname = current_database())`) > 0
	})
}

// stall blocks the store's writer on an append of its own, so that whatever is
// queued before resume shares the next batch.
func stall(t *testing.T, store *eventstore.Store, pool *pgxpool.Pool) (resume func()) {
	t.Helper()
	tx, err := pool.Begin(t.Context())
	must(t, err)
	t.Cleanup(func() { _ = tx.Rollback(context.Background()) })
	_, err = tx.Exec(t.Context(), `SELECT pg_advisory_xact_lock(1734505584, 1)`)
	must(t, err)
	first := start(t.Context(), store, fresh())
	awaitLockWaiter(t, pool)
	return func() {
		t.Helper()
		must(t, tx.Rollback(t.Context()))
		must(t, <-first)
	}
}

// enqueue starts an append on a stalled store, and returns once it is in the queue.
func enqueue(ctx context.Context, t *testing.T, store *eventstore.Store, a eventstore.Append) <-chan error {
	t.Helper()
	before := store.Waiting()
	result := start(ctx, store, a)
	testenv.Eventually(t, "the append is queued", func() bool { return store.Waiting() > before })
	return result
}

// inOneBatch commits the appends as one batch, after one event of its own.
func inOneBatch(t *testing.T, store *eventstore.Store, pool *pgxpool.Pool, appends ...eventstore.Append) []error {
	t.Helper()
	resume := stall(t, store, pool)
	var results []<-chan error
	for _, a := range appends {
		results = append(results, enqueue(t.Context(), t, store, a))
	}
	resume()
	var errs []error
	for _, result := range results {
		errs = append(errs, <-result)
	}
	return errs
}
