package importer

import (
	"encoding/json"
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/passkey"
)

// Record is one line of Gatebook's own export, valid by itself. One of its pointers is set.
// The catalogue comes first, then organisations, accounts and memberships.
type Record struct {
	Line      int
	Catalogue *Catalogue
	Org       *Org
	Account   *Account
	Member    *Member
}

// Catalogue is what the operator has defined.
type Catalogue struct {
	Permissions []Permission `json:"permissions,omitempty"`
	Roles       []Role       `json:"roles,omitempty"`
}

// Permission is one of the application's, with the built-in roles that hold it.
type Permission struct {
	Name        string        `json:"name"`
	Description string        `json:"description,omitempty"`
	Roles       []domain.Role `json:"roles,omitempty"`
}

// Role is a custom role.
type Role struct {
	Slug        string   `json:"slug"`
	Name        string   `json:"name"`
	Permissions []string `json:"permissions,omitempty"`
}

// Notes are the operator's.
type Notes struct {
	ExternalID string          `json:"external_id,omitempty"`
	Metadata   json.RawMessage `json:"metadata,omitempty"`
}

// Org is an organisation with its own roles. A membership names its owner.
type Org struct {
	ID          domain.ID           `json:"id"`
	Name        string              `json:"name"`
	Slug        string              `json:"slug"`
	Plan        string              `json:"plan"`
	TrialEndsAt time.Time           `json:"trial_ends_at,omitzero"`
	SeatLimit   *int64              `json:"seat_limit,omitempty"`
	Deactivated bool                `json:"deactivated,omitempty"`
	Imported    bool                `json:"imported,omitempty"`
	Policy      *domain.PolicyFacts `json:"policy,omitempty"`
	Roles       []Role              `json:"roles,omitempty"`
	Notes
}

// Account is a person with their credentials.
type Account struct {
	ID            domain.ID    `json:"id"`
	Email         domain.Email `json:"email"`
	EmailVerified bool         `json:"email_verified"`
	Name          string       `json:"name"`
	FirstName     string       `json:"first_name,omitempty"`
	LastName      string       `json:"last_name,omitempty"`
	Locale        string       `json:"locale,omitempty"`
	DefaultOrgID  domain.ID    `json:"default_org_id,omitzero"`
	IDP           string       `json:"idp"`
	Deactivated   bool         `json:"deactivated,omitempty"`
	Imported      bool         `json:"imported,omitempty"`
	PasswordHash  string       `json:"password_hash,omitempty"`
	GoogleSub     string       `json:"google_sub,omitempty"`
	TOTPSecret    string       `json:"totp_secret,omitempty"`
	// TOTPStep is that of the last code used, and RecoveryHashes are those of the codes that are left.
	TOTPStep       int64     `json:"totp_step,omitempty"`
	RecoveryHashes []string  `json:"recovery_hashes,omitempty"`
	Passkeys       []Passkey `json:"passkeys,omitempty"`
	Notes
}

// Passkey is a WebAuthn credential.
type Passkey struct {
	passkey.Credential
	SignCount int64 `json:"sign_count,omitempty"`
}

// Member is one account in one organisation.
type Member struct {
	OrgID          domain.ID   `json:"org_id"`
	UserID         domain.ID   `json:"user_id"`
	Role           domain.Role `json:"role"`
	Roles          []string    `json:"roles,omitempty"`
	IsOrgOwner     bool        `json:"is_org_owner,omitempty"`
	Guest          bool        `json:"guest,omitempty"`
	Department     string      `json:"department,omitempty"`
	LinkedEntityID string      `json:"linked_entity_id,omitempty"`
}

// Rank is the place of the record's kind in the file.
func (r Record) Rank() int {
	switch {
	case r.Catalogue != nil:
		return 0
	case r.Org != nil:
		return 1
	case r.Account != nil:
		return 2
	}
	return 3
}
