package app

import (
	"context"

	"github.com/gatebook/gatebook/eventstore"
	"github.com/gatebook/gatebook/internal/mailer"
	"github.com/gatebook/gatebook/internal/relay"
)

// Status is how far the log, the relay and the mail have come.
type Status struct {
	Head  eventstore.Head
	Relay relay.Status
	Mail  mailer.Status
}

// Status asks Postgres alone.
func (c *Core) Status(ctx context.Context) (s Status, err error) {
	if s.Head, err = eventstore.ReadHead(ctx, c.Pool); err != nil {
		return s, err
	}
	if s.Relay, err = relay.ReadStatus(ctx, c.Pool); err != nil {
		return s, err
	}
	s.Mail, err = mailer.NewDeliveries(c.Pool).Status(ctx)
	return s, err
}
