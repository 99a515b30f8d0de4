package main

import (
	"errors"
	"net"

	"github.com/gatebook/gatebook/internal/app"
	"github.com/gatebook/gatebook/internal/config"
	"github.com/gatebook/gatebook/internal/memory"
)

type serveCommand struct {
	Only      *string `enum:"api,workers" placeholder:"api|workers" help:"Run one part: the API, or the relay, mailer and clean-up."`
	NoMigrate bool    `help:"Refuse an outdated database, and do not migrate it."`
}

func (c *serveCommand) Run(env *environment) error {
	options := app.NodeOptions{Options: app.Options{Logger: env.logger}, NoMigrate: c.NoMigrate, Links: env.out}
	if c.Only != nil {
		options.Only = app.Part(*c.Only)
	}
	node, err := app.Start(env.ctx, env.config, options)
	if err != nil {
		return err
	}
	go memory.Pace(env.ctx)
	greet(env, node)
	select {
	case <-env.ctx.Done():
		env.logger.Info("shutting down")
	case err = <-node.Failed():
	}
	return errors.Join(err, node.Close())
}

func greet(env *environment, node *app.Node) {
	cfg := node.Config
	line := func(label, value string, shown bool) {
		if shown {
			env.printf("  %-8s %s\n", label, value)
		}
	}
	serves := node.APIAddr != ""
	env.printf("Gatebook %s is running.\n\n", currentVersion())
	line("Pages", cfg.PublicURL+"/", serves)
	line("API", cfg.PublicURL+"/api/v1/auth (listening on "+node.APIAddr+")", serves)
	line("Docs", cfg.PublicURL+"/docs", serves)
	line("Console", cfg.PublicURL+"/console (`gatebook console` prints a link that signs you in)", serves)
	line("NATS", node.NATSURL+" (subject "+node.StreamName().AllSubjects()+")", node.NATSURL != "")
	line("Metrics", "http://"+node.MetricsAddr+"/metrics", node.MetricsAddr != "")
	line("Mail", node.MailDir, node.MailDir != "")
	line("Data", cfg.DataDir, cfg.DatabaseURL == "" || node.NATSURL != "")
	if !serves {
		return
	}
	base := cfg.PublicURL
	if host, _, _ := net.SplitHostPort(node.APIAddr); !cfg.PublicURLIsLoopback() && net.ParseIP(host).IsLoopback() {
		base = "http://" + node.APIAddr
	}
	if cfg.Registration != config.RegistrationOpen {
		env.printf("\nTry it:\n\n  curl %s/readyz\n\n", base)
		return
	}
	env.printf("\nTry it:\n\n  curl %s/api/v1/auth/register -H 'Content-Type: application/json' "+
		`-d '{"email":"ana@example.com","password":"Correct-horse-1","name":"Ana","org_name":"Acme"}'`+"\n\n", base)
}
