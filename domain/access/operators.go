package access

import (
	"slices"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/org"
)

// ofOrgAdmins is all that an admin or the owner can do to an organisation, as against their own account.
var ofOrgAdmins = []Permission{ReadMembers, InviteMembers, ManageMembers, ManageOrg, ReadAudit, ReadOrgSettings, ConfigureOrg, OwnOrg}

// IsAboutOrg reports whether the operator can do what needs the permission, in any organisation.
func (p Permission) IsAboutOrg() bool { return slices.Contains(ofOrgAdmins, p) }

// StandInForOperator makes the principal of a bare organisation that of an admin who is no person, so that admins' commands serve the operator too.
func (p *Principal) StandInForOperator() {
	p.IsOperator, p.Membership = true, org.Membership{OrgID: p.Org.ID, Role: domain.Admin, Active: true}
}

// checkOperator lets the operator into a deactivated organisation too, and under no policy. Actor.CheckChange asks for the scope.
func (p *Principal) checkOperator(permission Permission) error {
	switch {
	case !p.Org.Exists():
		return domain.ErrOrgNotFound
	case !permission.IsAboutOrg():
		return domain.ErrInsufficientScope
	}
	return nil
}

// CheckChange is what a command asks besides Check, since some permissions serve both for reading and for changing.
func (a Actor) CheckChange(permission Permission) error {
	switch p := a.Principal; {
	case p == nil || permission == Public:
	case p.IsOperator && !slices.Contains(ofScope[a.Operator.Scope], ManageInstallation):
		return domain.ErrInsufficientScope
	case p.Session.IsImpersonated() && permission != UseSession && permission != ManageOrg:
		return domain.ErrImpersonating
	}
	return nil
}
