package main

import (
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/gatebook/gatebook/internal/config"
	"github.com/gatebook/gatebook/internal/telemetry"
	"github.com/gatebook/gatebook/internal/witness"
)

type witnessCommand struct {
	URL        string        `arg:"" help:"The installation's public URL."`
	TokenFile  string        `required:"" placeholder:"FILE" help:"Holds the secret of an operator's token. The scope read is enough."`
	Dir        string        `required:"" placeholder:"DIR" help:"Where the key and the checkpoints are kept."`
	Once       bool          `help:"Check once and exit: with 1 also if the server does not answer."`
	Interval   time.Duration `default:"15s" help:"Time between checks."`
	AcceptFork *string       `placeholder:"REASON" help:"Go on after the fork that is recorded in the folder. It stays on record, with the reason."`
	Compare    string        `placeholder:"FILE" help:"Check once, and also against another witness's checkpoint, such as its file latest."`
}

func (c *witnessCommand) Validate() error {
	switch u, err := url.Parse(c.URL); {
	case c.URL == "":
	case err != nil || u.Scheme != "http" && u.Scheme != "https" || u.Host == "" || u.User != nil || u.RawQuery != "" || u.Fragment != "":
		return errors.New("the URL must be like https://auth.example.com")
	case c.AcceptFork != nil && strings.TrimSpace(*c.AcceptFork) == "":
		return errors.New("--accept-fork needs a reason")
	case c.Interval <= 0:
		return errors.New("--interval must be more than 0")
	}
	return nil
}

func (c *witnessCommand) Run(env *environment, settings *config.Settings) error {
	token, err := readText(c.TokenFile)
	if err != nil {
		return fmt.Errorf("--token-file: %w", err)
	}
	if len(strings.Fields(token)) != 1 {
		return errors.New("--token-file must hold one token's secret, and nothing else")
	}
	w := &witness.Witness{URL: c.URL, Token: strings.TrimSpace(token), Dir: c.Dir, Logger: telemetry.NewLogger(env.errors, slog.LevelInfo, settings.LogFormat)}
	if c.AcceptFork != nil {
		w.AcceptFork = strings.TrimSpace(*c.AcceptFork)
	}
	switch {
	case c.Compare != "":
		note, err := readText(c.Compare)
		if err != nil {
			return fmt.Errorf("--compare: %w", err)
		}
		ours, theirs, err := w.Compare(env.ctx, note)
		if err == nil {
			env.printf("Both witnesses saw the same log: its %d events begin with the other's %d.\n", ours.Size, theirs.Size)
		}
		return err
	case c.Once:
		latest, err := w.Poll(env.ctx)
		if err == nil {
			env.printf("%s has %s, and no fork.\n", printable(latest.Origin), counted(int(latest.Size), "event"))
		}
		return err
	case settings.MetricsListen != "":
		listener, err := net.Listen("tcp", settings.MetricsListen)
		if err != nil {
			return fmt.Errorf("--metrics-listen: %w", err)
		}
		routes := http.NewServeMux()
		routes.Handle("GET /metrics", w)
		server := &http.Server{Handler: routes, ReadHeaderTimeout: 10 * time.Second}
		defer server.Close()
		go func() { _ = server.Serve(listener) }()
		w.Logger.Info("serving metrics", "address", listener.Addr().String())
	}
	return w.Run(env.ctx, c.Interval)
}
