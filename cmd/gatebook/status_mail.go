package main

import (
	"time"

	"github.com/gatebook/gatebook/internal/app"
	"github.com/gatebook/gatebook/internal/mailer"
)

const shownFailures = 10

func printMail(env *environment, core *app.Core, status mailer.Status) error {
	env.printf("Mailer    lag %d mails%s, %d failed\n", status.Pending, oldest(status.OldestPending), status.Failed)
	deliveries := mailer.NewDeliveries(core.Pool)
	delays, err := deliveries.Delays(env.ctx, shownFailures)
	if err != nil {
		return err
	}
	for _, d := range delays {
		env.printf("Delayed   %d mails since %s, still being tried: %q\n", d.Mails, d.Oldest.Format(time.RFC3339), d.Reason)
	}
	failed, _, err := deliveries.List(env.ctx, mailer.StatusFailed, "", 0, shownFailures)
	for _, d := range failed {
		env.printf("Failed    %s %s %s: %q\n", d.CreatedAt.Format(time.RFC3339), d.ID, d.Kind, d.LastError)
	}
	return err
}
