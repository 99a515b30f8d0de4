package app

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"path/filepath"

	"github.com/nats-io/nats.go"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/catalog"
	"github.com/gatebook/gatebook/eventstore"
	"github.com/gatebook/gatebook/internal/bus"
	embeddednats "github.com/gatebook/gatebook/internal/embedded/nats"
	"github.com/gatebook/gatebook/internal/mailer"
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
	sender, err := n.mailSender(links)
	if err != nil {
		return err
	}
	mail, err := mailer.New(mailer.Options{
		Pool: n.Pool, Conn: conn, Types: catalog.MailTypes(), Sender: sender, From: cfg.MailFrom, AppName: cfg.AppName, AppURL: cfg.AppURL,
		Token: n.Tokens.IssueLink, Invitation: n.describeInvitation, Logger: n.Logger, Now: n.Now,
	})
	if err != nil {
		return err
	}
	n.run("mailer", mail.Run)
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

func (n *Node) mailSender(links io.Writer) (mailer.Sender, error) {
	if n.Config.SMTPURL != "" {
		sender, err := mailer.NewSMTP(n.Config.SMTPURL)
		if err != nil {
			return nil, fmt.Errorf("GATEBOOK_SMTP_URL: %w", err)
		}
		return sender, nil
	}
	n.MailDir = filepath.Join(n.Config.DataDir, "mail")
	if !n.Config.PublicURLIsLoopback() {
		links = nil
		n.Logger.Warn("GATEBOOK_SMTP_URL is not set: mail is written to files and reaches nobody", "folder", n.MailDir)
	}
	return mailer.NewFiles(n.MailDir, links), nil
}

func (n *Node) describeInvitation(ctx context.Context, id domain.ID) (mailer.Invitation, error) {
	i, err := n.Queries.Invitation(ctx, id)
	if err != nil {
		return mailer.Invitation{}, err
	}
	o, orgErr := n.Queries.Org(ctx, i.OrgID)
	inviter, inviterErr := n.Queries.User(ctx, i.InvitedBy)
	if err := errors.Join(orgErr, inviterErr); err != nil {
		return mailer.Invitation{}, err
	}
	if !o.Exists() {
		return mailer.Invitation{}, fmt.Errorf("%w: the organisation was deleted", mailer.ErrUndeliverable)
	}
	return mailer.Invitation{OrgName: o.Name, InviterName: inviter.Name, Role: string(i.Role)}, nil
}

func encodePublished(e eventstore.Event) ([]byte, error) {
	published, err := projections.Publish(&e)
	if err != nil {
		return nil, err
	}
	return json.Marshal(published)
}
