package cache

import (
	"context"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/oauth"
)

const maxCachedClients = 1000

// clientKey is the id of a client or resource, or else the identifier of a resource.
type clientKey struct {
	id  domain.ID
	uri string
}

// OAuthClient is oauth.Queries.OAuthClient, cached.
func (v View) OAuthClient(ctx context.Context, id domain.ID) (*oauth.Client, error) {
	return v.client(clientKey{id: id}, func() (*oauth.Client, error) { return v.cache.oauth.OAuthClient(ctx, id) })
}

// OAuthResource is oauth.Queries.OAuthResource, cached. Every event of a resource begins a new era.
func (v View) OAuthResource(ctx context.Context, uri string) (*oauth.Client, error) {
	return v.client(clientKey{uri: uri}, func() (*oauth.Client, error) { return v.cache.oauth.OAuthResource(ctx, uri) })
}

func (v View) client(key clientKey, load func() (*oauth.Client, error)) (*oauth.Client, error) {
	if hit, ok := v.cache.clients.GetIfPresent(key); ok && hit.read.era == v.mark.era && v.cache.follower.untouchedSince(hit.read, hit.value.ID) {
		return hit.value, nil
	}
	// A service account's id finds no client, and that is worth keeping too: no client can take such an id later.
	found, err := load()
	if err == nil && (found.Version > 0 || key.id.Version() == 7) {
		v.cache.clients.Set(key, cached[*oauth.Client]{value: found, read: v.mark})
	}
	return found, err
}
