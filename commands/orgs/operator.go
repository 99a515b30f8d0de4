package orgs

import (
	"context"
	"time"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/annotation"
	"github.com/gatebook/gatebook/domain/org"
)

// OrgChange changes the fields that are not nil. The plan comes from Plans.Find.
type OrgChange struct {
	Name, Plan  *string
	TrialEndsAt *time.Time
	Seats       *org.Seats
	Active      *bool
	OwnerID     *domain.ID
	OwnerEmail  *domain.Email
	Notes       annotation.Change
}

// Needs is billing's permission for a change that concerns only what the organisation pays for.
func (o OrgChange) Needs() access.Permission {
	if o == (OrgChange{Plan: o.Plan, TrialEndsAt: o.TrialEndsAt, Seats: o.Seats, Active: o.Active}) {
		return access.BillOrgs
	}
	return access.ManageInstallation
}

// ProvisionOrg makes an organisation, which has no owner until one accepts or is named.
func (s *Service) ProvisionOrg(ctx context.Context, by commands.Caller, name string, settings OrgChange) (o *org.Org, err error) {
	err = s.RunAnnotating(ctx, by, access.ManageInstallation, settings.Notes, func(c *commands.Change) error {
		o = &org.Org{ID: commands.NewID()}
		if err := s.open(c, o, domain.None, name); err != nil {
			return err
		}
		return s.apply(c, o, settings)
	})
	return o, err
}

// UpdateOrg is the operator's change to an organisation. A smaller plan removes nobody.
func (s *Service) UpdateOrg(ctx context.Context, by commands.Caller, id domain.ID, change OrgChange) (o *org.Org, err error) {
	err = s.RunAnnotating(ctx, by, change.Needs(), change.Notes, func(c *commands.Change) error {
		if o, err = s.existing(c, id); err != nil {
			return err
		}
		return s.apply(c, o, change)
	})
	return o, err
}

func (s *Service) apply(c *commands.Change, o *org.Org, change OrgChange) error {
	if err := c.On(o).Record(o.ChangePlan(change.Plan, change.TrialEndsAt, c.Now)); err != nil {
		return err
	}
	if change.Name != nil {
		c.Record(o, o.Rename(*change.Name))
	}
	if change.Seats != nil {
		c.Record(o, o.LimitSeats(*change.Seats))
	}
	if change.Active != nil {
		c.Record(o, o.SetActive(*change.Active))
	}
	err := commands.Annotate(c, s.In(c), o.ID, true, change.Notes)
	if err == nil && change.OwnerID != nil {
		_, err = s.transfer(c, o, *change.OwnerID)
	} else if err == nil && change.OwnerEmail != nil {
		err = s.InviteOwner(c, o, *change.OwnerEmail)
	}
	return err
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
