package tokens

import (
	"context"
	"crypto/ecdsa"
	"crypto/elliptic"
	"errors"
	"fmt"
	"time"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgtype/zeronull"

	"github.com/gatebook/gatebook/eventstore"
	"github.com/gatebook/gatebook/internal/seal"
)

const purposeSigningKey = "signing-key"

// ErrWrongSecretKey means that the database was set up under another secret key.
var ErrWrongSecretKey = errors.New("GATEBOOK_SECRET_KEY is not the key that this database was sealed with " +
	"(to change the key, give the old one as GATEBOOK_SECRET_KEY_PREVIOUS and run `gatebook keys reseal`)")

// Key is a stored signing key. One is current, one is next, and the others are retired.
type Key struct {
	ID     uuid.UUID
	Sealed string
	// SealedRSA is the key for ID tokens, if one has been needed.
	SealedRSA string
	CreatedAt time.Time
	RetiredAt time.Time
	Revoked   bool
	// Next is published, so that verifiers know it by the time that a rotation makes it sign.
	Next bool
}

// ListKeys returns the signing keys: the current one, the retired ones from the newest, and the next.
func ListKeys(ctx context.Context, db eventstore.Querier) ([]Key, error) {
	rows, err := db.Query(ctx, `SELECT id, sealed_key, coalesce(sealed_rsa_key, ''), created_at, retired_at, revoked, next FROM signing_keys
		ORDER BY next, retired_at DESC NULLS FIRST, created_at DESC`)
	if err != nil {
		return nil, fmt.Errorf("read the signing keys: %w", err)
	}
	return pgx.CollectRows(rows, func(row pgx.CollectableRow) (k Key, err error) {
		err = row.Scan(&k.ID, &k.Sealed, &k.SealedRSA, &k.CreatedAt, (*zeronull.Timestamptz)(&k.RetiredAt), &k.Revoked, &k.Next)
		return k, err
	})
}

// Verifies reports whether tokens of this key can still be valid.
func (k Key) Verifies(accessTTL time.Duration, now time.Time) bool {
	return !k.Revoked && (k.RetiredAt.IsZero() || now.Before(k.RetiredAt.Add(accessTTL)))
}

// Open returns the private key.
func (k Key) Open(secrets *seal.Keys) (*ecdsa.PrivateKey, error) {
	raw, err := secrets.Open(purposeSigningKey, k.Sealed)
	if errors.Is(err, seal.ErrUnknownKey) {
		return nil, ErrWrongSecretKey
	}
	if err != nil {
		return nil, fmt.Errorf("open signing key %s: %w", k.ID, err)
	}
	return ecdsa.ParseRawPrivateKey(elliptic.P256(), raw)
}

// CheckSecretKey returns ErrWrongSecretKey unless every key opens.
func CheckSecretKey(keys []Key, secrets *seal.Keys) error {
	for _, k := range keys {
		if _, err := k.Open(secrets); err != nil {
			return err
		}
	}
	return nil
}

// ResealKeys moves the signing keys to the current secret, and returns how many it moved.
func ResealKeys(ctx context.Context, db eventstore.Querier, secrets *seal.Keys) (moved int, err error) {
	keys, err := ListKeys(ctx, db)
	if err != nil {
		return 0, err
	}
	for _, k := range keys {
		resealed := false
		// The signing key goes last: while it needs the previous secret, no node starts without that.
		for _, part := range []struct{ column, purpose, sealed string }{{"sealed_rsa_key", purposeRSAKey, k.SealedRSA}, {"sealed_key", purposeSigningKey, k.Sealed}} {
			if part.sealed == "" || secrets.IsCurrent(part.sealed) {
				continue
			}
			raw, err := secrets.Open(part.purpose, part.sealed)
			if err != nil {
				return moved, fmt.Errorf("open signing key %s: %w", k.ID, err)
			}
			if _, err := db.Exec(ctx, `UPDATE signing_keys SET `+part.column+` = $2 WHERE id = $1`, k.ID, secrets.Seal(part.purpose, raw)); err != nil {
				return moved, err
			}
			resealed = true
		}
		if resealed {
			moved++
		}
	}
	return moved, nil
}
