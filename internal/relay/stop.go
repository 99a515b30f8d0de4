package relay

import (
	"context"
	"errors"
	"fmt"

	"github.com/gatebook/gatebook/domain/system"
)

// Why a relay stops at a stream, and what the operator can do.
const (
	separate = "set GATEBOOK_NATS_NAME or GATEBOOK_NATS_URL to give this database a stream of its own. "
	takeBack = "If this database is production and the other is a copy, stop the copy and run `gatebook stream take --discard`. "
	succeed  = "If this database is a restore and the other was production, stop the other's nodes and run `gatebook stream take --restored`, " +
		"which repeats the other's erasures and revocations here"

	inUse = "another database is publishing to the stream, or was when this relay stopped. If this one is a copy or another installation, " +
		separate + takeBack + succeed
	ofOtherInstallation = "the stream holds another installation's events. To keep both, " + separate +
		"If the other is gone for good, run `gatebook stream take --discard`. " + succeed
	writtenByCopy = "a copy of this database has published events of its own to the stream. " + takeBack + succeed
)

// ErrStopped means that the relay changes nothing until an operator has decided.
var ErrStopped = errors.New("the relay has stopped")

// stop stores the reason in the database. Otherwise a copy would take over the stream as soon as the
// original was briefly down.
func (t *term) stop(ctx context.Context, because string) error {
	if err := t.lease.change(ctx, `stopped_at_stream = $2, stopped_because = $3, stream = NULL, takeover = NULL`, t.Address, because); err != nil {
		return err
	}
	return fmt.Errorf("%w: %s", ErrStopped, because)
}

// checkNotStopped returns ErrStopped until the operator has acted.
func (t *term) checkNotStopped(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, queryTimeout)
	defer cancel()
	status, err := ReadStatus(ctx, t.Pool)
	if err != nil {
		return err
	}
	if status.StoppedAt == t.Address && status.Stopped != "" {
		return fmt.Errorf("%w: %s", ErrStopped, status.Stopped)
	}
	return t.checkNoRewrite(ctx)
}

func (t *term) checkNoRewrite(ctx context.Context, seen ...system.RewriteFound) error {
	from, err := t.History.UnacknowledgedRewrite(ctx, seen...)
	if err == nil && from > 0 {
		return fmt.Errorf("%w: the log was rewritten from position %d on. Run `gatebook verify`, and then restore a backup "+
			"or run `gatebook verify --acknowledge REASON`", ErrStopped, from)
	}
	return err
}
