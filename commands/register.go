package commands

import (
	"context"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/domain/session"
	"github.com/gatebook/gatebook/domain/user"
	"github.com/gatebook/gatebook/eventstore"
)

// Register asks for an account and an organisation, without proof of the address.
type Register struct {
	Email      domain.Email
	Password   string
	Name       string
	OrgName    string
	Department string
	Delivery   session.Delivery
}

// Register makes the account, its organisation and a session in one append.
func (s *Service) Register(ctx context.Context, by Caller, cmd Register) (SignIn, error) {
	if s.policy.Registration != RegistrationOpen {
		return SignIn{}, domain.ErrRegistrationDisabled
	}
	hash, err := s.deps.Hasher.Hash(ctx, cmd.Password)
	if err != nil {
		return SignIn{}, err
	}
	return s.signIn(ctx, by, func(c *change) (*user.User, attempt, error) {
		u, orgID := &user.User{ID: newID()}, newID()
		c.org = orgID
		c.openAccount(u, domain.ErrRegistrationFailed, &user.Registered{
			Method: byPassword, IDP: user.IDPPassword, Email: cmd.Email, Profile: user.Profile{Name: cmd.Name}, PasswordHash: hash,
		})
		c.notify(u, domain.MailVerifyEmail)
		founded, err := c.foundOrg(orgID, u.ID, cmd.OrgName, org.Details{Department: cmd.Department})
		return u, attempt{Method: byPassword, Delivery: cmd.Delivery, AMR: []string{"pwd"}, founded: founded}, err
	})
}

// openAccount records a person's own registration. If the address is taken the command fails with refusal.
func (c *change) openAccount(u *user.User, refusal error, registered *user.Registered) {
	c.actor = u.ID
	c.record(u, registered)
	c.claim(eventstore.Claim{Kind: claimEmail, Value: string(registered.Email)}, refusal)
	if registered.GoogleSub != "" {
		c.claim(eventstore.Claim{Kind: claimGoogle, Value: registered.GoogleSub}, eventstore.ErrConflict)
	}
}
