package app

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/http/pprof"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"github.com/gatebook/gatebook/eventstore"
	"github.com/gatebook/gatebook/internal/telemetry"
)

const scrapeTimeout = 3 * time.Second

func (n *Node) startTelemetry(ctx context.Context) error {
	if endpoint := n.Config.OTLPEndpoint; endpoint != "" {
		provider, err := telemetry.StartTracing(ctx, endpoint, n.Logger)
		if err != nil {
			return fmt.Errorf("GATEBOOK_OTLP_ENDPOINT: %w", err)
		}
		n.requests.Tracer = provider.Tracer("gatebook")
		n.onDrain("traces", provider.Shutdown)
	}
	if n.Config.MetricsListen == "" {
		return nil
	}
	listener, err := net.Listen("tcp", n.Config.MetricsListen)
	if err != nil {
		return fmt.Errorf("GATEBOOK_METRICS_LISTEN: %w", err)
	}
	registry := prometheus.NewRegistry()
	registry.MustRegister(collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}), gauges{n})
	n.requests.Measure(registry)

	mux := http.NewServeMux()
	mux.Handle("GET /metrics", promhttp.HandlerFor(registry, promhttp.HandlerOpts{}))
	// A node of workers alone has no other port for a probe.
	mux.HandleFunc("GET /healthz", func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusOK) })
	mux.HandleFunc("/debug/pprof/", pprof.Index)
	mux.HandleFunc("/debug/pprof/profile", pprof.Profile)
	mux.HandleFunc("/debug/pprof/symbol", pprof.Symbol)
	mux.HandleFunc("/debug/pprof/trace", pprof.Trace)
	server := &http.Server{Handler: mux, ReadHeaderTimeout: scrapeTimeout}
	n.MetricsAddr = listener.Addr().String()
	go func() {
		if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
			n.fail(fmt.Errorf("serve metrics: %w", err))
		}
	}()
	n.closers = append(n.closers, server.Close)
	return nil
}

// gauges are read at each scrape.
type gauges struct{ node *Node }

// Describe lists nothing, because the database's gauges are missing while it is down.
func (gauges) Describe(chan<- *prometheus.Desc) {}

func (g gauges) Collect(metrics chan<- prometheus.Metric) {
	gauge := func(name, help string, value float64) {
		metrics <- prometheus.MustNewConstMetric(prometheus.NewDesc("gatebook_"+name, help, nil, nil), prometheus.GaugeValue, value)
	}
	age := func(since time.Time) float64 {
		if since.IsZero() {
			return 0
		}
		return max(g.node.Now().Sub(since).Seconds(), 0)
	}
	gauge("hash_queue_waiting", "Passwords that wait to be hashed on this node.", float64(g.node.Hasher.Waiting()))
	gauge("database_connections_in_use", "Postgres connections that this node is using.", float64(g.node.Pool.Stat().AcquiredConns()))

	ctx, cancel := context.WithTimeout(context.Background(), scrapeTimeout)
	defer cancel()
	status, err := g.node.Status(ctx)
	const upHelp = "Whether Postgres answered this scrape."
	if err != nil {
		gauge("database_up", upHelp, 0)
		return
	}
	gauge("database_up", upHelp, 1)
	gauge("log_position", "Position of the last event.", float64(status.Head.Position))
	gauge("log_epoch", "Epoch of the log, which a restore raises.", float64(status.Head.Epoch))
	gauge("relay_lag_events", "Events that NATS has not acknowledged.", float64(status.Relay.Lag))
	gauge("relay_lag_seconds", "Age of the oldest event that NATS has not acknowledged.", age(status.Relay.OldestWaiting))
	gauge("relay_stopped", "Whether the relay waits for an operator: gatebook status says why.", oneIf(status.Stopped != ""))
	gauge("log_ahead_seconds", "How far the last event's time is in the future.", status.Ahead.Seconds())
	gauge("clock_wrong", "Whether this node's clock is too far from Postgres's to write.", oneIf(errors.Is(g.node.SyncClock(ctx), eventstore.ErrClockSkew)))
	if signing, err := g.node.Ledgers.Status(ctx); err == nil {
		gauge("ledger_stopped", "Whether checkpoints are refused because history was rewritten: gatebook verify says where.", oneIf(signing.Stopped))
		gauge("ledger_signed_events", "Size of the installation's last checkpoint.", float64(signing.SignedSize))
	}
	gauge("mail_pending", "Mail that is owed and not yet sent.", float64(status.Mail.Pending))
	gauge("mail_lag_seconds", "Age of the oldest mail that is not yet sent.", age(status.Mail.OldestPending))
	gauge("mail_failed", "Mail that was given up on.", float64(status.Mail.Failed))
	if own, ofOrgs, err := g.node.Queries.WebhookHealth(ctx); err == nil {
		byOwner := func(name, help string, ofOperator, ofOrgs float64) {
			desc := prometheus.NewDesc("gatebook_"+name, help, []string{"owner"}, nil)
			metrics <- prometheus.MustNewConstMetric(desc, prometheus.GaugeValue, ofOperator, "operator")
			metrics <- prometheus.MustNewConstMetric(desc, prometheus.GaugeValue, ofOrgs, "org")
		}
		byOwner("webhook_endpoints", "Webhooks that exist.", float64(own.Endpoints), float64(ofOrgs.Endpoints))
		byOwner("webhook_failing", "Webhooks whose last attempt failed, and that are still tried.", float64(own.Failing), float64(ofOrgs.Failing))
		byOwner("webhook_paused", "Webhooks that are paused, for any reason.", float64(own.Paused), float64(ofOrgs.Paused))
		byOwner("webhook_stopped", "Webhooks that Gatebook has paused, after three days of failures or a restore.", float64(own.Stopped), float64(ofOrgs.Stopped))
		byOwner("webhook_lag_events", "The most events that wait for one webhook that is not paused.", float64(own.MaxLag), float64(ofOrgs.MaxLag))
		byOwner("webhook_lag_seconds", "Age of the oldest event that waits for a webhook that is not paused.", age(own.OldestWaiting), age(ofOrgs.OldestWaiting))
	}
}

func oneIf(condition bool) float64 {
	if condition {
		return 1
	}
	return 0
}
