package client

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strconv"
	"strings"
	"time"
)

// EventWebhookTest is the type of what [Webhooks.Test] sends. It is not in the log, and its position is 0.
const EventWebhookTest EventType = "webhook.test"

const (
	defaultWebhookTolerance = 5 * time.Minute
	maxWebhookBody          = 1 << 20
)

// ErrInvalidWebhook means that a request is not a recent delivery that was signed with one of the secrets.
var ErrInvalidWebhook = errors.New("gatebook: not a valid webhook delivery")

// WebhookVerifier checks deliveries as Standard Webhooks specifies. One can arrive twice, with the same webhook-id.
type WebhookVerifier struct {
	// Secrets begin with whsec_. Any one of them may have signed.
	Secrets []string
	// Tolerance is how far a delivery's timestamp may be from Now. The default is five minutes.
	Tolerance time.Duration
	// Now defaults to time.Now.
	Now func() time.Time
}

// VerifyWebhook returns the body of a delivery that was signed with one of the secrets in the last five minutes.
func VerifyWebhook(r *http.Request, secrets ...string) ([]byte, error) {
	body, err := io.ReadAll(io.LimitReader(r.Body, maxWebhookBody))
	if err == nil {
		err = WebhookVerifier{Secrets: secrets}.Verify(r.Header, body)
	}
	if err != nil {
		return nil, err
	}
	return body, nil
}

// Verify takes the body exactly as it arrived. It returns [ErrInvalidWebhook], or another error if a secret is malformed.
func (v WebhookVerifier) Verify(header http.Header, body []byte) error {
	id, timestamp := header.Get("Webhook-Id"), header.Get("Webhook-Timestamp")
	seconds, err := strconv.ParseInt(timestamp, 10, 64)
	if err != nil || id == "" {
		return fmt.Errorf("%w: it lacks webhook-id or webhook-timestamp", ErrInvalidWebhook)
	}
	now, tolerance := time.Now(), defaultWebhookTolerance
	if v.Now != nil {
		now = v.Now()
	}
	if v.Tolerance > 0 {
		tolerance = v.Tolerance
	}
	if seconds < now.Add(-tolerance).Unix() || seconds > now.Add(tolerance).Unix() {
		return fmt.Errorf("%w: its timestamp is more than %s from this clock", ErrInvalidWebhook, tolerance)
	}
	signatures := strings.Fields(header.Get("Webhook-Signature"))
	for _, secret := range v.Secrets {
		key, err := base64.StdEncoding.DecodeString(strings.TrimPrefix(secret, "whsec_"))
		if err != nil || len(key) == 0 {
			return errors.New("gatebook: a webhook's secret must be whsec_ and base64")
		}
		mac := hmac.New(sha256.New, key)
		mac.Write([]byte(id + "." + timestamp + "."))
		mac.Write(body)
		want := []byte("v1," + base64.StdEncoding.EncodeToString(mac.Sum(nil)))
		for _, signature := range signatures {
			if hmac.Equal([]byte(signature), want) {
				return nil
			}
		}
	}
	return fmt.Errorf("%w: no signature matches", ErrInvalidWebhook)
}
