package testenv

import (
	"context"
	"errors"
	"fmt"
	"net/url"
	"os"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/gatebook/gatebook/internal/database"
	"github.com/gatebook/gatebook/internal/embedded/postgres"
	"github.com/gatebook/gatebook/internal/testing/needs"
)

const poolSize = 16

// sharedPostgres is the server of one test binary, started at its first use.
type sharedPostgres struct {
	allowed   bool
	once      sync.Once
	dir       string
	server    *postgres.Server
	err       error
	databases atomic.Int64
}

var shared sharedPostgres

func (s *sharedPostgres) url() (string, error) {
	if !s.allowed {
		return "", errors.New("this package needs: func TestMain(m *testing.M) { testenv.Main(m) }")
	}
	s.once.Do(func() {
		if s.dir, s.err = reachableTempDir(); s.err == nil {
			s.server, s.err = postgres.Start(context.Background(), postgres.Options{Dir: s.dir, Own: true, Throwaway: true})
		}
	})
	if s.err != nil {
		return "", s.err
	}
	return s.server.URL(), nil
}

func (s *sharedPostgres) stop() error {
	var err error
	if s.server != nil {
		err = s.server.Stop()
	}
	return errors.Join(err, os.RemoveAll(s.dir))
}

func sharedServer(t testing.TB) (url string) {
	t.Helper()
	needs.Server(t)
	url, err := shared.url()
	if err != nil {
		t.Fatal(err)
	}
	return url
}

// Database returns the URL of a new, empty database on the shared server.
func Database(t testing.TB) string {
	t.Helper()
	return copyDatabase(t, "template1")
}

func copyDatabase(t testing.TB, template string) (url string) {
	t.Helper()
	server, name := sharedServer(t), newDatabaseName()
	execute(t, server, "CREATE DATABASE "+name+" TEMPLATE "+template)
	t.Cleanup(func() { execute(t, server, "DROP DATABASE IF EXISTS "+name+" WITH (FORCE)") })
	return databaseURL(server, name)
}

func newDatabaseName() string { return fmt.Sprintf("test_%d", shared.databases.Add(1)) }

func databaseURL(server, name string) string {
	address, _ := url.Parse(server) // The tests have connected with it.
	address.Path = "/" + name
	return address.String()
}

var migrated = Template{Prepare: func(ctx context.Context, url string) error {
	pool, err := database.Open(ctx, url, poolSize)
	if err != nil {
		return err
	}
	defer pool.Close()
	return database.Migrate(ctx, pool)
}}

// MigratedPool returns a pool on a new database that has Gatebook's schema.
func MigratedPool(t testing.TB) *pgxpool.Pool {
	t.Helper()
	// Not t.Context(): the pool keeps its context, and cleanups may still query.
	pool, err := database.Open(context.Background(), migrated.Database(t), poolSize)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(pool.Close)
	return pool
}

func execute(t testing.TB, url, statement string) {
	t.Helper()
	if err := tryToExecute(url, statement); err != nil {
		t.Fatalf("%s: %v", statement, err)
	}
}

func tryToExecute(url, statement string) error {
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	conn, err := pgx.Connect(ctx, url)
	if err != nil {
		return err
	}
	defer conn.Close(ctx)
	_, err = conn.Exec(ctx, statement)
	return err
}
