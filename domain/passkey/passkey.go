// Package passkey holds an account's WebAuthn credentials.
package passkey

import (
	"time"

	"github.com/gatebook/gatebook/domain"
)

// MaxPerUser keeps the work of loading and removing them all bounded.
const MaxPerUser = 20

// Credential is the erasable part of a passkey.
type Credential struct {
	Name string `json:"name"`
	// CredentialID and PublicKey (a COSE key) are in unpadded base64url.
	CredentialID   string   `json:"credential_id"`
	PublicKey      string   `json:"public_key"`
	Transports     []string `json:"transports,omitempty"`
	BackupEligible bool     `json:"backup_eligible,omitempty"`
}

// Passkey is one credential of one account.
type Passkey struct {
	ID      domain.ID
	Version int64
	UserID  domain.ID
	Credential
	SignCount  int64
	Removed    bool
	CreatedAt  time.Time
	LastUsedAt time.Time
}

// Event is an event of a passkey's stream.
type Event interface {
	domain.Event
	apply(*Passkey, domain.Record)
}

// Ref implements domain.Aggregate.
func (p *Passkey) Ref() domain.Ref {
	return domain.Ref{Stream: "passkey/" + p.ID.String(), Version: p.Version, AggregateID: p.ID, SubjectID: p.UserID}
}

// Evolve implements domain.Aggregate.
func (p *Passkey) Evolve(r domain.Record) {
	if e, ours := r.Event.(Event); ours {
		e.apply(p, r)
		p.ID, p.Version, p.UserID = r.AggregateID, r.Version, r.SubjectID
	}
}

// Added registers a passkey.
type Added struct {
	domain.Mailed
	SignCount  int64      `json:"sign_count"`
	Credential Credential `json:"-"`
}

func (*Added) Type() domain.Type { return domain.V1("passkey.added") }

func (*Added) Describe() (domain.MessageKey, domain.Facts) { return "passkey.added", domain.Facts{} }

func (e *Added) Private() []domain.Private {
	return []domain.Private{{Kind: domain.KindPasskey, Value: &e.Credential}}
}

func (e *Added) apply(p *Passkey, r domain.Record) {
	p.Credential, p.SignCount, p.CreatedAt = e.Credential, e.SignCount, r.Time
}

// Renamed holds the whole credential under its new name.
type Renamed struct {
	Credential Credential `json:"-"`
}

func (*Renamed) Type() domain.Type { return domain.V1("passkey.renamed") }

func (*Renamed) Describe() (domain.MessageKey, domain.Facts) {
	return "passkey.renamed", domain.Facts{}
}

func (e *Renamed) Private() []domain.Private {
	return []domain.Private{domain.Replacing(domain.KindPasskey, &e.Credential)}
}

func (e *Renamed) apply(p *Passkey, _ domain.Record) { p.Credential = e.Credential }

// Used records a sign-in with the passkey.
type Used struct {
	SignCount int64 `json:"sign_count"`
}

// Use refuses a counter that did not rise, which points to a cloned authenticator.
// Synced passkeys have no counter and always send 0.
func (p *Passkey) Use(signCount int64) (*Used, error) {
	if signCount <= p.SignCount && p.SignCount > 0 {
		return nil, domain.ErrPasskeyRefused
	}
	return &Used{SignCount: signCount}, nil
}

func (*Used) Type() domain.Type { return domain.V1("passkey.used") }

func (*Used) Describe() (domain.MessageKey, domain.Facts) { return "passkey.used", domain.Facts{} }

func (e *Used) apply(p *Passkey, r domain.Record) { p.SignCount, p.LastUsedAt = e.SignCount, r.Time }

// Removed deletes a passkey.
//
// Published: `reason` is `removed`, `reclaimed` or `erased`.
type Removed struct {
	domain.Mailed
	// Reason is removed, reclaimed or erased.
	Reason string `json:"reason"`
}

func (*Removed) Type() domain.Type { return domain.V1("passkey.removed") }

func (e *Removed) Describe() (domain.MessageKey, domain.Facts) {
	return "passkey.removed", domain.Facts{Reason: e.Reason}
}

func (*Removed) Private() []domain.Private {
	return []domain.Private{domain.Deleting(domain.KindPasskey)}
}

func (*Removed) apply(p *Passkey, _ domain.Record) { p.Removed, p.Credential = true, Credential{} }
