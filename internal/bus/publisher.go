package bus

import (
	"errors"
	"fmt"
	"sync"

	"github.com/ThreeDotsLabs/watermill/message"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// Metadata that the publisher reads.
const (
	// TypeKey holds the event's type, which ends the subject.
	TypeKey = "type"
	// FenceKey holds the sequence that the stream's last message must have, or JetStream refuses this one.
	FenceKey = jetstream.ExpectedLastSeqHeader
)

var (
	// ErrFenced means that the stream does not end where the message expects.
	ErrFenced = errors.New("the stream does not end at the expected sequence")
	// ErrDuplicate means that JetStream dropped a message because it remembers its id.
	ErrDuplicate = errors.New("the stream still remembers the message's id")

	errClosed = errors.New("closed")
)

// PublishError says how many messages were stored before the first that was not.
type PublishError struct {
	Stored int
	Err    error
}

func (e *PublishError) Error() string { return "publish: " + e.Err.Error() }
func (e *PublishError) Unwrap() error { return e.Err }

// Publisher is a Watermill publisher that sends a call's messages back to back,
// then waits for their acknowledgements. A message's UUID is its Nats-Msg-Id.
type Publisher struct {
	conn *nats.Conn

	mu     sync.Mutex
	js     jetstream.JetStream
	closed bool
}

var _ message.Publisher = (*Publisher)(nil)

// NewPublisher returns a publisher on the connection, which the caller must close.
func NewPublisher(conn *nats.Conn) *Publisher { return &Publisher{conn: conn} }

// Publish stores the messages in order. Its error is a *PublishError.
func (p *Publisher) Publish(topic string, messages ...*message.Message) error {
	js, err := p.jetStream()
	if err != nil {
		return &PublishError{Err: err}
	}
	var (
		acks    = make([]jetstream.PubAckFuture, 0, len(messages))
		sendErr error
	)
	for _, m := range messages {
		// The library's own retries would reorder messages.
		ack, err := js.PublishMsgAsync(toNATS(topic, m), jetstream.WithRetryAttempts(0))
		if sendErr = err; err != nil {
			break
		}
		acks = append(acks, ack)
	}
	for i, ack := range acks {
		if err := awaitAck(messages[i], ack); err != nil {
			return &PublishError{Stored: i, Err: err}
		}
	}
	if sendErr != nil {
		return &PublishError{Stored: len(acks), Err: sendErr}
	}
	return nil
}

// Close fails the acknowledgements still awaited.
func (p *Publisher) Close() error {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.js != nil && !p.closed {
		p.js.CleanupPublisher()
	}
	p.closed = true
	return nil
}

func (p *Publisher) jetStream() (js jetstream.JetStream, err error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	switch {
	case p.closed:
		return nil, errClosed
	case !p.conn.IsConnected():
		return nil, Disconnected(p.conn)
	case p.js == nil:
		p.js, err = jetstream.New(p.conn, jetstream.WithPublishAsyncTimeout(requestTimeout))
	}
	return p.js, err
}

func toNATS(topic string, m *message.Message) *nats.Msg {
	out := &nats.Msg{Subject: topic, Data: m.Payload, Header: nats.Header{jetstream.MsgIDHeader: {m.UUID}}}
	for key, value := range m.Metadata {
		if key == TypeKey {
			out.Subject += "." + value
		} else {
			out.Header.Set(key, value)
		}
	}
	return out
}

func awaitAck(m *message.Message, future jetstream.PubAckFuture) error {
	select {
	case ack := <-future.Ok():
		if ack.Duplicate {
			return ErrDuplicate
		}
		return nil
	case err := <-future.Err():
		if refusal, ok := errors.AsType[*jetstream.APIError](err); ok && refusal.ErrorCode == jetstream.JSErrCodeStreamWrongLastSequence {
			return fmt.Errorf("%w: %s", ErrFenced, refusal.Description)
		}
		return err
	case <-m.Context().Done():
		return m.Context().Err()
	}
}
