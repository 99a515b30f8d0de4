package commands

import (
	"context"
	"errors"
	"slices"

	"github.com/google/uuid"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/apikey"
	"github.com/gatebook/gatebook/domain/invite"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/domain/system"
	"github.com/gatebook/gatebook/domain/user"
	"github.com/gatebook/gatebook/eventstore"
)

// A relay can die at any step of a recovery, and the next one starts over. So
// every command here does nothing if it has been done.

// RecordRestore raises the log's epoch above the given one, unless it is there already.
func (s *Service) RecordRestore(ctx context.Context, cause system.RestoreCause, epoch int) error {
	return s.executeAlone(ctx, Caller{}, func(c *change) error {
		current, err := c.state.Epoch(ctx)
		if err == nil && current <= epoch {
			c.note(newID(), &system.Restored{Cause: cause})
			c.append.Epoch = epoch + 1
		}
		return err
	})
}

// RecordLoss lists events that the last restore undid. There must be at least one.
func (s *Service) RecordLoss(ctx context.Context, lost []system.LostEvent) error {
	return s.noteOnce(ctx, Caller{}, lost[0].ID.String()+"/"+lost[len(lost)-1].ID.String(), &system.EventsLost{Events: lost})
}

// RecordRewrite puts a rewrite in the log, where it outlasts the stream that showed it.
func (s *Service) RecordRewrite(ctx context.Context, found system.RewriteFound) error {
	return s.noteOnce(ctx, Caller{}, found.PublishedHash+"/"+found.StoredHash, &found)
}

// AcknowledgeRewrite records an operator's reason for findings of `gatebook verify`.
func (s *Service) AcknowledgeRewrite(ctx context.Context, acknowledged system.RewriteAcknowledged) error {
	return s.execute(ctx, commandLine, func(c *change) error {
		c.note(newID(), &acknowledged)
		return nil
	})
}

// RecordDiscard says that the stream is about to be emptied of another database's events, the last of which has that id.
func (s *Service) RecordDiscard(ctx context.Context, count int, last domain.ID) error {
	return s.noteOnce(ctx, commandLine, "discard/"+last.String(), &system.StreamEmptied{Discarded: count})
}

// noteOnce derives the note's stream from a key, so that a second one conflicts with the first.
func (s *Service) noteOnce(ctx context.Context, by Caller, key string, event domain.Event) error {
	id := uuid.NewSHA1(uuid.NameSpaceURL, []byte(key))
	err := s.execute(ctx, by, func(c *change) error {
		c.record(domain.Note{ID: id, SubjectID: id}, event)
		return nil
	})
	if errors.Is(err, eventstore.ErrConflict) {
		return nil
	}
	return err
}

// RepeatRevocations takes away again the access that a restore has brought back. Signing keys are the caller's job.
func (s *Service) RepeatRevocations(ctx context.Context, r *system.Revocations) error {
	var err error
	// done passes over what the restored database does not have: it was made after the backup.
	done := func(result error) {
		if !errors.Is(result, domain.ErrOrgNotFound) && !errors.Is(result, domain.ErrUserNotFound) && err == nil {
			err = result
		}
	}
	repeat := func(decide func(*change) error) { done(s.execute(ctx, commandLine, decide)) }

	// Owners go first, since an owner can be neither removed nor demoted.
	for id, owner := range r.Owners {
		repeat(func(c *change) error { return c.repeatTransfer(id, owner) })
	}
	for id := range r.DeletedOrgs {
		done(s.RemoveOrg(ctx, commandLine, id))
	}
	for id := range r.ErasedUsers {
		done(s.erase(ctx, commandLine, id, true))
	}
	for id := range r.DeactivatedOrgs {
		_, result := s.UpdateOrg(ctx, commandLine, UpdateOrg{OrgID: id, Active: new(false)})
		done(result)
	}
	for id := range r.DeactivatedUsers {
		done(s.SetUserActive(ctx, commandLine, id, false))
	}
	for member, role := range r.Roles {
		repeat(func(c *change) error { return c.repeatDemotion(member, role) })
	}
	for id := range r.Invitations {
		repeat(func(c *change) error { return c.repeatInvitationChange(id, "") })
	}
	for id, role := range r.InvitedRoles {
		repeat(func(c *change) error { return c.repeatInvitationChange(id, role) })
	}
	for id := range r.Reclaimed {
		repeat(onUser(id, func(c *change, u *user.User) error { return c.proveMailbox(u, provedByStranger, domain.None) }))
	}
	for id := range r.Passwords {
		repeat(onUser(id, (*change).removePassword))
	}
	for id := range r.RecoveryCodes {
		repeat(onUser(id, (*change).voidRecoveryCodes))
	}
	for id, userID := range r.APIKeys {
		repeat(func(c *change) error { return c.repeatKeyRevocation(userID, id) })
	}
	for id, userID := range r.Passkeys {
		repeat(func(c *change) error { return c.repeatPasskeyRemoval(userID, id) })
	}
	return err
}

