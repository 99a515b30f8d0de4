package app

import (
	"context"
	"time"

	"github.com/gatebook/gatebook/internal/bus"
)

const (
	watchInterval = time.Second
	watchTimeout  = 3 * time.Second
)

// watchDatabase keeps Now in step with Postgres, leaves a server that has turned
// out to be a standby, and logs why the node cannot write.
func (n *Node) watchDatabase(ctx context.Context) error {
	outage := bus.NewOutage(n.Logger, "writing to Postgres")
	for bus.Sleep(ctx, watchInterval) {
		limited, cancel := context.WithTimeout(ctx, watchTimeout)
		err := n.Store.CheckWritable(limited)
		cancel()
		if err == nil {
			outage.Ended()
		} else if ctx.Err() == nil {
			outage.Failed(err)
		}
	}
	return nil
}
