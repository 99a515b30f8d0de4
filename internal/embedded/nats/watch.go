package nats

import (
	"context"
	"sync"
	"time"

	"github.com/nats-io/nats-server/v2/server"
)

const (
	healthInterval = time.Second
	// longestRestartWait keeps a disk that stays full from being read all the time.
	longestRestartWait = 30 * time.Second
)

// watch restarts the server while it is unhealthy. After one failed write JetStream
// refuses every later one, or turns itself off, also when the disk works again.
func (s *Server) watch(dir string, options Options) {
	ctx, cancel := context.WithCancel(context.Background())
	var watching sync.WaitGroup
	s.stopWatching = func() {
		cancel()
		watching.Wait()
	}
	watching.Go(func() {
		var (
			restarted time.Time
			problem   string
		)
		for wait := healthInterval; ; {
			select {
			case <-ctx.Done():
				return
			case <-time.After(healthInterval):
			}
			// A stream that is being created looks unhealthy for a moment, so one failed check is not enough.
			before := problem
			if problem = s.problem(); problem == "" || before == "" || time.Since(restarted) < wait {
				continue
			}
			if wait = min(2*wait, longestRestartWait); time.Since(restarted) > 2*longestRestartWait {
				wait = healthInterval
			}
			options.Logger.Warn("restarting embedded NATS", "cause", problem)
			s.shutDown()
			if err := s.run(dir, options); err != nil {
				options.Logger.Warn("embedded NATS did not start, and will be tried again", "error", err)
			}
			restarted = time.Now()
		}
	})
}

func (s *Server) problem() string {
	inner := s.server.Load()
	if !inner.Running() || !inner.JetStreamEnabled() {
		return "JetStream has turned itself off"
	}
	return inner.Healthz(&server.HealthzOptions{}).Error
}
