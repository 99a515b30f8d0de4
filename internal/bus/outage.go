package bus

import (
	"cmp"
	"context"
	"log/slog"
	"time"
)

const (
	reminderInterval = time.Minute
	newCauseInterval = 5 * time.Second
)

// Outage limits the logging of a loop that retries. It logs the first failure, then once a minute
// (sooner if the cause changes), and then the recovery.
type Outage struct {
	logger        *slog.Logger
	what, cause   string
	began, logged time.Time
}

// NewOutage returns an Outage for the loop named by what. The logger may be nil.
func NewOutage(logger *slog.Logger, what string) *Outage {
	return &Outage{logger: cmp.Or(logger, slog.Default()), what: what}
}

// Failed notes a failure.
func (o *Outage) Failed(err error) {
	now := time.Now()
	if o.began.IsZero() {
		o.began = now
	}
	if quiet := now.Sub(o.logged); quiet >= reminderInterval || (quiet >= newCauseInterval && err.Error() != o.cause) {
		o.logged, o.cause = now, err.Error()
		o.logger.Warn(o.what+" is held up and keeps trying", "error", err)
	}
}

// Ended notes a success.
func (o *Outage) Ended() {
	if !o.began.IsZero() {
		o.logger.Info(o.what+" works again", "after", time.Since(o.began).Round(time.Millisecond))
		o.began, o.logged = time.Time{}, time.Time{}
	}
}

// Sleep waits for d, and reports false if ctx ended first.
func Sleep(ctx context.Context, d time.Duration) bool {
	select {
	case <-time.After(d):
		return ctx.Err() == nil
	case <-ctx.Done():
		return false
	}
}
