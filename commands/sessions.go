package commands

import (
	"context"
	"errors"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/session"
	"github.com/gatebook/gatebook/domain/user"
)

// Refresh replaces a refresh token. The caller's principal is that of the
// token's session, in the organisation of its credential if that names one.
func (s *Service) Refresh(ctx context.Context, by Caller, token session.RefreshToken) (SignIn, error) {
	p, now := by.Principal, s.deps.Now()
	err := p.Check(access.ReadAccount, now)
	if by.Credential.OrgID != domain.None {
		err = p.CheckChoice(now)
	}
	if errors.Is(err, domain.ErrUserNotFound) {
		err = domain.ErrAuthenticationFailed
	}
	if err != nil {
		return SignIn{}, err
	}

	// The token is replaced last, so that a switch that fails leaves it good.
	if p.Org.ID != p.Session.OrgID {
		if _, err := s.useRefreshToken(ctx, by, token, false); err != nil {
			return SignIn{}, err
		}
		if p, err = s.SwitchOrg(ctx, by, p.Org.ID); err != nil {
			return SignIn{}, err
		}
	}
	current, err := s.useRefreshToken(ctx, by, token, s.policy.RotateRefresh)
	return SignIn{Principal: p, Refresh: current}, err
}

// useRefreshToken returns the session's current token, or ends the session if this one was replaced long ago.
func (s *Service) useRefreshToken(ctx context.Context, by Caller, token session.RefreshToken, replace bool) (session.RefreshToken, error) {
	issuedAt := s.deps.Now()
	rotation, accepted, err := s.deps.Rotations.Use(ctx, &by.Principal.Session, token.Generation, replace, issuedAt)
	if err != nil {
		return token, err
	}
	if !accepted {
		if !rotation.WithinGrace(token.Generation, s.policy.RefreshGrace, issuedAt) {
			return token, s.endStolenSession(ctx, by)
		}
		issuedAt = rotation.ReplacedAt[0]
	}
	return by.Principal.Session.Token(rotation.Generation, issuedAt, s.policy.RefreshTTL), nil
}

// endStolenSession cannot tell the thief from the owner, so it ends the session for both.
func (s *Service) endStolenSession(ctx context.Context, by Caller) error {
	if err := s.endSession(ctx, by.Client, by.Credential, session.ReasonTokenReuse); err != nil {
		return err
	}
	return domain.ErrAuthenticationFailed
}

// SwitchOrg makes an organisation the session's choice, and returns the caller in it.
func (s *Service) SwitchOrg(ctx context.Context, by Caller, orgID domain.ID) (there *access.Principal, err error) {
	err = s.execute(ctx, by, func(c *change) error {
		there, err = c.state.Principal(ctx, access.Credential{UserID: c.actor, SessionID: c.caller.Session.ID, OrgID: orgID})
		if err != nil {
			return err
		}
		if err := there.CheckChoice(c.now); err != nil {
			return err
		}
		if there.Session.OrgID != orgID {
			c.expect(&there.Org, &there.Membership)
			c.record(&there.Session, &session.OrgSwitched{OrgID: orgID})
		}
		return nil
	})
	return there, err
}

// Logout ends a session, whatever became of the membership.
func (s *Service) Logout(ctx context.Context, client domain.Client, credential access.Credential) error {
	return s.endSession(ctx, client, credential, "logout")
}

func (s *Service) endSession(ctx context.Context, client domain.Client, credential access.Credential, reason string) error {
	return s.execute(ctx, Caller{Client: client}, func(c *change) error {
		p, err := c.state.Principal(ctx, credential)
		if err != nil {
			return err
		}
		if !p.SessionIsLive(c.now) {
			return domain.ErrAuthenticationFailed
		}
		if reason != session.ReasonTokenReuse {
			c.actor = p.User.ID
		}
		c.expect(&p.User)
		c.record(&p.Session, &session.Ended{Reason: reason})
		return nil
	})
}

// EndSession ends one of the caller's sessions.
func (s *Service) EndSession(ctx context.Context, by Caller, id domain.ID) error {
	return s.execute(ctx, by, func(c *change) error {
		target, err := c.state.Session(ctx, id)
		if err != nil {
			return err
		}
		if !target.IsLive(&c.caller.User, c.caller.Epoch, c.now) {
			return domain.ErrSessionNotFound
		}
		c.record(target, &session.Ended{Reason: "revoked"})
		return nil
	})
}

// EndOtherSessions ends all of the caller's sessions but this one.
func (s *Service) EndOtherSessions(ctx context.Context, by Caller) error {
	return s.execute(ctx, by, func(c *change) error {
		return c.endSessions(&c.caller.User, &user.SessionsEnded{Reason: "requested", Spared: c.caller.Session.ID})
	})
}

// endSessions records nothing if there is nothing to end. With MFA there may
// always be: an open challenge ends with the sessions, and is stored nowhere.
func (c *change) endSessions(u *user.User, ended *user.SessionsEnded) error {
	live, err := c.state.HasLiveSession(c.ctx, u, ended.Spared, c.now)
	if live || u.MFA.Enabled {
		c.record(u, ended)
	}
	return err
}
