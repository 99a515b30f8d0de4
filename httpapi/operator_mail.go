package httpapi

import (
	"context"
	"time"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/domain"
)

type deliveryJSON struct {
	ID        domain.ID       `json:"id"`
	Kind      domain.MailKind `json:"kind"`
	To        domain.Email    `json:"to"`
	Status    string          `json:"status"`
	Attempts  int             `json:"attempts"`
	LastError *string         `json:"last_error"`
	CreatedAt time.Time       `json:"created_at"`
	ExpiresAt time.Time       `json:"expires_at"`
	SentAt    *time.Time      `json:"sent_at"`
}

type deliveriesJSON struct {
	Deliveries []deliveryJSON `json:"deliveries"`
	Total      int            `json:"total"`
	Position   int64          `json:"position"`
}

func deliveryOf(d *domain.Delivery) deliveryJSON {
	return deliveryJSON{
		ID: d.ID, Kind: d.Kind, To: d.To, Status: d.Status, Attempts: d.Attempts, LastError: nullable(&d.LastError),
		CreatedAt: d.CreatedAt, ExpiresAt: d.ExpiresAt, SentAt: nullable(&d.SentAt),
	}
}

func listMail(r *request) error {
	status, page := r.oneOf(r.query("status"), "pending", "sent", "failed"), r.page()
	if err := r.invalid(); err != nil {
		return err
	}
	head, err := r.deps.Log.Head(r.ctx)
	if err != nil {
		return err
	}
	found, total, err := r.deps.Deliveries.List(r.ctx, status, page.Offset, page.Limit)
	if err != nil {
		return err
	}
	return r.ok(deliveriesJSON{Deliveries: each(found, deliveryOf), Total: total, Position: head})
}

func retryMail(r *request) error {
	return r.actOn("id", func(ctx context.Context, by commands.Caller, id domain.ID) error {
		delivery, found, err := r.deps.Deliveries.Get(ctx, id)
		if err != nil {
			return err
		}
		if !found {
			return domain.ErrMailNotFound
		}
		return r.deps.Commands.RetryMail(ctx, by, delivery)
	}, "The mail will be sent again.")
}
