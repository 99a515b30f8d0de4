package ratelimit

import (
	"context"
	"crypto/hmac"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/gatebook/gatebook/domain"
)

// No statement here can deadlock: each locks one row, locks in key order, or skips locked rows.

const (
	unlimited = math.MaxInt32
	sweepPage = 5000
	// detachedTimeout bounds the statements that outlive their caller's context.
	detachedTimeout = 3 * time.Second
)

// An email address's rows are under two owner keys, so that a reset can clear the wrong passwords alone.
const (
	passwordCounters = "passwords"
	otherCounters    = "other"
)

// digest is half of an HMAC-SHA-256, which keeps the indexes small.
type digest [16]byte

type counter struct {
	key    digest
	owner  digest
	window time.Duration
}

func (l *Limiter) digest(parts ...string) digest {
	encoded := make([]byte, 0, 128)
	for _, part := range parts {
		encoded = append(binary.BigEndian.AppendUint32(encoded, uint32(len(part))), part...)
	}
	mac := hmac.New(sha256.New, l.key)
	mac.Write(encoded)
	return digest(mac.Sum(nil))
}

func (l *Limiter) owner(group string, email domain.Email) digest {
	return l.digest("owner", group, string(email))
}

func (l *Limiter) counter(group string, email domain.Email, window time.Duration, kind, detail string) counter {
	return counter{key: l.digest(kind, detail, string(email)), owner: l.owner(group, email), window: window}
}

// take adds one and returns the count. At the limit it changes nothing and returns 0.
func (l *Limiter) take(ctx context.Context, c counter, limit int) (count int, err error) {
	now := l.now()
	err = l.pool.QueryRow(ctx, `INSERT INTO counters AS c (key, owner, count, expires_at) VALUES ($1, $2, 1, $4)
		ON CONFLICT (key) DO UPDATE SET
			count = CASE WHEN c.expires_at <= $3 THEN 1 ELSE c.count + 1 END,
			expires_at = CASE WHEN c.expires_at <= $3 OR c.count = 0 THEN $4 ELSE c.expires_at END
		WHERE c.expires_at <= $3 OR c.count < $5
		RETURNING count`, c.key[:], c.owner[:], now, now.Add(c.window), limit).Scan(&count)
	if err != nil && !errors.Is(err, pgx.ErrNoRows) {
		return 0, fmt.Errorf("count an attempt: %w", err)
	}
	return count, nil
}

// giveBack subtracts one from each counter, even if the caller's context has ended.
func (l *Limiter) giveBack(ctx context.Context, counters ...counter) error {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), detachedTimeout)
	defer cancel()
	keys := make([][]byte, len(counters))
	for i := range counters {
		keys[i] = counters[i].key[:]
	}
	_, err := l.pool.Exec(ctx, `UPDATE counters SET count = count - 1 WHERE count > 0 AND key = ANY(ARRAY(
		SELECT key FROM counters WHERE key = ANY($1::bytea[]) ORDER BY key FOR UPDATE))`, keys)
	if err != nil {
		return fmt.Errorf("give back an attempt: %w", err)
	}
	return nil
}

// windowEnd returns the zero time for a counter that does not exist.
func (l *Limiter) windowEnd(ctx context.Context, c counter) (end time.Time, err error) {
	err = l.pool.QueryRow(ctx, `SELECT expires_at FROM counters WHERE key = $1`, c.key[:]).Scan(&end)
	if err != nil && !errors.Is(err, pgx.ErrNoRows) {
		return end, fmt.Errorf("read a counter: %w", err)
	}
	return end, nil
}

func (l *Limiter) deleteOwned(ctx context.Context, owners ...digest) error {
	_, err := l.pool.Exec(ctx, `DELETE FROM counters WHERE key = ANY(ARRAY(
		SELECT key FROM counters WHERE owner = ANY($1::bytea[]) ORDER BY key FOR UPDATE))`, byteArrays(owners))
	if err != nil {
		return fmt.Errorf("delete counters: %w", err)
	}
	return nil
}

// Sweep deletes the counters whose window has ended and the networks that are no longer known, a page at a time.
func (l *Limiter) Sweep(ctx context.Context) error {
	return errors.Join(l.sweep(ctx, "counters"), l.sweep(ctx, "known_networks"))
}

func (l *Limiter) sweep(ctx context.Context, table string) error {
	now := l.now()
	for {
		deleted, err := l.pool.Exec(ctx, `DELETE FROM `+table+` WHERE key = ANY(ARRAY(
			SELECT key FROM `+table+` WHERE expires_at <= $1 LIMIT $2 FOR UPDATE SKIP LOCKED))`, now, sweepPage)
		if err != nil {
			return fmt.Errorf("sweep %s: %w", table, err)
		}
		if deleted.RowsAffected() < sweepPage {
			return nil
		}
	}
}

func byteArrays(digests []digest) [][]byte {
	arrays := make([][]byte, len(digests))
	for i := range digests {
		arrays[i] = digests[i][:]
	}
	return arrays
}
