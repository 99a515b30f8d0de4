package main

import (
	"context"
	"strconv"
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/internal/app"
)

const natsTimeout = 3 * time.Second

type statusCommand struct{}

func (statusCommand) Run(env *environment) error {
	return env.withLog(app.Options{}, func(core *app.Core) error {
		status, err := core.Status(env.ctx)
		if err != nil {
			return err
		}
		env.printf("Log       head at position %d, epoch %d", status.Head.Position, status.Head.Epoch)
		if status.Head.Position > 0 {
			env.printf(", hash %x", status.Head.Hash)
		}
		running := "running"
		if status.Relay.Holder == domain.None {
			running = "not running"
		}
		env.printf("\nRelay     %s, at position %d, lag %d events%s\n", running, status.Relay.Position, status.Relay.Lag, oldest(status.Relay.OldestWaiting))
		if core.Config.NATSURL == "" && status.Relay.Holder == domain.None {
			env.printf("Consumers unknown: embedded NATS runs only with `gatebook serve`\n")
		} else {
			printConsumerLag(env, core)
		}
		return printMail(env, core, status.Mail)
	})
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
		// Clients choose these names, so control characters are escaped.
		quoted := strconv.Quote(consumer.Name)
		env.printf("Consumer  %s, lag %d events\n", quoted[1:len(quoted)-1], consumer.Lag)
	}
}
