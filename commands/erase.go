package commands

import (
	"context"
	"errors"
	"slices"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/apikey"
	"github.com/gatebook/gatebook/domain/invite"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/domain/signup"
	"github.com/gatebook/gatebook/domain/user"
)

// orgsPerErasureStep bounds the work under the append lock. A person who is in more
// leaves them in several appends, and the last of those erases the account.
const orgsPerErasureStep = 50

// EraseUser erases a person, and deletes the organisations that they alone were in.
func (s *Service) EraseUser(ctx context.Context, by Caller, id domain.ID) error {
	return s.erase(ctx, by, id, false)
}

// erase with handOver gives an organisation that has other members to one of them, and does not refuse.
func (s *Service) erase(ctx context.Context, by Caller, id domain.ID, handOver bool) error {
	if !handOver {
		// Each step checks its own organisations again, but a refusal must come before the first.
		owns, err := s.deps.State.OwnsSharedOrg(ctx, id)
		if err != nil {
			return err
		}
		if owns {
			return domain.ErrOwnsOrganization
		}
	}
	var emails []domain.Email
	for erased := false; !erased; {
		err := s.executeAlone(ctx, by, func(c *change) error {
			u, err := c.existingUser(id)
			if err != nil {
				return err
			}
			// The caller's own organisation goes last, because their authority ends with it.
			affiliations, err := c.state.ActiveAffiliations(ctx, id, c.org, orgsPerErasureStep+1)
			if err != nil {
				return err
			}
			if c.actor == id {
				// These events would otherwise leave a new trace of the person.
				c.client, c.org = domain.Client{}, domain.None
			}
			if erased = len(affiliations) <= orgsPerErasureStep; !erased {
				return c.leaveOrgs(id, affiliations[:orgsPerErasureStep], handOver)
			}
			if err := c.leaveOrgs(id, affiliations, handOver); err != nil {
				return err
			}
			emails, err = c.eraseAccount(u)
			return err
		})
		if err != nil {
			return err
		}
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

// eraseAccount returns the addresses that were erased with it.
func (c *change) eraseAccount(u *user.User) ([]domain.Email, error) {
	emails, err := c.addressesOf(u)
	if err != nil {
		return nil, err
	}
	if err := c.removePasskeys(u.ID, "erased"); err != nil {
		return nil, err
	}
	if err := c.eraseRequests(u.ID, emails); err != nil {
		return nil, err
	}
	c.release(claimEmail, string(u.Email))
	c.release(claimGoogle, u.GoogleSub)
	c.run(c.service.deps.Outbox.Forget([]domain.ID{u.ID}))
	c.record(u, &user.Erased{})
	return emails, nil
}

// addressesOf leaves out a former address that is now someone else's.
func (c *change) addressesOf(u *user.User) ([]domain.Email, error) {
	taken, err := c.state.EmailsOfOthers(c.ctx, u.ID, u.HeldEmails)
	return slices.DeleteFunc(slices.Clone(u.HeldEmails), func(email domain.Email) bool { return slices.Contains(taken, email) }), err
}

// leaveOrgs ends a person's memberships and what rests on them, with two queries for all.
func (c *change) leaveOrgs(userID domain.ID, affiliations []org.Affiliation, handOver bool) error {
	orgIDs := make([]domain.ID, len(affiliations))
	for i := range affiliations {
		orgIDs[i] = affiliations[i].Org.ID
	}
	pending, err := c.state.PendingInvitationsByIn(c.ctx, orgIDs, userID, c.now)
	if err != nil {
		return err
	}
	keys, err := c.state.APIKeysIn(c.ctx, userID, orgIDs)
	if err != nil {
		return err
	}
	for i := range affiliations {
		a := &affiliations[i]
		removed, deleteOrg, err := c.endForErasure(a, handOver)
		if err != nil {
			return err
		}
		c.record(&a.Membership, removed)
		c.revokeUnbacked(&a.Membership, pending)
		for k := range keys {
			if keys[k].OrgID == a.Org.ID {
				c.cascade(&keys[k], &apikey.Revoked{Reason: "membership_ended"})
			}
		}
		if deleteOrg {
			c.deleteOrg(&a.Org)
		}
	}
	return nil
}

func (c *change) endForErasure(a *org.Affiliation, handOver bool) (removed *org.MemberRemoved, deleteOrg bool, err error) {
	removed, deleteOrg, err = a.Membership.EndForErasure(&a.Org)
	if !handOver || !errors.Is(err, domain.ErrOwnsOrganization) {
		return removed, deleteOrg, err
	}
	heir, err := c.state.Successor(c.ctx, a.Org.ID, a.Membership.UserID)
	if err != nil {
		return nil, false, err
	}
	c.makeOwner(&a.Org, heir)
	return a.Membership.EndForErasure(&a.Org)
}

func (c *change) eraseRequests(userID domain.ID, emails []domain.Email) error {
	invitations, err := c.state.InvitationsTo(c.ctx, userID, emails)
	if err != nil {
		return err
	}
	changed := c.changedAggregates()
	for i := range invitations {
		if invitations[i].Status(c.now) == invite.StatusPending && !changed[invitations[i].ID] {
			c.cascade(&invitations[i], &invite.Revoked{Reason: "erased"})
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
		c.cascade(&invitations[i], &invite.Redacted{Reason: reason})
		subjects = append(subjects, invitations[i].ID)
	}
	for i := range requests {
		c.cascade(&requests[i], &signup.Forgotten{Reason: reason})
		subjects = append(subjects, requests[i].ID)
	}
	if subjects != nil {
		c.run(c.service.deps.Outbox.Forget(subjects))
	}
}
