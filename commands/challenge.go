package commands

import (
	"context"
	"encoding/json"
	"errors"
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/user"
)

const (
	// ChallengeTTL is how long a person has to give their second factor.
	ChallengeTTL   = 5 * time.Minute
	challengeTries = 5

	purposeChallenge = "mfa-challenge"
)

// ticket is state that a client carries from one request to the next, on any node. It works once.
type ticket[T any] struct {
	ID        domain.ID
	Epoch     int
	ExpiresAt time.Time
	Content   T
}

func sealTicket[T any](c *change, purpose string, lifetime time.Duration, content T) (string, error) {
	epoch, err := c.state.Epoch(c.ctx)
	if err != nil {
		return "", err
	}
	plain, err := json.Marshal(ticket[T]{ID: newID(), Epoch: epoch, ExpiresAt: c.now.Add(lifetime), Content: content})
	return c.service.deps.Secrets.Seal(purpose, plain), err
}

func openTicket[T any](ctx context.Context, s *Service, purpose, token string, refusal error) (ticket[T], error) {
	var t ticket[T]
	plain, err := s.deps.Secrets.Open(purpose, token)
	if err != nil || json.Unmarshal(plain, &t) != nil || !s.deps.Now().Before(t.ExpiresAt) {
		return t, refusal
	}
	epoch, err := s.deps.State.Epoch(ctx)
	if err == nil && epoch != t.Epoch {
		return t, refusal
	}
	return t, err
}

type challenge struct {
	UserID      domain.ID
	UserVersion int64
	Attempt     attempt
}

func (c *change) challenge(userID domain.ID, version int64, a attempt) (string, error) {
	return sealTicket(c, purposeChallenge, ChallengeTTL, challenge{UserID: userID, UserVersion: version, Attempt: a})
}

// challenged returns the account of a challenge that is still open. One ends with the
// account's links, and also with its sessions, since it is a session half started.
func challenged(c *change, t ticket[challenge]) (*user.User, error) {
	u, err := c.state.User(c.ctx, t.Content.UserID)
	if err != nil {
		return nil, err
	}
	if !u.IsActive() || !u.MFA.Enabled || t.Content.UserVersion < max(u.LinksValidFrom, u.SessionsValidFrom) {
		return nil, domain.ErrInvalidMFAToken
	}
	return u, c.spend(t.ID, t.ExpiresAt, domain.ErrInvalidMFAToken)
}

// PassChallenge finishes the sign-in that an MFA challenge interrupted.
func (s *Service) PassChallenge(ctx context.Context, by Caller, token string, code Code) (SignIn, error) {
	t, err := openTicket[challenge](ctx, s, purposeChallenge, token, domain.ErrInvalidMFAToken)
	if err != nil {
		return SignIn{}, err
	}
	account, err := challenged(s.newChange(ctx, by, s.deps.State), t)
	if err != nil {
		return SignIn{}, err
	}
	tries, err := s.deps.Throttle.Count(ctx, "challenge/"+t.ID.String(), account.Email, ChallengeTTL)
	if err != nil {
		return SignIn{}, err
	}
	if tries > challengeTries {
		return SignIn{}, domain.ErrInvalidMFAToken
	}

	var result SignIn
	err = s.throttleCode(ctx, account.Email, func() (err error) {
		result, err = s.signIn(ctx, by, func(c *change) (*user.User, attempt, error) {
			a := t.Content.Attempt
			u, err := challenged(c, t)
			if err != nil {
				return nil, a, err
			}
			c.actor, a.secondFactor = u.ID, true
			return u, a, c.useCode(u, code, domain.ErrWrongChallengeCode)
		})
		return err
	})
	if errors.Is(err, domain.ErrWrongChallengeCode) {
		s.noteFailedLogin(ctx, by, account, "code")
	}
	return result, err
}
