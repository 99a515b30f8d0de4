package database_test

import (
	"errors"
	"strings"
	"sync"
	"testing"

	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/gatebook/gatebook/internal/database"
	"github.com/gatebook/gatebook/internal/testing/testenv"
)

func TestMain(m *testing.M) { testenv.Main(m) }

func open(t *testing.T, url string, size int) *pgxpool.Pool {
	t.Helper()
	pool, err := database.Open(t.Context(), url, size)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(pool.Close)
	return pool
}

func exec(t *testing.T, pool *pgxpool.Pool, sql string, args ...any) {
	t.Helper()
	if _, err := pool.Exec(t.Context(), sql, args...); err != nil {
		t.Fatal(err)
	}
}

func TestNodesThatMigrateAtOnceApplyEachStepOnce(t *testing.T) {
	url := testenv.Database(t)
	pool := open(t, url, 1)
	if err := database.CheckSchema(t.Context(), pool); !errors.Is(err, database.ErrNotMigrated) {
		t.Fatalf("an empty database: %v", err)
	}
	var nodes sync.WaitGroup
	for _, node := range []*pgxpool.Pool{pool, pool, open(t, url, 1), open(t, url, 1), open(t, url, 1)} {
		nodes.Go(func() {
			if err := database.Migrate(t.Context(), node); err != nil {
				t.Error(err)
			}
		})
	}
	nodes.Wait()

	var applied int
	err := pool.QueryRow(t.Context(), `SELECT count(*) FROM schema_migrations WHERE version_id > 0`).Scan(&applied)
	if err != nil || applied != database.SchemaVersion() {
		t.Errorf("%d of %d migrations were applied: %v", applied, database.SchemaVersion(), err)
	}
	if err := errors.Join(database.Migrate(t.Context(), pool), database.CheckSchema(t.Context(), pool)); err != nil {
		t.Errorf("once migrated: %v", err)
	}
}

func TestNewerSchemaIsRefused(t *testing.T) {
	pool := testenv.MigratedPool(t)
	exec(t, pool, `INSERT INTO schema_migrations (version_id, is_applied) VALUES ($1, true)`, database.SchemaVersion()+1)
	for _, err := range []error{database.Migrate(t.Context(), pool), database.CheckSchema(t.Context(), pool)} {
		if !errors.Is(err, database.ErrNewerSchema) {
			t.Errorf("got %v", err)
		}
	}
}

func TestSchemaThatBecameNewerDuringTheWaitIsRefused(t *testing.T) {
	pool := testenv.MigratedPool(t)
	exec(t, pool, `DELETE FROM schema_migrations WHERE version_id > 0`)
	newer := open(t, pool.Config().ConnString(), 1)
	exec(t, newer, `SELECT pg_advisory_lock(x'67626d696772'::bigint)`)

	result := make(chan error, 1)
	go func() { result <- database.Migrate(t.Context(), pool) }()
	testenv.Eventually(t, "the older node waits for its turn", func() (waits bool) {
		return newer.QueryRow(t.Context(), `SELECT EXISTS (SELECT FROM pg_stat_activity
			WHERE datname = current_database() AND wait_event = 'advisory')`).Scan(&waits) == nil && waits
	})
	exec(t, newer, `INSERT INTO schema_migrations (version_id, is_applied) SELECT generate_series(1, $1::int), true`,
		database.SchemaVersion()+1)
	newer.Close()
	if err := <-result; !errors.Is(err, database.ErrNewerSchema) {
		t.Errorf("got %v", err)
	}
}

func TestBadURLIsRefusedWithoutQuotingItsPassword(t *testing.T) {
	_, err := database.Open(t.Context(), "postgres://gatebook:hunter2@127.0.0.1:port/db", 1)
	if err == nil || strings.Contains(err.Error(), "hunter2") {
		t.Errorf("got %v", err)
	}
}
