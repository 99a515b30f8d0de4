package main

import (
	"bufio"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"strconv"
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/catalog"
	"github.com/gatebook/gatebook/eventstore"
	"github.com/gatebook/gatebook/internal/app"
	"github.com/gatebook/gatebook/projections/eventlog"
)

const (
	eventsPage = 2000
	followPoll = 100 * time.Millisecond
)

type eventsCommand struct {
	After  int64     `placeholder:"N" help:"Start after this position."`
	Follow bool      `help:"Keep printing new events until interrupted."`
	Type   string    `placeholder:"T" help:"Only events of this type."`
	Org    domain.ID `placeholder:"ID" help:"Only events of this organisation."`

	lastHash []byte
}

func (c *eventsCommand) Validate() error {
	if c.After < 0 {
		return errors.New("--after must not be negative")
	}
	if c.Type != "" && !catalog.HasType(c.Type) {
		return fmt.Errorf("--type: there is no event type %q", c.Type)
	}
	return nil
}

func (c *eventsCommand) Run(env *environment) error {
	return env.withLog(app.Options{Endless: c.Follow, ReadOnly: true}, func(core *app.Core) error {
		out := bufio.NewWriter(env.out)
		for {
			count, err := c.printPage(env, eventlog.NewQueries(core.Pool), out)
			switch {
			case c.Follow && env.ctx.Err() != nil:
				return nil
			case err != nil && (!c.Follow || !eventstore.IsUnavailable(err)):
				return err
			case count == eventsPage:
				continue
			case !c.Follow:
				return nil
			}
			time.Sleep(followPoll)
		}
	})
}

func (c *eventsCommand) printPage(env *environment, queries eventlog.Queries, out *bufio.Writer) (count int, err error) {
	events, err := queries.PublishedAfter(env.ctx, c.After, eventsPage)
	if err != nil {
		return 0, err
	}
	if c.lastHash != nil {
		same, err := queries.HasHash(env.ctx, c.After, c.lastHash)
		if err != nil {
			return 0, err
		}
		if !same {
			return 0, fmt.Errorf("the event at position %d is no longer the one that was read: the database was restored", c.After)
		}
	}
	lines := json.NewEncoder(out)
	for _, e := range events {
		if (c.Type == "" || e.Type == c.Type) && (c.Org == domain.None || e.OrgID == c.Org) {
			if err := lines.Encode(e); err != nil {
				return 0, err
			}
		}
	}
	if len(events) > 0 {
		// Both were formatted by us a moment ago.
		last := events[len(events)-1]
		c.After, _ = strconv.ParseInt(last.Position, 10, 64)
		c.lastHash, _ = hex.DecodeString(last.Hash)
	}
	return len(events), out.Flush()
}
