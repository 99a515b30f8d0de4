package commands

import (
	"context"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/system"
	"github.com/gatebook/gatebook/domain/user"
)

// SetUserActive deactivates or reactivates an account.
func (s *Service) SetUserActive(ctx context.Context, by Caller, id domain.ID, active bool) error {
	return s.changeUser(ctx, by, id, func(c *change, u *user.User) {
		if active && u.Deactivated {
			c.record(u, &user.Reactivated{})
		} else if !active && !u.Deactivated {
			c.record(u, &user.Deactivated{})
		}
	})
}

// ClearMFA removes the second factor of a person who has lost it.
func (s *Service) ClearMFA(ctx context.Context, by Caller, id domain.ID) error {
	return s.changeUser(ctx, by, id, func(c *change, u *user.User) {
		if u.MFA.Enabled {
			c.record(u, &user.MFADisabled{})
			c.notify(u, domain.MailMFADisabled)
		}
	})
}

// EndAllSessions signs a person out everywhere.
func (s *Service) EndAllSessions(ctx context.Context, by Caller, id domain.ID) error {
	return s.execute(ctx, by, func(c *change) error {
		u, err := c.existingUser(id)
		if err != nil {
			return err
		}
		return c.endSessions(u, &user.SessionsEnded{Reason: "operator"})
	})
}

// ClearThrottle forgets a person's wrong passwords and codes.
func (s *Service) ClearThrottle(ctx context.Context, by Caller, id domain.ID) error {
	var email domain.Email
	err := s.changeUser(ctx, by, id, func(c *change, u *user.User) {
		email = u.Email
		c.record(u, &user.ThrottleCleared{})
	})
	if err != nil {
		return err
	}
	return s.deps.Throttle.Clear(ctx, email)
}

// RetryMail makes a delivery due at once.
func (s *Service) RetryMail(ctx context.Context, by Caller, delivery domain.Delivery) error {
	return s.execute(ctx, by, func(c *change) error {
		if !delivery.SentAt.IsZero() || !c.now.Before(delivery.ExpiresAt) {
			return domain.ErrMailNotRetryable
		}
		c.note(delivery.ID, &system.MailRetried{})
		c.run(s.deps.Outbox.Retry(delivery.ID, c.now))
		return nil
	})
}

func (s *Service) changeUser(ctx context.Context, by Caller, id domain.ID, decide func(*change, *user.User)) error {
	return s.execute(ctx, by, func(c *change) error {
		u, err := c.existingUser(id)
		if err == nil {
			decide(c, u)
		}
		return err
	})
}

func (c *change) existingUser(id domain.ID) (*user.User, error) {
	u, err := c.state.User(c.ctx, id)
	if err == nil && !u.Exists() {
		return nil, domain.ErrUserNotFound
	}
	return u, err
}
