package app

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/nats-io/nats.go"

	"github.com/gatebook/gatebook/internal/bus"
	embeddednats "github.com/gatebook/gatebook/internal/embedded/nats"
)

// StreamName is the name that this installation has on NATS.
func (c *Core) StreamName() bus.Name { return bus.Name(c.Config.NATSName) }

// streamAddress leaves out the credentials in the servers' URLs.
func (c *Core) streamAddress() string {
	var servers []string
	for server := range strings.SplitSeq(cmp.Or(c.Config.NATSURL, "embedded"), ",") {
		servers = append(servers, server[strings.LastIndexAny(server, "@/")+1:])
	}
	slices.Sort(servers)
	return c.StreamName().Stream() + " on " + strings.Join(servers, ",")
}

func (n *Node) connectNATS() (*nats.Conn, error) {
	cfg := n.Config
	if cfg.NATSURL != "" {
		// The connection forgets why an attempt failed as soon as it makes the next.
		outage := bus.NewOutage(n.Logger, "connecting to NATS")
		connected := func(*nats.Conn) { outage.Ended() }
		return n.ConnectOutsideNATS(nats.RetryOnFailedConnect(true), nats.MaxReconnects(-1), nats.IgnoreAuthErrorAbort(),
			nats.ReconnectErrHandler(func(_ *nats.Conn, err error) { outage.Failed(err) }), nats.ConnectHandler(connected), nats.ReconnectHandler(connected))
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
	if c.Config.NATSCA != "" {
		options = append(options, nats.RootCAs(c.Config.NATSCA))
	}
	if c.Config.NATSCert != "" {
		options = append(options, nats.ClientCert(c.Config.NATSCert, c.Config.NATSKey))
	}
	if c.Config.NATSCreds != "" {
		options = append(options, nats.UserCredentials(c.Config.NATSCreds))
	}
	conn, err := nats.Connect(c.Config.NATSURL, options...)
	if err != nil {
		return nil, fmt.Errorf("GATEBOOK_NATS_URL: %w", err)
	}
	return conn, nil
}

// Consumers asks the configured NATS, or the one that a running node embeds.
func (c *Core) Consumers(ctx context.Context) ([]bus.Consumer, error) {
	conn, err := c.connectAsClient()
	if err != nil {
		return nil, err
	}
	defer conn.Close()
	return bus.Consumers(ctx, conn, c.StreamName())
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
