package bus

import (
	"errors"
	"log/slog"
	"testing"
	"time"

	"github.com/ThreeDotsLabs/watermill/message"
	"github.com/nats-io/nats.go"

	"github.com/gatebook/gatebook/internal/testing/testenv"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func connect(t *testing.T, url string) *nats.Conn {
	conn, err := nats.Connect(url, nats.RetryOnFailedConnect(true), nats.MaxReconnects(-1), nats.ReconnectWait(20*time.Millisecond))
	must(t, err)
	t.Cleanup(conn.Close)
	return conn
}

func event(id, eventType, fence string) *message.Message {
	m := message.NewMessage(id, []byte("{}"))
	m.Metadata.Set(TypeKey, eventType)
	m.Metadata.Set(FenceKey, fence)
	return m
}

func TestOptionsChangeOnlyWhatTheyName(t *testing.T) {
	conn := connect(t, testenv.NATS(t).URL)
	stream, err := OpenStream(t.Context(), conn, StreamOptions{MaxBytes: 1 << 20})
	must(t, err)
	must(t, Reconfigure(t.Context(), conn, stream, StreamOptions{MaxAge: time.Hour}))
	info, err := stream.Info(t.Context())
	must(t, err)
	if c := info.Config; c.MaxBytes != 1<<20 || c.MaxAge != time.Hour || c.Storage.String() != "File" || c.Subjects[0] != "gatebook.events.>" {
		t.Errorf("%+v", c)
	}
}

func TestPublishSaysHowFarItCame(t *testing.T) {
	conn := connect(t, testenv.NATS(t).URL)
	_, err := OpenStream(t.Context(), conn, StreamOptions{})
	must(t, err)
	publisher := NewPublisher(conn)
	err = publisher.Publish(Topic, event("a", "x", "0"), event("b", "x", "1"), event("c", "x", "7"))
	if partial, ok := errors.AsType[*PublishError](err); !ok || partial.Stored != 2 || !errors.Is(err, ErrFenced) {
		t.Errorf("got %v", err)
	}
	must(t, publisher.Close())
	if err := publisher.Publish(Topic, event("c", "x", "2")); !errors.Is(err, errClosed) {
		t.Errorf("after Close: %v", err)
	}
}

func TestASubscriberOutlastsOutagesAndKeepsItsPlace(t *testing.T) {
	server := testenv.NATS(t)
	server.Stop()
	conn := connect(t, server.URL)
	publisher := NewPublisher(conn)
	if err := publisher.Publish(Topic, event("a", "x", "0")); !errors.Is(err, ErrDisconnected) {
		t.Fatalf("without NATS: %v", err)
	}
	subscribe := func() (*Subscriber, <-chan *message.Message) {
		s := NewSubscriber(conn, SubscriberOptions{Durable: "test", Types: []string{"org.created", "org.created"}, Logger: slog.New(slog.DiscardHandler)})
		messages, err := s.Subscribe(t.Context(), Topic)
		must(t, err)
		return s, messages
	}
	subscriber, messages := subscribe()
	expect := func(id string) (m *message.Message) {
		t.Helper()
		testenv.Eventually(t, "message "+id, func() bool {
			select {
			case m = <-messages:
			default:
			}
			return m != nil
		})
		if m.UUID != id || m.Metadata.Get(TypeKey) != "org.created" {
			t.Fatalf("got %s %v, want %s", m.UUID, m.Metadata, id)
		}
		return m
	}

	server.Start()
	testenv.Eventually(t, "the connection", conn.IsConnected)
	_, err := OpenStream(t.Context(), conn, StreamOptions{})
	must(t, err)
	must(t, publisher.Publish(Topic, event("other", "session.started", "0"), event("a", "org.created", "1")))
	expect("a").Nack()
	expect("a").Ack()
	testenv.Eventually(t, "the acknowledgement", func() bool {
		lag, err := ConsumerLag(t.Context(), conn, "test")
		return err == nil && lag == 0
	})

	must(t, subscriber.Close())
	if _, open := <-messages; open {
		t.Fatal("Close left the subscription open")
	}
	subscriber, messages = subscribe()
	server.Stop()
	testenv.Eventually(t, "the outage", conn.IsReconnecting)
	server.Start()
	testenv.Eventually(t, "the connection", conn.IsConnected)
	must(t, publisher.Publish(Topic, event("b", "org.created", "2")))
	expect("b").Ack()
	must(t, subscriber.Close())
}
