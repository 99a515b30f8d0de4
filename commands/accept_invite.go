package commands

import (
	"cmp"
	"context"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/invite"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/domain/session"
	"github.com/gatebook/gatebook/domain/user"
	"github.com/gatebook/gatebook/eventstore"
)

// Offer is an open invitation, with its organisation and the account that its address has, if any.
type Offer struct {
	Invitation *invite.Invitation
	Org        *org.Org
	Account    *user.User
	link       domain.Link
}

// PreviewInvitation says what a link offers. It spends nothing.
func (s *Service) PreviewInvitation(ctx context.Context, token string) (Offer, error) {
	link, err := s.readLink(ctx, token, domain.ErrInvalidInviteToken, domain.MailInvitation)
	if err != nil {
		return Offer{}, err
	}
	return s.newChange(ctx, Caller{}, s.deps.State).offer(link)
}

func (c *change) offer(link domain.Link) (o Offer, err error) {
	o.link = link
	if o.Invitation, err = c.state.Invitation(c.ctx, link.SubjectID); err != nil {
		return o, err
	}
	if o.Org, err = c.state.Org(c.ctx, o.Invitation.OrgID); err != nil {
		return o, err
	}
	if err := o.Invitation.CheckLink(link, o.Org, c.now); err != nil {
		return o, err
	}
	o.Account, err = c.state.UserByEmail(c.ctx, o.Invitation.Email)
	return o, err
}

// AcceptInvite redeems an invitation. Password is the new one for a new address,
// and otherwise the account's own, which a caller who is signed in to it need not give.
type AcceptInvite struct {
	Token    string
	Password string
	Name     string
	Delivery session.Delivery
}

// AcceptInvite signs in to the inviting organisation.
func (s *Service) AcceptInvite(ctx context.Context, by Caller, cmd AcceptInvite) (SignIn, error) {
	seen, err := s.PreviewInvitation(ctx, cmd.Token)
	if err != nil {
		return SignIn{}, err
	}
	a := attempt{Method: byInvitation, Delivery: cmd.Delivery, AMR: []string{"pwd"}, Link: seen.link, Mailbox: provedByHolder}
	var hash string
	switch {
	case !seen.Account.Exists():
		if err := s.CheckPassword(cmd.Password); err != nil {
			return SignIn{}, invalid("password", err.Error())
		}
		hash, err = s.deps.Hasher.Hash(ctx, cmd.Password)
	case by.isSignedInTo(seen.Account.ID):
		a.VouchedBy = by.SignedIn.Session.ID
	default:
		err = s.requirePassword(ctx, by, seen.Account, cmd.Password)
	}
	if err != nil {
		return SignIn{}, err
	}

	return s.signIn(ctx, by, func(c *change) (*user.User, attempt, error) {
		if err := c.needLock(); err != nil {
			return nil, a, err
		}
		now, err := c.offer(seen.link)
		switch {
		case err != nil:
			return nil, a, err
		case now.Account.ID != seen.Account.ID || seen.Account.Version < now.Account.LinksValidFrom:
			return nil, a, domain.ErrInvalidCredentials
		case now.Account.Exists():
			return now.Account, a, nil
		}
		i := now.Invitation
		u := &user.User{ID: i.ID}
		c.org = i.OrgID
		c.openAccount(u, eventstore.ErrConflict, &user.Registered{
			Method: byInvitation, IDP: user.IDPPassword, Verified: true, Email: i.Email, PasswordHash: hash,
			Profile: user.Profile{Name: cmp.Or(cmd.Name, i.Name, domain.NameFromEmail(i.Email))},
		})
		return u, a, nil
	})
}

func (s *Service) requirePassword(ctx context.Context, by Caller, u *user.User, password string) error {
	match, _, err := s.verifyPassword(ctx, by, u.Email, u, password)
	if err == nil && !match {
		s.noteFailedLogin(ctx, by, u, "password")
		return domain.ErrInvalidCredentials
	}
	return err
}

// acceptInvitation runs alone, so that the seat cannot expire and be given away meanwhile.
func (c *change) acceptInvitation(u *user.User, link domain.Link) (*org.Affiliation, error) {
	if err := c.needLock(); err != nil {
		return nil, err
	}
	offer, err := c.offer(link)
	if err != nil {
		return nil, err
	}
	i := offer.Invitation
	m, err := c.state.Membership(c.ctx, i.OrgID, u.ID)
	if err != nil {
		return nil, err
	}
	if offer.Account.Exists() {
		// Deleting an organisation leaves its members' sessions idle. They must not come alive again.
		if err := c.endSessionsIfNoOrgLeft(u, domain.None); err != nil {
			return nil, err
		}
	}
	joined := &org.Affiliation{Org: *offer.Org, Membership: *m}
	c.record(i, &invite.Accepted{UserID: u.ID})
	// A member can hold an invitation if they moved to its address afterwards.
	if !m.Active {
		c.record(&joined.Membership, &org.MemberAdded{Role: i.Role, InvitationID: i.ID, Details: i.Details})
	}
	if i.AsOwner && joined.Org.OwnerID == domain.None {
		c.makeOwner(&joined.Org, &joined.Membership)
	}
	return joined, nil
}
