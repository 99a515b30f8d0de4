package oauth

import (
	"context"
	"slices"
	"time"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/oauth"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/domain/system"
	"github.com/gatebook/gatebook/domain/user"
)

// Hooks end a grant with its membership, which an erasure ends too, or with the account's credentials.
// A restore ends every grant by itself, as it does every session.
func (s *Service) Hooks() commands.Hooks {
	return commands.Hooks{
		// Clients are the installation's, and go when they are deleted or expire.
		Kept:         []domain.Kind{domain.KindOAuthClient, domain.KindOAuthSecret},
		RolesLowered: s.endWithMemberships,
		CredentialsReset: func(c *commands.Change, u *user.User, why commands.Reset) error {
			live, err := s.liveGrants(c, u.ID, domain.None)
			endAll(c, live, string(why))
			return err
		},
		Expire: func(c *commands.Change, _ time.Time, limit int) error {
			expired, err := s.In(c).ExpiredOAuthClients(c.Ctx, c.Now, limit)
			for i := range expired {
				c.Record(&expired[i], &oauth.ClientExpired{})
			}
			return err
		},
		Repeat: func(ctx context.Context, r *system.Revocations) error {
			return commands.RepeatEach(ctx, s.Runner, r.Clients, s.repeatOnClient)
		},
	}
}

func (s *Service) endWithMemberships(c *commands.Change, userID domain.ID, memberships []*org.Membership) error {
	left := map[domain.ID]bool{}
	for _, m := range memberships {
		if !m.Active {
			left[m.OrgID] = true
		}
	}
	if len(left) == 0 {
		return nil
	}
	live, err := s.liveGrants(c, userID, domain.None)
	endAll(c, slices.DeleteFunc(live, func(g oauth.Grant) bool { return !left[g.OrgID] }), oauth.MembershipEnded)
	return err
}

func (s *Service) repeatOnClient(c *commands.Change, id domain.ID, lost system.ClientLoss) error {
	client, err := s.In(c).OAuthClient(c.Ctx, id)
	if err != nil || !client.Exists() {
		return err
	}
	if lost.Deleted {
		remove(c, client)
		return nil
	}
	if lost.Rotated && client.SecretHash != "" {
		c.Record(client, &oauth.SecretRotated{Reason: "voided"})
	}
	if lost.Narrowed && !client.Suspended {
		c.Record(client, &oauth.ClientSuspended{})
	}
	return nil
}
