package relay

import (
	"context"
	"errors"
	"fmt"

	"github.com/gatebook/gatebook/eventstore"
)

// Why a relay stops at a stream, and what the operator can do.
const (
	separate = "set GATEBOOK_NATS_NAME or GATEBOOK_NATS_URL to give this database a stream of its own. "

	inUse = "another database is publishing to the stream. If this one is a copy or another installation, " + separate +
		"If it is a restore that replaces the other, stop the other's nodes and run `gatebook stream take --restored`"
	ofOtherInstallation = "the stream holds another installation's events. To keep both, " + separate +
		"If the other is gone for good, run `gatebook stream take --discard`"
	writtenByCopy = "a copy of this database has published events of its own to the stream. Stop the copy and run `gatebook stream take --discard`. " +
		"If instead this database was put back to an older state, run `gatebook stream take --restored`"
)

// ErrStopped means that the relay changes nothing until an operator has decided.
var ErrStopped = errors.New("the relay has stopped")

// ErrNotStopped refuses a takeover that nothing calls for.
var ErrNotStopped = errors.New("the relay has not stopped at this stream, so there is nothing to take over")

// stop is stored, or a copy would take the stream as soon as the original had a moment's downtime.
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

func (t *term) checkNoRewrite(ctx context.Context) error {
	from, err := t.History.UnacknowledgedRewrite(ctx)
	if err == nil && from > 0 {
		return fmt.Errorf("%w: %s", ErrStopped, Rewritten(from))
	}
	return err
}

// Rewritten says why the relay has stopped after a rewrite, and what to do.
func Rewritten(from int64) string {
	return fmt.Sprintf("the log was rewritten from position %d on. Run `gatebook verify`, and then restore a backup or run `gatebook verify --acknowledge REASON`", from)
}

// Take lets a stopped relay go on. It stops again if another database's relay is still running.
func Take(ctx context.Context, q eventstore.Querier, how Takeover) error {
	tag, err := q.Exec(ctx, `UPDATE relay_state SET takeover = $1, stopped_at_stream = NULL, stopped_because = NULL, last_error = NULL
		WHERE stopped_because IS NOT NULL`, how)
	if err == nil && tag.RowsAffected() == 0 {
		return ErrNotStopped
	}
	return err
}
