package commands

import (
	"context"
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/invite"
	"github.com/gatebook/gatebook/domain/org"
)

// ProvisionOrg makes an organisation and invites its owner.
func (s *Service) ProvisionOrg(ctx context.Context, by Caller, name string, owner domain.Email) (o *org.Org, err error) {
	err = s.execute(ctx, by, func(c *change) error {
		o = &org.Org{ID: newID()}
		if err := c.openOrg(o, domain.None, name); err != nil {
			return err
		}
		c.inviteOwner(o, owner)
		return nil
	})
	return o, err
}

func (c *change) inviteOwner(o *org.Org, email domain.Email) {
	c.invite(o.ID, &invite.Created{Role: domain.Admin, AsOwner: true, Invitee: invite.Invitee{Email: email}})
}

// inviteOwnerAgain is the way out for an organisation that has no member who could resend.
func (c *change) inviteOwnerAgain(o *org.Org, email domain.Email) error {
	if o.OwnerID != domain.None {
		return domain.ErrOrgHasOwner
	}
	if err := c.needLock(); err != nil {
		return err
	}
	pending, err := c.state.PendingInvitationsBy(c.ctx, o.ID, domain.None, c.now)
	for i := range pending {
		c.record(&pending[i], &invite.Revoked{Reason: "revoked"})
	}
	c.inviteOwner(o, email)
	return err
}

// UpdateOrg changes the fields that are not nil. The plan comes from Service.Plan.
type UpdateOrg struct {
	OrgID       domain.ID
	Plan        *string
	TrialEndsAt *time.Time
	Active      *bool
	OwnerID     *domain.ID
	OwnerEmail  *domain.Email
}

// UpdateOrg is the operator's change to an organisation. A smaller plan removes nobody.
func (s *Service) UpdateOrg(ctx context.Context, by Caller, cmd UpdateOrg) (o *org.Org, err error) {
	err = s.execute(ctx, by, func(c *change) error {
		if o, err = c.existingOrg(cmd.OrgID); err != nil {
			return err
		}
		changed, err := o.ChangePlan(cmd.Plan, cmd.TrialEndsAt, c.now)
		if err != nil {
			return err
		}
		if changed != nil {
			c.record(o, changed)
		}
		if cmd.Active != nil && *cmd.Active && o.Deactivated {
			c.record(o, &org.Reactivated{})
		} else if cmd.Active != nil && !*cmd.Active && !o.Deactivated {
			c.record(o, &org.Deactivated{})
		}
		if cmd.OwnerID != nil {
			_, err = c.transferOwnership(o, *cmd.OwnerID)
		} else if cmd.OwnerEmail != nil {
			err = c.inviteOwnerAgain(o, *cmd.OwnerEmail)
		}
		return err
	})
	return o, err
}

// RemoveOrg is the operator's deletion of an organisation.
func (s *Service) RemoveOrg(ctx context.Context, by Caller, id domain.ID) error {
	defer s.deps.AfterErasure()
	return s.execute(ctx, by, func(c *change) error {
		o, err := c.existingOrg(id)
		if err == nil {
			c.deleteOrg(o)
		}
		return err
	})
}

func (c *change) existingOrg(id domain.ID) (*org.Org, error) {
	o, err := c.state.Org(c.ctx, id)
	if err != nil {
		return nil, err
	}
	if !o.Exists() {
		return nil, domain.ErrOrgNotFound
	}
	c.expect(o)
	return o, nil
}
