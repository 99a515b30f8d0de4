package main

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"strconv"
	"strings"

	"github.com/gatebook/gatebook/eventstore"
	"github.com/gatebook/gatebook/internal/app"
)

type verifyCommand struct {
	Checkpoint []checkpoint `placeholder:"POSITION:HASH" help:"A position and the hash that it had, kept outside the database. May be repeated."`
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

func (c *verifyCommand) Run(env *environment) error {
	return env.withLog(app.Options{}, func(core *app.Core) error {
		status, err := core.Status(env.ctx)
		if err != nil {
			return err
		}
		var checkpoints []eventstore.Checkpoint
		for _, given := range c.Checkpoint {
			checkpoints = append(checkpoints, eventstore.Checkpoint(given))
		}
		// The relay's cursor shows a tail that was cut off, unless whoever cut it thought of that too.
		if status.Relay.Position > 0 && status.Relay.Hash != nil {
			checkpoints = append(checkpoints, eventstore.Checkpoint{Position: status.Relay.Position, Hash: status.Relay.Hash})
		}
		shown := env.progress("Verifying")
		last, err := eventstore.Verify(env.ctx, core.Pool, checkpoints, func(position int64) { shown.update(position, status.Head.Position) })
		if shown.clear(); err != nil {
			return err
		}
		env.printf("The log is intact: %d events.\n", last.Position)
		if last.Position > 0 {
			env.printf("Checkpoint: %d:%x\n", last.Position, last.Hash)
		}
		return nil
	})
}
