//go:build chaos && linux

package chaos

import (
	"context"
	"errors"
	"log/slog"
	"time"

	"github.com/gatebook/gatebook/internal/bus"
	"github.com/gatebook/gatebook/internal/testing/apitest"
	"github.com/gatebook/gatebook/internal/witness"
)

// startWitness asks the nodes in turn, as through a load balancer. No fault of a round rewrites history, so any alarm is false.
func (w *world) startWitness() (stop func(line func(string, any))) {
	t, dir := w.t, w.t.TempDir()
	var proved int
	end := inBackground(t, func(ctx context.Context) {
		for turn := 0; bus.Sleep(ctx, 200*time.Millisecond); turn++ {
			asking := witness.Witness{URL: *w.nodes[turn%len(w.nodes)].url.Load(), Token: apitest.OperatorAll, Dir: dir, Logger: slog.New(slog.DiscardHandler)}
			switch _, err := asking.Poll(ctx); {
			case err == nil:
				proved++
			case ctx.Err() == nil && !errors.Is(err, witness.ErrNoAnswer):
				t.Errorf("the witness: %v", err)
				return
			}
		}
	})
	t.Cleanup(end)
	return func(line func(string, any)) {
		if end(); proved == 0 {
			t.Error("the witness got no checkpoint")
		}
		line("checkpoints that a witness checked", proved)
	}
}
