package access

import (
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/domain/user"
)

// IsServiceAccount reports whether the caller is no person. UsesAPIKey is then true too.
func (p *Principal) IsServiceAccount() bool { return p.Key.OfOrg }

// StandInForServiceAccount gives a service account the User and Membership of a plain member,
// so that what reads them needs no special case. Neither is stored, and neither has a stream.
func (p *Principal) StandInForServiceAccount() {
	k := &p.Key
	if !k.OfOrg {
		return
	}
	p.User = user.User{
		ID: k.ID, Version: k.Version, Profile: user.Profile{Name: k.Name}, IDP: user.IDPServiceAccount, CreatedAt: k.CreatedAt, UpdatedAt: k.CreatedAt,
	}
	p.Membership = org.Membership{OrgID: k.OrgID, UserID: k.ID, Role: domain.Member, Active: !k.Revoked}
}

// keyIsRefused reports whether the permission is one that this kind of key never has.
func (p *Principal) keyIsRefused(permission Permission) bool {
	return p.UsesAPIKey() && permission.NeedsSession() || p.Key.Scoped && permission == UpdateProfile
}

// Via is what the audit records of the credential: nothing for a person's own session.
func (p *Principal) Via() domain.Via {
	switch {
	case p.IsServiceAccount():
		return domain.Via{Type: domain.ActorServiceAccount, ID: p.Key.ID.String()}
	case p.UsesAPIKey():
		return domain.Via{Type: domain.ActorAPIKey, ID: p.Key.ID.String()}
	case p.Session.IsImpersonated():
		return domain.Via{Type: domain.ActorOperator, ID: p.Session.Impersonator}
	case p.UsesGrant():
		return domain.Via{Type: domain.ActorClient, ID: p.Delegation.Grant.ClientID.String()}
	}
	return domain.Via{}
}
