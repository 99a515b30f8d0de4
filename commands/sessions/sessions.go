// Package sessions refreshes, switches and ends sessions.
package sessions

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/commands/signin"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/oauth"
	"github.com/gatebook/gatebook/domain/session"
	"github.com/gatebook/gatebook/domain/user"
)

// State is what the feature reads.
type State interface {
	commands.Users
	Principal(ctx context.Context, c access.Credential) (*access.Principal, error)
	Session(ctx context.Context, id domain.ID) (*session.Session, error)
	HasLiveSession(ctx context.Context, u *user.User, except domain.ID, now time.Time) (bool, error)
	HasOfflineGrant(ctx context.Context, userID domain.ID, now time.Time) (bool, error)
	MayHaveBeenAskedForMFA(ctx context.Context, u *user.User, since time.Time) (bool, error)
}

// Rotations keeps each session's current refresh token.
type Rotations interface {
	// Use accepts the token of that generation if it is the current one, and with
	// replace makes the next one current. Otherwise it returns how things stand.
	Use(ctx context.Context, s *session.Session, generation int64, replace bool, now time.Time) (r session.Rotation, accepted bool, err error)
}

// Service holds the use cases.
type Service struct {
	commands.Unit[State]
	Rotations                Rotations
	Rotate                   bool
	RefreshTTL, RefreshGrace time.Duration
}

// Refresh replaces a refresh token. The caller's principal is that of the
// token's session, in the organisation of its credential if that names one.
func (s *Service) Refresh(ctx context.Context, by commands.Caller, token session.RefreshToken) (signin.Result, error) {
	p, err := by.Principal, s.Permit(by, access.UseSession)
	if by.Credential.OrgID != domain.None {
		err = p.CheckChoice(s.Now())
	}
	if errors.Is(err, domain.ErrUserNotFound) {
		err = domain.ErrAuthenticationFailed
	}
	if err != nil {
		return signin.Result{}, err
	}

	// The token is replaced last, so that a switch that fails leaves it good.
	if p.Org.ID != p.Session.OrgID {
		if err := s.noteTimeout(ctx, by); err != nil {
			return signin.Result{}, err
		}
		if _, _, err := s.useRefreshToken(ctx, by, token, false); err != nil {
			return signin.Result{}, err
		}
		if p, err = s.switchOrg(ctx, by, p.Org.ID); err != nil {
			return signin.Result{}, err
		}
	}
	current, refreshedAt, err := s.useRefreshToken(ctx, by, token, s.Rotate)
	if p.Org.Policy.SessionIdleTimeout > 0 {
		p = p.Clone()
		p.RefreshedAt = refreshedAt
	}
	return signin.Result{Principal: p, Refresh: current}, err
}

// useRefreshToken returns the session's current token and when it was issued, or ends the session if this one was replaced long ago.
func (s *Service) useRefreshToken(ctx context.Context, by commands.Caller, token session.RefreshToken, replace bool) (session.RefreshToken, time.Time, error) {
	issuedAt := s.Now()
	rotation, accepted, err := s.Rotations.Use(ctx, &by.Principal.Session, token.Generation, replace, issuedAt)
	if err != nil {
		return token, issuedAt, err
	}
	if !accepted {
		if !rotation.WithinGrace(token.Generation, s.RefreshGrace, issuedAt) {
			// Nobody can tell the thief from the owner, so the session ends for both.
			return token, issuedAt, cmp.Or[error](s.end(ctx, by.Client, by.Credential, session.ReasonTokenReuse), domain.ErrAuthenticationFailed)
		}
		issuedAt = rotation.ReplacedAt[0]
	}
	return by.Principal.Session.Token(rotation.Generation, issuedAt, s.RefreshTTL), issuedAt, nil
}

// SwitchOrg makes an organisation the session's choice, and returns the caller in it.
func (s *Service) SwitchOrg(ctx context.Context, by commands.Caller, orgID domain.ID) (*access.Principal, error) {
	if err := s.noteTimeout(ctx, by); err != nil {
		return nil, err
	}
	return s.switchOrg(ctx, by, orgID)
}

