package apitest

import (
	"context"
	"errors"
	"log/slog"

	"github.com/gatebook/gatebook/internal/app"
	"github.com/gatebook/gatebook/internal/config"
	"github.com/gatebook/gatebook/internal/testing/testenv"
)

// migrated has the schema and the empty read models, as `gatebook migrate` leaves a new database.
var migrated = testenv.Template{Prepare: func(ctx context.Context, url string) error {
	core, err := app.Open(ctx, config.Config{DatabaseURL: url, DatabasePoolSize: 8}, app.Options{Logger: slog.New(slog.DiscardHandler)})
	if err != nil {
		return err
	}
	return errors.Join(core.Migrate(ctx, nil), core.Close())
}}
