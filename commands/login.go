package commands

import (
	"context"
	"errors"
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/session"
	"github.com/gatebook/gatebook/domain/user"
)

const (
	failedLoginWindow = 15 * time.Minute
	maxBackground     = 16
	backgroundTimeout = 10 * time.Second
)

// Login asks for a session by password.
type Login struct {
	Email    domain.Email
	Password string
	OrgID    domain.ID
	Delivery session.Delivery
}

// Login refuses alike, in body and time, whatever the reason.
func (s *Service) Login(ctx context.Context, by Caller, cmd Login) (SignIn, error) {
	checked, err := s.deps.State.UserByEmail(ctx, cmd.Email)
	if err != nil {
		return SignIn{}, err
	}
	match, outdated, err := s.verifyPassword(ctx, by, cmd.Email, checked, cmd.Password)
	if err != nil {
		return SignIn{}, err
	}
	if !match {
		s.noteFailedLogin(ctx, by, checked, "password")
	}
	if !match || !checked.IsActive() {
		return SignIn{}, domain.ErrInvalidCredentials
	}
	a := attempt{Method: byPassword, Delivery: cmd.Delivery, AMR: []string{"pwd"}, OrgID: cmd.OrgID}
	if outdated {
		if a.PasswordHash, err = s.deps.Hasher.Hash(ctx, cmd.Password); err != nil {
			return SignIn{}, err
		}
	}
	return s.signIn(ctx, by, func(c *change) (*user.User, attempt, error) {
		u, err := c.stillHasPassword(checked, domain.ErrInvalidCredentials)
		return u, a, err
	})
}

// verifyPassword counts the attempt before it looks, so that parallel guesses cannot outrun the throttle.
func (s *Service) verifyPassword(ctx context.Context, by Caller, email domain.Email, account *user.User, password string) (match, outdated bool, err error) {
	network := s.countedAs(by, account)
	if err := s.deps.Throttle.BeginPassword(ctx, email, network); err != nil {
		return false, false, err
	}
	match, outdated, err = s.deps.Hasher.Verify(ctx, account.PasswordHash, password)
	switch {
	case err != nil:
		err = errors.Join(err, s.deps.Throttle.PasswordUnchecked(ctx, email, network))
	case match:
		err = s.deps.Throttle.PasswordRight(ctx, email, network)
	}
	return match, outdated, err
}

// stillHasPassword loads an account again, and refuses if its password or
// address changed while the password was being checked.
func (c *change) stillHasPassword(checked *user.User, refusal error) (*user.User, error) {
	u, err := c.state.User(c.ctx, checked.ID)
	if err == nil && checked.Version < u.LinksValidFrom {
		return nil, refusal
	}
	return u, err
}

// noteFailedLogin works off the request's path, so that the answer's time says
// nothing about the account. In a flood it drops notes and does not queue them.
func (s *Service) noteFailedLogin(ctx context.Context, by Caller, account *user.User, reason string) {
	if !account.Exists() {
		return
	}
	select {
	case s.slots <- struct{}{}:
	default:
		return
	}
	s.background.Go(func() {
		defer func() { <-s.slots }()
		ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), backgroundTimeout)
		defer cancel()
		count, err := s.deps.Throttle.Count(ctx, "login_failed", account.Email, failedLoginWindow)
		if err == nil && count == 1 {
			err = s.execute(ctx, Caller{Client: by.Client}, func(c *change) error {
				u, err := c.state.User(ctx, account.ID)
				if err == nil && u.Exists() {
					c.expect(u) // No address may be filed under someone who is being erased.
					c.note(u.ID, &user.LoginFailed{Reason: reason})
				}
				return err
			})
		}
		if err != nil {
			s.deps.Logger.WarnContext(ctx, "could not record a failed login", "error", err)
		}
	})
}
