package commands

import (
	"cmp"
	"context"
	"slices"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/domain/session"
	"github.com/gatebook/gatebook/domain/user"
)

// SignIn is a session to issue tokens for or, if Challenge is set, an MFA challenge in its place.
type SignIn struct {
	Principal *access.Principal
	Refresh   session.RefreshToken
	Challenge string
}

// The ways of signing in.
const (
	byPassword   = "password"
	byGoogle     = "google"
	byInvitation = "invitation"
	bySignup     = "signup"
	byMagicLink  = "magic_link"
	byPasskey    = "passkey"
)

// attempt is a sign-in whose first factor has been checked. While an MFA
// challenge is open it travels, sealed, in the challenge's token.
type attempt struct {
	Method   string
	Delivery session.Delivery
	AMR      []string
	// OrgID is the organisation that was asked for, if any.
	OrgID domain.ID `json:",omitzero"`
	// Mailbox says whether the attempt proves the account's mailbox, and who proved it.
	Mailbox proof `json:",omitzero"`
	// VouchedBy is the session that stands in for a first factor, if one does.
	VouchedBy domain.ID `json:",omitzero"`

	// What the way changes once the person is in.
	Link         domain.Link  `json:",omitzero"`
	PasswordHash string       `json:",omitzero"`
	GoogleSub    string       `json:",omitzero"`
	Profile      user.Profile `json:",omitzero"`
	OrgName      string       `json:",omitzero"`

	// secondFactor is set once that is proved too.
	secondFactor bool
	// founded is the organisation of an account that this attempt has just made.
	founded *org.Affiliation
}

// enter makes the way's own changes, and returns the organisation if it leads to one.
func (a *attempt) enter(c *change, u *user.User) (*org.Affiliation, error) {
	switch {
	case a.founded != nil:
		return a.founded, nil
	case a.Method == byPassword && a.PasswordHash != "":
		c.record(u, &user.PasswordRehashed{Hash: a.PasswordHash})
	case a.Method == byGoogle:
		return nil, c.linkGoogle(u, a.GoogleSub)
	case a.Method == byMagicLink:
		return nil, c.spend(a.Link.ID, a.Link.ExpiresAt, domain.ErrInvalidEmailToken)
	case a.Method == byInvitation:
		return c.acceptInvitation(u, a.Link)
	case a.Method == bySignup:
		return c.comeBack(u, a)
	}
	return nil, nil
}

// refusal is the way's answer to an account that cannot sign in.
func (a *attempt) refusal() error {
	switch a.Method {
	case byGoogle:
		return domain.ErrAccountDeactivated
	case byMagicLink, bySignup:
		return domain.ErrInvalidEmailToken
	case byPasskey:
		return domain.ErrPasskeyRefused
	}
	return domain.ErrInvalidCredentials
}

// signIn is the one door that every way of signing in goes through. It applies
// deactivation, the proof of the mailbox, the choice of organisation and MFA.
func (s *Service) signIn(ctx context.Context, by Caller, identify func(*change) (*user.User, attempt, error)) (SignIn, error) {
	var (
		result SignIn
		in     admission
	)
	err := s.execute(ctx, by, func(c *change) error {
		u, a, err := identify(c)
		if err != nil {
			return err
		}
		if !u.IsActive() {
			return a.refusal()
		}
		c.actor = u.ID
		c.expect(u)
		if a.Mailbox == provedByStranger {
			if err := c.proveMailbox(u, a.Mailbox, a.Link.ID); err != nil {
				return err
			}
		}

		// All that follows is tried now, so that it is refused now, but waits for the challenge.
		version, awaitChallenge := u.Version, c.savepoint()
		if in, err = c.admit(u, &a); err != nil {
			return err
		}
		if result.Challenge = ""; u.MFA.Enabled && !a.secondFactor {
			awaitChallenge()
			result.Challenge, err = c.challenge(u.ID, version, a)
		}
		return err
	})
	if err != nil || result.Challenge != "" {
		return result, err
	}
	s.rememberNetwork(ctx, by, in.user)
	in.user.LastLogin = in.session.CreatedAt
	return SignIn{
		Principal: &access.Principal{User: *in.user, Org: in.Org, Membership: in.Membership, Session: *in.session},
		Refresh:   in.session.Token(0, s.deps.Now(), s.policy.RefreshTTL),
	}, nil
}

type admission struct {
	*org.Affiliation
	user    *user.User
	session *session.Session
}

func (c *change) admit(u *user.User, a *attempt) (admission, error) {
	start, err := c.sessionTerms(u, a)
	if err != nil {
		return admission{}, err
	}
	if err := c.proveMailbox(u, a.Mailbox, a.Link.ID); err != nil {
		return admission{}, err
	}
	chosen, err := a.enter(c, u)
	if chosen == nil && err == nil {
		chosen, err = c.chooseOrg(u, a.OrgID)
	}
	if err != nil {
		return admission{}, err
	}
	if !chosen.IsUsable() {
		return admission{}, a.refusal()
	}
	c.expect(&chosen.Org, &chosen.Membership)

	if a.secondFactor && !slices.Contains(start.AMR, "mfa") {
		start.AMR = append(slices.Clip(start.AMR), "otp", "mfa")
	}
	start.OrgID, start.UserVersion = chosen.Org.ID, u.Version
	started := &session.Session{ID: newID(), UserID: u.ID}
	c.record(started, start)
	return admission{chosen, u, started}, nil
}

// sessionTerms says how fresh the new session is and how long it lasts. A session that
// vouches for it proves nothing new: it must still be live, and hands on its own terms.
func (c *change) sessionTerms(u *user.User, a *attempt) (*session.Started, error) {
	start := &session.Started{
		Method: a.Method, Delivery: a.Delivery, AMR: a.AMR, AuthTime: c.now, ExpiresAt: c.now.Add(c.service.policy.SessionTTL),
	}
	if a.VouchedBy == domain.None {
		return start, nil
	}
	voucher, err := c.state.Session(c.ctx, a.VouchedBy)
	if err != nil {
		return nil, err
	}
	epoch, err := c.state.Epoch(c.ctx)
	if err != nil {
		return nil, err
	}
	if !voucher.IsLive(u, epoch, c.now) {
		return nil, a.refusal()
	}
	c.expect(voucher)
	start.AMR, start.AuthTime, start.ExpiresAt = voucher.AMR, voucher.AuthTime, voucher.ExpiresAt
	return start, nil
}

// chooseOrg takes the organisation that was asked for, else the default one, else the oldest.
func (c *change) chooseOrg(u *user.User, asked domain.ID) (*org.Affiliation, error) {
	if preferred := cmp.Or(asked, u.DefaultOrgID); preferred != domain.None {
		chosen, err := c.state.Affiliation(c.ctx, preferred, u.ID)
		if err != nil || asked != domain.None || chosen.IsUsable() {
			return chosen, err
		}
	}
	return c.state.FirstAffiliation(c.ctx, u.ID, domain.None)
}
