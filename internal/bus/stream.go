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
	// DefaultMaxBytes and DefaultMaxAge bound a new stream.
	DefaultMaxBytes = 1 << 30
	DefaultMaxAge   = 30 * 24 * time.Hour

	// JetStream drops a message whose id it has seen within this window (2 minutes by default), even if it
	// has since lost the first copy and the relay is publishing it again. The expected sequence on each
	// message already prevents duplicates, so the window can be short.
	duplicateWindow = time.Second

	requestTimeout = 2 * time.Second
)

var (
	// ErrDisconnected means that no NATS server is reachable at the moment.
	ErrDisconnected = errors.New("not connected to NATS")
	// ErrDropsEvents refuses a stream that deletes what its consumers have read.
	ErrDropsEvents = errors.New("the stream must have the retention policy limits")
)

// StreamOptions shape the stream. A zero field takes its default in a new
// stream, and leaves an existing one as its operator set it.
type StreamOptions struct {
	Name     Name
	Replicas int
	MaxBytes int64
	MaxAge   time.Duration
}

func (o StreamOptions) applyTo(config jetstream.StreamConfig) jetstream.StreamConfig {
	config.Replicas = cmp.Or(o.Replicas, config.Replicas)
	config.MaxBytes = cmp.Or(o.MaxBytes, config.MaxBytes)
	config.MaxAge = cmp.Or(o.MaxAge, config.MaxAge)
	// JetStream refuses a window that is longer than the age.
	config.Duplicates = min(config.Duplicates, cmp.Or(config.MaxAge, config.Duplicates))
	return config
}

// FindStream returns the stream if it exists, and changes nothing.
func FindStream(ctx context.Context, conn *nats.Conn, name Name) (jetstream.Stream, error) {
	js, err := connected(conn)
	if err != nil {
		return nil, err
	}
	stream, err := js.Stream(ctx, name.Stream())
	if err != nil {
		return nil, fmt.Errorf("open stream %s: %w", name.Stream(), err)
	}
	return stream, nil
}

// OpenStream returns the stream with fresh CachedInfo, and creates it if it is missing.
func OpenStream(ctx context.Context, conn *nats.Conn, options StreamOptions) (jetstream.Stream, error) {
	js, err := connected(conn)
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(ctx, requestTimeout)
	defer cancel()
	name := options.Name
	stream, err := js.Stream(ctx, name.Stream())
	if errors.Is(err, jetstream.ErrStreamNotFound) {
		stream, err = js.CreateStream(ctx, options.applyTo(jetstream.StreamConfig{
			Name:        name.Stream(),
			Description: "Gatebook's events, as CloudEvents",
			Subjects:    []string{name.AllSubjects()},
			Storage:     jetstream.FileStorage,
			Discard:     jetstream.DiscardOld,
			Replicas:    1,
			MaxBytes:    DefaultMaxBytes,
			MaxAge:      DefaultMaxAge,
			Duplicates:  duplicateWindow,
		}))
	}
	if err != nil {
		return nil, fmt.Errorf("open stream %s: %w", name.Stream(), err)
	}
	// The relay would republish to such a stream for ever, and after a restore it could not find the lost
	// events there.
	if policy := stream.CachedInfo().Config.Retention; policy != jetstream.LimitsPolicy {
		return nil, fmt.Errorf("%w, and %s has %s: make it again, or set GATEBOOK_NATS_NAME", ErrDropsEvents, name.Stream(), policy)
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
		return fmt.Errorf("update stream %s: %w", want.Name, err)
	}
	return nil
}

// connected fails at once while disconnected. nats.go would buffer the request until it times out.
func connected(conn *nats.Conn) (jetstream.JetStream, error) {
	if !conn.IsConnected() {
		return nil, Disconnected(conn)
	}
	return jetstream.New(conn, jetstream.WithDefaultTimeout(requestTimeout))
}

// Disconnected is ErrDisconnected with the cause that the connection knows of.
func Disconnected(conn *nats.Conn) error {
	if cause := conn.LastError(); cause != nil {
		return fmt.Errorf("%w: %v", ErrDisconnected, cause)
	}
	return ErrDisconnected
}
