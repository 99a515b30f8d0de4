// Package privacy erases people, and what has outlived its retention. Each feature does its own part, through commands.Hooks.
package privacy

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/system"
	"github.com/gatebook/gatebook/domain/user"
	"github.com/gatebook/gatebook/eventstore"
)

// A sweep holds the append lock for one small step at a time.
const (
	stepRows      = 200
	stepPositions = 10_000
)

// State is what the feature reads.
type State interface {
	commands.Users
	EmailsOfOthers(ctx context.Context, userID domain.ID, emails []domain.Email) ([]domain.Email, error)
	SweepDue(ctx context.Context, before, now time.Time, span int64) (after, through int64, due bool, err error)
}

// Service holds the use cases.
type Service struct {
	commands.Unit[State]
	Retention time.Duration
	// ForgetCounters deletes an address's throttle counters and known networks.
	ForgetCounters func(ctx context.Context, email domain.Email) error
	// AfterErasure removes the copies that no transaction can reach.
	AfterErasure func()
}

// EraseUser erases a person at their own word or the operator's, and deletes the organisations that they alone were in.
func (s *Service) EraseUser(ctx context.Context, by commands.Caller, id domain.ID) error {
	needs := access.ManageInstallation
	if by.Principal != nil && by.Principal.User.ID == id {
		needs = access.SecureAccount
	}
	err := s.Permit(by, needs)
	for _, h := range s.Runner.Hooks {
		if err == nil && h.MayErase != nil {
			err = h.MayErase(ctx, id)
		}
	}
	if err != nil {
		return err
	}
	return s.erase(ctx, by, needs, id, false)
}

func (s *Service) erase(ctx context.Context, by commands.Caller, needs access.Permission, id domain.ID, handOver bool) error {
	e := commands.Erasure{HandOver: handOver}
	for done := false; !done; {
		err := s.RunLocked(ctx, by, needs, func(c *commands.Change) (err error) {
			if e.User, err = commands.ExistingUser(ctx, s.In(c), id); err == nil {
				done, err = s.eraseStep(c, &e)
			}
			return err
		})
		if err != nil {
			return err
		}
	}
	s.AfterErasure()
	for _, email := range e.Emails {
		// Counters hold only keyed hashes, and expire by themselves.
		if err := s.ForgetCounters(ctx, email); err != nil {
			s.Logger.WarnContext(ctx, "could not delete an erased person's counters", "error", err)
		}
	}
	return nil
}

func (s *Service) eraseStep(c *commands.Change, e *commands.Erasure) (done bool, err error) {
	u := e.User
	if c.Author.UserID == u.ID {
		// These events would otherwise leave a new trace of the person.
		c.Author = commands.Author{UserID: u.ID}
	}
	for _, h := range s.Runner.Hooks {
		if h.BeforeErase == nil {
			continue
		}
		if done, err := h.BeforeErase(c, *e); !done || err != nil {
			return false, err
		}
	}
	taken, err := s.In(c).EmailsOfOthers(c.Ctx, u.ID, u.HeldEmails)
	e.Emails = slices.DeleteFunc(slices.Clone(u.HeldEmails), func(email domain.Email) bool { return slices.Contains(taken, email) })
	for _, h := range s.Runner.Hooks {
		if err == nil && h.Erase != nil {
			err = h.Erase(c, *e)
		}
	}
	c.Record(u, &user.Erased{})
	return true, err
}

// Sweep deletes expired sessions, and the personal data that has outlived its retention.
func (s *Service) Sweep(ctx context.Context) (err error) {
	for more := true; more && err == nil; {
		err = s.RunLocked(ctx, commands.Worker, access.MaintainLog, func(c *commands.Change) error {
			err := s.sweepStep(c)
			more = len(c.Changed()) > 0
			return err
		})
	}
	return err
}

func (s *Service) sweepStep(c *commands.Change) error {
	before := c.Now.Add(-s.Retention)
	for _, h := range s.Runner.Hooks {
		if h.Expire == nil {
			continue
		}
		if err := h.Expire(c, before, stepRows); err != nil {
			return err
		}
	}
	after, through, due, err := s.In(c).SweepDue(c.Ctx, before, c.Now, stepPositions)
	if due {
		c.Note(commands.NewID(), &system.Swept{SweptV1: system.SweptV1{Before: before, Through: through}, ExpiredBy: c.Now})
		c.Exec(eventstore.ForgetRange(string(domain.KindClient), after, through), eventstore.ForgetRange(string(domain.KindAppDetails), after, through))
	}
	return err
}

// Hooks erase again whom a restore has brought back. They must come last, when organisations have their owners again.
func (s *Service) Hooks() commands.Hooks {
	return commands.Hooks{
		OfPeople: []domain.Kind{domain.KindClient},
		Repeat: func(ctx context.Context, r *system.Revocations) (failures error) {
			for id := range r.ErasedUsers {
				if err := s.erase(ctx, commands.CommandLine, access.MaintainLog, id, true); err != nil && !errors.Is(err, domain.ErrUserNotFound) {
					failures = errors.Join(failures, err)
				}
			}
			return failures
		},
	}
}
