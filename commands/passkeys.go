package commands

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/passkey"
	"github.com/gatebook/gatebook/domain/session"
	"github.com/gatebook/gatebook/domain/user"
	"github.com/gatebook/gatebook/eventstore"
)

const (
	ceremonyTTL         = 5 * time.Minute
	purposeRegistration = "passkey-registration"
	purposeAssertion    = "passkey-login"
)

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
func (s *Service) BeginPasskeyRegistration(ctx context.Context, by Caller) (Ceremony, error) {
	existing, err := s.deps.State.Passkeys(ctx, by.Principal.User.ID)
	if err != nil {
		return Ceremony{}, err
	}
	// Refusing only at the finish would leave a useless passkey on the authenticator.
	if len(existing) >= passkey.MaxPerUser {
		return Ceremony{}, domain.ErrTooManyCredentials
	}
	options, state, err := s.deps.Ceremonies.BeginRegistration(&by.Principal.User, existing)
	if err != nil {
		return Ceremony{}, err
	}
	token, err := sealTicket(s.newChange(ctx, by, s.deps.State), purposeRegistration, ceremonyTTL, registration{by.Principal.Session.ID, state})
	return Ceremony{Options: options, Token: token}, err
}

// FinishPasskeyRegistration adds the passkey.
func (s *Service) FinishPasskeyRegistration(ctx context.Context, by Caller, token, name string, answer json.RawMessage) (p *passkey.Passkey, err error) {
	defer func() { err = s.logPasskeyRefusal(ctx, purposeRegistration, by.Principal.User.ID, err) }()
	t, err := openTicket[registration](ctx, s, purposeRegistration, token, errCeremonyUnknown)
	if err != nil {
		return nil, err
	}
	if t.Content.SessionID != by.Principal.Session.ID {
		return nil, because(domain.ErrInvalidCeremony, "another session began the ceremony")
	}
	credential, signCount, err := s.deps.Ceremonies.FinishRegistration(&by.Principal.User, t.Content.State, answer)
	if err != nil {
		return nil, because(domain.ErrInvalidPasskey, err.Error())
	}
	credential.Name = name
	err = s.executeAlone(ctx, by, func(c *change) error {
		if err := c.spend(t.ID, t.ExpiresAt, errCeremonySpent); err != nil {
			return err
		}
		existing, err := c.state.Passkeys(ctx, c.actor)
		if err != nil {
			return err
		}
		if len(existing) >= passkey.MaxPerUser {
			return domain.ErrTooManyCredentials
		}
		p = &passkey.Passkey{ID: newID(), UserID: c.actor}
		c.claim(eventstore.Claim{Kind: claimPasskey, Value: credential.CredentialID}, because(domain.ErrInvalidPasskey, "the credential is already registered"))
		c.record(p, &passkey.Added{SignCount: signCount, Credential: credential})
		c.notify(&c.caller.User, domain.MailPasskeyAdded)
		return nil
	})
	return p, err
}

// BeginPasskeyLogin starts a ceremony that any passkey can answer.
func (s *Service) BeginPasskeyLogin(ctx context.Context) (Ceremony, error) {
	options, state, err := s.deps.Ceremonies.BeginLogin()
	if err != nil {
		return Ceremony{}, err
	}
	token, err := sealTicket(s.newChange(ctx, Caller{}, s.deps.State), purposeAssertion, ceremonyTTL, state)
	return Ceremony{Options: options, Token: token}, err
}

// LoginWithPasskey asks for no code: with user verification, a passkey is two factors.
func (s *Service) LoginWithPasskey(ctx context.Context, by Caller, token string, answer json.RawMessage, delivery session.Delivery) (in SignIn, err error) {
	var userID domain.ID
	defer func() { err = s.logPasskeyRefusal(ctx, purposeAssertion, userID, err) }()
	t, err := openTicket[json.RawMessage](ctx, s, purposeAssertion, token, errCeremonyUnknown)
	if err != nil {
		return SignIn{}, err
	}
	userID, credentialID, err := s.deps.Ceremonies.Claimant(answer)
	if err != nil {
		return SignIn{}, because(domain.ErrPasskeyRefused, err.Error())
	}
	a := attempt{Method: byPasskey, Delivery: delivery, AMR: []string{"hwk", "user", "mfa"}, secondFactor: true}
	in, err = s.signIn(ctx, by, func(c *change) (*user.User, attempt, error) {
		if err := c.spend(t.ID, t.ExpiresAt, errCeremonySpent); err != nil {
			return nil, a, err
		}
		p, err := c.passkey(userID, errPasskeyUnknown, func(p passkey.Passkey) bool { return p.CredentialID == credentialID })
		if err != nil {
			return nil, a, err
		}
		signCount, err := s.deps.Ceremonies.FinishLogin(p, t.Content, answer)
		if err != nil {
			return nil, a, because(domain.ErrPasskeyRefused, err.Error())
		}
		used, err := p.Use(signCount)
		if err != nil {
			return nil, a, because(err, fmt.Sprintf("the counter went from %d to %d, as a cloned authenticator's would", p.SignCount, signCount))
		}
		c.actor = userID
		c.record(p, used)
		u, err := c.state.User(ctx, userID)
		return u, a, err
	})
	if _, explained := errors.AsType[*passkeyRefusal](err); !explained && errors.Is(err, domain.ErrPasskeyRefused) {
		err = because(err, "the account is deactivated, or has no active organisation")
	}
	return in, err
}

// RelatedPasskeyOrigins lists the web origins on other domains that may use the passkeys.
func (s *Service) RelatedPasskeyOrigins() []string { return s.deps.Ceremonies.RelatedOrigins() }

// RenamePasskey names one of the caller's passkeys.
func (s *Service) RenamePasskey(ctx context.Context, by Caller, id domain.ID, name string) (p *passkey.Passkey, err error) {
	err = s.execute(ctx, by, func(c *change) error {
		if p, err = c.ownPasskey(id); err == nil && p.Name != name {
			renamed := &passkey.Renamed{Credential: p.Credential}
			renamed.Credential.Name = name
			c.record(p, renamed)
		}
		return err
	})
	return p, err
}

// RemovePasskey deletes one of the caller's passkeys.
func (s *Service) RemovePasskey(ctx context.Context, by Caller, id domain.ID) error {
	return s.execute(ctx, by, func(c *change) error {
		p, err := c.ownPasskey(id)
		if err == nil {
			c.removePasskey(p, "removed")
			c.notify(&c.caller.User, domain.MailPasskeyRemoved)
		}
		return err
	})
}

func (c *change) ownPasskey(id domain.ID) (*passkey.Passkey, error) {
	return c.passkey(c.actor, domain.ErrPasskeyNotFound, func(p passkey.Passkey) bool { return p.ID == id })
}

func (c *change) passkey(userID domain.ID, refusal error, picks func(passkey.Passkey) bool) (*passkey.Passkey, error) {
	all, err := c.state.Passkeys(c.ctx, userID)
	if err != nil {
		return nil, err
	}
	if i := slices.IndexFunc(all, picks); i >= 0 {
		return &all[i], nil
	}
	return nil, refusal
}

// removePasskeys needs the append lock.
func (c *change) removePasskeys(userID domain.ID, reason string) error {
	all, err := c.state.Passkeys(c.ctx, userID)
	for i := range all {
		c.removePasskey(&all[i], reason)
	}
	return err
}

func (c *change) removePasskey(p *passkey.Passkey, reason string) {
	c.release(claimPasskey, p.CredentialID)
	c.record(p, &passkey.Removed{Reason: reason})
}
