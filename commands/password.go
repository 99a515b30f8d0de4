package commands

import (
	"context"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/user"
)

// RequestPasswordReset mails a link if the address has an active account.
func (s *Service) RequestPasswordReset(ctx context.Context, by Caller, email domain.Email) (mailID domain.ID, err error) {
	return s.mailOnRequest(ctx, by, domain.MailResetPassword, email, func(c *change, u *user.User, mailID domain.ID) error {
		if u.IsActive() {
			c.record(u, &user.PasswordResetRequested{})
			c.mail(mailID, domain.MailResetPassword, email, u.Ref())
		}
		return nil
	})
}

// ResetPassword spends a reset link.
func (s *Service) ResetPassword(ctx context.Context, by Caller, token, password string) error {
	link, err := s.readLink(ctx, token, domain.ErrInvalidResetToken, domain.MailResetPassword)
	if err != nil {
		return err
	}
	account, err := linkedUser(ctx, s.deps.State, link, domain.ErrInvalidResetToken)
	if err != nil {
		return err
	}
	hash, err := s.deps.Hasher.Hash(ctx, password)
	if err != nil {
		return err
	}
	// First, so that no failure can follow the reset. The link has proved the mailbox.
	if err := s.deps.Throttle.ClearPasswords(ctx, account.Email); err != nil {
		return err
	}
	s.rememberNetwork(ctx, by, account)
	return s.executeAlone(ctx, by, func(c *change) error {
		u, err := linkedUser(ctx, c.state, link, domain.ErrInvalidResetToken)
		if err != nil {
			return err
		}
		c.actor = u.ID
		if err := c.proveMailbox(u, by.proofFor(u), domain.None); err != nil {
			return err
		}
		return c.resetPassword(u, hash)
	})
}

func (c *change) resetPassword(u *user.User, hash string) error {
	c.record(u, &user.PasswordChanged{Method: "reset", Hash: hash})
	c.notify(u, domain.MailPasswordChanged)
	return c.revokeAPIKeys(u.ID, domain.None, "password_reset")
}

// ChangePassword ends the caller's other sessions.
func (s *Service) ChangePassword(ctx context.Context, by Caller, oldPassword, newPassword string) (*access.Principal, error) {
	checked := &by.Principal.User
	match, _, err := s.verifyPassword(ctx, by, checked.Email, checked, oldPassword)
	if err != nil {
		return nil, err
	}
	if !match {
		return nil, domain.ErrWrongPassword
	}
	hash, err := s.deps.Hasher.Hash(ctx, newPassword)
	if err != nil {
		return nil, err
	}
	return s.changeOwn(ctx, by, func(c *change, u *user.User) error {
		if checked.Version < u.LinksValidFrom {
			return domain.ErrWrongPassword
		}
		c.record(u, &user.PasswordChanged{Method: "change", Spared: c.caller.Session.ID, Hash: hash})
		c.notify(u, domain.MailPasswordChanged)
		return nil
	})
}
