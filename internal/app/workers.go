package app

import (
	"encoding/json"
	"io"

	"github.com/gatebook/gatebook/eventstore"
	"github.com/gatebook/gatebook/internal/bus"
	"github.com/gatebook/gatebook/internal/mailer"
	"github.com/gatebook/gatebook/internal/relay"
	"github.com/gatebook/gatebook/projections/eventlog"
	"github.com/gatebook/gatebook/projections/ledger"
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
		Pool: n.Pool, Conn: conn, Appended: n.Store.Appended, Encode: encodePublished, History: n.History(n.Services), Logger: n.Logger,
		Address: n.streamAddress(), Mailer: mailer.Consumer, Secrets: n.Services.Secrets, Private: cfg.NATSURL == "" && cfg.DatabaseURL == "",
		Stream: bus.StreamOptions{Name: n.StreamName(), Replicas: cfg.NATSReplicas, MaxBytes: cfg.NATSMaxBytes, MaxAge: cfg.NATSMaxAge},
	}).Run)
	n.startLogoutNotices()
	n.startWebhooks()
	n.run("ledgers", (&ledger.Worker{Ledgers: n.Ledgers}).Run)
	n.run("search index", n.indexForever)
	n.run("janitor", n.tidyForever)
	return nil
}

func encodePublished(e eventstore.Event) ([]byte, error) {
	published, err := eventlog.Publish(&e)
	if err != nil {
		return nil, err
	}
	return json.Marshal(published)
}
