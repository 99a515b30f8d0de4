package commands

import (
	"context"

	"github.com/gatebook/gatebook/domain"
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

func (c *change) member(o *org.Org, userID domain.ID) (m Member, err error) {
	m.Org = o
	if m.Membership, err = c.state.Membership(c.ctx, o.ID, userID); err != nil || !m.Membership.Active {
		return m, err
	}
	if m.User, err = c.state.User(c.ctx, userID); err != nil {
		return m, err
	}
	c.expect(m.Membership, m.User)
	return m, nil
}

// memberOrInvitee finds an id among the members of the caller's organisation, else among its pending invitations.
func (c *change) memberOrInvitee(id domain.ID) (Member, error) {
	m, err := c.member(&c.caller.Org, id)
	if err != nil || m.Membership.Active {
		return m, err
	}
	if m.Invitation, err = c.state.Invitation(c.ctx, id); err != nil {
		return m, err
	}
	if m.Invitation.CheckChangeBy(&c.caller.Membership, c.now) != nil {
		return m, domain.ErrUserNotFound
	}
	return m, nil
}

// UpdateMember changes the fields that are not nil.
type UpdateMember struct {
	UserID         domain.ID
	Role           *domain.Role
	LinkedEntityID *string
}

// UpdateMember changes a member, or a pending invitation.
func (s *Service) UpdateMember(ctx context.Context, by Caller, cmd UpdateMember) (m Member, err error) {
	err = s.execute(ctx, by, func(c *change) error {
		if m, err = c.memberOrInvitee(cmd.UserID); err != nil {
			return err
		}
		if i := m.Invitation; i != nil {
			updated := &invite.Updated{Role: i.Role, PreviousRole: i.Role, Invitee: i.Invitee}
			set(&updated.Role, cmd.Role)
			set(&updated.Invitee.LinkedEntityID, cmd.LinkedEntityID)
			if updated.Role != i.Role || updated.Invitee != i.Invitee {
				c.record(i, updated)
			}
			return nil
		}
		if cmd.Role != nil {
			if err := c.changeRole(m.Membership, *cmd.Role); err != nil {
				return err
			}
		}
		details := m.Membership.Details
		set(&details.LinkedEntityID, cmd.LinkedEntityID)
		if e := m.Membership.Update(details); e != nil {
			c.record(m.Membership, e)
		}
		return nil
	})
	return m, err
}

func (c *change) changeRole(m *org.Membership, role domain.Role) error {
	changed, err := m.ChangeRole(&c.caller.Org, c.actor, role)
	if changed == nil {
		return err
	}
	c.record(m, changed)
	if role.AtLeast(changed.PreviousRole) {
		return nil
	}
	return c.revokeUnbackedInvitations(m)
}

// RemoveMember ends a membership, or revokes a pending invitation.
func (s *Service) RemoveMember(ctx context.Context, by Caller, userID domain.ID) error {
	return s.executeAlone(ctx, by, func(c *change) error {
		m, err := c.memberOrInvitee(userID)
		if err != nil {
			return err
		}
		if m.Invitation != nil {
			c.record(m.Invitation, &invite.Revoked{Reason: "revoked"})
			return nil
		}
		removed, err := m.Membership.Remove(m.Org, c.actor)
		if err != nil {
			return err
		}
		return c.dismiss(m.User, m.Membership, removed)
	})
}

// LeaveOrg ends the caller's membership.
func (s *Service) LeaveOrg(ctx context.Context, by Caller) error {
	return s.executeAlone(ctx, by, func(c *change) error {
		left, err := c.caller.Membership.Leave(&c.caller.Org)
		if err != nil {
			return err
		}
		return c.dismiss(&c.caller.User, &c.caller.Membership, left)
	})
}

// dismiss ends a membership, and the person's sessions if it was their last.
func (c *change) dismiss(u *user.User, m *org.Membership, removed *org.MemberRemoved) error {
	if err := c.endMembership(m, removed); err != nil {
		return err
	}
	return c.endSessionsIfNoOrgLeft(u, m.OrgID)
}

func (c *change) endSessionsIfNoOrgLeft(u *user.User, except domain.ID) error {
	other, err := c.state.FirstAffiliation(c.ctx, u.ID, except)
	if err == nil && !other.IsCurrent() {
		// Neither the organisation nor the admin who acts may learn whether a person has others.
		actor, in, client := c.actor, c.org, c.client
		c.actor, c.org, c.client = domain.None, domain.None, domain.Client{}
		c.record(u, &user.SessionsEnded{Reason: "no_org_left"})
		c.actor, c.org, c.client = actor, in, client
	}
	return err
}

func (c *change) endMembership(m *org.Membership, removed *org.MemberRemoved) error {
	c.record(m, removed)
	if err := c.revokeUnbackedInvitations(m); err != nil {
		return err
	}
	return c.revokeAPIKeys(m.UserID, m.OrgID, "membership_ended")
}

// revokeUnbackedInvitations revokes those that the member could no longer issue.
func (c *change) revokeUnbackedInvitations(m *org.Membership) error {
	if err := c.needLock(); err != nil {
		return err
	}
	pending, err := c.state.PendingInvitationsBy(c.ctx, m.OrgID, m.UserID, c.now)
	c.revokeUnbacked(m, pending)
	return err
}

// revokeUnbacked passes over the member's invitations to other organisations.
func (c *change) revokeUnbacked(m *org.Membership, pending []invite.Invitation) {
	for i := range pending {
		if pending[i].OrgID == m.OrgID && (!m.Active || !m.Role.MayInvite(pending[i].Role)) {
			c.cascade(&pending[i], &invite.Revoked{Reason: "inviter_lost_role"})
		}
	}
}
