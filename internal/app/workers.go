package app

import (
	"encoding/json"
	"fmt"
	"io"

	"github.com/nats-io/nats.go"

	"github.com/gatebook/gatebook/eventstore"
	"github.com/gatebook/gatebook/internal/bus"
	embeddednats "github.com/gatebook/gatebook/internal/embedded/nats"
	"github.com/gatebook/gatebook/internal/relay"
	"github.com/gatebook/gatebook/projections"
)

func (n *Node) startWorkers(links io.Writer) error {
	cfg := n.Config
	conn, err := n.connectNATS()
	if err != nil {
		return err
	}
	n.onClose(conn.Close)
	if err := n.startMailer(conn, links); err != nil {
		return err
	}
	n.run("relay", relay.New(relay.Options{
		Pool: n.Pool, Conn: conn, Appended: n.Store.Appended, Encode: encodePublished, Restorer: n.Commands, Logger: n.Logger,
		Stream: bus.StreamOptions{Replicas: cfg.NATSReplicas, MaxBytes: cfg.NATSMaxBytes, MaxAge: cfg.NATSMaxAge},
	}).Run)
	n.run("janitor", n.tidyForever)
	return nil
}

func (n *Node) connectNATS() (*nats.Conn, error) {
	cfg := n.Config
	if cfg.NATSURL != "" {
		return n.ConnectOutsideNATS(nats.RetryOnFailedConnect(true), nats.MaxReconnects(-1), nats.IgnoreAuthErrorAbort())
	}
	server, err := embeddednats.Start(embeddednats.Options{
		Dir: cfg.DataDir, Listen: cfg.NATSListen, ListenIsDefault: cfg.NATSListenIsDefault, ClientToken: cfg.NATSClientToken, Logger: n.Logger,
	})
	if err != nil {
		return nil, err
	}
	n.onClose(server.Stop)
	n.NATSURL = server.ClientURL()
	return server.Connect(nats.MaxReconnects(-1))
}

// ConnectOutsideNATS connects to the configured servers.
func (c *Core) ConnectOutsideNATS(options ...nats.Option) (*nats.Conn, error) {
	options = append(options, nats.Name("gatebook"), nats.ErrorHandler(func(_ *nats.Conn, _ *nats.Subscription, err error) {
		c.Logger.Warn("NATS reported an error", "error", err)
	}))
	if c.Config.NATSCreds != "" {
		options = append(options, nats.UserCredentials(c.Config.NATSCreds))
	}
	conn, err := nats.Connect(c.Config.NATSURL, options...)
	if err != nil {
		return nil, fmt.Errorf("GATEBOOK_NATS_URL: %w", err)
	}
	return conn, nil
}

func encodePublished(e eventstore.Event) ([]byte, error) {
	published, err := projections.Publish(&e)
	if err != nil {
		return nil, err
	}
	return json.Marshal(published)
}
