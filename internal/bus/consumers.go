package bus

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/nats-io/nats.go"
)

// Consumer is any reader of the stream, ours or not.
type Consumer struct {
	Name string
	// Lag counts the messages that it has yet to acknowledge.
	Lag int64
}

// Consumers lists the stream's consumers by name.
func Consumers(ctx context.Context, conn *nats.Conn) (consumers []Consumer, err error) {
	js, err := connected(conn)
	if err != nil {
		return nil, err
	}
	stream, err := js.Stream(ctx, StreamName)
	if err != nil {
		return nil, fmt.Errorf("open stream %s: %w", StreamName, err)
	}
	list := stream.ListConsumers(ctx)
	for info := range list.Info() {
		consumers = append(consumers, Consumer{Name: info.Name, Lag: int64(info.NumPending) + int64(info.NumAckPending)})
	}
	slices.SortFunc(consumers, func(a, b Consumer) int { return cmp.Compare(a.Name, b.Name) })
	return consumers, list.Err()
}
