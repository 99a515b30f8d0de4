// Package access holds the policy: which actor has which permission.
package access

import (
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/apikey"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/domain/role"
	"github.com/gatebook/gatebook/domain/session"
	"github.com/gatebook/gatebook/domain/user"
)

// Credential is what a genuine token points at: a user's session in an
// organisation, or an API key alone.
type Credential struct {
	UserID    domain.ID
	SessionID domain.ID
	// OrgID is unset for the organisation that the session last chose.
	OrgID    domain.ID
	APIKeyID domain.ID
	Delegated
}

// Token is what a genuine access token says. Its role and address are left out:
// the current ones count.
type Token struct {
	Credential
	IssuedAt, ExpiresAt time.Time
	// Audience is set for a token that is not for Gatebook's own API.
	Audience string
}

// Principal is the current state behind a credential. What does not exist is zero.
type Principal struct {
	User       user.User
	Org        org.Org
	Membership org.Membership
	Session    session.Session
	Key        apikey.Key
	Epoch      int
	// Catalogue is shared by all principals and their clones. Custom is what the member's custom roles give.
	Catalogue *role.Catalogue
	Custom    role.Held
	// HasPasskey is loaded only if the organisation requires MFA or SSO, or the credential may rest on a passkey.
	// RefreshedAt is loaded only if the organisation has an idle timeout.
	// A refresh has no event, so a cached RefreshedAt may be earlier than the true one. It is zero before the first.
	HasPasskey  bool
	RefreshedAt time.Time
	// AddressBinds is org.Domain.Binds for the account's address. It is loaded only if the organisation requires SSO.
	AddressBinds bool
	// Delegation is set for an OAuth token. If it has a grant, Session and RefreshedAt are the grant's.
	Delegation *Delegation
	// IsOperator is set by StandInForOperator.
	IsOperator bool
}

// Check returns the first refusal that applies. The order is part of the API.
func (p *Principal) Check(permission Permission, now time.Time) error {
	switch {
	case p.IsOperator:
		return p.checkOperator(permission)
	case p.User.Version == 0:
		return domain.ErrAuthenticationFailed
	case p.User.Erased:
		return domain.ErrUserNotFound
	case p.hasStrayed():
		return p.refuseStray(now)
	case p.Org.Deleted:
		return domain.ErrTokenOrgDeleted
	case p.Org.Deactivated:
		return domain.ErrOrgDeactivated
	case p.User.Deactivated || p.Org.Exists() && !p.Membership.Active:
		return domain.ErrAccountDeactivated
	case !p.Org.Exists() || !p.SessionIsLive(now) && !p.keyIsLive(now):
		return domain.ErrAuthenticationFailed
	}
	if err := p.CheckPolicy(now); err != nil {
		return err
	}
	switch {
	case p.IsForAudience() && permission != ReadAccount:
		return domain.ErrAuthenticationFailed
	case p.IsConfined() && !permission.StaysInOrg(), p.UsesGrant() && !permission.IsForApplications():
		return domain.ErrSessionConfined
	case p.UsesGrant() && permission == SignOffReview: // No scope lets an application vouch in a person's name.
		return domain.ErrSessionConfined
	case p.keyIsRefused(permission):
		return domain.ErrAPIKeyNotAllowed
	case !p.holds(permission):
		return domain.ErrInsufficientRole
	case permission.NeedsFreshSession() && (p.UsesGrant() || !p.Session.IsFresh(now)):
		return domain.ErrReauthenticate
	}
	return nil
}

func (p *Principal) holds(permission Permission) bool {
	if permission == OwnOrg {
		return p.Org.OwnerID == p.User.ID
	}
	if permission.CanBeGiven() {
		return p.Holds(string(permission))
	}
	return permission.HeldBy(p.Role())
}

// CheckChoice is Check for an organisation that the caller asks for, where one
// that is not theirs does not exist.
func (p *Principal) CheckChoice(now time.Time) error {
	switch {
	case p.hasStrayed():
		return p.refuseStray(now)
	case p.Membership.Active && p.Org.Exists():
		return p.Check(ReadAccount, now)
	case p.User.Deactivated:
		return domain.ErrAccountDeactivated
	case !p.SessionIsLive(now):
		return domain.ErrAuthenticationFailed
	}
	return domain.ErrOrgNotFound
}

// SessionIsLive reports whether the session counts. Only an SSO session ends with its membership.
func (p *Principal) SessionIsLive(now time.Time) bool {
	if p.UsesGrant() {
		return p.grantIsLive(now) && !p.outlivesItsGrounds()
	}
	return p.Session.IsLive(&p.User, p.Epoch, now) && !p.outlivesItsGrounds()
}

// UsesAPIKey reports whether the credential is an API key.
func (p *Principal) UsesAPIKey() bool { return p.Key.Version > 0 }
