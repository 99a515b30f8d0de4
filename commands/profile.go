package commands

import (
	"context"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/user"
)

// UpdateProfile changes the fields that are not nil. A zero value clears one.
type UpdateProfile struct {
	Name, FirstName, LastName, Department *string
	DefaultOrgID                          *domain.ID
}

// UpdateProfile changes the caller's own record.
func (s *Service) UpdateProfile(ctx context.Context, by Caller, cmd UpdateProfile) (*access.Principal, error) {
	return s.changeOwn(ctx, by, func(c *change, u *user.User) error {
		profile, defaultOrg, details := u.Profile, u.DefaultOrgID, c.caller.Membership.Details
		set(&profile.Name, cmd.Name)
		set(&profile.FirstName, cmd.FirstName)
		set(&profile.LastName, cmd.LastName)
		set(&defaultOrg, cmd.DefaultOrgID)
		set(&details.Department, cmd.Department)

		if defaultOrg != u.DefaultOrgID {
			if err := c.checkDefaultOrg(defaultOrg); err != nil {
				return err
			}
		}
		if e := u.UpdateProfile(profile, defaultOrg); e != nil {
			c.record(u, e)
		}
		if e := c.caller.Membership.Update(details); e != nil {
			c.record(&c.caller.Membership, e)
		}
		return nil
	})
}

func (c *change) checkDefaultOrg(orgID domain.ID) error {
	if c.caller.UsesAPIKey() {
		return domain.ErrAPIKeyNotAllowed
	}
	if orgID == domain.None {
		return nil
	}
	affiliation, err := c.state.Affiliation(c.ctx, orgID, c.actor)
	if err != nil {
		return err
	}
	if !affiliation.IsCurrent() {
		return domain.ErrOrgNotFound
	}
	c.expect(&affiliation.Org, &affiliation.Membership)
	return nil
}

// changeOwn executes a decision about the caller's account, and returns the caller as they are after it.
func (s *Service) changeOwn(ctx context.Context, by Caller, decide func(*change, *user.User) error) (after *access.Principal, err error) {
	err = s.execute(ctx, by, func(c *change) error {
		after = c.caller
		return decide(c, &c.caller.User)
	})
	return after, err
}
