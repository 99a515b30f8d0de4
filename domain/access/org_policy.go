package access

import (
	"errors"
	"slices"
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/org"
)

// CheckPolicy returns why the organisation's policy refuses the credential, or nil. It is a part of Check.
func (p *Principal) CheckPolicy(now time.Time) error {
	var refusal *domain.Error
	switch policy := &p.Org.Policy; {
	case p.UsesAPIKey():
		return p.CheckKeysAllowed()
	case policy.ForbidAPIKeys && p.UsesGrant() && !p.Delegation.FirstParty:
		refusal = domain.ErrApplicationsForbidden
	case policy.SessionMaxAge > 0 && !now.Before(org.After(p.Session.SignedInAt, policy.SessionMaxAge)):
		refusal = domain.ErrSessionTooOld
	case p.IsIdle(now):
		refusal = domain.ErrSessionTooIdle
	case p.Session.IsImpersonated() && policy.ForbidImpersonation:
		return domain.ErrImpersonationNotAllowed
	case p.Session.IsImpersonated():
		return nil
	case p.Session.IsSSO():
		// Which factors to ask for is the business of the organisation's own provider.
		return nil
	case policy.RequireSSO && p.mustUseSSO():
		return domain.ErrSSORequired.ByPolicy(domain.PolicyRefusal{OrgID: p.Org.ID, OrgName: p.Org.Name, ConnectionID: p.Org.Connections.Oldest()})
	case policy.RequireMFA && !p.HasSecondFactor():
		refusal = domain.ErrMFARequired
	default:
		return nil
	}
	return refusal.ByPolicy(domain.PolicyRefusal{OrgID: p.Org.ID, OrgName: p.Org.Name})
}

// CheckKeysAllowed refuses a member's API key, and making one, where the policy forbids them.
func (p *Principal) CheckKeysAllowed() error {
	if p.Org.Policy.ForbidAPIKeys && !p.IsServiceAccount() {
		return domain.ErrAPIKeysForbidden
	}
	return nil
}

// mustUseSSO lets the owner in with a second factor, so that someone can mend a provider that is broken.
func (p *Principal) mustUseSSO() bool {
	if !p.AddressBinds && p.Membership.Bond == "" {
		return false
	}
	return !p.Membership.Guest && (p.Org.OwnerID != p.User.ID || !p.HasSecondFactor())
}

// HasSecondFactor asks for a factor that the session proved, and that the account has not given up since.
func (p *Principal) HasSecondFactor() bool {
	amr := p.Session.AMR
	return slices.Contains(amr, "mfa") && (p.User.MFA.Enabled || p.HasPasskey && slices.Contains(amr, "hwk"))
}

// IsIdle reports whether the session was last refreshed too long ago for the organisation.
func (p *Principal) IsIdle(now time.Time) bool {
	return p.Org.Policy.SessionIdleTimeout > 0 && !p.UsesAPIKey() && (p.Session.TimedOut || !now.Before(p.idleAt()))
}

func (p *Principal) idleAt() time.Time {
	last := p.RefreshedAt
	if last.IsZero() {
		last = p.Session.CreatedAt
	}
	return org.After(last, p.Org.Policy.SessionIdleTimeout)
}

// AdmittedUntil returns when the session stops counting in the organisation, unless it is refreshed.
func (p *Principal) AdmittedUntil() time.Time {
	end, policy := p.Session.ExpiresAt, &p.Org.Policy
	if tooOld := org.After(p.Session.SignedInAt, policy.SessionMaxAge); policy.SessionMaxAge > 0 && tooOld.Before(end) {
		end = tooOld
	}
	if policy.SessionIdleTimeout > 0 && p.idleAt().Before(end) {
		end = p.idleAt()
	}
	return end
}

// ChangePolicy refuses a policy that the caller's own session would not meet. HasPasskey, RefreshedAt and AddressBinds must be set.
func (p *Principal) ChangePolicy(change org.PolicyChange, now time.Time) (*org.PolicyChanged, error) {
	after := *p
	after.Org.Policy = p.Org.Policy.With(change)
	if after.Org.Policy.RequireSSO && !p.Org.Policy.RequireSSO && len(p.Org.Connections) == 0 {
		return nil, domain.ErrPolicyLocksYouOut.WithDetail("The organisation has no connection that is ready for single sign-on.")
	}
	if p.IsOperator {
		if after.Org.Policy.ForbidImpersonation != p.Org.Policy.ForbidImpersonation {
			return nil, domain.ErrInsufficientScope.WithDetail("Only the organisation's own admins can change allow_impersonation.")
		}
	} else if refusal, refused := errors.AsType[*domain.Error](after.CheckPolicy(now)); refused {
		return nil, domain.ErrPolicyLocksYouOut.WithDetail("Your own session would be refused: " + refusal.Detail)
	}
	return p.Org.SetPolicy(after.Org.Policy), nil
}
