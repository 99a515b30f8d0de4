// Package invites offers addresses a role in an organisation, and lets them in.
package invites

import (
	"context"
	"errors"
	"time"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/commands/signin"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/invite"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/domain/role"
)

// State is what the feature reads.
type State interface {
	commands.Users
	signin.Affiliations
	Org(ctx context.Context, id domain.ID) (*org.Org, error)
	Membership(ctx context.Context, orgID, userID domain.ID) (*org.Membership, error)
	Principal(ctx context.Context, c access.Credential) (*access.Principal, error)
	RolesNamed(ctx context.Context, orgID domain.ID, slugs []string) ([]role.Role, error)
	Invitation(ctx context.Context, id domain.ID) (*invite.Invitation, error)
	Situation(ctx context.Context, list string, o org.Org, seats int64, email domain.Email, now time.Time) (invite.Situation, int64, error)
	PendingInvitationsBy(ctx context.Context, orgID, inviter domain.ID, now time.Time) ([]invite.Invitation, error)
	PendingInvitationsByIn(ctx context.Context, orgIDs []domain.ID, inviter domain.ID, now time.Time) ([]invite.Invitation, error)
	InvitationsTo(ctx context.Context, userID domain.ID, emails []domain.Email) ([]invite.Invitation, error)
	InvitationsClosedBefore(ctx context.Context, before time.Time, limit int) ([]invite.Invitation, error)
}

// Service holds the use cases.
type Service struct {
	commands.Unit[State]
	Door  *signin.Door
	Links signin.Links
	Plans org.Plans
}

// Invite takes a seat in the caller's organisation and mails the link.
func (s *Service) Invite(ctx context.Context, by commands.Caller, request invite.Request) (i *invite.Invitation, err error) {
	err = s.Run(ctx, by, access.InviteMembers, func(c *commands.Change) error {
		o, seats := c.Caller.Org, commands.OfOrg(c.Caller.Org.ID)
		situation, version, err := s.In(c).Situation(ctx, string(seats), o, s.Plans.SeatsIn(&o), request.Invitee.Email, c.Now)
		if err != nil {
			return err
		}
		c.ExpectListAt(seats, version)
		i = &invite.Invitation{ID: commands.NewID(), OrgID: c.Caller.Org.ID}
		inviter, err := managerOf(c, i, request.Roles...)
		if err != nil {
			return err
		}
		if err := c.On(i).Record(invite.Invite(inviter, request, situation, c.ExpiryOf(domain.MailInvitation))); err != nil {
			return err
		}
		mail(c, i)
		c.Record(i, i.SetRoles(inviter.Book, request.Roles))
		return nil
	})
	return i, err
}

func mail(c *commands.Change, i *invite.Invitation) {
	c.Mail(commands.NewID(), domain.MailInvitation, i.Email, i)
}

// InviteOwner invites the first member of an organisation, in place of the owner whom the operator invited before.
func (s *Service) InviteOwner(c *commands.Change, o *org.Org, email domain.Email) error {
	created, err := invite.InviteOwner(o, email, c.ExpiryOf(domain.MailInvitation))
	if err == nil {
		err = c.ExpectList(commands.OfOrg(o.ID))
	}
	if err != nil {
		return err
	}
	earlier, err := s.In(c).PendingInvitationsBy(c.Ctx, o.ID, domain.None, c.Now)
	for i := range earlier {
		if earlier[i].AsOwner || earlier[i].Email == email {
			c.Record(&earlier[i], earlier[i].Withdraw("revoked", c.Now))
		}
	}
	i := &invite.Invitation{ID: commands.NewID(), OrgID: o.ID}
	c.Record(i, created)
	mail(c, i)
	return err
}

// RevokeInvitation frees the seat.
func (s *Service) RevokeInvitation(ctx context.Context, by commands.Caller, id domain.ID) (i *invite.Invitation, err error) {
	err = s.Run(ctx, by, access.InviteMembers, func(c *commands.Change) error {
		if i, err = s.In(c).Invitation(ctx, id); err != nil {
			return err
		}
		manager, err := managerOf(c, i)
		if err != nil {
			return err
		}
		return c.On(i).Record(i.Revoke(manager, c.Now))
	})
	return i, err
}

// ResendInvitation mails a new link and voids the old.
func (s *Service) ResendInvitation(ctx context.Context, by commands.Caller, id domain.ID) (i *invite.Invitation, err error) {
	err = s.Run(ctx, by, access.InviteMembers, func(c *commands.Change) error {
		// An invitation that expires meanwhile must not take back a seat that was given away.
		if err := c.ExpectList(commands.OfOrg(c.Caller.Org.ID)); err != nil {
			return err
		}
		if i, err = s.In(c).Invitation(ctx, id); err != nil {
			return err
		}
		manager, err := managerOf(c, i)
		if err != nil {
			return err
		}
		if err := c.On(i).Record(i.Resend(manager, s.Now(), c.ExpiryOf(domain.MailInvitation))); err != nil {
			return err
		}
		mail(c, i)
		return s.takeOverIfUnbacked(c, i)
	})
	return i, err
}

// takeOverIfUnbacked makes the caller the inviter if the present one could no longer issue the invitation, whose link would be dead.
func (s *Service) takeOverIfUnbacked(c *commands.Change, i *invite.Invitation) error {
	offer := Offer{Invitation: i}
	err := offer.checkInviter(c.Ctx, s.In(c))
	switch {
	case !errors.Is(err, domain.ErrInvalidInviteToken):
		return err
	case c.Caller.IsOperator:
		c.Record(i, i.Adopt())
	default:
		c.Record(i, &invite.RolesChanged{Roles: append([]string{}, offer.book.Held(i.Custom).Slugs...)})
	}
	return nil
}

// managerOf returns the caller as one who acts on an invitation, and may want to give it more roles.
func managerOf(c *commands.Change, i *invite.Invitation, more ...string) (invite.Manager, error) {
	book, err := c.Book(c.Caller.Org.ID, i.Custom.Slugs, more)
	return invite.Manager{OrgID: c.Caller.Org.ID, Standing: c.Caller.Standing(), Book: book}, err
}
