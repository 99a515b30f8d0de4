package main

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

const (
	batchSize  = 500
	batchWait  = time.Second
	retryDelay = 500 * time.Millisecond
)

// errJournal marks a failure of our own disk, which waiting for NATS will not fix.
var errJournal = errors.New("write the audit file")

// follower moves messages from a durable consumer to the journal, in order.
type follower struct {
	js              jetstream.JetStream
	stream, durable string
	journal         *journal
	logger          *slog.Logger
}

func (f *follower) run(ctx context.Context) error {
	var reported string
	for ctx.Err() == nil {
		err := f.follow(ctx)
		switch {
		case errors.Is(err, errJournal):
			return err
		case f.js.Conn().IsClosed():
			return errors.Join(nats.ErrConnectionClosed, f.js.Conn().LastError())
		case err == nil || ctx.Err() != nil:
			reported = ""
			continue
		case err.Error() != reported:
			reported = err.Error()
			f.logger.Warn("waiting for the stream", "error", err)
		}
		select {
		case <-time.After(retryDelay):
		case <-ctx.Done():
		}
	}
	return nil
}

// follow returns when the stream falls silent, since a consumer that is gone is silent too.
func (f *follower) follow(ctx context.Context) error {
	consumer, err := f.open(ctx)
	if err != nil {
		return err
	}
	delivered := consumer.CachedInfo().Delivered.Consumer
	for ctx.Err() == nil {
		copied, err := f.copyBatch(ctx, consumer, delivered)
		if err != nil || copied == 0 {
			return err
		}
		delivered += copied
	}
	return nil
}

// open returns a consumer whose next message is the first that we have not
// acknowledged. JetStream would send newer messages ahead of those that a crash
// left unacknowledged, so in that case the consumer is made again.
func (f *follower) open(ctx context.Context) (jetstream.Consumer, error) {
	if !f.js.Conn().IsConnected() {
		return nil, nats.ErrDisconnected
	}
	config := jetstream.ConsumerConfig{Durable: f.durable, AckPolicy: jetstream.AckAllPolicy}
	consumer, err := f.js.Consumer(ctx, f.stream, f.durable)
	if errors.Is(err, jetstream.ErrConsumerNotFound) {
		return f.js.CreateConsumer(ctx, f.stream, config)
	}
	if err != nil {
		return nil, err
	}
	info := consumer.CachedInfo()
	switch {
	case f.journal.isEmpty() && info.Delivered.Consumer > 0:
		// A new file starts from the beginning.
	case info.NumAckPending > 0:
		config.DeliverPolicy = jetstream.DeliverByStartSequencePolicy
		config.OptStartSeq = max(info.AckFloor.Stream+1, info.Config.OptStartSeq)
	default:
		return consumer, nil
	}
	if err := f.js.DeleteConsumer(ctx, f.stream, f.durable); err != nil {
		return nil, err
	}
	return f.js.CreateConsumer(ctx, f.stream, config)
}

// copyBatch acknowledges messages only once they are on disk.
func (f *follower) copyBatch(ctx context.Context, consumer jetstream.Consumer, delivered uint64) (copied uint64, err error) {
	batch, err := consumer.Fetch(batchSize, jetstream.FetchMaxWait(batchWait))
	if err != nil {
		return 0, err
	}
	var (
		last   jetstream.Msg
		missed error
	)
	for m := range batch.Messages() {
		if meta, err := m.Metadata(); err != nil || meta.Sequence.Consumer != delivered+copied+1 {
			missed = errors.New("a message was lost on its way here")
			break
		}
		if err := f.journal.add(m.Data(), m.Headers().Get("Gatebook-Previous-Hash")); err != nil {
			return 0, fmt.Errorf("%w: %w", errJournal, err)
		}
		last, copied = m, copied+1
	}
	if last == nil {
		return 0, errors.Join(missed, batch.Error())
	}
	if err := f.journal.sync(); err != nil {
		return 0, fmt.Errorf("%w: %w", errJournal, err)
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), batchWait)
	defer cancel()
	return copied, errors.Join(missed, batch.Error(), last.DoubleAck(ctx))
}
