package main

import (
	"github.com/gatebook/gatebook/internal/app"
	"github.com/gatebook/gatebook/internal/relay"
)

type streamCommand struct {
	Take takeCommand `cmd:"" help:"Give the stream to this database. No other database's relay may be running on it."`
}

type takeCommand struct {
	Restored bool `xor:"how" required:"" help:"The stream's other events are this installation's, lost in a restore: list them, and repeat their erasures and revocations."`
	Discard  bool `xor:"how" required:"" help:"The stream's other events are another database's: empty the stream and refill it from the log."`
}

func (c *takeCommand) Run(env *environment) error {
	how := relay.TakeDiscard
	if c.Restored {
		how = relay.TakeRestored
	}
	return env.withServices((*app.Core).CheckMigrated, func(core *app.Core, services *app.Services) error {
		if err := relay.Take(env.ctx, core.Pool, services.Secrets, how); err != nil {
			return err
		}
		env.printf("A relay that runs within the next hour takes the stream. `gatebook status` shows the outcome.\n")
		return nil
	})
}
