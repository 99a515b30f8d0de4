package app

import (
	"context"

	"github.com/nats-io/nats.go"

	"github.com/gatebook/gatebook/eventstore"
	"github.com/gatebook/gatebook/internal/bus"
	embeddednats "github.com/gatebook/gatebook/internal/embedded/nats"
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

// Consumers asks the configured NATS, or the one that a running node embeds.
func (c *Core) Consumers(ctx context.Context) ([]bus.Consumer, error) {
	conn, err := c.connectAsClient()
	if err != nil {
		return nil, err
	}
	defer conn.Close()
	return bus.Consumers(ctx, conn)
}

func (c *Core) connectAsClient() (*nats.Conn, error) {
	if c.Config.NATSURL != "" {
		return c.ConnectOutsideNATS()
	}
	url, err := embeddednats.LastURL(c.Config.DataDir)
	if err != nil {
		return nil, err
	}
	return nats.Connect(url, nats.Token(c.Config.NATSClientToken))
}
