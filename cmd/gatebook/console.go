package main

import (
	"fmt"

	"github.com/gatebook/gatebook/commands/console"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/internal/app"
)

type consoleCommand struct {
	Scope string `enum:"read,billing,support,all" default:"all" help:"What the session may do: read, billing, support or all."`
}

// Run puts the token in the fragment, which reaches no proxy's log.
func (c *consoleCommand) Run(env *environment) error {
	return env.withServices((*app.Core).MigrateIfNew, func(core *app.Core, services *app.Services) error {
		link, err := services.Commands.Console.Link(env.ctx, access.Scope(c.Scope))
		if err == nil {
			env.printf("%s/console#link=%s\n", core.Config.PublicURL, link)
			fmt.Fprintf(env.errors, "The link works once, within %.0f minutes, while `gatebook serve` runs.\n", console.LinkTTL.Minutes())
		}
		return err
	})
}
