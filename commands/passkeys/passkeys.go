// Package passkeys registers passkeys and signs in with them.
package passkeys

import (
	"context"
	"slices"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/commands/signin"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/passkey"
	"github.com/gatebook/gatebook/domain/system"
	"github.com/gatebook/gatebook/domain/user"
)

// State is what the feature reads.
type State interface {
	commands.Users
	Passkeys(ctx context.Context, userID domain.ID) ([]passkey.Passkey, error)
}

// Service holds the use cases.
type Service struct {
	commands.Unit[State]
	Door       *signin.Door
	Ceremonies Ceremonies
}

// RenamePasskey names one of the caller's passkeys.
func (s *Service) RenamePasskey(ctx context.Context, by commands.Caller, id domain.ID, name string) (p *passkey.Passkey, err error) {
	err = s.Run(ctx, by, access.ManageAccount, func(c *commands.Change) error {
		if p, err = s.find(c, c.Caller.User.ID, domain.ErrPasskeyNotFound, withID(id)); err == nil {
			c.Record(p, p.Rename(name))
		}
		return err
	})
	return p, err
}

// RemovePasskey deletes one of the caller's passkeys.
func (s *Service) RemovePasskey(ctx context.Context, by commands.Caller, id domain.ID) error {
	return s.Run(ctx, by, access.SecureAccount, func(c *commands.Change) error {
		p, err := s.find(c, c.Caller.User.ID, domain.ErrPasskeyNotFound, withID(id))
		if err == nil {
			remove(c, p, "removed")
			c.Notify(&c.Caller.User, domain.MailPasskeyRemoved)
		}
		return err
	})
}

func withID(id domain.ID) func(passkey.Passkey) bool {
	return func(p passkey.Passkey) bool { return p.ID == id }
}

func (s *Service) find(c *commands.Change, userID domain.ID, refusal error, picks func(passkey.Passkey) bool) (*passkey.Passkey, error) {
	all, err := s.In(c).Passkeys(c.Ctx, userID)
	if err != nil {
		return nil, err
	}
	if i := slices.IndexFunc(all, picks); i >= 0 {
		return &all[i], nil
	}
	return nil, refusal
}

// all is for a decision that rests on there being no others.
func (s *Service) all(c *commands.Change, userID domain.ID) ([]passkey.Passkey, error) {
	if err := c.ExpectList(commands.OfUser(userID)); err != nil {
		return nil, err
	}
	return s.In(c).Passkeys(c.Ctx, userID)
}

func remove(c *commands.Change, p *passkey.Passkey, reason string) {
	c.Release(commands.PasskeyClaim(p.CredentialID))
	c.Record(p, &passkey.Removed{Reason: reason})
}

func (s *Service) removeAll(c *commands.Change, userID domain.ID, reason string) error {
	all, err := s.all(c, userID)
	for i := range all {
		remove(c, &all[i], reason)
	}
	return err
}

// Hooks remove the passkeys of an account that is erased or reclaimed. A reset of the password leaves them.
func (s *Service) Hooks() commands.Hooks {
	return commands.Hooks{
		OfPeople: []domain.Kind{domain.KindPasskey},
		Erase:    func(c *commands.Change, e commands.Erasure) error { return s.removeAll(c, e.User.ID, "erased") },
		CredentialsReset: func(c *commands.Change, u *user.User, why commands.Reset) error {
			if why != commands.Reclaimed {
				return nil
			}
			return s.removeAll(c, u.ID, string(why))
		},
		Repeat: func(ctx context.Context, r *system.Revocations) error {
			return commands.RepeatEach(ctx, s.Runner, r.Passkeys, func(c *commands.Change, id, userID domain.ID) error {
				p, err := s.find(c, userID, nil, withID(id))
				if p != nil {
					remove(c, p, "removed")
				}
				return err
			})
		},
	}
}
