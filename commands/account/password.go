package account

import (
	"cmp"
	"context"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/commands/signin"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/user"
)

// RequestPasswordReset mails a link if the address has an active account. Anyone may call it.
func (s *Service) RequestPasswordReset(ctx context.Context, by commands.Caller, email domain.Email) (mailID domain.ID, err error) {
	return s.Links.OnRequest(ctx, by, domain.MailResetPassword, email, func(c *commands.Change, u *user.User, mailID domain.ID) error {
		if c.Record(u, u.RequestPasswordReset()) {
			c.Mail(mailID, domain.MailResetPassword, email, u)
		}
		return nil
	})
}

// ResetPassword spends a reset link.
func (s *Service) ResetPassword(ctx context.Context, by commands.Caller, token, password string) error {
	link, err := s.Links.Open(ctx, token, domain.ErrInvalidResetToken, domain.MailResetPassword)
	if err != nil {
		return err
	}
	account, err := signin.LinkedUser(ctx, s.Read(), link, domain.ErrInvalidResetToken)
	if err != nil {
		return err
	}
	hash, err := s.Passwords.Hash(ctx, password)
	if err != nil {
		return err
	}
	// First, so that no failure can follow the reset. The link has proved the mailbox.
	if err := s.Passwords.Throttle.ClearPasswords(ctx, account.Email); err != nil {
		return err
	}
	s.Passwords.RememberNetwork(ctx, by, account)
	return s.Run(ctx, by, access.Public, func(c *commands.Change) error {
		u, err := signin.LinkedUser(ctx, s.In(c), link, domain.ErrInvalidResetToken)
		if err != nil {
			return err
		}
		c.Author.UserID = u.ID
		if err := signin.ProveMailbox(c, u, by.ProofFor(u), domain.None); err != nil {
			return err
		}
		return signin.ResetPassword(c, u, hash)
	})
}

// ChangePassword ends the caller's other sessions.
func (s *Service) ChangePassword(ctx context.Context, by commands.Caller, oldPassword, newPassword string) (*access.Principal, error) {
	if err := s.Permit(by, access.ManageAccount); err != nil {
		return nil, err
	}
	checked := &by.Principal.User
	if match, _, err := s.Passwords.Check(ctx, by, checked.Email, checked, oldPassword); err != nil || !match {
		return nil, cmp.Or[error](err, domain.ErrWrongPassword)
	}
	hash, err := s.Passwords.Hash(ctx, newPassword)
	if err != nil {
		return nil, err
	}
	return s.changeOwn(ctx, by, access.ManageAccount, func(c *commands.Change, u *user.User) error {
		if err := c.On(u).Record(u.ChangePassword(checked.Version, hash, c.Caller.Session.ID)); err != nil {
			return err
		}
		c.Notify(u, domain.MailPasswordChanged)
		return nil
	})
}
