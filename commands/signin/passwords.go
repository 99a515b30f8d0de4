package signin

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"
	"time"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/user"
)

const (
	failedLoginWindow = 15 * time.Minute
	maxBackground     = 16
	backgroundTimeout = 10 * time.Second
)

// Hasher hashes passwords. Verifying against no hash costs the same and never matches.
type Hasher interface {
	Hash(ctx context.Context, password string) (string, error)
	Verify(ctx context.Context, hash, password string) (match, outdated bool, err error)
}

// PasswordThrottle slows the guessing of passwords, across nodes.
type PasswordThrottle interface {
	Counter
	BeginPassword(ctx context.Context, email domain.Email, network string) error
	PasswordRight(ctx context.Context, email domain.Email, network string) error
	PasswordUnchecked(ctx context.Context, email domain.Email, network string) error
	ClearPasswords(ctx context.Context, email domain.Email) error
	RememberNetwork(ctx context.Context, email domain.Email, network string) error
}

// Passwords checks and hashes passwords. Close it before the store.
type Passwords struct {
	commands.Unit[State]
	Hasher
	Policy   domain.PasswordPolicy
	Throttle PasswordThrottle
	Browsers Browsers

	background sync.WaitGroup
	running    atomic.Int32
}

// Close waits for the work that requests left behind.
func (p *Passwords) Close() { p.background.Wait() }

// Check counts the attempt before it looks, so that parallel guesses cannot outrun the throttle.
func (p *Passwords) Check(ctx context.Context, by commands.Caller, email domain.Email, account *user.User, password string) (match, outdated bool, err error) {
	network := p.Browsers.countedAs(by, account)
	if err := p.Throttle.BeginPassword(ctx, email, network); err != nil {
		return false, false, err
	}
	match, outdated, err = p.Verify(ctx, account.PasswordHash, password)
	switch {
	case err != nil:
		err = errors.Join(err, p.Throttle.PasswordUnchecked(ctx, email, network))
	case match:
		err = p.Throttle.PasswordRight(ctx, email, network)
	}
	return match, outdated, err
}

// Require returns wrong unless the password is the account's, and records the failure.
func (p *Passwords) Require(ctx context.Context, by commands.Caller, u *user.User, password string, wrong error) error {
	match, _, err := p.Check(ctx, by, u.Email, u, password)
	if err == nil && !match {
		p.NoteFailure(ctx, by, u, "password")
		return wrong
	}
	return err
}

// RememberNetwork only logs a failure, because the sign-in may be committed by now.
func (p *Passwords) RememberNetwork(ctx context.Context, by commands.Caller, u *user.User) {
	if err := p.Throttle.RememberNetwork(ctx, u.Email, by.Network); err != nil {
		p.Logger.WarnContext(ctx, "could not remember the network of a sign-in", "error", err)
	}
}

// NoteFailure records a wrong password or code in the background, so that the answer's
// time says nothing about the account. In a flood it drops notes and does not queue them.
func (p *Passwords) NoteFailure(ctx context.Context, by commands.Caller, account *user.User, reason string) {
	if !account.Exists() {
		return
	}
	if p.running.Add(1) > maxBackground {
		p.running.Add(-1)
		return
	}
	p.background.Go(func() {
		defer p.running.Add(-1)
		ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), backgroundTimeout)
		defer cancel()
		count, err := p.Throttle.Count(ctx, "login_failed", account.Email, failedLoginWindow)
		if err == nil && count == 1 {
			err = p.Run(ctx, commands.Caller{Client: by.Client}, access.Public, func(c *commands.Change) error {
				u, err := p.In(c).User(ctx, account.ID)
				if err == nil && u.Exists() {
					c.Expect(u) // No address may be filed under someone who is being erased.
					c.Note(u.ID, &user.LoginFailed{Reason: reason})
				}
				return err
			})
		}
		if err != nil {
			p.Logger.WarnContext(ctx, "could not record a failed login", "error", err)
		}
	})
}
