package access

import (
	"cmp"
	"slices"
	"time"

	"github.com/gatebook/gatebook/domain"
)

// ofConfined is all that a confined credential can use, whatever its role. A new permission is refused until it is listed here.
var ofConfined = []Permission{
	ReadAccount, UseSession, ManageMembership, IssueKeys,
	ReadMembers, InviteMembers, ManageMembers, ManageOrg, ReadAudit, ReadOrgSettings, ConfigureOrg,
}

// StaysInOrg reports whether the permission reaches nothing of an account but its part in one organisation.
func (p Permission) StaysInOrg() bool { return slices.Contains(ofConfined, p) }

// IsForApplications reports whether a token with api_access gets past its confinement. It is still never fresh.
func (p Permission) IsForApplications() bool {
	return p.StaysInOrg() && (!p.NeedsSession() || p.NeedsFreshSession())
}

// IsConfined reports whether the credential may be in the hands of the organisation's admins or of an application, and not of the person.
func (p *Principal) IsConfined() bool {
	return p.Session.IsConfined() || p.Key.Confined || p.UsesGrant()
}

// CountedAs names the caller for limits. A confined one is counted apart, so that it cannot use up what the person has elsewhere.
func (p *Principal) CountedAs() string {
	if p.UsesGrant() {
		return p.User.ID.String() + " through " + p.Delegation.ClientID + " in " + p.Org.ID.String()
	}
	if p.IsConfined() {
		return p.User.ID.String() + " in " + cmp.Or(p.Session.OrgID, p.Key.OrgID).String()
	}
	return p.User.ID.String()
}

// hasStrayed reports whether a confined session is asked to act in another organisation than its own.
func (p *Principal) hasStrayed() bool { return p.Session.IsConfined() && p.Org.ID != p.Session.OrgID }

// refuseStray says nothing about the other organisation, not even whether the person belongs to it.
func (p *Principal) refuseStray(now time.Time) error {
	if !p.SessionIsLive(now) {
		return domain.ErrAuthenticationFailed
	}
	return domain.ErrSessionConfined
}

// outlivesItsGrounds reports whether an SSO session's connection, identity or membership has ended since it began.
func (p *Principal) outlivesItsGrounds() bool {
	return p.Session.IsSSO() && !p.hasStrayed() && p.groundsEndedSince(p.Session.ConnectionID, p.Session.Position)
}

// keyIsLive ends a confined key with the grounds of the session that made it, though not with that session.
func (p *Principal) keyIsLive(now time.Time) bool {
	return p.Key.IsLive(now) && p.keyTokenIsLive() && (!p.Key.Confined || !p.groundsEndedSince(p.Key.ConnectionID, p.Key.ConfinedAt))
}

func (p *Principal) groundsEndedSince(connectionID domain.ID, position int64) bool {
	since, open := p.Org.Connections[connectionID]
	m := &p.Membership
	return !open || !m.Active || position < max(since, m.JoinedPosition, m.SSOValidFrom)
}
