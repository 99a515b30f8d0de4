package bus

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// Consumer is any consumer of the stream, Gatebook's own or someone else's.
type Consumer struct {
	Name string
	// Lag counts the messages that it has yet to acknowledge.
	Lag int64
}

// Consumers lists the stream's consumers by name.
func Consumers(ctx context.Context, conn *nats.Conn, name Name) (consumers []Consumer, err error) {
	stream, err := FindStream(ctx, conn, name)
	if err != nil {
		return nil, err
	}
	list := stream.ListConsumers(ctx)
	for info := range list.Info() {
		consumers = append(consumers, Consumer{Name: info.Name, Lag: lag(info)})
	}
	slices.SortFunc(consumers, func(a, b Consumer) int { return cmp.Compare(a.Name, b.Name) })
	return consumers, list.Err()
}

// ConsumerLag returns how many messages a durable consumer of the default stream has yet to acknowledge.
func ConsumerLag(ctx context.Context, conn *nats.Conn, durable string) (int64, error) {
	info, err := ConsumerInfo(ctx, conn, "", durable)
	if err != nil {
		return 0, err
	}
	return lag(info), nil
}

// ConsumerInfo looks up a durable consumer.
func ConsumerInfo(ctx context.Context, conn *nats.Conn, name Name, durable string) (*jetstream.ConsumerInfo, error) {
	js, err := connected(conn)
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(ctx, requestTimeout)
	defer cancel()
	consumer, err := js.Consumer(ctx, name.Stream(), durable)
	if err != nil {
		return nil, fmt.Errorf("look up consumer %s: %w", durable, err)
	}
	return consumer.CachedInfo(), nil
}

func lag(info *jetstream.ConsumerInfo) int64 {
	return int64(info.NumPending) + int64(info.NumAckPending)
}
