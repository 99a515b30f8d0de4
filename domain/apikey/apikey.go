// Package apikey holds the keys with which programs act in one organisation: members' keys, and service accounts.
package apikey

import (
	"crypto/sha256"
	"crypto/subtle"
	"encoding/hex"
	"strings"
	"time"

	"github.com/gatebook/gatebook/domain"
)

const (
	// Prefix starts every key, so that secret scanners can find a leaked one.
	Prefix = "gbk_"
	// SecretSize is the number of random bytes in a key.
	SecretSize = 32
	// MaxPerMember limits the work of revoking all of a member's keys.
	MaxPerMember = 50
)

// Label is the erasable part of a key.
type Label struct {
	Name string `json:"name"`
	Hash string `json:"hash"`
}

// Key is an API key, without its secret.
type Key struct {
	ID      domain.ID
	Version int64
	// UserID is whom the key acts as: its member, or a service account itself.
	UserID domain.ID
	OrgID  domain.ID
	Label
	// ClientSecretHash is set for a service account only.
	ClientSecretHash string
	// TokensValidFrom ends the OAuth tokens that a service account got at an earlier version.
	TokensValidFrom int64
	// A Scoped key holds at most Permissions, which it was given at the log position GivenAt.
	Permissions []string
	GivenAt     int64
	Scoped      bool
	// Confined is set for a key that a confined session made, through ConnectionID and at the log position ConfinedAt.
	Confined     bool
	ConnectionID domain.ID
	ConfinedAt   int64
	// OfOrg marks a service account.
	OfOrg     bool
	Revoked   bool
	CreatedAt time.Time
	// ExpiresAt is zero for a key that does not expire.
	ExpiresAt time.Time
}

// Format returns the key as its holder sees it, and the hash to store.
func Format(id domain.ID, secret [SecretSize]byte) (text, hash string) {
	text = Prefix + hex.EncodeToString(id[:]) + hex.EncodeToString(secret[:])
	return text, hashOf(text)
}

// ParseID returns the id inside a key's text.
func ParseID(text string) (id domain.ID, ok bool) {
	digits, ok := strings.CutPrefix(text, Prefix)
	if !ok || len(digits) != 2*(len(id)+SecretSize) {
		return domain.None, false
	}
	_, err := hex.Decode(id[:], []byte(digits[:2*len(id)]))
	return id, err == nil && id != domain.None
}

func hashOf(text string) string {
	sum := sha256.Sum256([]byte(text))
	return hex.EncodeToString(sum[:])
}

// Matches reports whether text is this key.
func (k *Key) Matches(text string) bool { return hashesTo(text, k.Hash) }

func hashesTo(text, hash string) bool {
	return subtle.ConstantTimeCompare([]byte(hashOf(text)), []byte(hash)) == 1
}

// IsLive reports whether the key exists and is neither revoked nor expired.
func (k *Key) IsLive(now time.Time) bool {
	return k.Version > 0 && !k.Revoked && !k.HasExpired(now)
}

// HasExpired reports whether the key has passed ExpiresAt.
func (k *Key) HasExpired(now time.Time) bool {
	return !k.ExpiresAt.IsZero() && !now.Before(k.ExpiresAt)
}

// Event is an event of a key's stream.
type Event interface {
	domain.Event
	apply(*Key, domain.Record)
}

// Ref implements domain.Aggregate.
func (k *Key) Ref() domain.Ref {
	kind := "api_key/"
	if k.OfOrg {
		kind = "service_account/"
	}
	return domain.Ref{Stream: kind + k.ID.String(), Version: k.Version, AggregateID: k.ID, SubjectID: k.UserID, OrgID: k.OrgID}
}

// Evolve implements domain.Aggregate.
func (k *Key) Evolve(r domain.Record) {
	if e, ours := r.Event.(Event); ours {
		e.apply(k, r)
		k.ID, k.Version, k.UserID, k.OrgID = r.AggregateID, r.Version, r.SubjectID, r.OrgID
	}
}

// Created issues a key.
type Created struct {
	domain.Mailed
	ExpiresAt time.Time `json:"expires_at,omitzero"`
	Label     Label     `json:"-"`
}

func (*Created) Type() domain.Type { return domain.V1("api_key.created") }

func (e *Created) Describe() (domain.MessageKey, domain.Facts) {
	return "api_key.created", domain.Facts{ExpiresAt: e.ExpiresAt}
}

func (e *Created) Private() []domain.Private {
	return []domain.Private{{Kind: domain.KindAPIKey, Value: &e.Label}}
}

func (e *Created) apply(k *Key, r domain.Record) {
	k.Label, k.CreatedAt, k.ExpiresAt = e.Label, r.Time, e.ExpiresAt
}

// Revoked ends a key and deletes its name and hash.
//
// Published: `reason` is `revoked`, `membership_ended`, `password_reset` or `reclaimed`.
type Revoked struct {
	// Reason is revoked, membership_ended, password_reset or reclaimed.
	Reason string `json:"reason"`
}

func (*Revoked) Type() domain.Type { return domain.V1("api_key.revoked") }

func (e *Revoked) Describe() (domain.MessageKey, domain.Facts) {
	return "api_key.revoked", domain.Facts{Reason: e.Reason}
}

func (*Revoked) Private() []domain.Private {
	return []domain.Private{domain.Deleting(domain.KindAPIKey)}
}

func (*Revoked) apply(k *Key, _ domain.Record) { k.Revoked, k.Label = true, Label{} }
