package bus

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"strings"
	"sync"
	"time"

	"github.com/ThreeDotsLabs/watermill/message"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

const (
	fetchSize      = 32
	fetchWait      = 3 * time.Second
	ackWait        = 30 * time.Second
	redeliverDelay = time.Second
	reopenDelay    = 250 * time.Millisecond
)

// SubscriberOptions name a durable consumer.
type SubscriberOptions struct {
	Durable string
	// Types are the event types that it receives: all if there are none.
	Types []string
	// Allowed, if set, reports whether the stream belongs to this database. It is called again whenever
	// the stream is idle.
	Allowed func(context.Context) bool
	Logger  *slog.Logger
}

// Subscriber is a Watermill subscriber on a durable consumer, which all
// subscribers of that name share. It waits out outages, makes the consumer again
// if that is lost, and never deletes it. It leaves making the stream to the relay.
type Subscriber struct {
	conn    *nats.Conn
	options SubscriberOptions

	closing context.Context
	close   context.CancelFunc
	running sync.WaitGroup
}

var _ message.Subscriber = (*Subscriber)(nil)

// NewSubscriber returns a subscriber on the connection, which the caller must close.
func NewSubscriber(conn *nats.Conn, options SubscriberOptions) *Subscriber {
	s := &Subscriber{conn: conn, options: options}
	s.closing, s.close = context.WithCancel(context.Background())
	return s
}

// Subscribe delivers one message at a time until ctx ends or Close is called.
// A message that is not acknowledged comes again after a delay.
func (s *Subscriber) Subscribe(ctx context.Context, topic string) (<-chan *message.Message, error) {
	if s.closing.Err() != nil {
		return nil, errClosed
	}
	ctx, cancel := context.WithCancel(ctx)
	release := context.AfterFunc(s.closing, cancel)
	out := make(chan *message.Message)
	s.running.Go(func() {
		defer close(out)
		defer release()
		defer cancel()
		outage := NewOutage(s.options.Logger, "consumer "+s.options.Durable)
		for {
			err := s.consume(ctx, topic, out, outage)
			if ctx.Err() != nil {
				return
			}
			// A missing stream is normal at a first start. If it stays missing, the relay reports that.
			if err != nil && !errors.Is(err, jetstream.ErrStreamNotFound) {
				outage.Failed(err)
			}
			Sleep(ctx, reopenDelay)
		}
	})
	return out, nil
}

// Close ends all subscriptions.
func (s *Subscriber) Close() error {
	s.close()
	s.running.Wait()
	return nil
}

func (s *Subscriber) consume(ctx context.Context, topic string, out chan<- *message.Message, outage *Outage) error {
	if !s.allowed(ctx) {
		return nil
	}
	consumer, err := s.open(ctx, topic)
	if err != nil {
		return err
	}
	outage.Ended()
	for ctx.Err() == nil {
		received, err := fetch(ctx, consumer, topic, out)
		if err != nil {
			return err
		}
		if received == 0 {
			// A deleted consumer may deliver nothing and report no error, just like an idle one.
			if _, err := ConsumerInfo(ctx, s.conn, nameOfTopic(topic), s.options.Durable); err != nil || !s.allowed(ctx) {
				return err
			}
		}
	}
	return ctx.Err()
}

func (s *Subscriber) allowed(ctx context.Context) bool {
	return s.options.Allowed == nil || s.options.Allowed(ctx)
}

func (s *Subscriber) open(ctx context.Context, topic string) (jetstream.Consumer, error) {
	js, err := connected(s.conn)
	if err != nil {
		return nil, err
	}
	config := jetstream.ConsumerConfig{Durable: s.options.Durable, AckPolicy: jetstream.AckExplicitPolicy, AckWait: ackWait}
	seen := map[string]bool{}
	for _, eventType := range s.options.Types {
		if !seen[eventType] {
			seen[eventType] = true
			config.FilterSubjects = append(config.FilterSubjects, topic+"."+eventType)
		}
	}
	ctx, cancel := context.WithTimeout(ctx, requestTimeout)
	defer cancel()
	consumer, err := js.CreateOrUpdateConsumer(ctx, nameOfTopic(topic).Stream(), config)
	if err != nil {
		return nil, fmt.Errorf("open the consumer: %w", err)
	}
	return consumer, nil
}

func fetch(ctx context.Context, consumer jetstream.Consumer, topic string, out chan<- *message.Message) (received int, err error) {
	waiting, cancel := context.WithTimeout(ctx, fetchWait)
	defer cancel()
	batch, err := consumer.Fetch(fetchSize, jetstream.FetchContext(waiting))
	if err != nil {
		return 0, fmt.Errorf("fetch: %w", err)
	}
	for m := range batch.Messages() {
		received++
		// JetStream delivers again after ackWait if either answer is lost.
		if handOver(ctx, m, topic, out) {
			_ = m.Ack()
		} else {
			_ = m.NakWithDelay(redeliverDelay)
		}
	}
	if err := batch.Error(); err != nil && !errors.Is(err, context.DeadlineExceeded) {
		return received, fmt.Errorf("fetch: %w", err)
	}
	return received, nil
}

func handOver(ctx context.Context, in jetstream.Msg, topic string, out chan<- *message.Message) (acknowledged bool) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	m := message.NewMessage(in.Headers().Get(jetstream.MsgIDHeader), in.Data())
	m.Metadata.Set(TypeKey, strings.TrimPrefix(in.Subject(), topic+"."))
	m.SetContext(ctx)
	select {
	case out <- m:
	case <-ctx.Done():
		return false
	}
	select {
	case <-m.Acked():
		return true
	case <-m.Nacked():
	case <-ctx.Done():
	}
	return false
}
