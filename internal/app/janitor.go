package app

import (
	"context"
	"errors"
	"time"

	"github.com/gatebook/gatebook/internal/mailer"
	"github.com/gatebook/gatebook/internal/usage"
)

const (
	// keepDeliveries is how long an operator can look up a finished mail.
	keepDeliveries = 30 * 24 * time.Hour
	// keepSpent outlasts every request that read a token before it expired.
	keepSpent = time.Hour
)

// tidyForever runs every ten minutes, or more often under a short retention.
func (n *Node) tidyForever(ctx context.Context) error {
	ticker := time.NewTicker(min(max(n.Config.Retention/10, 250*time.Millisecond), 10*time.Minute))
	defer ticker.Stop()
	for {
		if err := n.Tidy(ctx); err != nil && ctx.Err() == nil {
			n.Logger.Warn("could not clean up", "error", err)
		}
		select {
		case <-ctx.Done():
			return nil
		case <-ticker.C:
		case <-n.Commands.Orgs.MappingsPending:
		}
	}
}

// Tidy finishes changes of group roles, and deletes what has expired or outlived its retention. Any number of nodes may do so at once.
func (n *Node) Tidy(ctx context.Context) error {
	// If the clocks disagree, Postgres's may be the wrong one.
	if err := n.SyncClock(ctx); err != nil {
		return err
	}
	now := n.Now()
	return errors.Join(
		n.Commands.Orgs.ApplyMappings(ctx),
		n.Commands.Privacy.Sweep(ctx),
		n.Limiter.Sweep(ctx),
		n.Commands.Directory.Tidy(ctx),
		n.Store.SweepClaims(ctx, now.Add(-keepSpent)),
		usage.Sweep(ctx, n.Pool, now.Add(-keepSpent)),
		mailer.NewDeliveries(n.Pool).Sweep(ctx, now.Add(-min(keepDeliveries, n.Config.Retention))),
		n.Replayer(nil).DropAbandoned(ctx),
		n.Queries.PurgeAppDetails(ctx),
		n.tidySSO(ctx),
		n.tidyOAuth(ctx),
	)
}
