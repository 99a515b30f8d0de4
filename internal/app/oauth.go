package app

import (
	"context"
	"errors"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/commands/oauth"
	"github.com/gatebook/gatebook/internal/backchannel"
	"github.com/gatebook/gatebook/internal/clientdoc"
	"github.com/gatebook/gatebook/internal/config"
	"github.com/gatebook/gatebook/internal/oauthstore"
	"github.com/gatebook/gatebook/internal/outbound"
)

func (c *Core) oauth(s *Services, r *commands.Runner, rotations oauth.Rotations) *oauth.Service {
	cfg := c.Config
	return &oauth.Service{
		Unit: unit(r, func(s State) oauth.State { return s }), Secrets: s.Secrets, Rotations: rotations, Devices: oauthstore.Devices{DB: c.Pool},
		Document: clientdoc.New(outbound.New(cfg.OutboundAllow), s.Limiter.Allow, c.Now).Get, WatchSession: backchannel.Watch,
		OpenRegistration: cfg.OAuthRegistration == config.OAuthRegistrationOpen, OwnAudience: cfg.JWTAudience,
		Rotate: cfg.RefreshRotation, GrantTTL: cfg.SessionTTL, RefreshTTL: cfg.RefreshTTL, RefreshGrace: cfg.RefreshGrace,
	}
}

func (n *Node) startLogoutNotices() {
	n.run("logout notices", (&backchannel.Worker{
		DB: n.Pool, State: n.Queries, Sign: n.Tokens.IssueLogout, HTTP: outbound.New(nil).TrustedClient(), Now: n.Now, Logger: n.Logger,
	}).Run)
}

func (n *Node) tidyOAuth(ctx context.Context) error {
	now := n.Now()
	// A device that polls late is still told that its code has expired.
	return errors.Join(oauthstore.Devices{DB: n.Pool}.Sweep(ctx, now.Add(-keepSpent)), backchannel.Sweep(ctx, n.Pool, now))
}
