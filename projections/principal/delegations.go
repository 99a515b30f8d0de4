package principal

import (
	"context"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/oauth"
	oauthdb "github.com/gatebook/gatebook/projections/oauth"
)

// delegations holds the grants, clients and resources behind some credentials. They have statements
// of their own, so that a batch without OAuth tokens pays nothing for them.
type delegations struct {
	grants  map[domain.ID]oauth.Grant
	clients map[domain.ID]oauth.Client
}

func (q Queries) delegationsOf(ctx context.Context, credentials []access.Credential) (d delegations, err error) {
	var (
		grantIDs, clientIDs []domain.ID
		grants              []oauth.Grant
		clients             []oauth.Client
	)
	for _, c := range credentials {
		if c.GrantID != domain.None {
			grantIDs = append(grantIDs, c.GrantID)
		} else if c.ResourceID != domain.None {
			clientIDs = append(clientIDs, c.ResourceID)
		}
	}
	if grantIDs == nil && clientIDs == nil {
		return d, nil
	}
	d = delegations{grants: map[domain.ID]oauth.Grant{}, clients: map[domain.ID]oauth.Client{}}
	if grantIDs != nil {
		grants, err = oauthdb.NewQueries(q.db).GrantsWithID(ctx, grantIDs)
	}
	for _, g := range grants {
		d.grants[g.ID], clientIDs = g, append(clientIDs, g.ClientID, g.ResourceID)
	}
	if clientIDs != nil && err == nil {
		clients, err = oauthdb.NewQueries(q.db).OAuthClientsWithID(ctx, clientIDs)
	}
	for _, c := range clients {
		d.clients[c.ID] = c
	}
	return d, err
}

// complete takes the person, session and organisation from the grant. One that is gone names none.
func (d delegations) complete(c access.Credential) access.Credential {
	if c.GrantID != domain.None {
		g := d.grants[c.GrantID]
		c.UserID, c.SessionID, c.OrgID, c.ResourceID = g.UserID, g.SessionID, g.OrgID, g.ResourceID
	}
	return c
}

func (d delegations) apply(p *access.Principal, c access.Credential) {
	if c.Delegated != (access.Delegated{}) {
		grant, resource := d.grants[c.GrantID], d.clients[d.complete(c).ResourceID]
		p.Delegate(c.Delegated, &grant, new(d.clients[grant.ClientID]), &resource)
	}
}
