package main

import (
	"context"
	"strconv"
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/internal/app"
)

const (
	natsTimeout = 3 * time.Second
	shownLosses = 100
)

type statusCommand struct{}

func (statusCommand) Run(env *environment) error {
	return env.withLog(app.Options{ReadOnly: true}, func(core *app.Core) error {
		status, err := core.Status(env.ctx)
		if err != nil {
			return err
		}
		env.printf("Log       head at position %d, epoch %d", status.Head.Position, status.Head.Epoch)
		if status.Head.Position > 0 {
			env.printf(", hash %x", status.Head.Hash)
		}
		env.printf("\n")
		printClock(env, core, status)
		printRelay(env, status)
		printLedger(env, core)
		if core.Config.NATSURL == "" && status.Relay.Holder == domain.None {
			env.printf("Consumers unknown: embedded NATS runs only with `gatebook serve`\n")
		} else {
			printConsumerLag(env, core)
		}
		if err := printMail(env, core, status.Mail); err != nil {
			return err
		}
		if err := printWebhooks(env, core); err != nil {
			return err
		}
		return printRestores(env, core, shownLosses)
	})
}

func printWebhooks(env *environment, core *app.Core) error {
	// A database that is not migrated yet has no such table, and its status is still wanted.
	var migrated bool
	if err := core.Pool.QueryRow(env.ctx, `SELECT to_regclass('webhooks') IS NOT NULL`).Scan(&migrated); err != nil || !migrated {
		return err
	}
	own, ofOrgs, err := core.Queries.WebhookHealth(env.ctx)
	if own.Endpoints > 0 {
		env.printf("Webhooks  %d of yours: %d failing, %d paused, at most %d events behind\n", own.Endpoints, own.Failing, own.Paused, own.MaxLag)
	}
	if own.Stopped > 0 {
		env.printf("          Gatebook has paused %d of them, which get nothing until you resume them: see GET /api/v1/admin/webhooks\n", own.Stopped)
	}
	if ofOrgs.Endpoints > 0 {
		env.printf("Webhooks  %d of organisations: %d failing, %d paused\n", ofOrgs.Endpoints, ofOrgs.Failing, ofOrgs.Paused)
	}
	return err
}

func printClock(env *environment, core *app.Core, status app.Status) {
	if err := core.SyncClock(env.ctx); err != nil {
		env.printf("Clock     %v\n", err)
	}
	if status.Ahead >= time.Second {
		env.printf("Clock     the log is ahead of Postgres's clock by %s. New events are dated %s until then; sessions, as_of and retention go by the true time\n",
			status.Ahead.Round(time.Second), status.Head.Time.Format(time.RFC3339))
	}
}

func printRelay(env *environment, status app.Status) {
	state, why := "running", ""
	switch {
	case status.Stopped != "":
		state, why = "stopped", status.Stopped
	case status.Relay.LastError != "":
		state, why = "failing", status.Relay.LastError
	case status.Relay.Holder == domain.None:
		state = "not running"
	}
	env.printf("Relay     %s, at position %d, lag %d events%s\n", state, status.Relay.Position, status.Relay.Lag, oldest(status.Relay.OldestWaiting))
	if why != "" {
		env.printf("          %s\n", why)
	}
}

func printLedger(env *environment, core *app.Core) {
	switch status, err := core.LedgerStatus(env.ctx); {
	case err != nil:
		env.printf("Ledger    unknown: %v\n", err)
	case status.Stopped:
		env.printf("Ledger    stopped: the log contradicts what was signed or published. `gatebook verify` says where\n")
	case status.SignedAt.IsZero():
		env.printf("Ledger    no checkpoint of the installation yet: a witness would ask for them\n")
	default:
		env.printf("Ledger    signed through position %d, at %s\n", status.SignedSize, inUTC(status.SignedAt))
	}
}

func oldest(since time.Time) string {
	if since.IsZero() {
		return ""
	}
	return " (the oldest waits " + time.Since(since).Round(time.Second).String() + ")"
}

func printConsumerLag(env *environment, core *app.Core) {
	ctx, cancel := context.WithTimeout(env.ctx, natsTimeout)
	defer cancel()
	consumers, err := core.Consumers(ctx)
	if err != nil {
		env.printf("Consumers unknown: %v\n", err)
		return
	}
	for _, consumer := range consumers {
		env.printf("Consumer  %s, lag %d events\n", escaped(consumer.Name), consumer.Lag)
	}
}

// escaped keeps control characters in others' text away from the terminal.
func escaped(text string) string {
	quoted := strconv.Quote(text)
	return quoted[1 : len(quoted)-1]
}
