package passkeys

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/commands/signin"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/passkey"
	"github.com/gatebook/gatebook/domain/session"
	"github.com/gatebook/gatebook/domain/user"
)

const (
	ceremonyTTL         = 5 * time.Minute
	purposeRegistration = "passkey-registration"
	purposeAssertion    = "passkey-login"
)

// Method is for signin.Door.Offer.
var Method = signin.Method{Name: "passkey", Refusal: domain.ErrPasskeyRefused}

// Ceremonies runs WebAuthn. The state that a ceremony begins with must come back to finish it.
// An error from checking an answer is the cause of its refusal, in words for the log.
type Ceremonies interface {
	BeginRegistration(u *user.User, existing []passkey.Passkey) (options, state json.RawMessage, err error)
	FinishRegistration(u *user.User, state, answer json.RawMessage) (c passkey.Credential, signCount int64, err error)
	BeginLogin() (options, state json.RawMessage, err error)
	// Claimant returns whose passkey an answer claims to come from. It checks nothing.
	Claimant(answer json.RawMessage) (userID domain.ID, credentialID string, err error)
	FinishLogin(p *passkey.Passkey, state, answer json.RawMessage) (signCount int64, err error)
	RelatedOrigins() []string
}

// Ceremony is what a browser needs to ask its authenticator, and the token that must come back with the answer.
type Ceremony struct {
	Options json.RawMessage
	Token   string
}

type registration struct {
	SessionID domain.ID
	State     json.RawMessage
}

// BeginPasskeyRegistration starts a ceremony that only the caller's session can finish.
func (s *Service) BeginPasskeyRegistration(ctx context.Context, by commands.Caller) (Ceremony, error) {
	if err := s.Permit(by, access.SecureAccount); err != nil {
		return Ceremony{}, err
	}
	existing, err := s.Read().Passkeys(ctx, by.Principal.User.ID)
	if err != nil {
		return Ceremony{}, err
	}
	// Refusing only at the finish would leave a useless passkey on the authenticator.
	if err := passkey.CheckRoom(len(existing)); err != nil {
		return Ceremony{}, err
	}
	options, state, err := s.Ceremonies.BeginRegistration(&by.Principal.User, existing)
	if err != nil {
		return Ceremony{}, err
	}
	token, err := signin.IssueTicket(ctx, s.Door.Tickets, purposeRegistration, ceremonyTTL, registration{by.Principal.Session.ID, state})
	return Ceremony{Options: options, Token: token}, err
}

// FinishPasskeyRegistration adds the passkey.
func (s *Service) FinishPasskeyRegistration(ctx context.Context, by commands.Caller, token, name string, answer json.RawMessage) (p *passkey.Passkey, err error) {
	if err := s.Permit(by, access.SecureAccount); err != nil {
		return nil, err
	}
	defer func() { err = s.logRefusal(ctx, purposeRegistration, by.Principal.User.ID, err) }()
	t, err := signin.OpenTicket[registration](ctx, s.Door.Tickets, purposeRegistration, token, errCeremonyUnknown)
	if err != nil {
		return nil, err
	}
	if t.Content.SessionID != by.Principal.Session.ID {
		return nil, because(domain.ErrInvalidCeremony, "another session began the ceremony")
	}
	credential, signCount, err := s.Ceremonies.FinishRegistration(&by.Principal.User, t.Content.State, answer)
	if err != nil {
		return nil, because(domain.ErrInvalidPasskey, err.Error())
	}
	credential.Name = name
	err = s.Run(ctx, by, access.SecureAccount, func(c *commands.Change) error {
		if err := c.Spend(t.ID, t.ExpiresAt, errCeremonySpent); err != nil {
			return err
		}
		p = &passkey.Passkey{ID: commands.NewID(), UserID: c.Caller.User.ID}
		held, err := s.all(c, p.UserID)
		if err != nil {
			return err
		}
		if err := c.On(p).Record(passkey.Add(len(held), credential, signCount)); err != nil {
			return err
		}
		c.Claim(commands.PasskeyClaim(credential.CredentialID), because(domain.ErrInvalidPasskey, "the credential is already registered"))
		c.Notify(&c.Caller.User, domain.MailPasskeyAdded)
		return nil
	})
	return p, err
}

// BeginPasskeyLogin starts a ceremony that any passkey can answer.
func (s *Service) BeginPasskeyLogin(ctx context.Context) (Ceremony, error) {
	options, state, err := s.Ceremonies.BeginLogin()
	if err != nil {
		return Ceremony{}, err
	}
	token, err := signin.IssueTicket(ctx, s.Door.Tickets, purposeAssertion, ceremonyTTL, state)
	return Ceremony{Options: options, Token: token}, err
}

// LoginWithPasskey asks for no code: with user verification, a passkey is two factors.
func (s *Service) LoginWithPasskey(ctx context.Context, by commands.Caller, token string, answer json.RawMessage, delivery session.Delivery) (in signin.Result, err error) {
	var userID domain.ID
	defer func() { err = s.logRefusal(ctx, purposeAssertion, userID, err) }()
	t, err := signin.OpenTicket[json.RawMessage](ctx, s.Door.Tickets, purposeAssertion, token, errCeremonyUnknown)
	if err != nil {
		return signin.Result{}, err
	}
	userID, credentialID, err := s.Ceremonies.Claimant(answer)
	if err != nil {
		return signin.Result{}, because(domain.ErrPasskeyRefused, err.Error())
	}
	a := signin.Attempt{Method: Method.Name, Delivery: delivery, AMR: []string{"hwk", "user", "mfa"}, SecondFactor: true}
	in, err = s.Door.SignIn(ctx, by, func(c *commands.Change) (*user.User, signin.Attempt, error) {
		if err := c.Spend(t.ID, t.ExpiresAt, errCeremonySpent); err != nil {
			return nil, a, err
		}
		p, err := s.find(c, userID, errPasskeyUnknown, func(p passkey.Passkey) bool { return p.CredentialID == credentialID })
		if err != nil {
			return nil, a, err
		}
		signCount, err := s.Ceremonies.FinishLogin(p, t.Content, answer)
		if err != nil {
			return nil, a, because(domain.ErrPasskeyRefused, err.Error())
		}
		used, err := p.Use(signCount)
		if err != nil {
			return nil, a, because(err, fmt.Sprintf("the counter went from %d to %d, as a cloned authenticator's would", p.SignCount, signCount))
		}
		c.Author.UserID = userID
		c.Record(p, used)
		u, err := s.In(c).User(ctx, userID)
		return u, a, err
	})
	if _, explained := errors.AsType[*explainedRefusal](err); !explained && errors.Is(err, domain.ErrPasskeyRefused) {
		err = because(err, "the account is deactivated, or has no active organisation")
	}
	return in, err
}

// RelatedPasskeyOrigins lists the web origins on other domains that may use the passkeys.
func (s *Service) RelatedPasskeyOrigins() []string { return s.Ceremonies.RelatedOrigins() }
