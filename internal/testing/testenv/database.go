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

// Database returns the URL of a new, empty database on the shared server.
func Database(t testing.TB) string {
	t.Helper()
	server, err := shared.url()
	if err != nil {
		t.Fatal(err)
	}
	name := fmt.Sprintf("test_%d", shared.databases.Add(1))
	execute(t, server, "CREATE DATABASE "+name+" STRATEGY wal_log")
	t.Cleanup(func() { execute(t, server, "DROP DATABASE IF EXISTS "+name+" WITH (FORCE)") })
	address, err := url.Parse(server)
	if err != nil {
		t.Fatal(err)
	}
	address.Path = "/" + name
	return address.String()
}

// MigratedPool returns a pool on a new database that has Gatebook's schema.
func MigratedPool(t testing.TB) *pgxpool.Pool {
	t.Helper()
	// Not t.Context(): the pool keeps its context, and cleanups may still query.
	ctx := context.Background()
	pool, err := database.Open(ctx, Database(t), poolSize)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(pool.Close)
	if err := database.Migrate(ctx, pool); err != nil {
		t.Fatal(err)
	}
	return pool
}

func execute(t testing.TB, url, statement string) {
	t.Helper()
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	conn, err := pgx.Connect(ctx, url)
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close(ctx)
	if _, err := conn.Exec(ctx, statement); err != nil {
		t.Fatalf("%s: %v", statement, err)
	}
}
