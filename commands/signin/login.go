package signin

import (
	"context"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/domain/session"
	"github.com/gatebook/gatebook/domain/user"
)

// Login asks for a session by password.
type Login struct {
	Email    domain.Email
	Password string
	OrgID    domain.ID
	Delivery session.Delivery
}

// Login refuses alike, in body and time, whatever the reason.
func (s *Service) Login(ctx context.Context, by commands.Caller, cmd Login) (Result, error) {
	checked, err := s.Read().UserByEmail(ctx, cmd.Email)
	if err != nil {
		return Result{}, err
	}
	match, outdated, err := s.Passwords.Check(ctx, by, cmd.Email, checked, cmd.Password)
	if err != nil {
		return Result{}, err
	}
	if !match {
		s.Passwords.NoteFailure(ctx, by, checked, "password")
	}
	if !match || !checked.IsActive() {
		return Result{}, domain.ErrInvalidCredentials
	}
	a := Attempt{Method: byPassword, Delivery: cmd.Delivery, AMR: []string{"pwd"}, OrgID: cmd.OrgID}
	if outdated {
		if a.PasswordHash, err = s.Passwords.Hash(ctx, cmd.Password); err != nil {
			return Result{}, err
		}
	}
	return s.SignIn(ctx, by, func(c *commands.Change) (*user.User, Attempt, error) {
		u, err := s.In(c).User(ctx, checked.ID)
		if err == nil && !u.HasSameCredentialsAs(checked.Version) {
			err = domain.ErrInvalidCredentials
		}
		return u, a, err
	})
}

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
func (s *Service) Register(ctx context.Context, by commands.Caller, cmd Register) (Result, error) {
	if s.Registration != commands.RegistrationOpen {
		return Result{}, domain.ErrRegistrationDisabled
	}
	hash, err := s.Passwords.Hash(ctx, cmd.Password)
	if err != nil {
		return Result{}, err
	}
	return s.SignIn(ctx, by, func(c *commands.Change) (*user.User, Attempt, error) {
		u := &user.User{ID: commands.NewID()}
		c.Author.OrgID = commands.NewID()
		OpenAccount(c, u, user.RegisterWithPassword(byPassword, cmd.Email, false, user.Profile{Name: cmd.Name}, hash), domain.ErrRegistrationFailed)
		c.Notify(u, domain.MailVerifyEmail)
		founded, err := s.FoundOrg(c, c.Author.OrgID, u.ID, cmd.OrgName, org.Details{Department: cmd.Department})
		return u, Attempt{Method: byPassword, Delivery: cmd.Delivery, AMR: []string{"pwd"}, founded: founded}, err
	})
}

// RequestMagicLink mails a sign-in link if the address has an active account.
func (s *Service) RequestMagicLink(ctx context.Context, by commands.Caller, email domain.Email) error {
	_, err := s.Links.OnRequest(ctx, by, domain.MailMagicLink, email, func(c *commands.Change, u *user.User, mailID domain.ID) error {
		if c.Record(u, u.RequestMagicLink()) {
			c.Mail(mailID, domain.MailMagicLink, email, u)
		}
		return nil
	})
	return err
}

// LoginWithMagicLink spends the link.
func (s *Service) LoginWithMagicLink(ctx context.Context, by commands.Caller, token string, delivery session.Delivery) (Result, error) {
	link, err := s.Links.Open(ctx, token, domain.ErrInvalidEmailToken, domain.MailMagicLink)
	if err != nil {
		return Result{}, err
	}
	return s.SignIn(ctx, by, func(c *commands.Change) (*user.User, Attempt, error) {
		u, err := LinkedUser(ctx, s.In(c), link, domain.ErrInvalidEmailToken)
		if err != nil {
			return nil, Attempt{}, err
		}
		return u, Attempt{Method: byMagicLink, Delivery: delivery, AMR: []string{"email"}, Link: link, Mailbox: by.ProofFor(u)}, nil
	})
}
