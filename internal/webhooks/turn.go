package webhooks

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgtype/zeronull"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/webhook"
	"github.com/gatebook/gatebook/internal/outbound"
	"github.com/gatebook/gatebook/internal/retry"
	"github.com/gatebook/gatebook/projections/webhooks"
)

const (
	// A request begins only while the lease has twice its timeout left, less saveEvery. So it is over before another node takes the endpoint.
	lease = 2 * outbound.Timeout
	// saveEvery bounds what is delivered twice after a crash, and the age of a body when it is sent.
	saveEvery = 250 * time.Millisecond
	// checkEvery is how long a turn goes on sending without asking whether the endpoint has changed.
	checkEvery = 5 * time.Millisecond
	// linger keeps the lease between events that follow each other closely.
	linger = 100 * time.Millisecond
	// longestTurn makes an endpoint with a long backlog give its place to others.
	longestTurn = 5 * time.Second
	// lookAgain is the wait after a database error, and for an endpoint that another node holds.
	lookAgain    = time.Second
	queryTimeout = 10 * time.Second

	firstBatch, largestBatch = 16, 256
	keptAttempts             = 20
)

var (
	backoff = retry.Backoff{First: 2 * time.Second, Longest: 10 * time.Minute}

	errLeaseLost = errors.New("the lease is lost")
)

// outcome is how a turn ended.
type outcome struct {
	id domain.ID
	// idle means that nothing was waiting, under revision. Otherwise the endpoint needs another turn, from notBefore on.
	idle      bool
	revision  int64
	notBefore time.Time
	failing   bool
}

// turn delivers to one endpoint for a while.
type turn struct {
	*Worker
	lane *lane
	// woken is signalled when the log has something new for the endpoint.
	woken <-chan struct{}

	// e is as it was loaded, but for the position and the failures.
	e      *webhooks.Endpoint
	holder domain.ID
	// reached and attempts are not saved yet.
	reached  webhooks.Mark
	attempts []webhook.Attempt

	savedAt, checkedAt time.Time
}

func (t *turn) take(ctx context.Context, id domain.ID) outcome {
	idle, err := t.run(ctx, id)
	if t.holder != domain.None {
		// Also at a shutdown, so that nothing is delivered twice and another node need not wait.
		last, cancel := context.WithTimeout(context.WithoutCancel(ctx), outbound.Timeout)
		defer cancel()
		_, saveErr := t.save(last, 0)
		err = errors.Join(err, saveErr)
	}
	if err == nil && t.e.IsLive() && t.e.Failures > 0 && !t.Now().Before(t.e.FailingSince.Add(webhook.GiveUpAfter)) && t.holder != domain.None {
		err = t.giveUp(ctx)
	}
	if err != nil {
		if ctx.Err() == nil && !errors.Is(err, errLeaseLost) {
			t.warn("could not deliver to a webhook", "webhook", id, "error", err)
		}
		return outcome{id: id, notBefore: t.Now().Add(lookAgain)}
	}
	return outcome{id: id, idle: idle, revision: t.e.Revision, notBefore: t.e.NextAttemptAt, failing: t.e.Failures > 0}
}

func (t *turn) giveUp(ctx context.Context) error {
	return t.query(ctx, func(ctx context.Context) error { return t.GiveUp(ctx, t.e.ID, t.e.Version, t.e.FailingSince) })
}

// query waits for the lane's share of the connections.
func (t *turn) query(ctx context.Context, do func(context.Context) error) error {
	select {
	case t.lane.connections <- struct{}{}:
	case <-ctx.Done():
		return ctx.Err()
	}
	defer func() { <-t.lane.connections }()
	ctx, cancel := context.WithTimeout(ctx, queryTimeout)
	defer cancel()
	return do(ctx)
}

