// Package webhooks delivers the log to endpoints: to each in order, at least once, and one request at a time.
//
// Each worker node follows the log's head, and wakes the endpoints that a new event concerns. A woken endpoint gets a
// turn: a goroutine that takes its lease, delivers what is waiting, and gives the lease back. An idle one has neither.
package webhooks

import (
	"bytes"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"

	standard "github.com/standard-webhooks/standard-webhooks/libraries/go"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/commands/webhooks"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/webhook"
	"github.com/gatebook/gatebook/eventstore"
	"github.com/gatebook/gatebook/internal/outbound"
)

const (
	maxURL = 2048
	// maxAnswer is how much of an answer is read, and dropped, to keep the connection.
	maxAnswer = 64 << 10
	maxError  = 200
)

var errURL = errors.New("must be an http or https URL, without a user name or a password")

// Bodies gives events the form in which an endpoint gets them.
type Bodies interface {
	// Of returns one for each event, in order.
	Of(ctx context.Context, w *webhook.Webhook, events []eventstore.Event) ([][]byte, error)
	OfTest(w *webhook.Webhook, id domain.ID, now time.Time) ([]byte, error)
}

// Sender signs and sends single messages.
type Sender struct {
	bodies             Bodies
	secrets            commands.Secrets
	guard              *outbound.Guard
	ofOrgs, ofOperator http.RoundTripper
	now                func() time.Time
}

// NewSender returns one that reaches organisations' endpoints through the guard.
func NewSender(guard *outbound.Guard, secrets commands.Secrets, bodies Bodies, now func() time.Time) *Sender {
	s := &Sender{bodies: bodies, secrets: secrets, guard: guard, now: now}
	s.ofOrgs, s.ofOperator = guard.Deliveries()
	return s
}

// CheckURL returns why nothing could ever be sent there.
func (s *Sender) CheckURL(text string, ofOrg bool) error {
	if len(text) > maxURL {
		return domain.TooLong(maxURL)
	}
	if ofOrg {
		if err := s.guard.Check(text); err != nil {
			return err
		}
	}
	target, err := url.Parse(text)
	if err != nil || target.Scheme != "http" && target.Scheme != "https" || target.Hostname() == "" || target.User != nil ||
		strings.ContainsFunc(text, func(r rune) bool { return r <= ' ' }) {
		return errURL
	}
	return nil
}

// Test sends a message that is not in the log.
func (s *Sender) Test(ctx context.Context, w *webhook.Webhook) (webhook.Attempt, error) {
	id := commands.NewID()
	body, err := s.bodies.OfTest(w, id, s.now().UTC().Truncate(time.Microsecond))
	if err != nil {
		return webhook.Attempt{}, err
	}
	to, err := s.open(w)
	if err != nil {
		return webhook.Attempt{}, err
	}
	return to.send(ctx, id, body), nil
}

// receiver is an endpoint with the secrets that sign now.
type receiver struct {
	url       string
	ofOrg     bool
	signers   []*standard.Webhook
	transport http.RoundTripper
	now       func() time.Time
}

func (s *Sender) open(w *webhook.Webhook) (*receiver, error) {
	r := &receiver{url: w.URL, ofOrg: w.IsOfOrg(), transport: s.ofOperator, now: s.now}
	if r.ofOrg {
		r.transport = s.ofOrgs
	}
	for _, sealed := range w.Secrets.Signing(s.now()) {
		secret, err := s.secrets.Open(webhooks.SecretPurpose, sealed)
		if err != nil {
			return nil, fmt.Errorf("open the secret: %w", err)
		}
		signer, err := standard.NewWebhook(string(secret))
		if err != nil {
			return nil, err
		}
		r.signers = append(r.signers, signer)
	}
	return r, nil
}

func (r *receiver) send(ctx context.Context, id domain.ID, body []byte) webhook.Attempt {
	attempt, began := webhook.Attempt{Time: r.now().UTC().Truncate(time.Microsecond)}, time.Now()
	if len(r.signers) == 0 {
		attempt.Error = "The webhook has no secret. Rotate it."
		return attempt
	}
	status, err := r.post(ctx, id.String(), attempt.Time, body)
	attempt.StatusCode, attempt.Duration = status, time.Since(began)
	switch {
	case err != nil:
		attempt.Error = r.explain(err)
	case status/100 == 3:
		attempt.Error = "The endpoint answered with a redirect, which is not followed."
	case status/100 != 2:
		attempt.Error = fmt.Sprintf("The endpoint answered with status %d.", status)
	}
	return attempt
}

func (r *receiver) post(ctx context.Context, id string, at time.Time, body []byte) (status int, err error) {
	signatures := make([]string, len(r.signers))
	for i, signer := range r.signers {
		if signatures[i], err = signer.Sign(id, at, body); err != nil {
			return 0, err
		}
	}
	ctx, cancel := context.WithTimeout(ctx, outbound.Timeout)
	defer cancel()
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, r.url, bytes.NewReader(body))
	if err != nil {
		return 0, errURL
	}
	request.Header = http.Header{
		"Content-Type": {"application/json"}, "User-Agent": {"Gatebook-Webhooks"},
		"Webhook-Id": {id}, "Webhook-Timestamp": {strconv.FormatInt(at.Unix(), 10)}, "Webhook-Signature": {strings.Join(signatures, " ")},
		// An empty key is not sent. It lets net/http repeat the request if the receiver has closed the idle connection.
		"Idempotency-Key": nil,
	}
	answer, err := r.transport.RoundTrip(request)
	if err != nil {
		return 0, err
	}
	defer answer.Body.Close()
	// After a 101 the body is the bare connection, which no longer heeds the deadline.
	if answer.StatusCode != http.StatusSwitchingProtocols {
		_, _ = io.CopyN(io.Discard, answer.Body, maxAnswer) // The status alone counts.
	}
	return answer.StatusCode, nil
}

// explain gives a tenant one text for a name that does not exist and for one that the guard refuses.
// Anything more would tell which names the inner network has.
func (r *receiver) explain(err error) string {
	if cause, ok := errors.AsType[net.Error](err); ok && cause.Timeout() {
		return fmt.Sprintf("The endpoint did not answer within %s.", outbound.Timeout)
	}
	if !r.ofOrg {
		return fmt.Sprintf("The request failed: %.*s", maxError, strings.ToValidUTF8(strings.ReplaceAll(err.Error(), "\x00", ""), ""))
	}
	if _, untrusted := errors.AsType[*tls.CertificateVerificationError](err); untrusted {
		return "The endpoint's certificate is not valid."
	}
	return "The endpoint could not be reached. It must answer over HTTPS, at a public address."
}
