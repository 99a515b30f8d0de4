package webhook

import "github.com/gatebook/gatebook/domain"

// Event is an event of an endpoint's stream.
type Event interface {
	domain.Event
	apply(*Webhook, domain.Record)
}

// Created adds an endpoint.
//
// Published: The subject is the webhook. One of the operator's has no `orgid`.
type Created struct {
	Types   []string `json:"types,omitempty"`
	URL     string   `json:"-"`
	Secrets Secrets  `json:"-"`
}

func (*Created) Type() domain.Type { return domain.V1("webhook.created") }

func (*Created) Describe() (domain.MessageKey, domain.Facts) {
	return "webhook.created", domain.Facts{}
}

func (e *Created) Private() []domain.Private {
	return []domain.Private{{Kind: domain.KindWebhookURL, Value: &e.URL}, {Kind: domain.KindWebhookSecrets, Value: &e.Secrets}}
}

func (e *Created) apply(w *Webhook, r domain.Record) {
	w.OrgID, w.URL, w.Types, w.Secrets, w.CreatedAt, w.CreatedPosition = r.OrgID, e.URL, e.Types, e.Secrets, r.Time, r.Position
}

// URLChanged replaces the URL.
type URLChanged struct {
	URL string `json:"-"`
}

func (*URLChanged) Type() domain.Type { return domain.V1("webhook.url_changed") }

func (*URLChanged) Describe() (domain.MessageKey, domain.Facts) {
	return "webhook.url_changed", domain.Facts{}
}

func (e *URLChanged) Private() []domain.Private {
	return []domain.Private{domain.Replacing(domain.KindWebhookURL, &e.URL)}
}

func (e *URLChanged) apply(w *Webhook, _ domain.Record) { w.URL = e.URL }

// TypesChanged replaces the patterns.
type TypesChanged struct {
	Types []string `json:"types,omitempty"`
}

func (*TypesChanged) Type() domain.Type { return domain.V1("webhook.types_changed") }

func (*TypesChanged) Describe() (domain.MessageKey, domain.Facts) {
	return "webhook.types_changed", domain.Facts{}
}

func (e *TypesChanged) apply(w *Webhook, _ domain.Record) { w.Types = e.Types }

// Moved records a rewind or a skip. The position itself is a plain row, which a replay leaves alone.
//
// Published: Deliveries go on at `from_position`.
type Moved struct {
	After int64 `json:"after"`
}

func (*Moved) Type() domain.Type { return domain.V1("webhook.moved") }

func (e *Moved) Describe() (domain.MessageKey, domain.Facts) {
	return "webhook.moved", domain.Facts{FromPosition: e.After + 1}
}

func (*Moved) apply(*Webhook, domain.Record) {}

// Paused stops the deliveries, and keeps the position.
//
// Published: `reason` is `requested`, `failing` (for three days) or `restored` (a restore had brought back a replaced URL or secret).
type Paused struct {
	Reason Pause `json:"reason"`
}

func (*Paused) Type() domain.Type { return domain.V1("webhook.paused") }

func (e *Paused) Describe() (domain.MessageKey, domain.Facts) {
	return "webhook.paused", domain.Facts{Reason: string(e.Reason)}
}

func (e *Paused) apply(w *Webhook, _ domain.Record) { w.Paused = e.Reason }

// Resumed ends a pause.
type Resumed struct{}

func (*Resumed) Type() domain.Type { return domain.V1("webhook.resumed") }

func (*Resumed) Describe() (domain.MessageKey, domain.Facts) {
	return "webhook.resumed", domain.Facts{}
}

func (*Resumed) apply(w *Webhook, _ domain.Record) { w.Paused = "" }

// The reasons of SecretsChanged.
const (
	ReasonRotated  = "rotated"
	ReasonResealed = "resealed"
	ReasonVoided   = "voided"
)

// SecretsChanged replaces the secrets.
//
// Published: `reason` is `rotated`, `resealed` or `voided` (a restore had brought back a replaced secret).
type SecretsChanged struct {
	Reason  string  `json:"reason"`
	Secrets Secrets `json:"-"`
}

func (*SecretsChanged) Type() domain.Type { return domain.V1("webhook.secrets_changed") }

func (e *SecretsChanged) Describe() (domain.MessageKey, domain.Facts) {
	return "webhook.secrets_changed", domain.Facts{Reason: e.Reason}
}

func (e *SecretsChanged) Private() []domain.Private {
	return []domain.Private{domain.Replacing(domain.KindWebhookSecrets, &e.Secrets)}
}

func (e *SecretsChanged) apply(w *Webhook, _ domain.Record) { w.Secrets = e.Secrets }

// Deleted ends an endpoint, and deletes its URL and secrets.
//
// Published: `reason` is `deleted` or `org_deleted`.
type Deleted struct {
	Reason string `json:"reason"`
}

func (*Deleted) Type() domain.Type { return domain.V1("webhook.deleted") }

func (e *Deleted) Describe() (domain.MessageKey, domain.Facts) {
	return "webhook.deleted", domain.Facts{Reason: e.Reason}
}

func (*Deleted) Private() []domain.Private {
	return []domain.Private{domain.Deleting(domain.KindWebhookURL), domain.Deleting(domain.KindWebhookSecrets)}
}

func (*Deleted) apply(w *Webhook, _ domain.Record) {
	*w = Webhook{OrgID: w.OrgID, Deleted: true, CreatedAt: w.CreatedAt, CreatedPosition: w.CreatedPosition}
}

// Notice is the aggregate of an event that only mails a person about an endpoint.
type Notice struct{ ID, WebhookID, OrgID, UserID domain.ID }

// Ref implements domain.Aggregate.
func (n Notice) Ref() domain.Ref {
	return domain.Ref{Stream: "note/" + n.ID.String(), AggregateID: n.WebhookID, SubjectID: n.UserID, OrgID: n.OrgID}
}

// Evolve implements domain.Aggregate.
func (Notice) Evolve(domain.Record) {}

// AdminWarned mails one admin that Gatebook has paused the endpoint.
type AdminWarned struct{ domain.Mailed }

func (*AdminWarned) Type() domain.Type { return domain.V1("webhook.admin_warned") }

func (*AdminWarned) Describe() (domain.MessageKey, domain.Facts) {
	return "webhook.admin_warned", domain.Facts{}
}
