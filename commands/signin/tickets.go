package signin

import (
	"context"
	"encoding/json"
	"time"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/domain"
)

// Tickets seals state that a client carries from one request to the next, on any node.
type Tickets struct {
	*commands.Runner
	Secrets commands.Secrets
}

// Ticket is such state. Change.Spend makes it work once, and a restore voids it.
type Ticket[T any] struct {
	ID        domain.ID
	Epoch     int
	ExpiresAt time.Time
	Content   T
}

// IssueTicket is for use outside a decision.
func IssueTicket[T any](ctx context.Context, t Tickets, purpose string, lifetime time.Duration, content T) (string, error) {
	epoch, err := t.Log(t.DB).Epoch(ctx)
	if err != nil {
		return "", err
	}
	return sealTicket(t, epoch, purpose, lifetime, content)
}

func sealTicket[T any](t Tickets, epoch int, purpose string, lifetime time.Duration, content T) (string, error) {
	plain, err := json.Marshal(Ticket[T]{ID: commands.NewID(), Epoch: epoch, ExpiresAt: t.Now().Add(lifetime), Content: content})
	return t.Secrets.Seal(purpose, plain), err
}

// OpenTicket returns refusal for a token that is forged, expired or from another epoch.
func OpenTicket[T any](ctx context.Context, t Tickets, purpose, token string, refusal error) (Ticket[T], error) {
	var ticket Ticket[T]
	plain, err := t.Secrets.Open(purpose, token)
	if err != nil || json.Unmarshal(plain, &ticket) != nil || !t.Now().Before(ticket.ExpiresAt) {
		return ticket, refusal
	}
	epoch, err := t.Log(t.DB).Epoch(ctx)
	if err == nil && epoch != ticket.Epoch {
		return ticket, refusal
	}
	return ticket, err
}
