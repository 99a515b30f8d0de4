package org

import (
	"slices"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/role"
)

// RoleDefined adds one of the organisation's own roles, or changes it. It is on the organisation's
// stream, whose version every member's command expects and every cached principal depends on.
//
// Published: `permissions` is all that the role now gives.
type RoleDefined struct{ role.Definition }

func (*RoleDefined) Type() domain.Type { return domain.V1("org.role_defined") }

func (e *RoleDefined) Describe() (domain.MessageKey, domain.Facts) {
	return "org.role_defined", e.Facts()
}

func (e *RoleDefined) Private() []domain.Private {
	return []domain.Private{{Kind: domain.KindRoleName, Part: e.Slug, Value: &e.Name, Replaces: true}}
}

func (*RoleDefined) apply(*Org, domain.Record) {}

// RoleDeleted ends one of the organisation's own roles.
//
// Published: Takes it from every member and invitation, without an event for each.
type RoleDeleted struct{ role.Deletion }

func (*RoleDeleted) Type() domain.Type { return domain.V1("org.role_deleted") }

func (e *RoleDeleted) Describe() (domain.MessageKey, domain.Facts) {
	return "org.role_deleted", domain.Facts{Slug: e.Slug}
}

func (e *RoleDeleted) Private() []domain.Private {
	return []domain.Private{{Kind: domain.KindRoleName, Part: e.Slug, Replaces: true}}
}

func (*RoleDeleted) apply(*Org, domain.Record) {}

// RoleWithdrawn repeats the deletion of one of the operator's roles in an organisation whose members had been given it,
// so that the organisation's own events tell who held what. It changes nothing itself.
//
// Published: Follows `role.deleted`, in each organisation in which a member had been given the role.
type RoleWithdrawn struct {
	Slug string `json:"slug"`
}

func (*RoleWithdrawn) Type() domain.Type { return domain.V1("org.role_withdrawn") }

func (e *RoleWithdrawn) Describe() (domain.MessageKey, domain.Facts) {
	return "org.role_withdrawn", domain.Facts{Slug: e.Slug}
}

// MemberRolesChanged replaces a member's custom roles.
//
// Published: `roles` is all of the member's custom roles. A membership starts with none.
type MemberRolesChanged struct {
	Roles         []string `json:"roles"`
	PreviousRoles []string `json:"previous_roles"`
}

func (*MemberRolesChanged) Type() domain.Type { return domain.V1("org.member_roles_changed") }

func (e *MemberRolesChanged) Describe() (domain.MessageKey, domain.Facts) {
	facts := domain.Facts{Roles: e.Roles, PreviousRoles: e.PreviousRoles}
	if len(e.Roles) == 0 {
		return "org.member_roles_changed.none", facts
	}
	return "org.member_roles_changed", facts
}

func (e *MemberRolesChanged) apply(m *Membership, r domain.Record) {
	m.Custom = role.Given{Slugs: e.Roles, At: role.PositionOf(r)}
}

// SetRoles returns nil if the member has just these. The book must have the roles that they were given.
func (m *Membership) SetRoles(book role.Book, slugs []string) *MemberRolesChanged {
	held := book.Held(m.Custom).Slugs
	if slices.Equal(held, slugs) {
		return nil
	}
	return &MemberRolesChanged{Roles: append([]string{}, slugs...), PreviousRoles: append([]string{}, held...)}
}

// ChangeRoles is SetRoles at another member's word.
func (m *Membership) ChangeRoles(o *Org, by domain.ID, book role.Book, slugs []string) (*MemberRolesChanged, error) {
	if err := m.checkRoleChangeBy(o, by); err != nil {
		return nil, err
	}
	if _, err := book.Give(slugs); err != nil {
		return nil, err
	}
	return m.SetRoles(book, slugs), nil
}

// Standing is all that the member may do. The book must have the roles that they were given.
func (m *Membership) Standing(book role.Book) role.Standing {
	if !m.Active {
		return role.Standing{}
	}
	return book.Standing(m.Role, m.Custom)
}
