package telemetry

import (
	"context"
	"net/http"
	"strconv"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/codes"
	"go.opentelemetry.io/otel/propagation"
	"go.opentelemetry.io/otel/trace"
)

// Requests measures and traces HTTP requests. Its zero value does neither.
type Requests struct {
	Tracer    trace.Tracer
	counts    *prometheus.CounterVec
	durations *prometheus.HistogramVec
}

// Measure turns the metrics on.
func (r *Requests) Measure(registry prometheus.Registerer) {
	r.counts = prometheus.NewCounterVec(prometheus.CounterOpts{
		Name: "gatebook_http_requests_total", Help: "Answered API requests.",
	}, []string{"method", "route", "status"})
	r.durations = prometheus.NewHistogramVec(prometheus.HistogramOpts{
		Name: "gatebook_http_request_duration_seconds", Help: "Time to answer an API request.",
		Buckets: []float64{.0005, .001, .0025, .005, .01, .025, .05, .1, .25, .5, 1, 2.5, 5, 10},
	}, []string{"method", "route"})
	registry.MustRegister(r.counts, r.durations)
}

// Observe implements httpapi.Observer.
func (r *Requests) Observe(ctx context.Context, method, route, traceParent string) (context.Context, func(status int)) {
	if r.Tracer == nil && r.counts == nil {
		return ctx, func(int) {}
	}
	started, span := time.Now(), trace.SpanFromContext(ctx)
	if r.Tracer != nil {
		ctx = propagation.TraceContext{}.Extract(ctx, propagation.MapCarrier{"traceparent": traceParent})
		ctx, span = r.Tracer.Start(ctx, method+" "+route, trace.WithSpanKind(trace.SpanKindServer),
			trace.WithAttributes(attribute.String("http.request.method", method), attribute.String("http.route", route)))
	}
	return ctx, func(status int) {
		if r.counts != nil {
			r.counts.WithLabelValues(method, route, strconv.Itoa(status)).Inc()
			r.durations.WithLabelValues(method, route).Observe(time.Since(started).Seconds())
		}
		if status >= http.StatusInternalServerError {
			span.SetStatus(codes.Error, http.StatusText(status))
		}
		span.SetAttributes(attribute.Int("http.response.status_code", status))
		span.End()
	}
}
