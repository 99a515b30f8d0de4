package access

import (
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/role"
)

// Role is the built-in role that counts for this credential.
func (p *Principal) Role() domain.Role {
	if p.Key.Scoped || p.IsForAudience() {
		return domain.Member
	}
	return p.Membership.Role
}

// Roles returns the slugs of the custom roles that count, sorted and never nil.
func (p *Principal) Roles() []string {
	if p.Key.Scoped || p.IsForAudience() {
		return []string{}
	}
	return append([]string{}, p.Custom.Slugs...)
}

// Holds reports whether the credential has one of the permissions that can be given. Nobody has an unknown one.
func (p *Principal) Holds(name string) bool {
	return p.Key.Allows(name, p.Catalogue) && p.scopeAllows(name) && (p.IsServiceAccount() || p.memberHolds(name))
}

// Permissions returns all that Holds accepts, sorted and never nil.
func (p *Principal) Permissions() []string { return p.Catalogue.Names(p.Holds) }

func (p *Principal) memberHolds(name string) bool {
	return p.Catalogue.Holds(p.Membership.Role, p.Custom, name)
}

// Standing is the most that the credential can give to someone, or take from them.
func (p *Principal) Standing() role.Standing {
	if !p.Membership.Active {
		return role.Standing{}
	}
	return role.Standing{Role: p.Role(), Permissions: p.Permissions()}
}
