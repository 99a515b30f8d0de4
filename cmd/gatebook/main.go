// Command gatebook is the server, and the operator's tool for its log.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"os"
	"os/signal"
	"slices"
	"syscall"

	"github.com/alecthomas/kong"

	"github.com/gatebook/gatebook/internal/app"
	"github.com/gatebook/gatebook/internal/config"
	"github.com/gatebook/gatebook/internal/telemetry"
)

const (
	exitFailure = 1
	exitUsage   = 2
)

// withoutSettings are the subcommands that run on any machine.
var withoutSettings = []string{"version", "theme", "evidence", "witness"}

type commandLine struct {
	config.Settings

	Serve    serveCommand    `cmd:"" help:"Migrate, then run the API, the relay and the mailer."`
	Migrate  migrateCommand  `cmd:"" help:"Bring the database up to this version, and exit."`
	Replay   replayCommand   `cmd:"" help:"Rebuild the read models from the log, while serving."`
	Verify   verifyCommand   `cmd:"" help:"Check the log, and list its restores and rewrites."`
	Evidence evidenceCommand `cmd:"" help:"Check an organisation's evidence bundle offline, and list who was a member."`
	Witness  witnessCommand  `cmd:"" help:"Follow an installation's ledger from elsewhere, and exit if its history forks."`
	Stream   streamCommand   `cmd:"" help:"Decide whose the NATS stream is, when the relay has stopped."`
	Events   eventsCommand   `cmd:"" help:"Print published events as JSON lines."`
	Status   statusCommand   `cmd:"" help:"Show the log's head, the lag of relay and consumers, and failed mail."`
	Keys     keysCommand     `cmd:"" help:"Manage the keys that sign access tokens, and the secret key."`
	Console  consoleCommand  `cmd:"" help:"Print a one-time link to the operator's web console."`
	Clients  clientsCommand  `cmd:"" help:"Manage the applications that sign people in through OAuth and OpenID Connect."`
	Import   importCommand   `cmd:"" help:"Add users, organisations and memberships from a file."`
	Export   exportCommand   `cmd:"" help:"Write accounts, organisations, memberships and hashes to a file that import reads."`
	Backup   backupCommand   `cmd:"" help:"Write the database to a file, while serving."`
	Restore  restoreCommand  `cmd:"" help:"Load a backup into an empty database, and begin a new epoch."`
	Theme    themeCommand    `cmd:"" help:"Write a starting point for your own logo, colours, wording and mail."`
	Version  versionCommand  `cmd:"" help:"Print the version."`
}

// environment is what a subcommand runs in.
type environment struct {
	ctx         context.Context
	config      config.Config
	logger      *slog.Logger
	out, errors io.Writer
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	// A second signal ends the process at once.
	context.AfterFunc(ctx, stop)
	os.Exit(run(ctx, os.Args[1:]))
}

func run(ctx context.Context, args []string) int {
	var line commandLine
	parser := kong.Must(&line, kong.Name("gatebook"), kong.ConfigureHelp(kong.HelpOptions{Compact: true, FlagsLast: true}),
		kong.Description("An auth backend for B2B products that can prove who had which access when. Every flag is also an environment variable."))
	parsed, err := parser.Parse(args)
	if err != nil {
		fmt.Fprintf(os.Stderr, "gatebook: %v\nRun `gatebook --help` for the commands and settings.\n", err)
		return exitUsage
	}
	env := &environment{ctx: ctx, out: os.Stdout, errors: os.Stderr}
	if !slices.Contains(withoutSettings, parsed.Selected().Name) {
		if env.config, err = line.Resolve(); err != nil {
			fmt.Fprintln(os.Stderr, err)
			return exitUsage
		}
		env.logger = telemetry.NewLogger(os.Stderr, env.config.LogLevel, env.config.LogFormat)
		slog.SetDefault(telemetry.AsDebug(env.logger))
	}
	if err := parsed.Run(env, &line.Settings); err != nil {
		if ctx.Err() != nil && errors.Is(err, context.Canceled) {
			err = errors.New("interrupted")
		}
		fmt.Fprintf(os.Stderr, "gatebook: %v\n", err)
		return exitFailure
	}
	return 0
}

// withDatabase opens the database for the length of one subcommand.
func (e *environment) withDatabase(options app.Options, use func(*app.Core) error) error {
	options.Logger = e.logger
	core, err := app.Open(e.ctx, e.config, options)
	if err != nil {
		return err
	}
	return errors.Join(use(core), core.Close())
}

// withServices is withDatabase for a subcommand that appends, and so needs the secret key. Its prepare
// argument decides whether an empty database is set up or refused.
func (e *environment) withServices(prepare func(*app.Core, context.Context) error, use func(*app.Core, *app.Services) error) error {
	return e.withDatabase(app.Options{}, func(core *app.Core) error {
		if err := prepare(core, e.ctx); err != nil {
			return err
		}
		services, err := core.Services(e.ctx)
		if err != nil {
			return err
		}
		if err := use(core, services); err != nil {
			return err
		}
		// An earlier run may have made the change without a standby's confirmation, and this run then found nothing to do.
		return core.Store.Confirm()
	})
}

// withLog is withDatabase for a subcommand that only needs this version's schema.
func (e *environment) withLog(options app.Options, use func(*app.Core) error) error {
	return e.withDatabase(options, func(core *app.Core) error {
		if err := core.CheckSchema(e.ctx); err != nil {
			return err
		}
		return use(core)
	})
}

func (e *environment) printf(format string, args ...any) { fmt.Fprintf(e.out, format, args...) }
