package signin

import (
	"context"
	"errors"
	"time"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/user"
)

const (
	// ChallengeTTL is how long a person has to give their second factor.
	ChallengeTTL   = 5 * time.Minute
	challengeTries = 5

	purposeChallenge = "mfa-challenge"
)

type challenge struct {
	UserID      domain.ID
	UserVersion int64
	Attempt     Attempt
}

func (d *Door) challenge(c *commands.Change, userID domain.ID, version int64, a Attempt) (string, error) {
	epoch, err := c.Epoch()
	if err != nil {
		return "", err
	}
	return sealTicket(d.Tickets, epoch, purposeChallenge, ChallengeTTL, challenge{UserID: userID, UserVersion: version, Attempt: a})
}

// challenged returns the account of a challenge that is still open. One ends with the
// account's links, and also with its sessions, since it is a session half started.
func challenged(ctx context.Context, state State, open challenge) (*user.User, error) {
	u, err := state.User(ctx, open.UserID)
	if err == nil && (!u.IsActive() || !u.MFA.Enabled || open.UserVersion < max(u.LinksValidFrom, u.SessionsValidFrom)) {
		return nil, domain.ErrInvalidMFAToken
	}
	return u, err
}

// PassChallenge finishes the sign-in that an MFA challenge interrupted.
func (d *Door) PassChallenge(ctx context.Context, by commands.Caller, token string, code user.Code) (result Result, err error) {
	t, err := OpenTicket[challenge](ctx, d.Tickets, purposeChallenge, token, domain.ErrInvalidMFAToken)
	if err != nil {
		return Result{}, err
	}
	account, err := challenged(ctx, d.Read(), t.Content)
	if err != nil {
		return Result{}, err
	}
	if err := d.countTry(ctx, t, account); err != nil {
		return Result{}, err
	}
	err = d.Codes.Throttled(ctx, account.Email, func() (err error) {
		result, err = d.SignIn(ctx, by, func(c *commands.Change) (*user.User, Attempt, error) {
			a := t.Content.Attempt
			u, err := challenged(ctx, d.In(c), t.Content)
			if err == nil {
				err = c.Spend(t.ID, t.ExpiresAt, domain.ErrInvalidMFAToken)
			}
			if err != nil {
				return nil, a, err
			}
			c.Author.UserID, a.SecondFactor = u.ID, true
			return u, a, d.Codes.Use(c, u, code, domain.ErrWrongChallengeCode)
		})
		return err
	})
	if errors.Is(err, domain.ErrWrongChallengeCode) {
		d.Passwords.NoteFailure(ctx, by, account, "code")
	}
	return result, err
}

// countTry refuses a challenge that was passed, or tried too often.
func (d *Door) countTry(ctx context.Context, t Ticket[challenge], account *user.User) error {
	claim := commands.SpentClaim(t.ID, t.ExpiresAt)
	spent, err := d.Log(d.DB).IsClaimed(ctx, claim.Kind, claim.Value)
	tries := 0
	if err == nil && !spent {
		tries, err = d.Codes.Throttle.Count(ctx, "challenge/"+t.ID.String(), account.Email, ChallengeTTL)
	}
	if err == nil && (spent || tries > challengeTries) {
		return domain.ErrInvalidMFAToken
	}
	return err
}
