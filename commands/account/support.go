package account

import (
	"context"
	"errors"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/commands/signin"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/system"
	"github.com/gatebook/gatebook/domain/user"
)

// ClearThrottle forgets a person's wrong passwords and codes.
func (s *Service) ClearThrottle(ctx context.Context, by commands.Caller, id domain.ID) error {
	var u *user.User
	err := s.Run(ctx, by, access.SupportAccounts, func(c *commands.Change) (err error) {
		if u, err = commands.ExistingUser(ctx, s.In(c), id); err == nil {
			c.Record(u, &user.ThrottleCleared{})
		}
		return err
	})
	if err != nil {
		return err
	}
	return s.ClearCounters(ctx, u.Email)
}

// RetryMail makes a delivery due at once.
func (s *Service) RetryMail(ctx context.Context, by commands.Caller, delivery domain.Delivery) error {
	return s.Run(ctx, by, access.SupportAccounts, func(c *commands.Change) error {
		if !delivery.SentAt.IsZero() || !c.Now.Before(delivery.ExpiresAt) {
			return domain.ErrMailNotRetryable
		}
		c.Note(delivery.ID, &system.MailRetried{})
		c.Exec(s.Outbox.Retry(delivery.ID, c.Now))
		return nil
	})
}

// Hooks free an erased person's address, and repeat what a restore undid to accounts.
func (s *Service) Hooks() commands.Hooks {
	return commands.Hooks{
		OfPeople: []domain.Kind{domain.KindEmail, domain.KindPendingEmail, domain.KindProfile, domain.KindLocale, domain.KindPassword},
		Erase: func(c *commands.Change, e commands.Erasure) error {
			c.Release(commands.EmailClaim(e.User.Email))
			c.ForgetMail(e.User.ID)
			return nil
		},
		Repeat: s.repeat,
	}
}

func (s *Service) repeat(ctx context.Context, r *system.Revocations) error {
	each := func(ids system.Set, decide func(*commands.Change, *user.User) error) error {
		return commands.RepeatEach(ctx, s.Runner, ids, func(c *commands.Change, id domain.ID, _ bool) error {
			u, err := commands.ExistingUser(ctx, s.In(c), id)
			if err != nil || r.ErasedUsers[id] {
				return err
			}
			return decide(c, u)
		})
	}
	return errors.Join(
		each(r.DeactivatedUsers, func(c *commands.Change, u *user.User) error {
			c.Record(u, u.SetActive(false))
			return nil
		}),
		each(r.Reclaimed, func(c *commands.Change, u *user.User) error {
			return signin.ProveMailbox(c, u, user.ProvedByStranger, domain.None)
		}),
		each(r.Passwords, func(c *commands.Change, u *user.User) error {
			if c.Record(u, u.RemovePassword()) {
				c.Notify(u, domain.MailPasswordRemoved)
			}
			return nil
		}),
	)
}
