package signin

import (
	"cmp"
	"context"
	"strings"
	"time"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/user"
)

const (
	// SetupTTL is how long a person has to set up the second factor that an organisation requires.
	SetupTTL = 10 * time.Minute
	// SetupTokenPrefix tells a setup token from other bearer tokens.
	SetupTokenPrefix = "gbsetup_"

	purposeSetup = "mfa-setup"
)

// Setup is a sign-in that waits for the account's first second factor. It travels sealed in the setup token, with
// the TOTP secret, so that nothing is stored before a code has confirmed it: the account may not even exist yet.
type Setup struct {
	UserID domain.ID
	// UserVersion is 0 for an account that the sign-in is still to open.
	UserVersion int64
	Email       domain.Email
	Secret      string
	Attempt     Attempt
}

// mayAddFactor keeps someone who has only stolen the password from adding a factor beside the owner's passkey.
func (a *Attempt) mayAddFactor(hasPasskey bool) bool {
	return !hasPasskey || a.Mailbox != user.NotProved
}

// offerSetup returns the refusal for want of MFA, with a setup token if the attempt may have one.
func (d *Door) offerSetup(c *commands.Change, in admission, version int64, a Attempt) (refusal *domain.Error, err error) {
	by := domain.PolicyRefusal{OrgID: in.Org.ID, OrgName: in.Org.Name}
	if !a.mayAddFactor(in.hasPasskey) {
		return domain.ErrMFARequired.WithDetail("The organisation requires two-step verification. Sign in with your passkey, or with a mailed link.").ByPolicy(by), nil
	}
	epoch, err := c.Epoch()
	if err != nil {
		return nil, err
	}
	a.OrgID = in.Org.ID
	token, err := sealTicket(d.Tickets, epoch, purposeSetup, SetupTTL,
		Setup{UserID: in.user.ID, UserVersion: version, Email: in.user.Email, Secret: d.Codes.NewSecret(), Attempt: a})
	by.SetupToken = SetupTokenPrefix + token
	return domain.ErrMFARequired.ByPolicy(by), err
}

// OpenSetup returns what a setup token holds, unless it is void.
func (d *Door) OpenSetup(ctx context.Context, token string) (Setup, error) {
	t, err := OpenTicket[Setup](ctx, d.Tickets, purposeSetup, strings.TrimPrefix(token, SetupTokenPrefix), domain.ErrInvalidSetupToken)
	if err == nil {
		_, err = settingUp(ctx, d.Read(), t.Content)
	}
	return t.Content, err
}

// settingUp returns the account of a setup that is still open. Like a challenge, one ends with the
// account's links and with its sessions. Turning MFA on ends those, so a setup works once.
func settingUp(ctx context.Context, state State, open Setup) (*user.User, error) {
	u, err := state.User(ctx, open.UserID)
	if err != nil || open.UserVersion == 0 && u.Version == 0 {
		return u, err
	}
	if !u.IsActive() || open.UserVersion == 0 || open.UserVersion < max(u.LinksValidFrom, u.SessionsValidFrom) {
		return nil, domain.ErrInvalidSetupToken
	}
	hasPasskey, err := state.HasPasskey(ctx, u.ID)
	if err != nil || !open.Attempt.mayAddFactor(hasPasskey) {
		return nil, cmp.Or[error](err, domain.ErrInvalidSetupToken)
	}
	return u, nil
}

// FinishSetup turns MFA on by calling enable, and finishes the sign-in in the same append.
func (d *Door) FinishSetup(ctx context.Context, by commands.Caller, open Setup, enable func(*commands.Change, *user.User) error) (Result, error) {
	return d.SignIn(ctx, by, func(c *commands.Change) (*user.User, Attempt, error) {
		a := open.Attempt
		u, err := settingUp(ctx, d.In(c), open)
		if err == nil && u.Version == 0 {
			if u, err = d.methods[a.Method].Open(c, &a); err == nil {
				detectLocale(c, u)
			}
		}
		if err != nil {
			return nil, a, err
		}
		c.Author.UserID, c.Author.OrgID, a.SecondFactor = u.ID, a.OrgID, true
		return u, a, enable(c, u)
	})
}
