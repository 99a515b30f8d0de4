package org

import (
	"strings"

	"github.com/gatebook/gatebook/domain"
)

// MemberAdded starts a membership, or starts it again.
type MemberAdded struct {
	Role         domain.Role `json:"role"`
	InvitationID domain.ID   `json:"invitation_id,omitzero"`
	Details      Details     `json:"-"`
}

func (*MemberAdded) Type() domain.Type { return domain.V1("org.member_added") }

func (e *MemberAdded) Describe() (string, domain.Facts) {
	return "{subject} joined {org} as " + string(e.Role) + ".", domain.Facts{Role: e.Role, InvitationID: e.InvitationID}
}

func (e *MemberAdded) Private() []domain.Private {
	return []domain.Private{{Kind: domain.KindMember, Value: &e.Details}}
}

func (e *MemberAdded) apply(m *Membership, r domain.Record) {
	m.Active, m.Role, m.Details, m.JoinedAt, m.JoinedPosition = true, e.Role, e.Details, r.Time, r.Position
}

// MemberRoleChanged gives a member another role.
type MemberRoleChanged struct {
	Role         domain.Role `json:"role"`
	PreviousRole domain.Role `json:"previous_role"`
}

func (*MemberRoleChanged) Type() domain.Type { return domain.V1("org.member_role_changed") }

func (e *MemberRoleChanged) Describe() (string, domain.Facts) {
	return "{actor} changed the role of {subject} from " + string(e.PreviousRole) + " to " + string(e.Role) + ".",
		domain.Facts{Role: e.Role, PreviousRole: e.PreviousRole}
}

func (e *MemberRoleChanged) apply(m *Membership, _ domain.Record) { m.Role = e.Role }

// MemberUpdated holds all of a member's details, and names those that changed.
type MemberUpdated struct {
	Fields  []string `json:"fields"`
	Details Details  `json:"-"`
}

func (*MemberUpdated) Type() domain.Type { return domain.V1("org.member_updated") }

func (e *MemberUpdated) Describe() (string, domain.Facts) {
	return "{actor} updated the membership of {subject} (" + strings.Join(e.Fields, ", ") + ").", domain.Facts{Fields: e.Fields}
}

func (e *MemberUpdated) Private() []domain.Private {
	return []domain.Private{domain.Replacing(domain.KindMember, &e.Details)}
}

func (e *MemberUpdated) apply(m *Membership, _ domain.Record) { m.Details = e.Details }

// MemberRemoved ends a membership and deletes its details.
type MemberRemoved struct {
	// Reason is removed, left or erased.
	Reason       string      `json:"reason"`
	PreviousRole domain.Role `json:"previous_role"`
}

func (*MemberRemoved) Type() domain.Type { return domain.V1("org.member_removed") }

func (e *MemberRemoved) Describe() (string, domain.Facts) {
	facts := domain.Facts{Reason: e.Reason, PreviousRole: e.PreviousRole}
	if e.Reason == "removed" {
		return "{actor} removed {subject} from {org}.", facts
	}
	return "{subject} left {org}.", facts
}

func (*MemberRemoved) Private() []domain.Private {
	return []domain.Private{domain.Deleting(domain.KindMember)}
}

func (*MemberRemoved) apply(m *Membership, _ domain.Record) { m.Active, m.Details = false, Details{} }
