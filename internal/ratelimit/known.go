package ratelimit

import (
	"context"
	"fmt"
	"time"

	"github.com/gatebook/gatebook/domain"
)

// Known networks are in a WAL-logged table, unlike the counters: a crash that lost them would let
// strangers lock owners out.

// renewAfter is how old a row must be to be renewed, so that most sign-ins write nothing.
const renewAfter = 24 * time.Hour

// RememberNetwork notes that the address's owner has signed in from a network.
func (l *Limiter) RememberNetwork(ctx context.Context, email domain.Email, network string) error {
	if l.off || network == domain.KnownBrowser {
		return nil
	}
	known, until := l.knownNetwork(email, network), l.now().Add(domain.KnownFor)
	_, err := l.pool.Exec(ctx, `INSERT INTO known_networks (key, owner, expires_at) SELECT $1, $2, $3
		WHERE NOT EXISTS (SELECT FROM known_networks WHERE key = $1 AND expires_at > $4)
		ON CONFLICT (key) DO UPDATE SET expires_at = $3`, known.key[:], known.owner[:], until, until.Add(-renewAfter))
	if err != nil {
		return fmt.Errorf("remember a network: %w", err)
	}
	return nil
}

func (l *Limiter) isKnown(ctx context.Context, email domain.Email, network string) (known bool, err error) {
	if network == domain.KnownBrowser {
		return true, nil
	}
	key := l.knownNetwork(email, network).key
	err = l.pool.QueryRow(ctx, `SELECT EXISTS (SELECT FROM known_networks WHERE key = $1 AND expires_at > $2)`, key[:], l.now()).Scan(&known)
	if err != nil {
		return false, fmt.Errorf("look for a known network: %w", err)
	}
	return known, nil
}

func (l *Limiter) forgetNetworks(ctx context.Context, email domain.Email) error {
	owner := l.owner(otherCounters, email)
	if _, err := l.pool.Exec(ctx, `DELETE FROM known_networks WHERE owner = $1`, owner[:]); err != nil {
		return fmt.Errorf("forget networks: %w", err)
	}
	return nil
}

func (l *Limiter) knownNetwork(email domain.Email, network string) counter {
	return l.counter(otherCounters, email, domain.KnownFor, "known network", network)
}
