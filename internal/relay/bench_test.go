package relay

import (
	"slices"
	"testing"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/gatebook/gatebook/internal/bus"
	"github.com/gatebook/gatebook/internal/testing/testenv"
)

// BenchmarkBacklog reports the time for each event that the relay catches up on.
func BenchmarkBacklog(b *testing.B) {
	w := newWorld(b)
	for left := b.N; left > 0; left -= 2000 {
		w.append(min(left, 2000))
	}
	b.ResetTimer()
	w.start()
	testenv.Eventually(b, "the backlog", func() bool { return w.stream().CachedInfo().State.LastSeq == uint64(b.N) })
}

// BenchmarkLatency reports the time from a commit to a consumer, at 100 events a second.
func BenchmarkLatency(b *testing.B) {
	w := newWorld(b)
	w.start()
	w.stream()
	consumer, err := w.js.CreateConsumer(b.Context(), bus.StreamName, jetstream.ConsumerConfig{AckPolicy: jetstream.AckNonePolicy})
	w.must(err)
	messages, err := consumer.Messages()
	w.must(err)
	defer messages.Stop()

	var took []time.Duration
	for tick := time.Tick(10 * time.Millisecond); b.Loop(); <-tick {
		w.append(1)
		committed := time.Now()
		_, err := messages.Next()
		w.must(err)
		took = append(took, time.Since(committed))
	}
	slices.Sort(took)
	b.ReportMetric(took[len(took)/2].Seconds()*1000, "p50-ms")
	b.ReportMetric(took[len(took)*99/100].Seconds()*1000, "p99-ms")
}
