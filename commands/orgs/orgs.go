// Package orgs makes, changes and deletes organisations and their memberships.
package orgs

import (
	"context"
	"time"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/commands/signin"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/invite"
	"github.com/gatebook/gatebook/domain/org"
)

// State is what the feature reads.
type State interface {
	commands.Users
	commands.Annotations
	signin.Affiliations
	Org(ctx context.Context, id domain.ID) (*org.Org, error)
	Membership(ctx context.Context, orgID, userID domain.ID) (*org.Membership, error)
	CountAffiliations(ctx context.Context, userID domain.ID) (int64, error)
	ActiveAffiliations(ctx context.Context, userID, last domain.ID, limit int) ([]org.Affiliation, error)
	ConfiguredOrgs(ctx context.Context, ids []domain.ID) ([]domain.ID, error)
	OwnsSharedOrg(ctx context.Context, userID domain.ID) (bool, error)
	Successor(ctx context.Context, orgID, owner domain.ID) (*org.Membership, error)
	Invitation(ctx context.Context, id domain.ID) (*invite.Invitation, error)
	PendingInvitationTo(ctx context.Context, orgID domain.ID, email domain.Email, now time.Time) (*invite.Invitation, error)
	CountPendingInvitations(ctx context.Context, orgID domain.ID, now time.Time) (int64, error)
	Principal(ctx context.Context, c access.Credential) (*access.Principal, error)
	Mapping(ctx context.Context, orgID domain.ID) (*org.Mapping, error)
	OrgsWithPendingMapping(ctx context.Context) ([]domain.ID, error)
	MembersJoinedAfter(ctx context.Context, orgID domain.ID, position int64, limit int) ([]org.Membership, error)
	GroupsOf(ctx context.Context, orgID domain.ID, userIDs ...domain.ID) ([]org.MemberGroups, error)
}

// Service holds the use cases.
type Service struct {
	commands.Unit[State]
	Plans        org.Plans
	Registration commands.Registration
	// InviteOwner invites the first member of an organisation, in place of anyone invited before.
	InviteOwner func(c *commands.Change, o *org.Org, email domain.Email) error
	// AfterErasure removes the copies that no transaction can reach.
	AfterErasure func()
	// MappingsPending gets a value, if it has room, when there is work for ApplyMappings.
	MappingsPending chan struct{}
}

// CreateOrg makes an organisation that the caller owns.
func (s *Service) CreateOrg(ctx context.Context, by commands.Caller, name string) (founded *org.Affiliation, err error) {
	if s.Registration == commands.RegistrationInvite {
		return nil, domain.ErrRegistrationDisabled
	}
	err = s.Run(ctx, by, access.ManageAccount, func(c *commands.Change) error {
		owner := c.Caller.User.ID
		if err := c.ExpectList(commands.OfUser(owner)); err != nil {
			return err
		}
		held, err := s.In(c).CountAffiliations(ctx, owner)
		if err == nil {
			err = org.CheckMayFound(held)
		}
		if err == nil {
			founded, err = s.Found(c, commands.NewID(), owner, name, org.Details{})
		}
		return err
	})
	return founded, err
}

// Found records a new organisation with its owner as the first member.
func (s *Service) Found(c *commands.Change, id, owner domain.ID, name string, details org.Details) (*org.Affiliation, error) {
	founded := &org.Affiliation{Org: org.Org{ID: id}, Membership: org.Membership{OrgID: id, UserID: owner}}
	if err := s.open(c, &founded.Org, owner, name); err != nil {
		return nil, err
	}
	c.Record(&founded.Membership, founded.Membership.Join(domain.Admin, domain.None, details))
	return founded, nil
}

func (s *Service) open(c *commands.Change, o *org.Org, owner domain.ID, name string) error {
	slug, suffixed := org.Slugs(name, o.ID)
	taken, err := c.IsClaimed(commands.SlugClaim(slug))
	if taken {
		slug = suffixed
	}
	c.Claim(commands.SlugClaim(slug), commands.Retry)
	c.Record(o, org.Found(owner, name, slug, s.Plans.Default, c.Now))
	return err
}

// RenameOrg renames the caller's organisation.
func (s *Service) RenameOrg(ctx context.Context, by commands.Caller, name string) (o *org.Org, err error) {
	err = s.Run(ctx, by, access.ManageOrg, func(c *commands.Change) error {
		o = &c.Caller.Org
		c.Record(o, o.Rename(name))
		return nil
	})
	return o, err
}

// TransferOwnership hands the caller's organisation to another member.
func (s *Service) TransferOwnership(ctx context.Context, by commands.Caller, userID domain.ID) (owner Member, err error) {
	err = s.Run(ctx, by, access.OwnOrg, func(c *commands.Change) error {
		owner, err = s.transfer(c, &c.Caller.Org, userID)
		return err
	})
	return owner, err
}

func (s *Service) transfer(c *commands.Change, o *org.Org, userID domain.ID) (Member, error) {
	heir, err := s.member(c, o, userID)
	if err != nil {
		return heir, err
	}
	if !heir.Membership.Active || !heir.User.IsActive() {
		return heir, domain.ErrUserNotFound
	}
	makeOwner(c, o, heir.Membership)
	heir.book, err = c.Book(o.ID, heir.Membership.Custom.Slugs)
	return heir, err
}

func makeOwner(c *commands.Change, o *org.Org, heir *org.Membership) {
	c.Record(heir, heir.BecomeAdmin())
	c.Record(o, o.HandTo(heir.UserID))
}

// DeleteOrg deletes the caller's organisation.
func (s *Service) DeleteOrg(ctx context.Context, by commands.Caller) error {
	defer s.AfterErasure()
	return s.Run(ctx, by, access.OwnOrg, func(c *commands.Change) error { return deleteOrg(c, &c.Caller.Org) })
}

func deleteOrg(c *commands.Change, o *org.Org) error {
	err := deleteSettings(c, o)
	recordDeletion(c, o)
	return err
}

func deleteSettings(c *commands.Change, o *org.Org) error {
	return c.Each(func(h commands.Hooks) error {
		if h.DeleteOrg == nil {
			return nil
		}
		return h.DeleteOrg(c, o)
	})
}

func recordDeletion(c *commands.Change, o *org.Org) {
	c.Release(commands.SlugClaim(o.Slug))
	c.Record(o, &org.Deleted{})
}

func (s *Service) existing(c *commands.Change, id domain.ID) (*org.Org, error) {
	o, err := s.In(c).Org(c.Ctx, id)
	if err != nil {
		return nil, err
	}
	if !o.Exists() {
		return nil, domain.ErrOrgNotFound
	}
	c.Expect(o)
	return o, nil
}
