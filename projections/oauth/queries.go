package oauth

import (
	"context"
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/oauth"
	"github.com/gatebook/gatebook/projections"
	"github.com/gatebook/gatebook/projections/column"
)

// Queries reads clients and grants.
type Queries struct{ db projections.DB }

// NewQueries reads through a pool or a transaction.
func NewQueries(db projections.DB) Queries { return Queries{db} }

// OAuthClient returns a client or a resource.
func (q Queries) OAuthClient(ctx context.Context, id domain.ID) (*oauth.Client, error) {
	return Clients.One(ctx, q.db, `WHERE id = $1`, column.Arg(id))
}

// OAuthClientsWithID returns those that have a row.
func (q Queries) OAuthClientsWithID(ctx context.Context, ids []domain.ID) ([]oauth.Client, error) {
	return Clients.All(ctx, q.db, `WHERE id = ANY($1)`, column.Args(ids))
}

// OAuthResource returns the resource with that identifier.
func (q Queries) OAuthResource(ctx context.Context, uri string) (*oauth.Client, error) {
	return Clients.One(ctx, q.db, `WHERE kind = 'resource' AND uri = ANY($1)`, oauth.SameResource(uri))
}

// OAuthClients returns a page of the clients or of the resources, oldest first, and their number.
func (q Queries) OAuthClients(ctx context.Context, resources bool, page projections.Page) ([]oauth.Client, int64, error) {
	found, err := Clients.All(ctx, q.db, `WHERE NOT deleted AND (kind = 'resource') = $3 ORDER BY created_at, id`+projections.PageClause, page.Limit, page.Offset, resources)
	if err != nil {
		return nil, 0, err
	}
	total, err := projections.Count(ctx, q.db, `SELECT count(*) FROM oauth_clients WHERE NOT deleted AND (kind = 'resource') = $1`, resources)
	return found, total, err
}

// ExpiredOAuthClients returns self-registered clients that are past their time and have no grant.
func (q Queries) ExpiredOAuthClients(ctx context.Context, now time.Time, limit int) ([]oauth.Client, error) {
	return Clients.All(ctx, q.db, `WHERE expires_at <= $1 AND NOT EXISTS (SELECT FROM oauth_grants WHERE client_id = t.id) LIMIT $2`, now, limit)
}

// GrantsWithID returns those that have a row. They may still fail oauth.Grant.IsLive.
func (q Queries) GrantsWithID(ctx context.Context, ids []domain.ID) ([]oauth.Grant, error) {
	return Grants.All(ctx, q.db, `WHERE id = ANY($1)`, column.Args(ids))
}

// live is oauth.Grant.IsLive, and the grounds of an SSO session, for the grants t of the person $1 at the time $2, in the organisation $3 or in all.
const live = ` WHERE t.user_id = $1 AND t.expires_at > $2 AND t.org_id = coalesce($3, t.org_id) AND t.epoch = (SELECT epoch FROM log_state)
	AND (t.connection_id IS NULL OR (SELECT ` + projections.SSOHasGrounds + ` FROM (SELECT t.*) s))
	AND EXISTS (SELECT FROM users u WHERE u.id = $1 AND CASE WHEN 'offline_access' = ANY(string_to_array(t.scopes, ' '))
		THEN t.user_version >= u.sessions_valid_from
		ELSE EXISTS (SELECT FROM sessions s WHERE s.id = t.session_id AND (s.user_version >= u.sessions_valid_from OR s.id = u.spared_session)) END)`

// LiveGrants returns a person's grants, oldest first: in one organisation, or in all.
func (q Queries) LiveGrants(ctx context.Context, userID, orgID domain.ID, now time.Time) ([]oauth.Grant, error) {
	return Grants.All(ctx, q.db, live+` ORDER BY t.position`, column.Arg(userID), now, column.Arg(orgID))
}

// HasOfflineGrant reports whether ending the person's sessions would end a grant that has outlived them.
func (q Queries) HasOfflineGrant(ctx context.Context, userID domain.ID, now time.Time) (bool, error) {
	return projections.Exists(ctx, q.db, `SELECT FROM oauth_grants t`+live+` AND 'offline_access' = ANY(string_to_array(t.scopes, ' '))`, column.Arg(userID), now, nil)
}

// NamedGrant is a grant as its person sees it.
type NamedGrant struct {
	oauth.Grant
	Client               oauth.Client
	OrgName, ResourceURI string
	LastUsedAt           time.Time
}

// NamedGrants is LiveGrants with the names that go with each.
func (q Queries) NamedGrants(ctx context.Context, userID, orgID domain.ID, now time.Time) ([]NamedGrant, error) {
	columns := func(g *NamedGrant) []column.Column {
		return append(append(Grants.Columns(&g.Grant), Clients.Columns(&g.Client)...),
			column.Text("org_name", &g.OrgName), column.Text("resource_uri", &g.ResourceURI), column.Time("last_used_at", &g.LastUsedAt))
	}
	return projections.Collect(ctx, q.db, columns, `SELECT `+Grants.List("t")+`, `+Clients.List("c")+`,
			(SELECT name FROM orgs WHERE id = t.org_id), (SELECT uri FROM oauth_clients WHERE id = t.resource_id),
			(SELECT last_used_at FROM refresh_state WHERE session_id = t.id)
		FROM oauth_grants t JOIN oauth_clients c ON c.id = t.client_id`+live+` ORDER BY t.position`, column.Arg(userID), now, column.Arg(orgID))
}
