package database

import (
	"context"
	"embed"
	"errors"
	"fmt"
	"io/fs"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/jackc/pgx/v5/stdlib"
	"github.com/pressly/goose/v3"
)

//go:embed migrations/*.sql
var migrations embed.FS

const migrationLock = 0x6762_6d69_6772 // "gbmigr"

// ErrNotMigrated means that the schema is older than this program's.
var ErrNotMigrated = errors.New("the database is not migrated: run `gatebook migrate`")

// ErrNewerSchema means that a later release has migrated the database.
var ErrNewerSchema = errors.New("the database belongs to a newer version of Gatebook: upgrade this one")

// Migrate applies the missing migrations. Nodes that call it at once take turns.
func Migrate(ctx context.Context, pool *pgxpool.Pool) error {
	if err := CheckSchema(ctx, pool); !errors.Is(err, ErrNotMigrated) {
		return err
	}
	// Goose's own lock is session-level, which PgBouncer's transaction mode breaks.
	err := pgx.BeginFunc(ctx, pool, func(tx pgx.Tx) error {
		if _, err := tx.Exec(ctx, `SELECT pg_advisory_xact_lock($1)`, migrationLock); err != nil {
			return fmt.Errorf("wait for other migrations: %w", err)
		}
		return withProvider(pool, func(provider *goose.Provider) error {
			if _, err := provider.Up(ctx); err != nil {
				return fmt.Errorf("migrate: %w", err)
			}
			return nil
		})
	})
	if err != nil {
		return err
	}
	// The node that migrated before this one may be of a later release.
	return CheckSchema(ctx, pool)
}

// CheckSchema returns nil if the schema is exactly this program's. It changes nothing.
func CheckSchema(ctx context.Context, pool *pgxpool.Pool) error {
	var started bool
	if err := pool.QueryRow(ctx, `SELECT to_regclass('schema_migrations') IS NOT NULL`).Scan(&started); err != nil {
		return fmt.Errorf("read the schema version: %w", err)
	}
	if !started {
		return fmt.Errorf("%w if it is meant to be new, or else check GATEBOOK_DATABASE_URL and GATEBOOK_DATA_DIR", ErrNotMigrated)
	}
	var applied int
	if err := pool.QueryRow(ctx, `SELECT coalesce(max(version_id), 0) FROM schema_migrations`).Scan(&applied); err != nil {
		return fmt.Errorf("read the schema version: %w", err)
	}
	switch known := SchemaVersion(); {
	case applied < known:
		return ErrNotMigrated
	case applied > known:
		return fmt.Errorf("%w (schema %d, this one knows %d)", ErrNewerSchema, applied, known)
	}
	return nil
}

// SchemaVersion is the number of the last migration; they count from 1 without gaps.
func SchemaVersion() int {
	files, _ := migrations.ReadDir("migrations") // embedded, so it is there
	return len(files)
}

func withProvider(pool *pgxpool.Pool, use func(*goose.Provider) error) error {
	files, err := fs.Sub(migrations, "migrations")
	if err != nil {
		return err
	}
	db := stdlib.OpenDB(*pool.Config().ConnConfig)
	defer db.Close()
	provider, err := goose.NewProvider(goose.DialectPostgres, db, files, goose.WithTableName("schema_migrations"))
	if err != nil {
		return err
	}
	return use(provider)
}
