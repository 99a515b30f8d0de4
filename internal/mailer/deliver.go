package mailer

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"go.opentelemetry.io/otel"
	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/codes"
	"go.opentelemetry.io/otel/propagation"
	"go.opentelemetry.io/otel/trace"

	"github.com/gatebook/gatebook/internal/bus"
	"github.com/gatebook/gatebook/internal/retry"
)

const (
	firstBackoff = time.Second
	// longestBackoff is well below the shortest lifetime of a link.
	longestBackoff = time.Minute
	composeTimeout = 15 * time.Second
	settleRetry    = 250 * time.Millisecond

	traceParentKey = "traceparent"
)

// deliver makes one attempt and records how it ended.
func (m *Mailer) deliver(ctx context.Context, c *claim) {
	ctx = propagation.TraceContext{}.Extract(ctx, propagation.MapCarrier{traceParentKey: c.traceParent})
	ctx, span := otel.Tracer("github.com/gatebook/gatebook/internal/mailer").Start(ctx, "mail.send",
		trace.WithSpanKind(trace.SpanKindClient), trace.WithAttributes(
			attribute.String("mail.id", c.ID.String()), attribute.String("mail.kind", string(c.Kind)),
			attribute.Int("mail.attempt", c.attempt)))
	defer span.End()

	result := m.attempt(ctx, c)
	logger := m.options.Logger.With("mail_id", c.ID, "kind", c.Kind, "attempt", c.attempt)
	switch result.status {
	case StatusSent:
		logger.InfoContext(ctx, "mail sent")
	case StatusPending:
		span.SetStatus(codes.Error, result.reason)
		logger.WarnContext(ctx, "mail delayed", "error", result.reason, "next_attempt_at", result.at)
	default:
		span.SetStatus(codes.Error, result.reason)
		logger.ErrorContext(ctx, "mail failed", "error", result.reason)
	}
	// Unless this is recorded, the mail is sent again.
	for {
		err := m.queue.settle(context.WithoutCancel(ctx), c, result)
		if err == nil {
			return
		}
		if !bus.Sleep(ctx, settleRetry) {
			logger.WarnContext(ctx, "a mail's outcome was not recorded, so it will be tried again", "error", err)
			return
		}
	}
}

func (m *Mailer) attempt(ctx context.Context, c *claim) outcome {
	if now := m.options.Now(); !now.Before(c.ExpiresAt) {
		return outcome{status: StatusFailed, at: now, reason: expiredAfter(c.lastError)}
	}
	defer m.hold(ctx, c)()

	token, err := m.send(ctx, c)
	now := m.options.Now()
	switch {
	case err == nil:
		return outcome{status: StatusSent, at: now}
	case errors.Is(err, ErrUndeliverable):
		return outcome{status: StatusFailed, at: now, reason: redact(err, c.To, token)}
	case ctx.Err() != nil:
		return outcome{status: StatusPending, at: now, reason: "interrupted by a shutdown"}
	}
	next := now.Add(backoff(c.attempt))
	if next.After(c.ExpiresAt) {
		next = c.ExpiresAt
	}
	return outcome{status: StatusPending, at: next, reason: redact(err, c.To, token)}
}

// send also returns the link's token, so that the caller can remove it from a recorded error.
func (m *Mailer) send(ctx context.Context, c *claim) (token string, err error) {
	if c.Kind.Page() != "" {
		if token, err = m.options.Token(c.Link); err != nil {
			return "", fmt.Errorf("derive the link: %w", err)
		}
	}
	composing, cancel := context.WithTimeout(ctx, composeTimeout)
	defer cancel()
	message, err := m.composer.compose(composing, c.Mail, token, c.createdAt)
	if err != nil {
		return token, err
	}
	return token, m.options.Sender.Send(ctx, message)
}

// hold keeps extending the claim on a delivery during a slow send. So claims can be short, and another
// node soon takes over the mail of one that has crashed.
func (m *Mailer) hold(ctx context.Context, c *claim) (release func()) {
	held, cancel := context.WithCancel(ctx)
	var extending sync.WaitGroup
	extending.Go(func() {
		for bus.Sleep(held, claimTime/4) {
			// This does not use the context held: a cancelled statement could still run after the outcome is recorded.
			if err := m.queue.extend(ctx, c, m.options.Now()); err != nil {
				m.options.Logger.Debug("a mail's claim was not extended", "mail_id", c.ID, "error", err)
			}
		}
	})
	return func() {
		cancel()
		extending.Wait()
	}
}

var backoff = retry.Backoff{First: firstBackoff, Longest: longestBackoff}.After
