package mailer

import (
	"context"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/gatebook/gatebook/domain"
)

const (
	// claimTime is how long other nodes wait before they take over a crashed node's mail.
	claimTime    = 10 * time.Second
	queryTimeout = 3 * time.Second
)

// claim is one attempt at a delivery. Claiming moves the row's next attempt
// into the future and commits, so no transaction is open during the send.
type claim struct {
	domain.Mail
	// attempt is also a fencing token: a sender whose claim has expired cannot overwrite a later attempt's outcome.
	attempt     int
	createdAt   time.Time
	lastError   string
	traceParent string
	// userID and orgID say who caused the mail. Where one is missing, the mail's subject id is used.
	userID, orgID domain.ID
}

// outcome is how an attempt ended. For a pending delivery, at is its next attempt.
type outcome struct {
	status string
	at     time.Time
	reason string
}

type queue struct{ pool *pgxpool.Pool }

// claim returns the lane's oldest due mail that is within the connection limits, or nil. A first
// attempt is always due, even if the writer's clock is ahead of ours.
func (q queue) claim(ctx context.Context, urgent bool, used usedShares, now time.Time) (*claim, error) {
	ctx, cancel := context.WithTimeout(ctx, queryTimeout)
	defer cancel()
	batch, inLane := &pgx.Batch{}, `kind = ANY($3::text[])`
	if !urgent {
		// The statistics are from when nothing was pending, so the planner would sort a whole flood for each mail.
		batch.Queue(`SELECT set_config('enable_sort', 'off', true)`)
		inLane = `kind <> ALL($3::text[])`
	}
	var c claim
	batch.Queue(`UPDATE mail_deliveries SET attempts = attempts + 1, next_attempt_at = $1
		WHERE id = (SELECT id FROM mail_deliveries
			WHERE status = 'pending' AND (attempts = 0 OR next_attempt_at <= $2) AND `+inLane+`
				AND coalesce(org_id, subject_id) <> ALL($4::uuid[]) AND coalesce(actor_id, subject_id) <> ALL($4::uuid[])
				AND recipient <> ALL($5::text[]) AND split_part(recipient, '@', -1) <> ALL($6::text[])
			ORDER BY next_attempt_at LIMIT 1 FOR UPDATE SKIP LOCKED)
		RETURNING id, kind, recipient, subject_id, link_generation, epoch, expires_at, attempts, created_at,
			coalesce(last_error, ''), trace_parent, coalesce(actor_id, subject_id), coalesce(org_id, subject_id), coalesce(locale, '')`,
		now.Add(claimTime), now, urgentKinds, used.usersAndOrgs, used.recipients, used.domains).Query(func(rows pgx.Rows) error {
		if !rows.Next() {
			return nil
		}
		return rows.Scan(&c.ID, &c.Kind, &c.To, &c.SubjectID, &c.Generation, &c.Epoch, &c.ExpiresAt, &c.attempt, &c.createdAt,
			&c.lastError, &c.traceParent, &c.userID, &c.orgID, &c.Locale)
	})
	if err := q.pool.SendBatch(ctx, batch).Close(); err != nil {
		return nil, fmt.Errorf("claim a mail: %w", err)
	}
	if c.attempt == 0 {
		return nil, nil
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
