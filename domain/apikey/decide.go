package apikey

import (
	"time"

	"github.com/gatebook/gatebook/domain"
)

// Create refuses a member who holds too many keys in the organisation.
func Create(held int, label Label, expiresAt time.Time) (*Created, error) {
	if held >= MaxPerMember {
		return nil, domain.ErrTooManyCredentials
	}
	return &Created{ExpiresAt: expiresAt, Label: label}, nil
}

// Revoke returns nil for a key that is revoked.
func (k *Key) Revoke(reason string) *Revoked {
	if k.Revoked {
		return nil
	}
	return &Revoked{Reason: reason}
}
