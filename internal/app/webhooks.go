package app

import (
	"context"
	"encoding/json"
	"errors"
	"time"

	"github.com/gatebook/gatebook/commands"
	webhookscmd "github.com/gatebook/gatebook/commands/webhooks"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/domain/webhook"
	"github.com/gatebook/gatebook/eventstore"
	"github.com/gatebook/gatebook/httpapi/audit"
	"github.com/gatebook/gatebook/httpapi/core/expand"
	"github.com/gatebook/gatebook/httpapi/core/objects"
	"github.com/gatebook/gatebook/internal/outbound"
	"github.com/gatebook/gatebook/internal/webhooks"
	auditdb "github.com/gatebook/gatebook/projections/audit"
	"github.com/gatebook/gatebook/projections/eventlog"
)

func (c *Core) webhooks(s *Services, r *commands.Runner) *webhookscmd.Service {
	return &webhookscmd.Service{
		Unit: unit(r, func(s State) webhookscmd.State { return s }), Cursors: webhooks.Cursors{}, Secrets: s.Secrets, Created: make(chan struct{}, 1),
		Sender: webhooks.NewSender(outbound.New(c.Config.OutboundAllow), s.Secrets, webhookBodies{}, c.Now),
	}
}

func (n *Node) startWebhooks() {
	bodies := webhookBodies{db: n.Pool, plans: n.Commands.Orgs.Plans, wording: n.theme, now: n.Now}
	n.run("webhooks", (&webhooks.Worker{
		DB: n.Pool, Sender: webhooks.NewSender(outbound.New(n.Config.OutboundAllow), n.Services.Secrets, bodies, n.Now),
		Appended: n.Store.Appended, Confirm: n.confirmDeliveries, Created: n.Commands.Webhooks.Created, GiveUp: n.Commands.Webhooks.GiveUp,
		Now: n.Now, Logger: n.Logger,
	}).Run)
}

// awaitRelay is how long after a restore deliveries wait for a relay that cannot reach NATS.
const awaitRelay = 30 * time.Second

var errMayBeACopy = errors.New("this database was restored and may be a copy: deliveries wait until the relay has published the restore")

// confirmDeliveries returns nil if the events that were read before may be sent. A restored copy has the original's
// endpoints, and must not send them its own history. Only the relay can tell it from a real restore.
func (n *Node) confirmDeliveries(ctx context.Context) error {
	var unpublished *time.Time
	err := n.Pool.QueryRow(ctx, `SELECT (SELECT time FROM events WHERE type = 'log.restored'
		AND position > (SELECT position FROM relay_state) ORDER BY position DESC LIMIT 1)`).Scan(&unpublished)
	if err != nil {
		return err
	}
	if unpublished != nil {
		status, err := n.Status(ctx)
		if err != nil {
			return err
		}
		if status.Stopped != "" || n.Now().Sub(*unpublished) < awaitRelay {
			return errMayBeACopy
		}
	}
	return n.Store.Confirm()
}

// webhookBodies are those of the API: GET /events?expand=true for the operator, and GET /audit for an organisation.
// OfTest needs none of the fields.
type webhookBodies struct {
	db      eventstore.Querier
	plans   org.Plans
	wording audit.Wording
	now     func() time.Time
}

func (b webhookBodies) Of(ctx context.Context, w *webhook.Webhook, events []eventstore.Event) (bodies [][]byte, err error) {
	if w.IsOfOrg() {
		positions := objects.Each(events, func(e *eventstore.Event) int64 { return e.Position })
		return audit.OrgEntries(ctx, auditdb.NewQueries(b.db), b.wording, w.OrgID, positions)
	}
	published := make([]eventlog.Published, len(events))
	for i := range events {
		if published[i], err = eventlog.Publish(&events[i]); err != nil {
			return nil, err
		}
	}
	expanded, err := expand.Reader{DB: b.db, Plans: b.plans, Now: b.now()}.Events(ctx, published)
	bodies = make([][]byte, len(expanded))
	for i := 0; i < len(expanded) && err == nil; i++ {
		bodies[i], err = json.Marshal(expanded[i])
	}
	return bodies, err
}

func (webhookBodies) OfTest(w *webhook.Webhook, id domain.ID, now time.Time) ([]byte, error) {
	if w.IsOfOrg() {
		return audit.TestEntry(w, now)
	}
	return json.Marshal(expand.Event{Objects: &expand.Objects{}, Published: eventlog.Published{
		SpecVersion: "1.0", ID: id, Source: "/gatebook", Type: webhook.TestType, Subject: w.ID, Time: now,
		DataContentType: "application/json", DataVersion: 1, Position: "0",
	}})
}
