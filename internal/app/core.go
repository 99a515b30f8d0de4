// Package app wires the packages into a program that main and the tests run alike.
package app

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"runtime"
	"slices"
	"time"

	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/gatebook/gatebook/domain/catalog"
	"github.com/gatebook/gatebook/eventstore"
	"github.com/gatebook/gatebook/internal/config"
	"github.com/gatebook/gatebook/internal/database"
	"github.com/gatebook/gatebook/internal/embedded/postgres"
	"github.com/gatebook/gatebook/projections"
	"github.com/gatebook/gatebook/projections/readmodels"
)

// Options say how a process uses the database.
type Options struct {
	Logger *slog.Logger
	// Clock is set by tests that move time.
	Clock *eventstore.Clock
	// ReadOnly is for a subcommand that changes nothing, and so may be pointed at a standby.
	ReadOnly bool
	// Own and Endless are those of postgres.Options.
	Own, Endless bool
}

// Core is what every subcommand needs: the database and the log.
type Core struct {
	Config config.Config
	Logger *slog.Logger
	// Now is Postgres's time, the only one that counts.
	Now func() time.Time
	// DatabaseURL is the configured one, or that of embedded Postgres.
	DatabaseURL string
	Pool        *pgxpool.Pool
	Store       *eventstore.Store
	Queries     State

	clock   *eventstore.Clock
	closers []func() error
}

// Open connects to Postgres, starting it if it is embedded. It does not look at the schema.
func Open(ctx context.Context, cfg config.Config, options Options) (*Core, error) {
	clock := cmp.Or(options.Clock, &eventstore.Clock{})
	c := &Core{Config: cfg, Logger: cmp.Or(options.Logger, slog.Default()), Now: clock.Now, DatabaseURL: cfg.DatabaseURL, clock: clock}
	if c.DatabaseURL == "" {
		server, err := postgres.Start(ctx, postgres.Options{Dir: cfg.DataDir, Logger: c.Logger, Own: options.Own, Endless: options.Endless})
		if err != nil {
			return nil, err
		}
		c.DatabaseURL, c.closers = server.URL(), append(c.closers, server.Stop)
	}
	open := database.Open
	if options.ReadOnly {
		open = database.OpenToRead
	}
	var err error
	if c.Pool, err = open(ctx, c.DatabaseURL, cfg.DatabasePoolSize); err != nil {
		return nil, errors.Join(err, c.Close())
	}
	c.onClose(c.Pool.Close)
	if err := c.SyncClock(ctx); err != nil && (!options.ReadOnly || !errors.Is(err, eventstore.ErrClockSkew)) {
		return nil, errors.Join(err, c.Close())
	}
	c.Store = eventstore.New(c.Pool, eventstore.Options{Projector: projections.Projector{Models: readmodels.All}, Format: Format(), Clock: clock})
	c.onClose(c.Store.Close)
	c.Queries = newState(c.Pool)
	return c, nil
}

// SyncClock sets Now by Postgres's clock, and returns eventstore.ErrClockSkew if the node's is far from it.
func (c *Core) SyncClock(ctx context.Context) error { return c.clock.Sync(ctx, c.Pool) }

// Format rises with every new migration, event type or revision of a read model. It must never fall:
// a node refuses to write to a log of a higher format.
func Format() int {
	return database.SchemaVersion() + len(catalog.Events()) + readmodels.All.Revisions()
}

// Close undoes everything that was opened, last first.
func (c *Core) Close() (err error) {
	for _, closer := range slices.Backward(c.closers) {
		err = errors.Join(err, closer())
	}
	c.closers = nil
	return err
}

func (c *Core) onClose(closer func()) {
	c.closers = append(c.closers, func() error {
		closer()
		return nil
	})
}

// Replayer returns a replayer that reports to progress, which may be nil.
func (c *Core) Replayer(progress func(position, head int64)) projections.Replayer {
	return projections.Replayer{Models: readmodels.All, Pool: c.Pool, Store: c.Store, Progress: progress}
}

// Migrate brings the schema and the read models up to this release. Older nodes then refuse to write.
func (c *Core) Migrate(ctx context.Context, progress func(position, head int64)) error {
	if err := readmodels.All.CheckNamesFree(ctx, c.Pool); err != nil {
		return err
	}
	if err := database.Migrate(ctx, c.Pool); err != nil {
		return err
	}
	if err := c.Store.RaiseFormat(ctx); err != nil {
		return err
	}
	return c.Replayer(progress).EnsureBuilt(ctx)
}

// CheckSchema returns an error unless the log is exactly this release's.
func (c *Core) CheckSchema(ctx context.Context) error {
	if err := database.CheckSchema(ctx, c.Pool); err != nil {
		return err
	}
	return c.Store.CheckFormat(ctx)
}

// CheckMigrated is CheckSchema for the read models too.
func (c *Core) CheckMigrated(ctx context.Context) error {
	if err := c.CheckSchema(ctx); err != nil {
		return err
	}
	return readmodels.All.CheckBuilt(ctx, c.Pool)
}

// MigrateIfNew sets up an empty database, but does not upgrade one that is in use.
func (c *Core) MigrateIfNew(ctx context.Context) error {
	var isNew bool
	if err := c.Pool.QueryRow(ctx, `SELECT to_regclass('events') IS NULL`).Scan(&isNew); err != nil {
		return err
	}
	if isNew {
		return c.Migrate(ctx, nil)
	}
	return c.CheckMigrated(ctx)
}

// hashWorkers is the number of cores that the process may use, as Go saw it at the start.
var hashWorkers = runtime.GOMAXPROCS(0)
