package commands

import (
	"context"
	"errors"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/invite"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/domain/signup"
	"github.com/gatebook/gatebook/domain/user"
)

// EraseUser erases a person, and deletes the organisations that they alone were in.
func (s *Service) EraseUser(ctx context.Context, by Caller, id domain.ID) error {
	return s.erase(ctx, by, id, false)
}

// erase with handOver gives an organisation that has other members to one of them, and does not refuse.
func (s *Service) erase(ctx context.Context, by Caller, id domain.ID, handOver bool) error {
	var emails []domain.Email
	err := s.executeAlone(ctx, by, func(c *change) error {
		u, err := c.existingUser(id)
		if err != nil {
			return err
		}
		if c.actor == id {
			// These events would otherwise leave a new trace of the person.
			c.client, c.org = domain.Client{}, domain.None
		}
		if emails, err = c.addressesOf(u); err != nil {
			return err
		}
		if err := c.leaveEveryOrg(u.ID, handOver); err != nil {
			return err
		}
		if err := c.removePasskeys(u.ID, "erased"); err != nil {
			return err
		}
		if err := c.eraseRequests(u.ID, emails); err != nil {
			return err
		}
		c.release(claimEmail, string(u.Email))
		c.release(claimGoogle, u.GoogleSub)
		c.run(s.deps.Outbox.Forget([]domain.ID{u.ID}))
		c.record(u, &user.Erased{})
		return nil
	})
	if err != nil {
		return err
	}
	s.deps.AfterErasure()
	for _, email := range emails {
		// Counters hold only keyed hashes, and expire by themselves.
		if err := s.deps.Throttle.Forget(ctx, email); err != nil {
			s.deps.Logger.WarnContext(ctx, "could not delete an erased person's counters", "error", err)
		}
	}
	return nil
}

// addressesOf leaves out a former address that is now someone else's.
func (c *change) addressesOf(u *user.User) (emails []domain.Email, err error) {
	for _, email := range u.HeldEmails {
		holder, err := c.state.UserByEmail(c.ctx, email)
		if err != nil {
			return nil, err
		}
		if !holder.Exists() || holder.ID == u.ID {
			emails = append(emails, email)
		}
	}
	return emails, nil
}

func (c *change) leaveEveryOrg(userID domain.ID, handOver bool) error {
	affiliations, err := c.state.Affiliations(c.ctx, userID)
	if err != nil {
		return err
	}
	for i := range affiliations {
		if a := &affiliations[i]; a.Membership.Active {
			if err := c.leaveForErasure(a, handOver); err != nil {
				return err
			}
		}
	}
	return nil
}

func (c *change) leaveForErasure(a *org.Affiliation, handOver bool) error {
	removed, deleteOrg, err := a.Membership.EndForErasure(&a.Org)
	if handOver && errors.Is(err, domain.ErrOwnsOrganization) {
		heir, err := c.state.Successor(c.ctx, a.Org.ID, a.Membership.UserID)
		if err != nil {
			return err
		}
		c.makeOwner(&a.Org, heir)
		return c.leaveForErasure(a, false)
	}
	if err != nil {
		return err
	}
	if err := c.endMembership(&a.Membership, removed); err != nil {
		return err
	}
	if deleteOrg {
		c.deleteOrg(&a.Org)
	}
	return nil
}

func (c *change) eraseRequests(userID domain.ID, emails []domain.Email) error {
	invitations, err := c.state.InvitationsTo(c.ctx, userID, emails)
	if err != nil {
		return err
	}
	for i := range invitations {
		if invitations[i].Status(c.now) == invite.StatusPending && !c.hasRecorded(invitations[i].ID) {
			c.record(&invitations[i], &invite.Revoked{Reason: "erased"})
		}
	}
	requests, err := c.state.SignupRequestsFor(c.ctx, userID, emails)
	c.redact(invitations, requests, "erased")
	return err
}

// redact erases whom invitations and sign-up requests were for, with their mail.
func (c *change) redact(invitations []invite.Invitation, requests []signup.Request, reason string) {
	var subjects []domain.ID
	for i := range invitations {
		c.record(&invitations[i], &invite.Redacted{Reason: reason})
		subjects = append(subjects, invitations[i].ID)
	}
	for i := range requests {
		c.record(&requests[i], &signup.Forgotten{Reason: reason})
		subjects = append(subjects, requests[i].ID)
	}
	if subjects != nil {
		c.run(c.service.deps.Outbox.Forget(subjects))
	}
}
