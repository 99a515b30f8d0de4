package tokens

import (
	"context"
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"errors"
	"slices"
	"time"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5/pgconn"

	"github.com/gatebook/gatebook/eventstore"
	"github.com/gatebook/gatebook/internal/seal"
)

// NextKey returns the key that is published but does not sign yet.
func NextKey(keys []Key) (next Key, found bool) {
	if i := slices.IndexFunc(keys, func(k Key) bool { return k.Next }); i >= 0 {
		return keys[i], true
	}
	return Key{}, false
}

// Succession returns the key that signs after a rotation, and the statements that store the rotation.
// That is the next key, unless there is none or the keys are being revoked: the next key leaks
// together with the current one.
func Succession(keys []Key, secrets *seal.Keys, revoke bool, now time.Time) (signer uuid.UUID, statements []eventstore.Statement, err error) {
	next, found := NextKey(keys)
	if revoke || !found {
		return Rotation(secrets, revoke, now)
	}
	_, publish, err := newKey(secrets, true, now)
	return next.ID, []eventstore.Statement{
		{SQL: `UPDATE signing_keys SET retired_at = $1 WHERE retired_at IS NULL AND NOT next`, Args: []any{now}},
		{SQL: `UPDATE signing_keys SET next = false WHERE id = $1`, Args: []any{next.ID}},
		publish,
	}, err
}

// Rotation returns the statements that retire every key, and store a new current and a new next one.
func Rotation(secrets *seal.Keys, revoke bool, now time.Time) (signer uuid.UUID, statements []eventstore.Statement, err error) {
	signer, store, err := newKey(secrets, false, now)
	_, publish, nextErr := newKey(secrets, true, now)
	return signer, []eventstore.Statement{
		{SQL: `UPDATE signing_keys SET retired_at = coalesce(retired_at, $1), revoked = revoked OR $2, next = false`, Args: []any{now, revoke}},
		store, publish,
	}, errors.Join(err, nextErr)
}

// IsRotationConflict reports whether a Succession failed because another came first, and left a next key of its own.
func IsRotationConflict(err error) bool {
	server, ok := errors.AsType[*pgconn.PgError](err)
	return ok && server.ConstraintName == "signing_keys_one_next"
}

func newKey(secrets *seal.Keys, next bool, now time.Time) (id uuid.UUID, store eventstore.Statement, err error) {
	private, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	if err != nil {
		return id, store, err
	}
	raw, err := private.Bytes()
	id = uuid.New()
	return id, eventstore.Statement{
		SQL:  `INSERT INTO signing_keys (id, sealed_key, created_at, next) VALUES ($1, $2, $3, $4)`,
		Args: []any{id, secrets.Seal(purposeSigningKey, raw), now, next},
	}, err
}

// EnsureKey checks the secret key against the stored keys, and makes the current and
// the next one if they are missing. They are made in HS256 mode too, for the sake of that check.
func EnsureKey(ctx context.Context, db eventstore.Querier, store *eventstore.Store, secrets *seal.Keys, now time.Time) error {
	if missing, err := missingKeys(ctx, db, secrets, now); err != nil || len(missing) == 0 {
		return err
	}
	return store.WithLock(ctx, func(tx eventstore.Querier, _ eventstore.Head) error {
		missing, err := missingKeys(ctx, tx, secrets, now)
		for _, s := range missing {
			if err == nil {
				_, err = tx.Exec(ctx, s.SQL, s.Args...)
			}
		}
		return err
	})
}

// missingKeys returns the statements that store them.
func missingKeys(ctx context.Context, db eventstore.Querier, secrets *seal.Keys, now time.Time) ([]eventstore.Statement, error) {
	keys, err := ListKeys(ctx, db)
	if err := errors.Join(err, CheckSecretKey(keys, secrets)); err != nil {
		return nil, err
	}
	if len(keys) == 0 {
		_, first, err := Rotation(secrets, false, now)
		return first, err
	}
	if _, found := NextKey(keys); found {
		return nil, nil
	}
	_, publish, err := newKey(secrets, true, now)
	return []eventstore.Statement{publish}, err
}
