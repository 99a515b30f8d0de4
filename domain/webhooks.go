package domain

// The kinds of private record of webhooks. A URL can hold a token or a name.
const (
	KindWebhookURL     Kind = "webhook_url"
	KindWebhookSecrets Kind = "webhook_secrets"
)

// MailWebhookPaused tells an organisation's admins that Gatebook has paused one of their webhooks.
const MailWebhookPaused MailKind = "webhook_paused"

// ErrWebhookNotFound is also the answer for another owner's.
var ErrWebhookNotFound = refusal(Missing, "WEBHOOK_NOT_FOUND", "There is no such webhook.")
