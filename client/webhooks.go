package client

import (
	"context"
	"time"
)

// Webhook is an endpoint that gets events in the log's order, at least once. See [VerifyWebhook].
type Webhook struct {
	ID  string `json:"id"`
	URL string `json:"url"`
	// Types are names such as org.member_added, or beginnings such as org.*. None means all.
	Types Names `json:"types"`
	// Status is active, failing or paused. PausedReason is requested, failing or restored.
	Status       string `json:"status"`
	PausedReason string `json:"paused_reason"`
	// It has had all its events up to Position, and Lag more are waiting.
	Position      int64     `json:"position"`
	Lag           int64     `json:"lag"`
	OldestWaiting time.Time `json:"oldest_waiting"`
	NextAttemptAt time.Time `json:"next_attempt_at"`
	CreatedAt     time.Time `json:"created_at"`
	// Attempts are the last ones, newest first.
	Attempts []WebhookAttempt `json:"attempts"`
	// Only [Webhooks.Create] and [Webhooks.Rotate] return Secret.
	Secret string `json:"secret"`
}

// WebhookAttempt is one request to an endpoint. StatusCode is 0 without an answer, and Error is empty after a 2xx.
type WebhookAttempt struct {
	Time       time.Time `json:"time"`
	Position   int64     `json:"position"`
	StatusCode int       `json:"status_code"`
	Error      string    `json:"error"`
	DurationMS int64     `json:"duration_ms"`
}

// WebhookHealth sums up all webhooks. MaxLag and OldestWaiting leave out the paused ones.
type WebhookHealth struct {
	Endpoints     int       `json:"endpoints"`
	Failing       int       `json:"failing"`
	Paused        int       `json:"paused"`
	MaxLag        int64     `json:"max_lag"`
	OldestWaiting time.Time `json:"oldest_waiting"`
}

// WebhookRequest describes a new webhook.
type WebhookRequest struct {
	URL   string `json:"url"`
	Types Names  `json:"types,omitzero"`
	// After is a position in the log: 0 for all of it, and nil for the events from now on.
	After *int64 `json:"after,omitzero"`
}

// WebhookChange changes the fields that are not nil.
type WebhookChange struct {
	URL   *string `json:"url,omitzero"`
	Types *Names  `json:"types,omitzero"`
	// After rewinds or skips.
	After  *int64 `json:"after,omitzero"`
	Paused *bool  `json:"paused,omitzero"`
}

// Webhooks manages those of one owner.
type Webhooks struct {
	via  sender
	path string
}

// Webhooks are the operator's. Their bodies are a [CloudEvent] with its Objects.
func (o *Operator) Webhooks() Webhooks { return Webhooks{o, operatorPath + "/webhooks"} }

// Webhooks are the organisation's. Their bodies are an [AuditEvent]. Any change needs an admin who has signed in recently.
func (s *Session) Webhooks() Webhooks { return Webhooks{s, authPath + "/org/webhooks"} }

// Create adds one, and returns it with its Secret.
func (w Webhooks) Create(ctx context.Context, r WebhookRequest) (*Webhook, error) {
	return fetch[Webhook](ctx, w.via, post(w.path, r))
}

// List returns them, newest first.
func (w Webhooks) List(ctx context.Context, page Page) (*List[Webhook], error) {
	return list[Webhook](ctx, w.via, "webhooks", get(w.path, page.query()))
}

// Get returns one.
func (w Webhooks) Get(ctx context.Context, id string) (*Webhook, error) {
	return fetch[Webhook](ctx, w.via, get(w.path+segment(id), nil))
}

// Update changes, rewinds, pauses or resumes one.
func (w Webhooks) Update(ctx context.Context, id string, change WebhookChange) (*Webhook, error) {
	return fetch[Webhook](ctx, w.via, patch(w.path+segment(id), change))
}

// Rotate returns a new Secret. The old one also signs for 24 hours.
func (w Webhooks) Rotate(ctx context.Context, id string) (*Webhook, error) {
	return fetch[Webhook](ctx, w.via, post(w.path+segment(id)+"/rotate", nil))
}

// Test sends a message of the type [EventWebhookTest] now. That it failed is no error: see the attempt.
func (w Webhooks) Test(ctx context.Context, id string) (*WebhookAttempt, error) {
	return fetch[WebhookAttempt](ctx, w.via, post(w.path+segment(id)+"/test", nil))
}

// Delete ends one.
func (w Webhooks) Delete(ctx context.Context, id string) error {
	return do(ctx, w.via, remove(w.path+segment(id)))
}
