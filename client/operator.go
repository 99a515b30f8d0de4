package client

import (
	"context"
	"net/http"
	"time"
)

// Operator uses the operator's API. Every scope may read.
type Operator struct {
	client *Client
	secret string
}

// Operator returns a caller with a secret from GATEBOOK_ADMIN_TOKENS.
func (c *Client) Operator(secret string) *Operator { return &Operator{client: c, secret: secret} }

func (o *Operator) send(ctx context.Context, c call) (*http.Response, error) {
	c.bearer = o.secret
	return o.client.send(ctx, c)
}

// EventQuery chooses published events.
type EventQuery struct {
	// After is the last position that you have.
	After int64
	// AfterHash, if set, is the hash that you saw there. Another one gives HISTORY_DIVERGED.
	AfterHash string
	Limit     int
	// Types keeps only these. One that ends in .* stands for all that begin so.
	Types Names
	// Wait is how long to wait if there is no event yet: whole seconds, up to a minute.
	Wait time.Duration
	// Expand sets each event's Objects.
	Expand bool
}

// EventPage holds published events, in order.
type EventPage struct {
	Events []CloudEvent `json:"events"`
	// Position is the head of the log. With Types, go on after it unless the page is full.
	Position int64 `json:"position"`
}

// Events returns the published events, for a consumer without NATS.
func (o *Operator) Events(ctx context.Context, q EventQuery) (*EventPage, error) {
	c := get(operatorPath+"/events", query("after", number(q.After), "after_hash", q.AfterHash, "limit", number(q.Limit), "wait", number(int(q.Wait.Seconds()))))
	if c.query["type"], c.wait = q.Types.List(), q.Wait; q.Expand {
		c.query.Set("expand", "true")
	}
	return fetch[EventPage](ctx, o, c)
}

// Delivery is what became of a mail.
type Delivery struct {
	ID   string `json:"id"`
	Kind string `json:"kind"`
	To   string `json:"to"`
	// Status is pending, sent or failed.
	Status    string    `json:"status"`
	Attempts  int       `json:"attempts"`
	LastError string    `json:"last_error"`
	CreatedAt time.Time `json:"created_at"`
	ExpiresAt time.Time `json:"expires_at"`
	SentAt    time.Time `json:"sent_at"`
}

// MailQuery chooses deliveries.
type MailQuery struct {
	Page   Page
	Status string
	// Search is part of the address, in any letter case.
	Search string
}

// Mail lists deliveries.
func (o *Operator) Mail(ctx context.Context, q MailQuery) (*List[Delivery], error) {
	return list[Delivery](ctx, o, "deliveries", get(operatorPath+"/mail", q.Page.query("status", q.Status, "search", q.Search)))
}

// RetryMail sends an unsent mail again. It needs the scope support.
func (o *Operator) RetryMail(ctx context.Context, id string) error {
	return do(ctx, o, post(operatorPath+"/mail"+segment(id)+"/retry", nil))
}
