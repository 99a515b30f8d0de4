// Package bus connects Watermill to the JetStream stream that carries the
// published events. NATS may be down at any time: no constructor here needs it.
package bus

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

const (
	// StreamName is the stream of published events.
	StreamName = "GATEBOOK"
	// Topic is the prefix of every subject. The event's type follows it.
	Topic = "gatebook.events"
	// AllSubjects matches every published event.
	AllSubjects = Topic + ".>"

	// DefaultMaxBytes and DefaultMaxAge bound a new stream.
	DefaultMaxBytes = 1 << 30
	DefaultMaxAge   = 30 * 24 * time.Hour

	// JetStream remembers the ids of messages that it has since lost, and drops
	// their refill for this long: 2 minutes by default. The publisher's expected
	// sequence already keeps repeats out, so the window can be short.
	duplicateWindow = time.Second

	requestTimeout = 2 * time.Second
)

// ErrDisconnected means that no NATS server is reachable at the moment.
var ErrDisconnected = errors.New("not connected to NATS")

// StreamOptions shape the stream. A zero field takes its default in a new
// stream, and leaves an existing one as its operator set it.
type StreamOptions struct {
	Replicas int
	MaxBytes int64
	MaxAge   time.Duration
}

func (o StreamOptions) applyTo(config jetstream.StreamConfig) jetstream.StreamConfig {
	config.Replicas = cmp.Or(o.Replicas, config.Replicas)
	config.MaxBytes = cmp.Or(o.MaxBytes, config.MaxBytes)
	config.MaxAge = cmp.Or(o.MaxAge, config.MaxAge)
	config.Duplicates = min(duplicateWindow, cmp.Or(config.MaxAge, duplicateWindow))
	return config
}

// Subject is where events of one type are published.
func Subject(eventType string) string { return Topic + "." + eventType }

// OpenStream returns the stream with fresh CachedInfo, and creates it if it is missing.
func OpenStream(ctx context.Context, conn *nats.Conn, options StreamOptions) (jetstream.Stream, error) {
	js, err := connected(conn)
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(ctx, requestTimeout)
	defer cancel()
	stream, err := js.Stream(ctx, StreamName)
	if errors.Is(err, jetstream.ErrStreamNotFound) {
		stream, err = js.CreateStream(ctx, options.applyTo(jetstream.StreamConfig{
			Name:        StreamName,
			Description: "Gatebook's events, as CloudEvents",
			Subjects:    []string{AllSubjects},
			Storage:     jetstream.FileStorage,
			Discard:     jetstream.DiscardOld,
			Replicas:    1,
			MaxBytes:    DefaultMaxBytes,
			MaxAge:      DefaultMaxAge,
		}))
	}
	if err != nil {
		return nil, fmt.Errorf("open stream %s: %w", StreamName, err)
	}
	return stream, nil
}

// Reconfigure brings an open stream in line with the options, if it differs.
func Reconfigure(ctx context.Context, conn *nats.Conn, stream jetstream.Stream, options StreamOptions) error {
	have := stream.CachedInfo().Config
	want := options.applyTo(have)
	if want.Replicas == have.Replicas && want.MaxBytes == have.MaxBytes &&
		want.MaxAge == have.MaxAge && want.Duplicates == have.Duplicates {
		return nil
	}
	js, err := connected(conn)
	if err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(ctx, requestTimeout)
	defer cancel()
	if _, err := js.UpdateStream(ctx, want); err != nil {
		return fmt.Errorf("update stream %s: %w", StreamName, err)
	}
	return nil
}

// ConsumerLag returns how many messages a durable consumer has yet to acknowledge.
func ConsumerLag(ctx context.Context, conn *nats.Conn, durable string) (int64, error) {
	js, err := connected(conn)
	if err != nil {
		return 0, err
	}
	ctx, cancel := context.WithTimeout(ctx, requestTimeout)
	defer cancel()
	consumer, err := js.Consumer(ctx, StreamName, durable)
	if err != nil {
		return 0, fmt.Errorf("look up consumer %s: %w", durable, err)
	}
	info := consumer.CachedInfo()
	return int64(info.NumPending) + int64(info.NumAckPending), nil
}

// connected refuses at once what nats.go would buffer until it times out.
func connected(conn *nats.Conn) (jetstream.JetStream, error) {
	if !conn.IsConnected() {
		return nil, ErrDisconnected
	}
	return jetstream.New(conn, jetstream.WithDefaultTimeout(requestTimeout))
}
