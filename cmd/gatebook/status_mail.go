package main

import (
	"time"

	"github.com/gatebook/gatebook/internal/app"
	"github.com/gatebook/gatebook/internal/mailer"
)

const shownFailures = 10

func printMail(env *environment, core *app.Core, status mailer.Status) error {
	env.printf("Mailer    lag %d mails%s, %d failed\n", status.Pending, oldest(status.OldestPending), status.Failed)
	failed, _, err := mailer.NewDeliveries(core.Pool).List(env.ctx, mailer.StatusFailed, 0, shownFailures)
	for _, d := range failed {
		env.printf("Failed    %s %s %s: %q\n", d.CreatedAt.Format(time.RFC3339), d.ID, d.Kind, d.LastError)
	}
	return err
}
