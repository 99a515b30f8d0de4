package commands

import (
	"cmp"
	"context"

	"github.com/gatebook/gatebook/domain"
	outside "github.com/gatebook/gatebook/domain/identity"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/domain/session"
	"github.com/gatebook/gatebook/domain/user"
	"github.com/gatebook/gatebook/eventstore"
)

// GoogleLogin asks for a session by Google ID token. OrgName is for a new account.
type GoogleLogin struct {
	IDToken  string
	OrgName  string
	Delivery session.Delivery
}

// LoginWithGoogle signs in by Google's subject, else links by address, else makes an account.
func (s *Service) LoginWithGoogle(ctx context.Context, by Caller, cmd GoogleLogin) (SignIn, error) {
	if s.deps.Google == nil {
		return SignIn{}, domain.ErrGoogleDisabled
	}
	identity, err := s.deps.Google.Verify(ctx, cmd.IDToken)
	if err != nil {
		return SignIn{}, err
	}
	email, err := domain.ParseEmail(identity.Email)
	switch {
	case !identity.EmailVerified:
		return SignIn{}, domain.ErrEmailNotVerified
	case err != nil:
		return SignIn{}, domain.ErrInvalidGoogleToken
	}
	// Elsewhere Google only saw the address verified once, and it may have changed hands since.
	_, host := email.Parts()
	vouches := !s.policy.GoogleHostedOnly || identity.HostedDomain != "" || host == "gmail.com" || host == "googlemail.com"

	return s.signIn(ctx, by, func(c *change) (*user.User, attempt, error) {
		a := attempt{Method: byGoogle, Delivery: cmd.Delivery, AMR: []string{"google"}, GoogleSub: identity.Subject}
		u, err := c.state.UserByIdentity(ctx, outside.Identity{Connection: outside.Google, Subject: identity.Subject})
		if err != nil || u.Exists() {
			if u.Email == email && vouches {
				a.Mailbox = provedByHolder
			}
			return u, a, err
		}
		if u, err = c.state.UserByEmail(ctx, email); err != nil {
			return nil, a, err
		}
		if !u.Exists() {
			u, a.founded, err = c.registerWithGoogle(identity, email, vouches, cmd.OrgName)
			return u, a, err
		}
		if !vouches || u.GoogleSub != "" && u.GoogleSub != identity.Subject {
			return nil, a, domain.ErrGoogleAccountConflict
		}
		a.Mailbox = by.proofFor(u)
		return u, a, nil
	})
}

func (c *change) registerWithGoogle(identity GoogleIdentity, email domain.Email, verified bool, orgName string) (*user.User, *org.Affiliation, error) {
	switch registration := c.service.policy.Registration; {
	case registration == RegistrationInvite:
		return nil, nil, domain.ErrRegistrationDisabled
	case registration == RegistrationVerified && !verified:
		return nil, nil, domain.ErrEmailNotVerified
	case orgName == "":
		return nil, nil, domain.ErrOrgNameRequired
	}
	u := &user.User{ID: newID()}
	c.org = newID()
	c.openAccount(u, eventstore.ErrConflict, &user.Registered{
		Method: byGoogle, IDP: user.IDPGoogle, Verified: verified, Email: email, GoogleSub: identity.Subject,
		Profile: user.Profile{
			Name:      cmp.Or(domain.CleanName(identity.Name), domain.NameFromEmail(email)),
			FirstName: domain.CleanName(identity.GivenName), LastName: domain.CleanName(identity.FamilyName),
		},
	})
	if !verified {
		c.notify(u, domain.MailVerifyEmail)
	}
	founded, err := c.foundOrg(c.org, u.ID, orgName, org.Details{})
	return u, founded, err
}

func (c *change) linkGoogle(u *user.User, sub string) error {
	if u.GoogleSub == sub {
		return nil
	}
	linked, err := u.LinkGoogle(sub)
	if err != nil {
		return err
	}
	c.record(u, linked)
	c.claim(eventstore.Claim{Kind: claimGoogle, Value: sub}, domain.ErrGoogleAccountConflict)
	c.notify(u, domain.MailGoogleLinked)
	return nil
}
