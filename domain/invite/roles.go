package invite

import (
	"cmp"
	"slices"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/role"
)

// RolesChanged replaces the custom roles that an invitation offers. A member who does so becomes its InvitedBy.
//
// Published: `roles` is all the custom roles that it offers.
type RolesChanged struct {
	Roles []string `json:"roles"`
}

func (*RolesChanged) Type() domain.Type { return domain.V1("invite.roles_changed") }

func (e *RolesChanged) Describe() (domain.MessageKey, domain.Facts) {
	if len(e.Roles) == 0 {
		return "invite.roles_changed.none", domain.Facts{Roles: e.Roles}
	}
	return "invite.roles_changed", domain.Facts{Roles: e.Roles}
}

func (e *RolesChanged) apply(i *Invitation, r domain.Record) {
	i.Custom, i.InvitedBy = role.Given{Slugs: e.Roles, At: role.PositionOf(r)}, cmp.Or(r.ActorID, i.InvitedBy)
}

// SetRoles returns nil if the invitation offers just these. Here and below, the book must have the roles that it offers.
func (i *Invitation) SetRoles(book role.Book, slugs []string) *RolesChanged {
	if slices.Equal(book.Held(i.Custom).Slugs, slugs) {
		return nil
	}
	return &RolesChanged{Roles: append([]string{}, slugs...)}
}

// Standing is all that the invitee would get today.
func (i *Invitation) Standing(book role.Book) role.Standing { return book.Standing(i.Role, i.Custom) }

// CheckBackedBy refuses an invitation that its inviter could not issue today, as the roles are now defined.
func (i *Invitation) CheckBackedBy(inviter role.Standing, book role.Book) error {
	if !inviter.MayInvite(i.Standing(book)) {
		return domain.ErrInvalidInviteToken.WithDetail("Whoever sent the invitation can no longer give what it offers. Ask for a new one.")
	}
	return nil
}

// Manager is a caller who acts on their organisation's invitations.
type Manager struct {
	OrgID    domain.ID
	Standing role.Standing
	Book     role.Book
}

// Adopt returns nil unless a member or a service account stands behind the invitation.
func (i *Invitation) Adopt() *Adopted {
	if i.InvitedBy == domain.None {
		return nil
	}
	return &Adopted{}
}

// Adopted makes the operator the inviter, so that the offer no longer rests on what a member may give.
//
// Published: The operator changed or renewed a member's invitation, and `invited_by` is now null.
type Adopted struct{}

func (*Adopted) Type() domain.Type { return domain.V1("invite.adopted") }

func (*Adopted) Describe() (domain.MessageKey, domain.Facts) { return "invite.adopted", domain.Facts{} }

func (*Adopted) apply(i *Invitation, _ domain.Record) { i.InvitedBy = domain.None }
