package commands

import (
	"context"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/invite"
	"github.com/gatebook/gatebook/domain/org"
)

// Invite offers an address a role in the caller's organisation.
type Invite struct {
	Invitee invite.Invitee
	Role    domain.Role
	// NewPeopleOnly refuses an address that has an account.
	NewPeopleOnly bool
}

// Invite takes a seat and mails the link.
func (s *Service) Invite(ctx context.Context, by Caller, cmd Invite) (i *invite.Invitation, err error) {
	err = s.executeAlone(ctx, by, func(c *change) error {
		if !c.caller.Membership.Role.MayInvite(cmd.Role) {
			return domain.ErrInsufficientRole
		}
		if err := c.checkInvitable(&c.caller.Org, cmd); err != nil {
			return err
		}
		if err := c.checkSeat(&c.caller.Org); err != nil {
			return err
		}
		i = c.invite(c.caller.Org.ID, &invite.Created{Role: cmd.Role, Invitee: cmd.Invitee})
		return nil
	})
	return i, err
}

// checkInvitable makes the same queries with and without an account, so that its time does not tell.
func (c *change) checkInvitable(o *org.Org, cmd Invite) error {
	u, err := c.state.UserByEmail(c.ctx, cmd.Invitee.Email)
	if err != nil {
		return err
	}
	m, err := c.state.Membership(c.ctx, o.ID, u.ID)
	if err != nil {
		return err
	}
	invited, err := c.state.IsInvited(c.ctx, o.ID, cmd.Invitee.Email, c.now)
	switch {
	case err != nil:
		return err
	case cmd.NewPeopleOnly && (u.Exists() || invited):
		return domain.ErrEmailAlreadyExists
	case m.Active:
		return domain.ErrAlreadyAMember
	case invited:
		return domain.ErrInvitationPending
	}
	return nil
}

func (c *change) checkSeat(o *org.Org) error {
	policy := c.service.policy
	seats, configured := policy.Plans[o.Plan]
	if !configured {
		seats = policy.Plans[policy.DefaultPlan]
	}
	if seats == 0 {
		return nil
	}
	pending, err := c.state.CountPendingInvitations(c.ctx, o.ID, c.now)
	if err != nil {
		return err
	}
	return o.CheckSeat(int64(seats), pending)
}

func (c *change) invite(orgID domain.ID, created *invite.Created) *invite.Invitation {
	i := &invite.Invitation{ID: newID(), OrgID: orgID}
	created.ExpiresAt = c.now.Add(c.service.policy.InviteTTL)
	c.record(i, created)
	c.mail(newID(), domain.MailInvitation, i.Email, i.Ref())
	return i
}

// RevokeInvitation frees the seat.
func (s *Service) RevokeInvitation(ctx context.Context, by Caller, id domain.ID) (i *invite.Invitation, err error) {
	err = s.execute(ctx, by, func(c *change) error {
		if i, err = c.changeableInvitation(id); err == nil {
			c.record(i, &invite.Revoked{Reason: "revoked"})
		}
		return err
	})
	return i, err
}

// ResendInvitation mails a new link and voids the old. It runs alone, because an
// invitation that expires meanwhile would take back a seat that was given away.
func (s *Service) ResendInvitation(ctx context.Context, by Caller, id domain.ID) (i *invite.Invitation, err error) {
	err = s.executeAlone(ctx, by, func(c *change) error {
		if i, err = c.changeableInvitation(id); err == nil {
			c.record(i, &invite.Resent{ExpiresAt: c.now.Add(s.policy.InviteTTL)})
			c.mail(newID(), domain.MailInvitation, i.Email, i.Ref())
		}
		return err
	})
	return i, err
}

func (c *change) changeableInvitation(id domain.ID) (*invite.Invitation, error) {
	i, err := c.state.Invitation(c.ctx, id)
	if err != nil {
		return nil, err
	}
	return i, i.CheckChangeBy(&c.caller.Membership, c.now)
}
