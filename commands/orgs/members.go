package orgs

import (
	"context"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/commands/signin"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/invite"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/domain/user"
)

// Member is a person in an organisation or, if Invitation is set, one who is invited to it.
type Member struct {
	Org        *org.Org
	User       *user.User
	Membership *org.Membership
	Invitation *invite.Invitation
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
	if m.Invitation.CheckChangeBy(&c.Caller.Membership, c.Now) == nil {
		return m, nil
	}
	// An invitation that was accepted between the two reads has made a member with its id.
	if m, err = s.member(c, &c.Caller.Org, id); err == nil && !m.Membership.Active {
		err = domain.ErrUserNotFound
	}
	return m, err
}

// UpdateMember changes the fields that are not nil.
type UpdateMember struct {
	UserID         domain.ID
	Role           *domain.Role
	LinkedEntityID *string
}

// UpdateMember changes a member, or a pending invitation.
func (s *Service) UpdateMember(ctx context.Context, by commands.Caller, cmd UpdateMember) (m Member, err error) {
	err = s.Run(ctx, by, access.ManageMembers, func(c *commands.Change) error {
		if m, err = s.memberOrInvitee(c, cmd.UserID); err != nil {
			return err
		}
		if i := m.Invitation; i != nil {
			c.Record(i, i.Update(cmd.Role, cmd.LinkedEntityID))
			return nil
		}
		if cmd.Role != nil {
			changed, err := m.Membership.ChangeRole(m.Org, c.Caller.User.ID, *cmd.Role)
			if err == nil {
				err = s.changeRole(c, m, changed)
			}
			if err != nil {
				return err
			}
		}
		if cmd.LinkedEntityID != nil {
			c.Record(m.Membership, m.Membership.Update(org.Details{Department: m.Membership.Department, LinkedEntityID: *cmd.LinkedEntityID}))
		}
		return nil
	})
	return m, err
}

// RemoveMember ends a membership, or revokes a pending invitation.
func (s *Service) RemoveMember(ctx context.Context, by commands.Caller, userID domain.ID) error {
	return s.Run(ctx, by, access.ManageMembers, func(c *commands.Change) error {
		m, err := s.memberOrInvitee(c, userID)
		if err != nil {
			return err
		}
		if i := m.Invitation; i != nil {
			return c.On(i).Record(i.Revoke(&c.Caller.Membership, c.Now))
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
	return s.Run(ctx, by, access.ManageAccount, func(c *commands.Change) error {
		left, err := c.Caller.Membership.Leave(&c.Caller.Org)
		if err != nil {
			return err
		}
		return s.changeRole(c, Member{User: &c.Caller.User, Membership: &c.Caller.Membership}, left)
	})
}

// changeRole records a new role or the end of a membership, with all that follows from it.
func (s *Service) changeRole(c *commands.Change, m Member, event domain.Event) error {
	before := m.Membership.Role
	if !c.Record(m.Membership, event) || m.Membership.Active && m.Membership.Role.AtLeast(before) {
		return nil
	}
	if err := c.RolesLowered(m.User.ID, m.Membership); err != nil || m.Membership.Active {
		return err
	}
	return signin.EndSessionsIfNoOrgLeft(c, s.In(c), m.User, m.Membership.OrgID)
}