func (t *turn) run(ctx context.Context, id domain.ID) (idle bool, err error) {
	if idle, err = t.claim(ctx, id); t.holder == domain.None || err != nil {
		return idle, err
	}
	for limit, began := firstBatch, time.Now(); time.Since(began) < longestTurn; {
		select {
		case <-t.woken:
		default:
		}
		var (
			waiting webhooks.Waiting
			bodies  [][]byte
		)
		err := t.query(ctx, func(ctx context.Context) (err error) {
			if waiting, err = t.queries().WaitingFor(ctx, &t.e.Webhook, t.e.Position, limit); err == nil && len(waiting.Events) > 0 {
				bodies, err = t.Sender.bodies.Of(ctx, &t.e.Webhook, waiting.Events)
			}
			return err
		})
		if err != nil {
			return false, err
		}
		sent, stop, err := t.deliver(ctx, waiting, bodies)
		if stop || err != nil {
			return false, err
		}
		if limit = min(max(2*sent, firstBatch), largestBatch); sent < len(waiting.Events) {
			continue
		}
		if waiting.Searched.Position > t.e.Position {
			t.reached, t.e.Position = waiting.Searched, waiting.Searched.Position
		}
		if waiting.More {
			continue
		}
		select {
		case <-t.woken:
		case <-time.After(linger):
			// What it failed on is no longer among its types.
			t.e.Failures, t.e.FailingSince, t.e.NextAttemptAt = 0, time.Time{}, time.Time{}
			return true, nil
		case <-ctx.Done():
			return false, ctx.Err()
		}
	}
	return false, nil
}

// claim loads the endpoint, and takes its lease if something is due. That it first looks spares an idle one a write.
func (t *turn) claim(ctx context.Context, id domain.ID) (idle bool, err error) {
	err = t.query(ctx, func(ctx context.Context) (err error) {
		if t.e, err = t.queries().Endpoint(ctx, id); err != nil {
			return err
		}
		if idle = !t.e.IsLive(); idle || t.Now().Before(t.e.NextAttemptAt) {
			return nil
		}
		if t.e.Leased {
			return errLeaseLost
		}
		waiting, err := t.queries().WaitingFor(ctx, &t.e.Webhook, t.e.Position, 1)
		if idle = !waiting.More && t.e.Failures == 0; idle || err != nil {
			return err
		}
		holder, asked := commands.NewID(), time.Now()
		claimed, err := t.DB.Exec(ctx, `UPDATE webhook_cursors SET holder = $2, leased_until = clock_timestamp() + $3
			WHERE id = $1 AND (revision, position, failures) = ($4, $5, $6) AND coalesce(leased_until <= clock_timestamp(), true)`,
			id, holder, lease, t.e.Revision, t.e.Position, t.e.Failures)
		if err != nil {
			return err
		}
		if claimed.RowsAffected() == 0 {
			return errLeaseLost
		}
		t.holder, t.savedAt, t.checkedAt = holder, asked, asked
		return nil
	})
	return idle, err
}

// deliver sends as many events as it can while their bodies are fresh. It stops the turn at a failure, or if the endpoint has changed.
func (t *turn) deliver(ctx context.Context, waiting webhooks.Waiting, bodies [][]byte) (sent int, stop bool, err error) {
	if len(waiting.Events) != len(bodies) {
		return 0, true, fmt.Errorf("%d events have %d bodies: the log has changed", len(waiting.Events), len(bodies))
	}
	if len(bodies) == 0 {
		unchanged, err := t.hold(ctx)
		return 0, !unchanged, err
	}
	// The events were visible before this, so the standby has them after it.
	if err := t.query(ctx, t.Confirm); err != nil {
		return 0, true, err
	}
	to, err := t.Sender.open(&t.e.Webhook)
	if err != nil {
		return 0, true, err
	}
	// An event that was committed after a change must not go out under the old settings.
	t.checkedAt = time.Time{}
	for began := time.Now(); sent < len(bodies) && (sent == 0 || time.Since(began) < saveEvery); sent++ {
		if unchanged, err := t.hold(ctx); !unchanged {
			return sent, true, err
		}
		event := &waiting.Events[sent]
		attempt := to.send(ctx, event.ID, bodies[sent])
		if attempt.Error != "" && ctx.Err() != nil {
			return sent, true, ctx.Err()
		}
		attempt.Position = event.Position
		if t.attempts = append(t.attempts, attempt); attempt.Error != "" {
			if t.e.Failures++; t.e.FailingSince.IsZero() {
				t.e.FailingSince = attempt.Time
			}
			t.e.NextAttemptAt = t.Now().Add(backoff.After(t.e.Failures))
			return sent, true, nil
		}
		t.reached = webhooks.Mark{Position: event.Position, ID: event.ID}
		t.e.Position, t.e.Failures, t.e.FailingSince, t.e.NextAttemptAt = event.Position, 0, time.Time{}, time.Time{}
	}
	return sent, false, nil
}

