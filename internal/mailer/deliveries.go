package mailer

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgtype/zeronull"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/projections"
)

// The states of a delivery.
const (
	StatusPending = "pending"
	StatusSent    = "sent"
	StatusFailed  = "failed"
)

const (
	selectDeliveries = `SELECT id, kind, recipient, subject_id, status, attempts, coalesce(last_error, ''), created_at,
		CASE WHEN status = 'pending' THEN next_attempt_at END, expires_at, sent_at FROM mail_deliveries `
	sweepBatch = 5000
)

// Status sums up the mail that has not been sent.
type Status struct {
	Pending int
	Failed  int
	// OldestPending is when the oldest pending mail was queued, or zero.
	OldestPending time.Time
}

// Delay is the pending mail whose last attempt failed for one reason.
type Delay struct {
	Reason string
	Mails  int
	// Oldest is when the oldest of them was queued.
	Oldest time.Time
}

// Deliveries answers an operator's questions about mail.
type Deliveries struct{ pool *pgxpool.Pool }

// NewDeliveries needs no running mailer.
func NewDeliveries(pool *pgxpool.Pool) *Deliveries { return &Deliveries{pool} }

// List returns a page of the deliveries with a status, or of all if it is empty, newest first.
func (d *Deliveries) List(ctx context.Context, status string, search projections.Search, offset, limit int) (page []domain.Delivery, total int, err error) {
	statuses := []string{status}
	if status == "" {
		statuses = []string{StatusPending, StatusSent, StatusFailed}
	}
	batch := &pgx.Batch{}
	batch.Queue(`SELECT count(*) FROM mail_deliveries WHERE status = ANY($1::text[]) AND `+projections.Matches("$2", "recipient"), statuses, search.Pattern()).
		QueryRow(func(row pgx.Row) error { return row.Scan(&total) })
	batch.Queue(selectDeliveries+`WHERE status = ANY($1::text[]) AND `+projections.Matches("$4", "recipient")+` ORDER BY created_at DESC, id DESC OFFSET $2 LIMIT $3`,
		statuses, offset, limit, search.Pattern()).Query(func(rows pgx.Rows) (err error) {
		page, err = pgx.CollectRows(rows, scanDelivery)
		return err
	})
	if err := d.pool.SendBatch(ctx, batch).Close(); err != nil {
		return nil, 0, fmt.Errorf("list deliveries: %w", err)
	}
	return page, total, nil
}

// Get returns one delivery.
func (d *Deliveries) Get(ctx context.Context, id domain.ID) (delivery domain.Delivery, found bool, err error) {
	rows, err := d.pool.Query(ctx, selectDeliveries+`WHERE id = $1`, id)
	if err == nil {
		delivery, err = pgx.CollectOneRow(rows, scanDelivery)
	}
	if errors.Is(err, pgx.ErrNoRows) {
		return domain.Delivery{}, false, nil
	}
	if err != nil {
		return domain.Delivery{}, false, fmt.Errorf("read a delivery: %w", err)
	}
	return delivery, true, nil
}

// About returns the deliveries about any of the subjects, newest first.
func (d *Deliveries) About(ctx context.Context, subjects []domain.ID) ([]domain.Delivery, error) {
	rows, err := d.pool.Query(ctx, selectDeliveries+`WHERE subject_id = ANY($1::uuid[]) ORDER BY created_at DESC, id DESC`, subjects)
	if err != nil {
		return nil, fmt.Errorf("list deliveries: %w", err)
	}
	return pgx.CollectRows(rows, scanDelivery)
}

// Status counts what is pending and what has failed.
func (d *Deliveries) Status(ctx context.Context) (Status, error) {
	var s Status
	err := d.pool.QueryRow(ctx, `SELECT count(*), min(created_at), (SELECT count(*) FROM mail_deliveries WHERE status = 'failed')
		FROM mail_deliveries WHERE status = 'pending'`).Scan(&s.Pending, (*zeronull.Timestamptz)(&s.OldestPending), &s.Failed)
	if err != nil {
		return Status{}, fmt.Errorf("count deliveries: %w", err)
	}
	return s, nil
}

// Delays returns the commonest reasons why mail is waiting for another attempt.
func (d *Deliveries) Delays(ctx context.Context, limit int) ([]Delay, error) {
	rows, err := d.pool.Query(ctx, `SELECT last_error, count(*), min(created_at) FROM mail_deliveries
		WHERE status = 'pending' AND last_error IS NOT NULL GROUP BY last_error ORDER BY 2 DESC, 3 LIMIT $1`, limit)
	if err != nil {
		return nil, fmt.Errorf("list delayed mail: %w", err)
	}
	return pgx.CollectRows(rows, pgx.RowToStructByPos[Delay])
}

// Sweep deletes the sent and failed deliveries that were created before a time.
func (d *Deliveries) Sweep(ctx context.Context, before time.Time) error {
	for {
		// In small steps, since an erasure may wait for these rows under the append lock.
		tag, err := d.pool.Exec(ctx, `DELETE FROM mail_deliveries WHERE id IN (SELECT id FROM mail_deliveries
			WHERE status IN ('sent', 'failed') AND created_at < $1 LIMIT $2 FOR UPDATE SKIP LOCKED)`, before, sweepBatch)
		if err != nil {
			return fmt.Errorf("sweep deliveries: %w", err)
		}
		if tag.RowsAffected() < sweepBatch {
			return nil
		}
	}
}

func scanDelivery(row pgx.CollectableRow) (d domain.Delivery, err error) {
	err = row.Scan(&d.ID, &d.Kind, &d.To, &d.SubjectID, &d.Status, &d.Attempts, &d.LastError, &d.CreatedAt,
		(*zeronull.Timestamptz)(&d.NextAttemptAt), &d.ExpiresAt, (*zeronull.Timestamptz)(&d.SentAt))
	return d, err
}
