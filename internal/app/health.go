package app

import (
	"context"

	"github.com/gatebook/gatebook/httpapi/admin"
	"github.com/gatebook/gatebook/httpapi/core/objects"
)

func (n *Node) health(ctx context.Context) (admin.Health, error) {
	s, err := n.Status(ctx)
	if err != nil {
		return admin.Health{}, err
	}
	hooks, ofOrgs, err := n.Queries.WebhookHealth(ctx)
	if err != nil {
		return admin.Health{}, err
	}
	hooks.Add(ofOrgs)
	signing, err := n.Ledgers.Status(ctx)
	return admin.Health{
		Position: s.Head.Position,
		Relay:    admin.RelayHealth{Lag: s.Relay.Lag, OldestWaiting: objects.Nullable(&s.Relay.OldestWaiting), Stopped: objects.Nullable(&s.Stopped)},
		Mail:     admin.MailHealth{Pending: s.Mail.Pending, Failed: s.Mail.Failed, OldestPending: objects.Nullable(&s.Mail.OldestPending)},
		Ledger:   admin.LedgerHealth{SignedSize: signing.SignedSize, SignedAt: objects.Nullable(&signing.SignedAt), Stopped: signing.Stopped},
		Webhooks: admin.WebhookHealth{
			Endpoints: hooks.Endpoints, Failing: hooks.Failing, Paused: hooks.Paused, MaxLag: hooks.MaxLag, OldestWaiting: objects.Nullable(&hooks.OldestWaiting),
		},
	}, err
}