// hold reports whether the turn still has the lease for one more request, and the endpoint is as it was loaded.
func (t *turn) hold(ctx context.Context) (unchanged bool, err error) {
	switch {
	case time.Since(t.savedAt) >= saveEvery:
		unchanged, err = t.save(ctx, lease)
	case time.Since(t.checkedAt) < checkEvery:
		return true, nil
	default:
		err = t.query(ctx, func(ctx context.Context) error {
			t.checkedAt = time.Now()
			return t.DB.QueryRow(ctx, `SELECT EXISTS (SELECT FROM webhook_cursors WHERE id = $1 AND holder = $2 AND revision = $3)`,
				t.e.ID, t.holder, t.e.Revision).Scan(&unchanged)
		})
	}
	// The answer itself may have been long on its way, as to a process that was frozen.
	return unchanged && err == nil && time.Since(t.savedAt) < lease-outbound.Timeout-time.Second, err
}

// save stores the progress, and keeps the lease for so long. A move or a change that came meanwhile wins.
// It stores nothing if the event that was reached is no longer in the log, as after a failover.
func (t *turn) save(ctx context.Context, keep time.Duration) (unchanged bool, err error) {
	attempts := append([]webhook.Attempt{}, t.attempts[max(len(t.attempts)-keptAttempts, 0):]...)
	slices.Reverse(attempts)
	err = t.query(ctx, func(ctx context.Context) error {
		t.savedAt, t.checkedAt = time.Now(), time.Now()
		return t.DB.QueryRow(ctx, `UPDATE webhook_cursors SET
				holder = CASE WHEN $3 > interval '0' THEN holder END, leased_until = CASE WHEN $3 > interval '0' THEN clock_timestamp() + $3 END,
				position = CASE WHEN moves = $4 THEN greatest(position, $6) ELSE position END,
				failures = CASE WHEN revision = $5 THEN $8 ELSE failures END,
				failing_since = CASE WHEN revision = $5 THEN $9 ELSE failing_since END,
				next_attempt_at = CASE WHEN revision = $5 THEN $10 ELSE next_attempt_at END,
				attempts = jsonb_path_query_array($11::jsonb || attempts, '$[0 to $last]', jsonb_build_object('last', $12::int))
			WHERE id = $1 AND holder = $2 AND ($6::bigint = 0 OR EXISTS (SELECT FROM events WHERE position = $6 AND id = $7))
			RETURNING revision = $5`,
			t.e.ID, t.holder, keep, t.e.Moves, t.e.Revision, t.reached.Position, t.reached.ID,
			t.e.Failures, zeronull.Timestamptz(t.e.FailingSince), zeronull.Timestamptz(t.e.NextAttemptAt), attempts, keptAttempts-1).Scan(&unchanged)
	})
	if errors.Is(err, pgx.ErrNoRows) {
		return false, errLeaseLost
	}
	if err == nil {
		t.attempts = nil
	}
	return unchanged, err
}
