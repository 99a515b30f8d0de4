package app

import (
	"context"
	"time"

	"github.com/gatebook/gatebook/eventstore"
	"github.com/gatebook/gatebook/internal/bus"
	"github.com/gatebook/gatebook/projections/users"
)

const indexEvery = 5 * time.Second

func (n *Node) indexForever(ctx context.Context) error {
	indexer := &users.Indexer{Pool: n.Pool}
	for {
		more, err := indexer.Step(ctx)
		if err != nil && ctx.Err() == nil && !eventstore.IsUnavailable(err) {
			n.Logger.Warn("could not index accounts for search", "error", err)
		}
		if (!more || err != nil) && !bus.Sleep(ctx, indexEvery) {
			return nil
		}
	}
}
