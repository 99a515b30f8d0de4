package commands

import (
	"context"
	"fmt"
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/eventstore"
)

// foundingClaimTTL outlasts any request that could race for the claim.
const foundingClaimTTL = time.Hour

// CreateOrg makes an organisation that the caller owns.
func (s *Service) CreateOrg(ctx context.Context, by Caller, name string) (founded *org.Affiliation, err error) {
	if s.policy.Registration == RegistrationInvite {
		return nil, domain.ErrRegistrationDisabled
	}
	err = s.execute(ctx, by, func(c *change) error {
		held, err := c.state.CountAffiliations(ctx, c.actor)
		if err != nil {
			return err
		}
		if held >= org.MaxPerFounder {
			return domain.ErrOrgLimitExceeded
		}
		next := eventstore.Claim{Kind: claimFounding, Value: fmt.Sprint(c.actor, "/", held), ExpiresAt: c.now.Add(foundingClaimTTL)}
		c.claim(next, eventstore.ErrConflict)
		founded, err = c.foundOrg(newID(), c.actor, name, org.Details{})
		return err
	})
	return founded, err
}

func (c *change) foundOrg(id, owner domain.ID, name string, details org.Details) (*org.Affiliation, error) {
	founded := &org.Affiliation{Org: org.Org{ID: id}, Membership: org.Membership{OrgID: id, UserID: owner}}
	if err := c.openOrg(&founded.Org, owner, name); err != nil {
		return nil, err
	}
	c.record(&founded.Membership, &org.MemberAdded{Role: domain.Admin, Details: details})
	return founded, nil
}

func (c *change) openOrg(o *org.Org, owner domain.ID, name string) error {
	slug, suffixed := org.Slugs(name, o.ID)
	taken, err := c.state.IsClaimed(c.ctx, claimSlug, slug)
	if err != nil {
		return err
	}
	if taken {
		slug = suffixed
	}
	plan := c.service.policy.DefaultPlan
	c.claim(eventstore.Claim{Kind: claimSlug, Value: slug}, eventstore.ErrConflict)
	c.record(o, &org.Created{OwnerID: owner, Name: name, Slug: slug, Plan: plan, TrialEndsAt: org.TrialEnd(plan, c.now)})
	return nil
}

// RenameOrg renames the caller's organisation.
func (s *Service) RenameOrg(ctx context.Context, by Caller, name string) (o *org.Org, err error) {
	err = s.execute(ctx, by, func(c *change) error {
		if o = &c.caller.Org; o.Name != name {
			c.record(o, &org.Renamed{Name: name})
		}
		return nil
	})
	return o, err
}

// TransferOwnership hands the caller's organisation to another member.
func (s *Service) TransferOwnership(ctx context.Context, by Caller, userID domain.ID) (owner Member, err error) {
	err = s.execute(ctx, by, func(c *change) error {
		owner, err = c.transferOwnership(&c.caller.Org, userID)
		return err
	})
	return owner, err
}

func (c *change) transferOwnership(o *org.Org, userID domain.ID) (Member, error) {
	heir, err := c.member(o, userID)
	if err != nil {
		return heir, err
	}
	if !heir.Membership.Active || !heir.User.IsActive() {
		return heir, domain.ErrUserNotFound
	}
	c.makeOwner(o, heir.Membership)
	return heir, nil
}

func (c *change) makeOwner(o *org.Org, heir *org.Membership) {
	if heir.Role != domain.Admin {
		c.record(heir, &org.MemberRoleChanged{Role: domain.Admin, PreviousRole: heir.Role})
	}
	if o.OwnerID != heir.UserID {
		c.record(o, &org.OwnershipTransferred{OwnerID: heir.UserID, PreviousOwnerID: o.OwnerID})
	}
}

// DeleteOrg deletes the caller's organisation.
func (s *Service) DeleteOrg(ctx context.Context, by Caller) error {
	defer s.deps.AfterErasure()
	return s.execute(ctx, by, func(c *change) error {
		c.deleteOrg(&c.caller.Org)
		return nil
	})
}

func (c *change) deleteOrg(o *org.Org) {
	c.release(claimSlug, o.Slug)
	c.record(o, &org.Deleted{})
}
