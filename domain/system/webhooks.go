package system

// WebhookLoss is what lost events did to one webhook.
type WebhookLoss struct{ Deleted, Rotated, URLChanged, Paused bool }

func (r *Revocations) addOfWebhook(e LostEvent) {
	loss := r.Webhooks[e.Subject]
	switch {
	case e.Type == "webhook.deleted":
		loss.Deleted = true
	case e.Type == "webhook.secrets_changed" && e.Reason != "resealed":
		loss.Rotated = true
	case e.Type == "webhook.url_changed":
		loss.URLChanged = true
	case e.Type == "webhook.paused" && e.Reason == "requested":
		loss.Paused = true
	case e.Type == "webhook.resumed" && loss.Paused:
		loss.Paused = false
	default:
		return
	}
	put(&r.Webhooks, e.Subject, loss)
}
