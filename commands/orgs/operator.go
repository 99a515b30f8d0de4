package orgs

import (
	"context"
	"time"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/org"
)

// ProvisionOrg makes an organisation and invites its owner.
func (s *Service) ProvisionOrg(ctx context.Context, by commands.Caller, name string, owner domain.Email) (o *org.Org, err error) {
	err = s.Run(ctx, by, access.ManageInstallation, func(c *commands.Change) error {
		o = &org.Org{ID: commands.NewID()}
		if err := s.open(c, o, domain.None, name); err != nil {
			return err
		}
		return s.InviteOwner(c, o, owner)
	})
	return o, err
}

// UpdateOrg changes the fields that are not nil. The plan comes from Plans.Find.
type UpdateOrg struct {
	OrgID       domain.ID
	Plan        *string
	TrialEndsAt *time.Time
	Active      *bool
	OwnerID     *domain.ID
	OwnerEmail  *domain.Email
}

// UpdateOrg is the operator's change to an organisation. A smaller plan removes nobody.
func (s *Service) UpdateOrg(ctx context.Context, by commands.Caller, cmd UpdateOrg) (o *org.Org, err error) {
	needs := access.BillOrgs
	if cmd.OwnerID != nil || cmd.OwnerEmail != nil {
		needs = access.ManageInstallation
	}
	err = s.Run(ctx, by, needs, func(c *commands.Change) error {
		if o, err = s.existing(c, cmd.OrgID); err != nil {
			return err
		}
		if err := c.On(o).Record(o.ChangePlan(cmd.Plan, cmd.TrialEndsAt, c.Now)); err != nil {
			return err
		}
		if cmd.Active != nil {
			c.Record(o, o.SetActive(*cmd.Active))
		}
		if cmd.OwnerID != nil {
			_, err = s.transfer(c, o, *cmd.OwnerID)
		} else if cmd.OwnerEmail != nil {
			err = s.InviteOwner(c, o, *cmd.OwnerEmail)
		}
		return err
	})
	return o, err
}

// RemoveOrg is the operator's deletion of an organisation.
func (s *Service) RemoveOrg(ctx context.Context, by commands.Caller, id domain.ID) error {
	defer s.AfterErasure()
	return s.Run(ctx, by, access.ManageInstallation, func(c *commands.Change) error { return s.remove(c, id) })
}

func (s *Service) remove(c *commands.Change, id domain.ID) error {
	o, err := s.existing(c, id)
	if err != nil {
		return err
	}
	return deleteOrg(c, o)
}
