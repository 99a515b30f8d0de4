package orgs

import (
	"context"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/commands/signin"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/invite"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/domain/role"
	"github.com/gatebook/gatebook/domain/user"
)

// Member is a person in an organisation or, if Invitation is set, one who is invited to it.
type Member struct {
	Org        *org.Org
	User       *user.User
	Membership *org.Membership
	Invitation *invite.Invitation
	// book has the custom roles that they were given.
	book role.Book
}

// Roles returns the slugs of the custom roles that count.
func (m Member) Roles() []string { return m.book.Held(m.given()).Slugs }

func (m Member) given() role.Given {
	if m.Invitation != nil {
		return m.Invitation.Custom
	}
	return m.Membership.Custom
}

func (m Member) standing() role.Standing {
	if m.Invitation != nil {
		return m.Invitation.Standing(m.book)
	}
	return m.Membership.Standing(m.book)
}

func (s *Service) member(c *commands.Change, o *org.Org, userID domain.ID) (m Member, err error) {
	m.Org = o
	if m.Membership, err = s.In(c).Membership(c.Ctx, o.ID, userID); err != nil || !m.Membership.Active {
		return m, err
	}
	if m.User, err = s.In(c).User(c.Ctx, userID); err != nil {
		return m, err
	}
	c.Expect(m.Membership, m.User)
	return m, nil
}

// memberOrInvitee finds an id among the members of the caller's organisation, else among its pending invitations.
func (s *Service) memberOrInvitee(c *commands.Change, id domain.ID) (Member, error) {
	m, err := s.member(c, &c.Caller.Org, id)
	if err != nil || m.Membership.Active {
		return m, err
	}
	if m.Invitation, err = s.In(c).Invitation(c.Ctx, id); err != nil {
		return m, err
	}
	if m.Invitation.OrgID == c.Caller.Org.ID && m.Invitation.Status(c.Now) == invite.StatusPending {
		return m, nil
	}
	// An invitation that was accepted between the two reads has made a member with its id.
	if m, err = s.member(c, &c.Caller.Org, id); err == nil && !m.Membership.Active {
		err = domain.ErrUserNotFound
	}
	return m, err
}

// manageable is memberOrInvitee for someone whom the caller may change, and may want to give more roles.
func (s *Service) manageable(c *commands.Change, id domain.ID, more []string) (Member, error) {
	m, err := s.memberOrInvitee(c, id)
	if err != nil {
		return m, err
	}
	if m.book, err = c.Book(m.Org.ID, m.given().Slugs, more); err != nil {
		return m, err
	}
	return m, c.Caller.Standing().CheckCovers(m.standing())
}

// UpdateMember changes the fields that are not nil. Roles is a sorted set, which replaces all custom roles.
type UpdateMember struct {
	UserID         domain.ID
	Role           *domain.Role
	Roles          []string
	LinkedEntityID *string
	// Guest is a part of the policy, and so only for an admin in a fresh session.
	Guest *bool
}

// UpdateMember changes a member, or a pending invitation. The caller must have all that they have, before and after.
func (s *Service) UpdateMember(ctx context.Context, by commands.Caller, cmd UpdateMember) (m Member, err error) {
	needs := access.ManageMembers
	if cmd.Guest != nil {
		needs = access.ConfigureOrg
	}
	err = s.Run(ctx, by, needs, func(c *commands.Change) error {
		if m, err = s.manageable(c, cmd.UserID, cmd.Roles); err != nil {
			return err
		}
		if m.Invitation != nil {
			return updateInvitation(c, m, cmd)
		}
		if err := changeRoles(c, m, cmd); err != nil {
			return err
		}
		if cmd.LinkedEntityID != nil {
			// An application may take this id for who someone is.
			if m.User.ID == c.Caller.User.ID && c.Caller.Role() != domain.Admin {
				return domain.ErrInsufficientRole
			}
			c.Record(m.Membership, m.Membership.Update(org.Details{Department: m.Membership.Department, LinkedEntityID: *cmd.LinkedEntityID}))
		}
		if cmd.Guest != nil {
			return c.On(m.Membership).Record(m.Membership.MarkGuest(m.Org, c.Caller.User.ID, *cmd.Guest))
		}
		return nil
	})
	return m, err
}

func changeRoles(c *commands.Change, m Member, cmd UpdateMember) error {
	member, by, version := m.Membership, c.Caller.User.ID, m.Membership.Version
	if cmd.Role != nil {
		if err := c.On(member).Record(member.ChangeRole(m.Org, by, *cmd.Role)); err != nil {
			return err
		}
	}
	if cmd.Roles != nil {
		if err := c.On(member).Record(member.ChangeRoles(m.Org, by, m.book, cmd.Roles)); err != nil {
			return err
		}
	}
	if err := c.Caller.Standing().CheckCovers(m.standing()); err != nil || member.Version == version {
		return err
	}
	// A higher role can lack one of the application's permissions that a lower one has.
	return c.RolesLowered(member.UserID, member)
}

// updateInvitation lets only someone who may invite change what it offers, because they become its inviter.
func updateInvitation(c *commands.Change, m Member, cmd UpdateMember) error {
	if cmd.Guest != nil && *cmd.Guest {
		return domain.InvalidFields(domain.FieldError{Field: "is_guest", Message: "can be set once the invitation is accepted"})
	}
	i := m.Invitation
	offered := i.Role
	c.Record(i, i.Update(cmd.Role, cmd.LinkedEntityID))
	changed := i.Role != offered
	if cmd.Roles != nil {
		if _, err := m.book.Give(cmd.Roles); err != nil {
			return err
		}
		changed = c.Record(i, i.SetRoles(m.book, cmd.Roles)) || changed
	}
	if changed && !c.Caller.Standing().MayInvite(m.standing()) {
		return domain.ErrInsufficientRole
	}
	if changed && c.Caller.IsOperator {
		c.Record(i, i.Adopt())
	}
	return nil
}

// RemoveMember ends a membership, or revokes a pending invitation.
func (s *Service) RemoveMember(ctx context.Context, by commands.Caller, userID domain.ID) error {
	return s.Run(ctx, by, access.ManageMembers, func(c *commands.Change) error {
		m, err := s.manageable(c, userID, nil)
		if err != nil {
			return err
		}
		if i := m.Invitation; i != nil {
			c.Record(i, i.Withdraw("revoked", c.Now))
			return nil
		}
		removed, err := m.Membership.Remove(m.Org, c.Caller.User.ID)
		if err != nil {
			return err
		}
		return s.changeRole(c, m, removed)
	})
}

// LeaveOrg ends the caller's membership.
func (s *Service) LeaveOrg(ctx context.Context, by commands.Caller) error {
	return s.Run(ctx, by, access.ManageMembership, func(c *commands.Change) error {
		left, err := c.Caller.Membership.Leave(&c.Caller.Org)
		if err != nil {
			return err
		}
		return s.changeRole(c, Member{User: &c.Caller.User, Membership: &c.Caller.Membership}, left)
	})
}

// changeRole records a lower role or the end of a membership, with all that follows from it.
func (s *Service) changeRole(c *commands.Change, m Member, event domain.Event) error {
	if !c.Record(m.Membership, event) {
		return nil
	}
	if err := c.RolesLowered(m.User.ID, m.Membership); err != nil || m.Membership.Active {
		return err
	}
	c.Record(m.Membership, m.Membership.ForgetGroups())
	return signin.EndSessionsIfNoOrgLeft(c, s.In(c), m.User, m.Membership.OrgID)
}
