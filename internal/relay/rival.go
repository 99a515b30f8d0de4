package relay

import (
	"context"
	"errors"
	"time"

	"github.com/google/uuid"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/gatebook/gatebook/internal/bus"
)

// A rival is a running relay of another database on the same stream. A copy of the database looks just
// like a restore of it, except that the original is still running. So before it acts, a relay sends a
// NATS request with its id. A relay that is publishing answers, unless its own database has given the
// lease to that id.

// rivalWait passes in full only if a subscriber exists and does not answer, such as a frozen node.
const rivalWait = 2 * time.Second

func (t *term) rivalSubject() string { return "_GATEBOOK.relay." + t.Stream.Name.String() }

// answerRivals answers until stopAnswering.
func (t *term) answerRivals() (err error) {
	if t.answering != nil {
		return nil
	}
	t.answering, err = t.Conn.Subscribe(t.rivalSubject(), func(question *nats.Msg) {
		ctx, cancel := context.WithTimeout(context.Background(), rivalWait)
		defer cancel()
		var holder uuid.UUID
		if t.Pool.QueryRow(ctx, `SELECT holder FROM relay_state`).Scan(&holder) == nil && holder.String() != string(question.Data) {
			t.Logger.Warn("a relay of another database has asked for this installation's stream, and was refused")
			_ = question.Respond(nil) // Unanswered, it publishes, and this relay stops.
		}
	})
	return err
}

func (t *term) stopAnswering() {
	if t.answering != nil {
		_ = t.answering.Unsubscribe() // It fails only if the connection is closed.
		t.answering = nil
	}
}

// checkNoRival stops the relay if another database's is publishing to the stream.
func (t *term) checkNoRival(ctx context.Context) error {
	t.stopAnswering()
	asking, cancel := context.WithTimeout(ctx, rivalWait)
	defer cancel()
	switch _, err := t.Conn.RequestWithContext(asking, t.rivalSubject(), []byte(t.lease.holder.String())); {
	case err == nil:
		return t.stop(ctx, inUse)
	case errors.Is(err, nats.ErrNoResponders) || errors.Is(err, context.DeadlineExceeded) && ctx.Err() == nil:
		return nil
	default:
		return err
	}
}

// checkNoOlderRival is checkNoRival for an older release, which does not answer. Activity on the
// mailer's consumer shows that one is running, since our mailer does not subscribe until the stream is
// known to be ours.
func (t *term) checkNoOlderRival(ctx context.Context) error {
	if t.Mailer == "" {
		return nil
	}
	mailer, err := bus.ConsumerInfo(ctx, t.Conn, t.Stream.Name, t.Mailer)
	switch {
	case errors.Is(err, jetstream.ErrConsumerNotFound):
		return nil
	case err == nil && mailer.NumWaiting > 0:
		return t.stop(ctx, inUse)
	}
	return err
}
