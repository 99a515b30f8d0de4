package commands

import (
	"context"
	"fmt"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/system"
	"github.com/gatebook/gatebook/domain/user"
	"github.com/gatebook/gatebook/eventstore"
)

// Maintenance holds the append lock for one small step at a time.
const (
	stepRows      = 200
	stepPositions = 10_000
)

var commandLine = Caller{Actor: access.Actor{Operator: access.Operator{Name: system.OperatorCLI, Scope: access.ScopeSystem}}}

// Sweep deletes expired sessions, and the personal data that has outlived its retention.
func (s *Service) Sweep(ctx context.Context) error {
	for more := true; more; {
		err := s.executeAlone(ctx, Caller{}, func(c *change) error {
			err := c.sweepStep()
			more = len(c.recorded) > 0
			return err
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func (c *change) sweepStep() error {
	before := c.now.Add(-c.service.policy.Retention)
	invitations, err := c.state.InvitationsClosedBefore(c.ctx, before, stepRows)
	if err != nil {
		return err
	}
	requests, err := c.state.SignupRequestsExpiredBefore(c.ctx, before, stepRows)
	if err != nil {
		return err
	}
	c.redact(invitations, requests, "retention")

	after, through, due, err := c.state.SweepDue(c.ctx, before, c.now, stepPositions)
	if due {
		c.note(newID(), &system.Swept{SweptV1: system.SweptV1{Before: before, Through: through}, ExpiredBy: c.now})
		c.run(eventstore.ForgetRange(string(domain.KindClient), after, through))
	}
	return err
}

// RecordKeyRotation stores a new signing key with the event that makes every node load it.
func (s *Service) RecordKeyRotation(ctx context.Context, keyID domain.ID, revoked bool, store []eventstore.Statement) error {
	return s.execute(ctx, commandLine, func(c *change) error {
		c.note(keyID, &system.KeyRotated{Revoked: revoked})
		c.run(store...)
		return nil
	})
}

// ResealMFASecrets moves every TOTP secret to the current key, and returns how many it moved.
func (s *Service) ResealMFASecrets(ctx context.Context) (moved int, err error) {
	for after, more := domain.None, true; more && err == nil; {
		err = s.executeAlone(ctx, commandLine, func(c *change) error {
			page, err := c.state.UsersWithMFASecret(ctx, after, stepRows)
			more = len(page) == stepRows
			for i := range page {
				u := &page[i]
				if after = u.ID; s.deps.Secrets.IsCurrent(u.MFA.SealedSecret) {
					continue
				}
				secret, err := s.deps.Secrets.Open(purposeTOTP, u.MFA.SealedSecret)
				if err != nil {
					return fmt.Errorf("open the TOTP secret of user %s: %w", u.ID, err)
				}
				c.record(u, &user.MFAResealed{SealedSecret: s.deps.Secrets.Seal(purposeTOTP, secret)})
				moved++
			}
			return err
		})
	}
	return moved, err
}
