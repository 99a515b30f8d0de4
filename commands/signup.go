package commands

import (
	"cmp"
	"context"
	"strings"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/domain/session"
	"github.com/gatebook/gatebook/domain/signup"
	"github.com/gatebook/gatebook/domain/user"
)

// RequestVerification mails whatever lets the mailbox's owner go on: a sign-up
// link, a verification link, or word that they have an account.
func (s *Service) RequestVerification(ctx context.Context, by Caller, email domain.Email) (mailID domain.ID, err error) {
	signupOpen := s.policy.Registration != RegistrationInvite
	return s.mailOnRequest(ctx, by, domain.MailVerifyEmail, email, func(c *change, u *user.User, mailID domain.ID) error {
		if !u.Exists() {
			if signupOpen {
				request := &signup.Request{ID: newID()}
				c.record(request, &signup.Requested{Email: email, ExpiresAt: c.now.Add(verificationTTL)})
				c.mail(mailID, domain.MailSignup, email, request.Ref())
			}
			return nil
		}
		first, err := c.state.FirstAffiliation(ctx, u.ID, domain.None)
		if err != nil {
			return err
		}
		c.record(u, &user.VerificationRequested{})
		c.mail(mailID, u.VerificationMail(first.IsCurrent(), signupOpen), email, u.Ref())
		return nil
	})
}

// Signup redeems a sign-up link. Names that are empty are derived from the address.
type Signup struct {
	Token    string
	Password string
	Profile  user.Profile
	OrgName  string
	Delivery session.Delivery
}

// Signup makes a verified account, or brings back one that has no organisation left.
func (s *Service) Signup(ctx context.Context, by Caller, cmd Signup) (SignIn, error) {
	if s.policy.Registration == RegistrationInvite {
		return SignIn{}, domain.ErrRegistrationDisabled
	}
	link, err := s.readLink(ctx, cmd.Token, domain.ErrInvalidEmailToken, domain.MailSignup)
	if err != nil {
		return SignIn{}, err
	}
	hash, err := s.deps.Hasher.Hash(ctx, cmd.Password)
	if err != nil {
		return SignIn{}, err
	}
	if returning, err := s.deps.State.User(ctx, link.SubjectID); err != nil {
		return SignIn{}, err
	} else if returning.Honours(link) {
		// As in a reset: the link has proved the mailbox.
		if err := s.deps.Throttle.ClearPasswords(ctx, returning.Email); err != nil {
			return SignIn{}, err
		}
	}
	profile := cmd.Profile
	profile.Name = cmp.Or(profile.Name, domain.CleanName(strings.TrimSpace(profile.FirstName+" "+profile.LastName)))

	return s.signIn(ctx, by, func(c *change) (*user.User, attempt, error) {
		a := attempt{
			Method: bySignup, Delivery: cmd.Delivery, AMR: []string{"pwd"},
			Link: link, PasswordHash: hash, Profile: profile, OrgName: cmd.OrgName,
		}
		request, err := c.state.SignupRequest(ctx, link.SubjectID)
		if err != nil {
			return nil, a, err
		}
		if request.Version > 0 {
			u, err := c.signUp(request, &a)
			return u, a, err
		}
		u, err := linkedUser(ctx, c.state, link, domain.ErrInvalidEmailToken)
		a.Mailbox = provedByStranger
		return u, a, err
	})
}

func (c *change) signUp(request *signup.Request, a *attempt) (u *user.User, err error) {
	if request.CompletedBy != domain.None {
		return nil, domain.ErrInvalidEmailToken
	}
	u, c.org = &user.User{ID: newID()}, newID()
	a.Profile.Name = cmp.Or(a.Profile.Name, domain.NameFromEmail(request.Email))
	c.openAccount(u, domain.ErrRegistrationFailed, &user.Registered{
		Method: bySignup, IDP: user.IDPPassword, Verified: true, Email: request.Email, Profile: a.Profile, PasswordHash: a.PasswordHash,
	})
	c.record(request, &signup.Completed{UserID: u.ID})
	a.founded, err = c.foundOrg(c.org, u.ID, orgNameFor(u.Email, a.OrgName), org.Details{})
	return u, err
}

// comeBack acts as a password reset, and gives the account a new organisation.
func (c *change) comeBack(u *user.User, a *attempt) (*org.Affiliation, error) {
	if err := c.needLock(); err != nil {
		return nil, err
	}
	first, err := c.state.FirstAffiliation(c.ctx, u.ID, domain.None)
	if err != nil {
		return nil, err
	}
	if first.IsCurrent() {
		return nil, domain.ErrRegistrationFailed
	}
	if err := c.resetPassword(u, a.PasswordHash); err != nil {
		return nil, err
	}
	if e := u.UpdateProfile(cmp.Or(a.Profile, u.Profile), u.DefaultOrgID); e != nil {
		c.record(u, e)
	}
	return c.foundOrg(newID(), u.ID, orgNameFor(u.Email, a.OrgName), org.Details{})
}

// orgNameFor falls back on the address's domain. The person's own name would
// outlive their erasure if the organisation changed hands.
func orgNameFor(email domain.Email, given string) string {
	_, host := email.Parts()
	return cmp.Or(given, host)
}