func onUser(id domain.ID, decide func(*change, *user.User) error) func(*change) error {
	return func(c *change) error {
		u, err := c.existingUser(id)
		if err != nil {
			return err
		}
		return decide(c, u)
	}
}

// repeatTransfer leaves the organisation without an owner if the new one's membership was lost too.
func (c *change) repeatTransfer(orgID, owner domain.ID) error {
	o, err := c.existingOrg(orgID)
	if err != nil {
		return err
	}
	if _, err = c.transferOwnership(o, owner); !errors.Is(err, domain.ErrUserNotFound) {
		return err
	}
	if o.OwnerID != domain.None && o.OwnerID != owner {
		c.record(o, &org.OwnershipTransferred{PreviousOwnerID: o.OwnerID})
	}
	return nil
}

// repeatDemotion lowers a member to the role, or without one removes them.
func (c *change) repeatDemotion(member system.Member, role domain.Role) error {
	o, err := c.existingOrg(member.OrgID)
	if err != nil {
		return err
	}
	m, err := c.member(o, member.UserID)
	switch {
	case err != nil || !m.Membership.Active || o.OwnerID == member.UserID:
		return err
	case role == "":
		return c.dismiss(m.User, m.Membership, &org.MemberRemoved{Reason: "removed", PreviousRole: m.Membership.Role})
	case role.AtLeast(m.Membership.Role):
		return nil
	}
	c.record(m.Membership, &org.MemberRoleChanged{Role: role, PreviousRole: m.Membership.Role})
	return c.revokeUnbackedInvitations(m.Membership)
}

// repeatInvitationChange lowers a pending invitation to the role, or without one revokes it.
func (c *change) repeatInvitationChange(id domain.ID, role domain.Role) error {
	i, err := c.state.Invitation(c.ctx, id)
	switch {
	case err != nil || i.Version == 0 || i.Status(c.now) != invite.StatusPending:
	case role == "":
		c.record(i, &invite.Revoked{Reason: "revoked"})
	case !role.AtLeast(i.Role):
		c.record(i, &invite.Updated{Role: role, PreviousRole: i.Role, Invitee: i.Invitee})
	}
	return err
}

func (c *change) removePassword(u *user.User) error {
	if u.PasswordHash != "" {
		c.record(u, &user.PasswordRemoved{})
		c.notify(u, domain.MailPasswordRemoved)
	}
	return nil
}

func (c *change) voidRecoveryCodes(u *user.User) error {
	if len(u.MFA.RecoveryHashes) > 0 {
		c.record(u, &user.RecoveryCodesReplaced{})
		c.notify(u, domain.MailRecoveryCodesChanged)
	}
	return nil
}

func (c *change) repeatKeyRevocation(userID, id domain.ID) error {
	keys, err := c.state.APIKeys(c.ctx, userID, domain.None)
	if i := slices.IndexFunc(keys, func(k apikey.Key) bool { return k.ID == id }); i >= 0 {
		c.record(&keys[i], &apikey.Revoked{Reason: "revoked"})
	}
	return err
}

func (c *change) repeatPasskeyRemoval(userID, id domain.ID) error {
	all, err := c.state.Passkeys(c.ctx, userID)
	for i := range all {
		if all[i].ID == id {
			c.removePasskey(&all[i], "removed")
		}
	}
	return err
}
