// Package ratelimit counts requests, mail and guesses in Postgres, so that all
// nodes share the counts. A window opens with its first count and is never
// extended. Rows are named by HMACs: no address or IP address is stored.
package ratelimit

import (
	"context"
	"errors"
	"maps"
	"time"

	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/maypok86/otter/v2"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/eventstore/coalesce"
)

const (
	mailsPerHour  = 5
	maxAllowances = 10_000
)

// DefaultPerMinute names every limit on requests, with its default.
func DefaultPerMinute() map[string]int {
	return map[string]int{
		"register": 10, "signup": 10, "login": 10, "google": 10, "accept-invite": 10, "mfa-authenticate": 10,
		"invitations-preview": 10, "links-preview": 10, "magic-link-verify": 10, "passkeys-login": 10, "passkeys-register": 10, "api-keys": 10,
		"directory": 60_000, "directory-invite": 100, "directory-refusals": 60,
		"forgot-password": 5, "reset-password": 5, "email-verification": 5, "magic-link": 5,
		"change-email": 10, "change-password": 20, "refresh": 20, "invite": 20, "roles": 120, "domains": 60, "group-roles": 30,
		"sso": 600, "sso-link": 60, "connections": 60, "webhooks": 60, "webhook-test": 10,
		"oauth-authorize": 120, "oauth-token": 6000, "oauth-device": 60, "oauth-user-code": 20, "oauth-register": 10, "oauth-document": 30,
		"mfa-change": 10, "write": 600, "revoke": 600, "operator-write": 6000, "app-audit": 60_000,
	}
}

// Options configure a Limiter.
type Options struct {
	// Key is the secret of the HMACs. Nodes share counts only if they share it.
	Key []byte
	// Off lifts every limit. Count still counts, so Forget and Sweep still delete.
	Off bool
	// PerMinute replaces the default limits of the routes that it names.
	PerMinute map[string]int
	// Now defaults to time.Now.
	Now func() time.Time
}

// Limiter refuses with domain.RateLimited. It is safe for concurrent use.
type Limiter struct {
	pool       *pgxpool.Pool
	key        []byte
	off        bool
	perMinute  map[string]int
	now        func() time.Time
	requests   *coalesce.Group[hit, tally]
	allowances *otter.Cache[digest, allowance]
}

// New returns a limiter on the table counters.
func New(pool *pgxpool.Pool, options Options) *Limiter {
	l := &Limiter{pool: pool, key: options.Key, off: options.Off, perMinute: DefaultPerMinute(), now: options.Now}
	maps.Copy(l.perMinute, options.PerMinute)
	l.requests = coalesce.New(l.addRequests)
	l.allowances = otter.Must(&otter.Options[digest, allowance]{MaximumSize: maxAllowances})
	if l.now == nil {
		l.now = time.Now
	}
	return l
}

// AllowMail reports whether one more mail of that kind may go to the address this hour. Its known
// networks share one allowance and its known browsers another, which strangers cannot use up.
func (l *Limiter) AllowMail(ctx context.Context, kind string, email domain.Email, network string) (bool, error) {
	if l.off {
		return true, nil
	}
	known, err := l.isKnown(ctx, email, network)
	if err != nil {
		return false, err
	}
	allowance := "mail"
	if network == domain.KnownBrowser {
		allowance = "mail for known browsers"
	} else if known {
		allowance = "mail for known networks"
	}
	count, err := l.take(ctx, l.counter(otherCounters, email, time.Hour, allowance, kind), mailsPerHour)
	return count > 0, err
}

// Count adds one to a named counter of that address and returns it: 1 opens a window.
func (l *Limiter) Count(ctx context.Context, name string, owner domain.Email, window time.Duration) (int, error) {
	return l.take(ctx, l.counter(otherCounters, owner, window, "count", name), unlimited)
}

// Forget removes every counter of the address, and the networks known for it.
func (l *Limiter) Forget(ctx context.Context, email domain.Email) error {
	return errors.Join(l.Clear(ctx, email), l.forgetNetworks(ctx, email))
}

// Clear removes every counter of the address.
func (l *Limiter) Clear(ctx context.Context, email domain.Email) error {
	return l.deleteOwned(ctx, l.owner(passwordCounters, email), l.owner(otherCounters, email))
}

// refusal tells the caller when the window ends, rounded up to what Retry-After can say.
func (l *Limiter) refusal(windowEnd time.Time) error {
	return domain.RateLimited(max((windowEnd.Sub(l.now()) + time.Second - 1).Truncate(time.Second), time.Second))
}
