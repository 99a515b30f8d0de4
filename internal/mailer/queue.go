package mailer

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/gatebook/gatebook/domain"
)

const (
	// claimTime is how long a dead node keeps a mail from the others.
	claimTime    = 10 * time.Second
	queryTimeout = 3 * time.Second
)

// claim is one attempt at a delivery. Claiming moves the row's next attempt
// into the future and commits, so no transaction is open during the send.
type claim struct {
	domain.Mail
	// attempt also fences: a sender whose claim ran out cannot undo a later one's outcome.
	attempt     int
	createdAt   time.Time
	lastError   string
	traceParent string
}

// outcome is how an attempt ended. For a pending delivery, at is its next attempt.
type outcome struct {
	status string
	at     time.Time
	reason string
}

type queue struct{ pool *pgxpool.Pool }

func (q queue) claimDue(ctx context.Context, now time.Time) (*claim, error) {
	return q.claim(ctx, `next_attempt_at <= $2 ORDER BY next_attempt_at`, now.Add(claimTime), now)
}

// claimForEvent takes a first attempt as due, also if the writer's clock is ahead of ours.
func (q queue) claimForEvent(ctx context.Context, eventID domain.ID, now time.Time) (*claim, error) {
	return q.claim(ctx, `event_id = $2 AND attempts = 0`, now.Add(claimTime), eventID)
}

// claim returns nil if no pending row meets the condition.
func (q queue) claim(ctx context.Context, condition string, until time.Time, argument any) (*claim, error) {
	ctx, cancel := context.WithTimeout(ctx, queryTimeout)
	defer cancel()
	var c claim
	err := q.pool.QueryRow(ctx, `UPDATE mail_deliveries SET attempts = attempts + 1, next_attempt_at = $1
		WHERE id = (SELECT id FROM mail_deliveries WHERE status = 'pending' AND `+condition+` LIMIT 1 FOR UPDATE SKIP LOCKED)
		RETURNING id, kind, recipient, subject_id, link_generation, epoch, expires_at,
			attempts, created_at, coalesce(last_error, ''), trace_parent`, until, argument).
		Scan(&c.ID, &c.Kind, &c.To, &c.SubjectID, &c.Generation, &c.Epoch, &c.ExpiresAt,
			&c.attempt, &c.createdAt, &c.lastError, &c.traceParent)
	if errors.Is(err, pgx.ErrNoRows) {
		return nil, nil
	}
	if err != nil {
		return nil, fmt.Errorf("claim a mail: %w", err)
	}
	return &c, nil
}

func (q queue) extend(ctx context.Context, c *claim, now time.Time) error {
	return q.exec(ctx, `UPDATE mail_deliveries SET next_attempt_at = $3 WHERE id = $1 AND attempts = $2 AND status = 'pending'`,
		c.ID, c.attempt, now.Add(claimTime))
}

func (q queue) settle(ctx context.Context, c *claim, o outcome) error {
	if o.status == StatusSent {
		return q.exec(ctx, `UPDATE mail_deliveries SET status = 'sent', sent_at = $2, last_error = NULL WHERE id = $1`, c.ID, o.at)
	}
	return q.exec(ctx, `UPDATE mail_deliveries SET status = $3, next_attempt_at = $4, last_error = $5
		WHERE id = $1 AND attempts = $2 AND status = 'pending'`, c.ID, c.attempt, o.status, o.at, o.reason)
}

func (q queue) exec(ctx context.Context, sql string, args ...any) error {
	ctx, cancel := context.WithTimeout(ctx, queryTimeout)
	defer cancel()
	_, err := q.pool.Exec(ctx, sql, args...)
	return err
}
