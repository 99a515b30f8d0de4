package app

import (
	"context"
	"strings"
	"time"

	"github.com/gatebook/gatebook/eventstore"
	"github.com/gatebook/gatebook/internal/mailer"
	"github.com/gatebook/gatebook/internal/relay"
)

// Status is how far the log, the relay and the mail have come.
type Status struct {
	Head  eventstore.Head
	Relay relay.Status
	Mail  mailer.Status
	// Ahead is how far the last event's time is in the future.
	Ahead time.Duration
	// Stopped says why the relay waits for an operator, and what to do.
	Stopped string
}

// Status asks Postgres alone.
func (c *Core) Status(ctx context.Context) (s Status, err error) {
	if s.Head, err = eventstore.ReadHead(ctx, c.Pool); err != nil {
		return s, err
	}
	if s.Relay, err = relay.ReadStatus(ctx, c.Pool); err != nil {
		return s, err
	}
	s.Ahead = max(s.Head.Time.Sub(c.Now()), 0)
	if s.Relay.Stopped != "" {
		s.Stopped = "at " + s.Relay.StoppedAt + ", " + s.Relay.Stopped
	} else if strings.HasPrefix(s.Relay.LastError, relay.ErrStopped.Error()) {
		s.Stopped = strings.TrimPrefix(s.Relay.LastError, relay.ErrStopped.Error()+": ")
	}
	s.Mail, err = mailer.NewDeliveries(c.Pool).Status(ctx)
	return s, err
}
