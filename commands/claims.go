package commands

import (
	"errors"
	"slices"
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/identity"
	"github.com/gatebook/gatebook/eventstore"
)

const claimSpent = "spent_token"

// Retry is the refusal of a claim for which the decision should run again.
var Retry = eventstore.ErrConflict

// EmailClaim makes an address unique among accounts.
func EmailClaim(email domain.Email) eventstore.Claim {
	return eventstore.Claim{Kind: "email", Value: string(email)}
}

// SlugClaim makes a slug unique among organisations.
func SlugClaim(slug string) eventstore.Claim { return eventstore.Claim{Kind: "slug", Value: slug} }

// PasskeyClaim ties a WebAuthn credential to one account.
func PasskeyClaim(credentialID string) eventstore.Claim {
	return eventstore.Claim{Kind: "passkey", Value: credentialID}
}

// IdentityClaim ties an identity to one account.
func IdentityClaim(id identity.Identity) eventstore.Claim {
	return eventstore.Claim{Kind: string(id.Connection) + "_sub", Value: id.Subject}
}

// Claim reserves a unique value. If it is taken the command fails with refusal.
func (c *Change) Claim(claim eventstore.Claim, refusal error) {
	if c.refusals == nil {
		c.refusals = map[string]error{}
	}
	c.append.Claims, c.refusals[claim.Kind] = append(c.append.Claims, claim), refusal
}

// Release frees a unique value, unless it is empty.
func (c *Change) Release(claim eventstore.Claim) {
	if claim.Value != "" {
		c.append.Releases = append(c.append.Releases, claim)
	}
}

// IsClaimed reports whether a unique value is taken.
func (c *Change) IsClaimed(claim eventstore.Claim) (bool, error) {
	return c.log.IsClaimed(c.Ctx, claim.Kind, claim.Value)
}

// SpentClaim marks a token that has been used, until it expires.
func SpentClaim(tokenID domain.ID, expiresAt time.Time) eventstore.Claim {
	return eventstore.Claim{Kind: claimSpent, Value: tokenID.String(), ExpiresAt: expiresAt}
}

// Spend lets a token work once.
func (c *Change) Spend(tokenID domain.ID, expiresAt time.Time, refusal error) error {
	claim := SpentClaim(tokenID, expiresAt)
	spent, err := c.IsClaimed(claim)
	if err == nil && spent {
		return refusal
	}
	c.Claim(claim, Retry)
	return err
}

// refuseTakenClaims finds without the lock the refusal that the append would meet under it.
func (c *Change) refuseTakenClaims() error {
	for _, claim := range c.append.Claims {
		refusal := c.refusals[claim.Kind]
		if errors.Is(refusal, Retry) || slices.Contains(c.append.Releases, claim) {
			continue
		}
		if taken, err := c.IsClaimed(claim); err != nil {
			return err
		} else if taken {
			return refusal
		}
	}
	return nil
}
