package oauth

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/apikey"
	"github.com/gatebook/gatebook/domain/oauth"
	"github.com/gatebook/gatebook/domain/session"
)

// ErrSpent refuses a code or a refresh token that is no longer the grant's current one.
var ErrSpent = domain.ErrAuthenticationFailed.WithDetail("It has expired, or has been used before.")

// RedeemCode returns the grant's first refresh token. A code that comes a second time ends the grant, also after it has expired.
func (s *Service) RedeemCode(ctx context.Context, by commands.Caller, g *oauth.Grant, code Code) (oauth.RefreshToken, error) {
	if s.Now().Unix() >= code.ExpiresAt {
		generation, err := s.Rotations.Generation(ctx, g.ID)
		if err == nil && generation > 0 {
			err = s.EndGrant(ctx, by, g, oauth.CodeReuse)
		}
		return oauth.RefreshToken{}, cmp.Or[error](err, ErrSpent)
	}
	first, err := s.Redeem(ctx, g)
	if err == ErrSpent { //nolint:errorlint // Any refusal of a token would pass errors.Is.
		err = cmp.Or[error](s.EndGrant(ctx, by, g, oauth.CodeReuse), ErrSpent)
	}
	return first, err
}

// Redeem returns the grant's first refresh token, once.
func (s *Service) Redeem(ctx context.Context, g *oauth.Grant) (oauth.RefreshToken, error) {
	now := s.Now()
	rotation, accepted, err := s.Rotations.Use(ctx, rotating(g), 0, true, now)
	if err == nil && !accepted {
		err = ErrSpent
	}
	return s.refreshToken(g, rotation.Generation, now), err
}

// Refresh replaces a refresh token, by the rules of a session's. A public client's is replaced whatever the setting,
// since nothing else shows that it was stolen.
func (s *Service) Refresh(ctx context.Context, by commands.Caller, client *oauth.Client, g *oauth.Grant, token oauth.RefreshToken) (oauth.RefreshToken, error) {
	issuedAt := s.Now()
	rotation, accepted, err := s.Rotations.Use(ctx, rotating(g), token.Generation, s.Rotate || client.Public, issuedAt)
	if err == nil && !accepted {
		if !rotation.WithinGrace(token.Generation, s.RefreshGrace, issuedAt) {
			return token, cmp.Or[error](s.EndGrant(ctx, by, g, oauth.TokenReuse), ErrSpent)
		}
		issuedAt = rotation.ReplacedAt[0]
	}
	return s.refreshToken(g, rotation.Generation, issuedAt), err
}

func rotating(g *oauth.Grant) *session.Session {
	return &session.Session{ID: g.ID, ExpiresAt: g.ExpiresAt}
}

func (s *Service) refreshToken(g *oauth.Grant, generation int64, issuedAt time.Time) oauth.RefreshToken {
	return oauth.RefreshToken{GrantID: g.ID, Generation: generation, ExpiresAt: rotating(g).Token(generation, issuedAt, s.RefreshTTL).ExpiresAt}
}

// EndGrant is for the grant's own client, which has proved itself and shown one of the grant's tokens.
func (s *Service) EndGrant(ctx context.Context, by commands.Caller, g *oauth.Grant, reason string) error {
	// The address is the application's, and would be filed as the person's.
	by = commands.Caller{Via: domain.Via{Type: domain.ActorClient, ID: g.ClientID.String()}, Network: by.Network}
	return s.Run(ctx, by, access.Public, func(c *commands.Change) error {
		found, err := s.In(c).GrantsWithID(ctx, []domain.ID{g.ID})
		endAll(c, found, reason)
		return err
	})
}

// RevokeTokens ends all that a service account got for its client secret. The caller is one of those tokens.
func (s *Service) RevokeTokens(ctx context.Context, by commands.Caller) error {
	return s.Run(ctx, by, access.ReadAccount, func(c *commands.Change) error {
		c.Record(&c.Caller.Key, &apikey.ServiceAccountTokensRevoked{})
		return nil
	})
}

// Reach is the organisation to which a caller's view of their grants is limited, if there is one.
func Reach(p *access.Principal) domain.ID {
	if p.IsConfined() {
		return p.Org.ID
	}
	return domain.None
}

// RevokeApplication ends one of the caller's grants, and all others to that application in that organisation.
func (s *Service) RevokeApplication(ctx context.Context, by commands.Caller, id domain.ID) error {
	return s.Run(ctx, by, access.ManageMembership, func(c *commands.Change) error {
		live, err := s.liveGrants(c, c.Caller.User.ID, Reach(c.Caller))
		i := slices.IndexFunc(live, func(g oauth.Grant) bool { return g.ID == id })
		if err != nil || i < 0 {
			return cmp.Or[error](err, domain.ErrGrantNotFound)
		}
		named := live[i]
		endAll(c, slices.DeleteFunc(live, func(g oauth.Grant) bool { return g.ClientID != named.ClientID || g.OrgID != named.OrgID }), oauth.Revoked)
		return nil
	})
}

func (s *Service) liveGrants(c *commands.Change, userID, orgID domain.ID) ([]oauth.Grant, error) {
	if err := c.ExpectList(commands.OfUser(userID)); err != nil {
		return nil, err
	}
	return s.In(c).LiveGrants(c.Ctx, userID, orgID, c.Now)
}

func endAll(c *commands.Change, grants []oauth.Grant, reason string) {
	if len(grants) == 0 {
		return
	}
	// Two hooks can end the same grants in one append.
	changed := c.Changed()
	for i := range grants {
		if g := &grants[i]; !changed[g.ID] {
			c.Cascade(g, g.End(reason))
		}
	}
}
