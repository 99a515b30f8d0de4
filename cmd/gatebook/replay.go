package main

import (
	"fmt"
	"time"

	"github.com/gatebook/gatebook/internal/app"
	"github.com/gatebook/gatebook/internal/memory"
)

type migrateCommand struct{}

func (migrateCommand) Run(env *environment) error {
	go memory.Pace(env.ctx)
	return env.withDatabase(app.Options{}, func(core *app.Core) error {
		shown := env.progress("Building read models")
		err := core.Migrate(env.ctx, shown.update)
		if shown.clear(); err == nil {
			env.printf("The database is up to date.\n")
		}
		return err
	})
}

type replayCommand struct {
	Check bool `help:"Rebuild aside, change nothing, and name the rows that differ from the live ones."`
}

func (c *replayCommand) Run(env *environment) error {
	go memory.Pace(env.ctx)
	return env.withLog(app.Options{}, func(core *app.Core) error {
		if c.Check {
			return checkReplay(env, core)
		}
		shown := env.progress("Replaying")
		// The rebuilt tables are this version's, so no older node may project onto them.
		if err := core.Store.RaiseFormat(env.ctx); err != nil {
			return err
		}
		position, err := core.Replayer(shown.update).Replay(env.ctx)
		if shown.clear(); err == nil {
			env.printf("Rebuilt the read models from %d events in %s.\n", position, time.Since(shown.started).Round(time.Millisecond))
		}
		return err
	})
}

func checkReplay(env *environment, core *app.Core) error {
	shown := env.progress("Replaying")
	differences, position, err := core.Replayer(shown.update).Check(env.ctx)
	if shown.clear(); err != nil {
		return err
	}
	for _, d := range differences {
		env.printf("%s %s: %s\n", d.Table, d.Key, d.Problem)
	}
	if len(differences) > 0 {
		return fmt.Errorf("the read models differ from the log at position %d: `gatebook replay` rebuilds them", position)
	}
	env.printf("No difference: the read models match the log at position %d.\n", position)
	return nil
}
