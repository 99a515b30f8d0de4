package ledger

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/jackc/pgx/v5"
	"golang.org/x/mod/sumdb/note"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/eventstore"
)

const purposeKey = "ledger-key"

// Secrets seals the key.
type Secrets interface {
	Seal(purpose string, plain []byte) string
	Open(purpose, sealed string) ([]byte, error)
	IsCurrent(sealed string) bool
}

// storedKey holds both halves in the form of package note. Their name is the origin of the installation's ledger.
type storedKey struct {
	Signer   string `json:"signer"`
	Verifier string `json:"verifier"`
}

type key struct {
	signer   note.Signer
	verifier note.Verifier
	text     string
}

func (k *key) origin(id domain.ID) string {
	if id == Installation {
		return k.signer.Name()
	}
	return k.signer.Name() + "/org/" + id.String()
}

// key reads the row every time, so that all nodes sign with the same key also after a restore.
func (l *Ledgers) key(ctx context.Context) (*key, error) {
	var sealed string
	err := l.Pool.QueryRow(ctx, `SELECT sealed FROM ledger_key`).Scan(&sealed)
	if errors.Is(err, pgx.ErrNoRows) {
		sealed, err = l.makeKey(ctx)
	}
	if err != nil {
		return nil, err
	}
	plain, err := l.Secrets.Open(purposeKey, sealed)
	var stored storedKey
	if err != nil || json.Unmarshal(plain, &stored) != nil {
		return nil, fmt.Errorf("the ledger's key cannot be opened: %v", err)
	}
	k := &key{text: stored.Verifier}
	if k.signer, err = note.NewSigner(stored.Signer); err == nil {
		k.verifier, err = note.NewVerifier(stored.Verifier)
	}
	return k, err
}

// makeKey returns another node's key if that came first. The name stays when the installation moves to another host.
func (l *Ledgers) makeKey(ctx context.Context) (sealed string, err error) {
	var stored storedKey
	if stored.Signer, stored.Verifier, err = note.GenerateKey(rand.Reader, l.Host+"/gatebook/"+strings.ToLower(rand.Text()[:12])); err != nil {
		return "", err
	}
	plain, err := json.Marshal(stored)
	if err != nil {
		return "", err
	}
	err = eventstore.Durably(ctx, l.Pool, func(db eventstore.Querier) error {
		return db.QueryRow(ctx, `INSERT INTO ledger_key (sealed) VALUES ($1) ON CONFLICT (only_row) DO UPDATE SET only_row = true RETURNING sealed`,
			l.Secrets.Seal(purposeKey, plain)).Scan(&sealed)
	})
	return sealed, err
}

// VerifierKey returns the key that opens checkpoints.
func (l *Ledgers) VerifierKey(ctx context.Context) (string, error) {
	k, err := l.key(ctx)
	if err != nil {
		return "", err
	}
	return k.text, nil
}

// Reseal moves the key to the current secret.
func (l *Ledgers) Reseal(ctx context.Context) error {
	var sealed string
	if err := l.Pool.QueryRow(ctx, `SELECT coalesce((SELECT sealed FROM ledger_key), '')`).Scan(&sealed); err != nil || sealed == "" || l.Secrets.IsCurrent(sealed) {
		return err
	}
	plain, err := l.Secrets.Open(purposeKey, sealed)
	if err != nil {
		return fmt.Errorf("open the ledger's key: %w", err)
	}
	_, err = l.Pool.Exec(ctx, `UPDATE ledger_key SET sealed = $1`, l.Secrets.Seal(purposeKey, plain))
	return err
}
