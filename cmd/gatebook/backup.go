package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/gatebook/gatebook/eventstore"
	"github.com/gatebook/gatebook/internal/app"
	"github.com/gatebook/gatebook/internal/backup"
	"github.com/gatebook/gatebook/internal/config"
	"github.com/gatebook/gatebook/internal/database"
	"github.com/gatebook/gatebook/internal/embedded/nats"
	"github.com/gatebook/gatebook/internal/seal"
	"github.com/gatebook/gatebook/internal/tokens"
)

// programFlags say how Postgres's programs are found, and reach the database.
type programFlags struct {
	Programs   string `type:"existingdir" placeholder:"DIR" help:"Folder of pg_dump, pg_restore and psql. Default: found among those installed."`
	AllowProxy bool   `help:"Work through a proxy that gives each client a session of its own. Never for a pooler in transaction mode."`
}

type backupCommand struct {
	programFlags `embed:""`
	File         string `arg:"" help:"Where to write it."`
}

// Run takes a schema of any version, because the time for a backup is before an upgrade.
func (c *backupCommand) Run(env *environment) error {
	return env.withDatabase(app.Options{ReadOnly: true}, func(core *app.Core) error {
		head, err := eventstore.ReadHead(env.ctx, core.Pool)
		if err != nil && errors.Is(database.CheckSchema(env.ctx, core.Pool), database.ErrNotMigrated) {
			return errors.New("this database has no log to back up: check GATEBOOK_DATABASE_URL or GATEBOOK_DATA_DIR")
		}
		if err != nil {
			return err
		}
		shown := env.progress("Backing up")
		saved, err := backup.Save(env.ctx, c.databaseOf(core), c.File, shown.updateBytes)
		if shown.clear(); err != nil {
			return err
		}
		env.printf("Wrote %s, with the log through position %d at least.\n", c.File, head.Position)
		env.printf("Keep the secret key too (%s): the backup does not hold it, and cannot be restored without it.\n", secretKeySource(env.config))
		if secrets, err := existingSecrets(env.config); err == nil && tokens.CheckSecretKey(saved.Keys, secrets) != nil {
			env.printf("Warning: that key does not open this backup. Keep the one that the nodes run with.\n")
		}
		return nil
	})
}

type restoreCommand struct {
	programFlags `embed:""`
	File         string `arg:"" help:"A file that backup wrote."`
}

func (c *restoreCommand) Run(env *environment) error {
	if info, err := os.Stat(c.File); err != nil {
		return err
	} else if !info.Mode().IsRegular() {
		return fmt.Errorf("%s is not a regular file", c.File)
	}
	secrets, err := existingSecrets(env.config)
	if err != nil {
		return err
	}
	return env.withDatabase(app.Options{Own: true}, func(core *app.Core) error {
		shown := env.progress("Restoring")
		accept := func(contents backup.Contents) error { return checkRestorable(env.config, contents, secrets) }
		err := backup.Load(env.ctx, c.databaseOf(core), c.File, accept, shown.updateBytes)
		if shown.clear(); err != nil {
			return fmt.Errorf("nothing was restored: %w", err)
		}
		shown = env.progress("Building read models")
		if err = core.Migrate(env.ctx, shown.update); err == nil {
			_, err = core.Services(env.ctx) // begins the new epoch
		}
		if shown.clear(); err != nil {
			fmt.Fprintln(env.errors, "The backup is loaded, and `gatebook serve` does the rest when it starts.")
			return err
		}
		head, err := eventstore.ReadHead(env.ctx, core.Pool)
		if err == nil {
			env.printf("Restored %d events. Epoch %d begins: every session has ended, and every mailed link is void.\n", head.Position-1, head.Epoch)
			warnOfLostStream(env)
		}
		return err
	})
}

// warnOfLostStream warns before the first start, while the old stream can still be put in place.
func warnOfLostStream(env *environment) {
	if _, err := nats.LastURL(env.config.DataDir); err != nil && env.config.NATSURL == "" {
		env.printf("Warning: whoever was erased after this backup is back. To have them erased again, copy the folder nats from the old data folder into %s before you start.\n", env.config.DataDir)
	}
}

func checkRestorable(cfg config.Config, contents backup.Contents, secrets *seal.Keys) error {
	if contents.SchemaVersion > database.SchemaVersion() || contents.Format > app.Format() {
		return errors.New("the backup is from a newer version of Gatebook: upgrade this one")
	}
	err := tokens.CheckSecretKey(contents.Keys, secrets)
	if errors.Is(err, tokens.ErrWrongSecretKey) {
		return fmt.Errorf("the secret key (%s) is not the one that the backup was made under", secretKeySource(cfg))
	}
	return err
}

// existingSecrets never generates a secret key, since a new one could not decrypt any backup.
func existingSecrets(cfg config.Config) (*seal.Keys, error) {
	key := cfg.SecretKey
	if key == "" {
		_, err := os.Stat(secretKeySource(cfg))
		if errors.Is(err, fs.ErrNotExist) {
			return nil, fmt.Errorf("the backup needs its secret key: set GATEBOOK_SECRET_KEY, or copy the key file to %s", secretKeySource(cfg))
		}
		if key, err = config.LoadOrCreateSecretKey(cfg.DataDir); err != nil {
			return nil, err
		}
	}
	return seal.New(key, cfg.SecretKeyPrevious)
}

func secretKeySource(cfg config.Config) string {
	if cfg.SecretKey != "" {
		return "GATEBOOK_SECRET_KEY"
	}
	return filepath.Join(cfg.DataDir, config.SecretKeyFile)
}

func (f programFlags) databaseOf(core *app.Core) backup.Database {
	return backup.Database{Pool: core.Pool, URL: core.DatabaseURL, DataDir: core.Config.DataDir, Programs: f.Programs, AllowProxy: f.AllowProxy}
}
