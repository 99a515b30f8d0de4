package mail

import (
	"context"
	"time"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/httpapi/core"
	"github.com/gatebook/gatebook/httpapi/core/input"
	"github.com/gatebook/gatebook/httpapi/core/objects"
)

var statusParam = input.Param{Name: "status", Schema: "enum=pending,sent,failed"}

func (h Handlers) routes() []core.Route {
	return []core.Route{
		{
			Method: "GET", Path: core.Admin + "/mail", Handle: h.listMail,
			Needs: access.ReadInstallation,
			Doc: core.Doc{
				ID: "operatorListMail", Tag: "Operator", Summary: "List mail deliveries",
				Params:  []input.Param{input.PageOffset, input.PageLimit, statusParam, input.SearchFilter},
				Answers: core.OK(deliveriesJSON{}),
			},
		},
		{
			Method: "POST", Path: core.Admin + "/mail/:id/retry", Handle: h.retryMail,
			Needs: access.SupportAccounts, Limit: "operator-write",
			Doc: core.Doc{
				ID: "operatorRetryMail", Tag: "Operator", Summary: "Send a mail again",
				Answers: core.OK(objects.Message{}),
				Errors:  []*domain.Error{domain.ErrMailNotFound, domain.ErrMailNotRetryable},
			},
		},
	}
}

type deliveryJSON struct {
	_ struct{} `name:"Delivery" doc:"What became of a mail."`

	ID        domain.ID       `json:"id"`
	Kind      domain.MailKind `json:"kind"`
	To        domain.Email    `json:"to"`
	Status    string          `json:"status" schema:"enum=pending,sent,failed"`
	Attempts  int             `json:"attempts"`
	LastError *string         `json:"last_error"`
	CreatedAt time.Time       `json:"created_at"`
	ExpiresAt time.Time       `json:"expires_at"`
	SentAt    *time.Time      `json:"sent_at"`
}

type deliveriesJSON struct {
	_ struct{} `name:"DeliveryList" doc:"Mail deliveries."`

	Deliveries []deliveryJSON `json:"deliveries"`
	Total      int            `json:"total"`
	Position   int64          `json:"position" doc:"The position in the log that the list reflects."`
}

func deliveryOf(d *domain.Delivery) deliveryJSON {
	return deliveryJSON{
		ID: d.ID, Kind: d.Kind, To: d.To, Status: d.Status, Attempts: d.Attempts, LastError: objects.Nullable(&d.LastError),
		CreatedAt: d.CreatedAt, ExpiresAt: d.ExpiresAt, SentAt: objects.Nullable(&d.SentAt),
	}
}

func (h Handlers) listMail(r *core.Request) error {
	status, search, page := r.In.OneOf(r.In.Param(statusParam), "pending", "sent", "failed"), r.In.Search(), r.In.Page()
	if err := r.In.Err(); err != nil {
		return err
	}
	head, err := h.Log.Head(r.Ctx)
	if err != nil {
		return err
	}
	found, total, err := h.Deliveries.List(r.Ctx, status, search, page.Offset, page.Limit)
	if err != nil {
		return err
	}
	return r.OK(deliveriesJSON{Deliveries: objects.Each(found, deliveryOf), Total: total, Position: head})
}

func (h Handlers) retryMail(r *core.Request) error {
	return r.ActOn("id", func(ctx context.Context, by commands.Caller, id domain.ID) error {
		delivery, found, err := h.Deliveries.Get(ctx, id)
		if err != nil {
			return err
		}
		if !found {
			return domain.ErrMailNotFound
		}
		return h.Commands.RetryMail(ctx, by, delivery)
	}, "The mail will be sent again.")
}

// exportMail lists the mail about the account, the invitations to it and its sign-up requests.
func (h Handlers) exportMail(r *core.Request, p core.Person) ([]deliveryJSON, error) {
	received, err := h.Invitations.InvitationsTo(r.Ctx, p.User.ID, p.VerifiedEmails)
	if err != nil {
		return nil, err
	}
	requests, err := h.Signups.SignupRequestsFor(r.Ctx, p.User.ID, p.VerifiedEmails)
	if err != nil {
		return nil, err
	}
	subjects := []domain.ID{p.User.ID}
	for i := range received {
		subjects = append(subjects, received[i].ID)
	}
	for i := range requests {
		subjects = append(subjects, requests[i].ID)
	}
	found, err := h.Deliveries.About(r.Ctx, subjects)
	return objects.Each(found, func(d *domain.Delivery) deliveryJSON {
		shown := deliveryOf(d)
		shown.LastError = nil // A mail server's error may name the operator's internal hosts.
		return shown
	}), err
}