func (s *Service) switchOrg(ctx context.Context, by commands.Caller, orgID domain.ID) (there *access.Principal, err error) {
	err = s.Run(ctx, by, access.ManageAccount, func(c *commands.Change) error {
		there, err = s.In(c).Principal(ctx, access.Credential{UserID: c.Caller.User.ID, SessionID: c.Caller.Session.ID, OrgID: orgID})
		if err != nil {
			return err
		}
		if err := there.CheckChoice(c.Now); err != nil {
			return err
		}
		c.Expect(&there.Org, &there.Membership)
		c.Record(&there.Session, there.Session.SwitchTo(orgID))
		return nil
	})
	return there, err
}

// noteTimeout records that the caller's session is too idle for the organisation that it last chose, if that is not the one it acts in.
func (s *Service) noteTimeout(ctx context.Context, by commands.Caller) error {
	if by.Principal == nil || by.Principal.Org.ID == by.Principal.Session.OrgID {
		return nil
	}
	return s.Run(ctx, commands.Caller{Client: by.Client}, access.Public, func(c *commands.Change) error {
		left, err := s.In(c).Principal(ctx, access.Credential{UserID: by.Principal.User.ID, SessionID: by.Principal.Session.ID})
		if err == nil && left.SessionIsLive(c.Now) && left.IsIdle(c.Now) {
			c.Record(&left.Session, left.Session.TimeOut())
		}
		return err
	})
}

// Logout ends the session of a genuine token, whatever became of the membership. So it needs no permission.
func (s *Service) Logout(ctx context.Context, client domain.Client, credential access.Credential) error {
	return s.end(ctx, client, credential, "logout")
}

func (s *Service) end(ctx context.Context, client domain.Client, credential access.Credential, reason string) error {
	return s.Run(ctx, commands.Caller{Client: client}, access.Public, func(c *commands.Change) error {
		p, err := s.In(c).Principal(ctx, credential)
		if err != nil || !p.SessionIsLive(c.Now) && credential.GrantID != domain.None {
			return cmp.Or[error](err, domain.ErrAuthenticationFailed)
		}
		if reason != session.ReasonTokenReuse {
			c.Author.UserID, c.Author.Via = p.User.ID, p.Via()
		}
		c.Author.Operator = p.Session.Impersonator
		c.Expect(&p.User)
		if p.UsesGrant() {
			// An application signs itself out, and not the person.
			c.Record(new(p.Delegation.Grant), p.Delegation.Grant.End(oauth.GivenUp))
			return nil
		}
		return c.On(&p.Session).Record(p.Session.End(&p.User, p.Epoch, c.Now, reason, domain.ErrAuthenticationFailed))
	})
}

// EndSession ends one of the caller's sessions.
func (s *Service) EndSession(ctx context.Context, by commands.Caller, id domain.ID) error {
	needs := access.ManageAccount
	if id == by.Credential.SessionID {
		needs = access.UseSession
	}
	return s.Run(ctx, by, needs, func(c *commands.Change) error {
		target, err := s.In(c).Session(ctx, id)
		if err != nil {
			return err
		}
		return c.On(target).Record(target.End(&c.Caller.User, c.Caller.Epoch, c.Now, "revoked", domain.ErrSessionNotFound))
	})
}

// EndOtherSessions ends all of the caller's sessions but this one.
func (s *Service) EndOtherSessions(ctx context.Context, by commands.Caller) error {
	return s.Run(ctx, by, access.ManageAccount, func(c *commands.Change) error {
		return s.endAll(c, &c.Caller.User, "requested", c.Caller.Session.ID)
	})
}

// EndAllSessions is the operator's way to sign a person out everywhere.
func (s *Service) EndAllSessions(ctx context.Context, by commands.Caller, id domain.ID) error {
	return s.Run(ctx, by, access.SupportAccounts, func(c *commands.Change) error {
		u, err := commands.ExistingUser(ctx, s.In(c), id)
		if err != nil {
			return err
		}
		return s.endAll(c, u, "operator", domain.None)
	})
}

func (s *Service) endAll(c *commands.Change, u *user.User, reason string, keep domain.ID) error {
	live, err := s.In(c).HasLiveSession(c.Ctx, u, keep, c.Now)
	if err == nil && !live {
		live, err = s.In(c).HasOfflineGrant(c.Ctx, u.ID, c.Now)
	}
	if err == nil && !live {
		// A setup token ends with the sessions, and is stored nowhere.
		live, err = s.In(c).MayHaveBeenAskedForMFA(c.Ctx, u, c.Now.Add(-signin.SetupTTL))
	}
	c.Record(u, u.EndSessions(reason, keep, live))
	return err
}
