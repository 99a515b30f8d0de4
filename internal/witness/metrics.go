package witness

import (
	"errors"
	"net/http"
	"os"
	"sync/atomic"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promhttp"
)

// metrics are those of the last poll.
type metrics struct {
	last atomic.Pointer[prometheus.Registry]
}

// publish also writes them for node_exporter's textfile collector, since a fork ends the process.
func (m *metrics) publish(d folder, result error) error {
	registry := prometheus.NewRegistry()
	gauge := func(name, help string, value int64) {
		registry.MustRegister(prometheus.NewGaugeFunc(prometheus.GaugeOpts{Name: "gatebook_witness_" + name, Help: help}, func() float64 { return float64(value) }))
	}
	var success, forked, contradicted int64
	if info, err := os.Stat(d.path(latestFile)); err == nil {
		success = info.ModTime().Unix()
	}
	if errors.Is(result, ErrFork) || errors.Is(d.fork(), ErrFork) {
		forked = 1
	}
	if errors.Is(result, ErrContradicted) {
		contradicted = 1
	}
	kept, _ := d.view(keyFile, latestFile)
	latest, _ := kept.open()
	gauge("last_success_timestamp_seconds", "When a checkpoint was last proved to extend the one before.", success)
	gauge("size", "Events under the latest proved checkpoint.", latest.Size)
	gauge("fork", "Whether a fork is recorded that nobody has accepted.", forked)
	gauge("contradicted", "Whether the server refused to sign at the last poll.", contradicted)
	m.last.Store(registry)
	return prometheus.WriteToTextfile(d.path(metricsFile), registry)
}

// ServeHTTP serves the metrics. There are none before the first poll has ended.
func (w *Witness) ServeHTTP(out http.ResponseWriter, r *http.Request) {
	if registry := w.metrics.last.Load(); registry != nil {
		promhttp.HandlerFor(registry, promhttp.HandlerOpts{}).ServeHTTP(out, r)
	}
}
