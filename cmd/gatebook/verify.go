package main

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/gatebook/gatebook/eventstore"
	"github.com/gatebook/gatebook/internal/app"
	"github.com/gatebook/gatebook/internal/history"
)

type verifyCommand struct {
	Checkpoint  []checkpoint `placeholder:"POSITION:HASH" help:"A position and the hash that it had, kept outside the database. May be repeated."`
	Acknowledge *string      `placeholder:"REASON" help:"Record that the changes found are known, and why. They are still listed, but no longer fail."`
}

type checkpoint eventstore.Checkpoint

func (c *checkpoint) UnmarshalText(text []byte) error {
	position, hash, _ := strings.Cut(strings.TrimSpace(string(text)), ":")
	var positionErr, hashErr error
	c.Position, positionErr = strconv.ParseInt(position, 10, 64)
	c.Hash, hashErr = hex.DecodeString(hash)
	if positionErr != nil || hashErr != nil || c.Position < 1 || len(c.Hash) != sha256.Size {
		return errors.New("must be a position, a colon and 64 hexadecimal digits")
	}
	return nil
}

const maxReason = 1000

func (c *verifyCommand) Validate() error {
	if c.Acknowledge != nil && (strings.TrimSpace(*c.Acknowledge) == "" || utf8.RuneCountInString(*c.Acknowledge) > maxReason) {
		return fmt.Errorf("--acknowledge needs a reason of 1 to %d characters", maxReason)
	}
	return nil
}

func (c *verifyCommand) Run(env *environment) error {
	if c.Acknowledge != nil {
		return env.withServices((*app.Core).CheckMigrated, func(core *app.Core, services *app.Services) error { return c.acknowledge(env, core, services) })
	}
	return env.withLog(app.Options{ReadOnly: true}, func(core *app.Core) error {
		report, err := c.verify(env, core)
		if err == nil {
			err = printRestores(env, core, math.MaxInt)
		}
		if err != nil {
			return err
		}
		return printFindings(env, report)
	})
}

func (c *verifyCommand) verify(env *environment, core *app.Core) (history.Report, error) {
	head, err := eventstore.ReadHead(env.ctx, core.Pool)
	if err != nil {
		return history.Report{}, err
	}
	var checkpoints []eventstore.Checkpoint
	for _, given := range c.Checkpoint {
		checkpoints = append(checkpoints, eventstore.Checkpoint(given))
	}
	shown := env.progress("Verifying")
	report, note, err := core.Verify(env.ctx, checkpoints, func(position int64) { shown.update(position, head.Position) })
	if shown.clear(); note != "" {
		env.printf("%s\n", note)
	}
	return report, err
}

func (c *verifyCommand) acknowledge(env *environment, core *app.Core, services *app.Services) error {
	report, err := c.verify(env, core)
	if err != nil {
		return err
	}
	acknowledgements := report.Acknowledge(strings.TrimSpace(*c.Acknowledge))
	if len(acknowledgements) == 0 {
		return errors.New("there is nothing to acknowledge (a checkpoint that does not fit never can be)")
	}
	for _, a := range acknowledgements {
		if err := services.Commands.Recovery.AcknowledgeRewrite(env.ctx, a); err != nil {
			return err
		}
	}
	if report, err = c.verify(env, core); err != nil {
		return err
	}
	return printFindings(env, report)
}

func printFindings(env *environment, report history.Report) error {
	for _, f := range report.Findings {
		if a := f.Acknowledged; a != nil {
			env.printf("Acknowledged at position %d on %s (%q): %s\n", a.Position, a.Time.Format(time.RFC3339), a.Reason, f)
		} else {
			env.printf("Changed: %s\n", f)
		}
	}
	switch open := report.Open(); {
	case len(open) > 0:
		return fmt.Errorf("%s (%s in all)", open[0], counted(len(open), "finding"))
	case len(report.Findings) > 0:
		env.printf("The log has %d events, and no changes but the acknowledged ones.\n", report.Last.Position)
	default:
		env.printf("The log is intact: %d events.\n", report.Last.Position)
	}
	if report.Last.Position > 0 {
		env.printf("Checkpoint: %d:%x\n", report.Last.Position, report.Last.Hash)
	}
	return nil
}
