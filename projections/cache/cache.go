// Package cache keeps principals and member lists in memory, and follows the log to know when they are stale.
package cache

import (
	"context"
	"sync/atomic"
	"time"

	"github.com/maypok86/otter/v2"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/oauth"
	"github.com/gatebook/gatebook/eventstore/coalesce"
	"github.com/gatebook/gatebook/projections"
	"github.com/gatebook/gatebook/projections/members"
	oauthdb "github.com/gatebook/gatebook/projections/oauth"
	"github.com/gatebook/gatebook/projections/principal"
)

const (
	maxCachedPrincipals = 10_000
	maxMemberListBytes  = 24 << 20
	entryOverhead       = 200
	// keepUnreadList only saves memory: a list that is read less often than this is no load.
	keepUnreadList = 5 * time.Second
)

// Cache keeps the answers to the hottest queries, and never serves one that
// an acknowledged write has outdated. Its values are shared between requests:
// to change a principal, take access.Principal.Clone.
type Cache struct {
	queries    members.Queries
	follower   *follower
	misses     *coalesce.Group[access.Credential, access.Principal]
	principals *otter.Cache[access.Credential, cached[*principalEntry]]
	members    *otter.Cache[memberPage, cached[memberList]]
	oauth      oauthdb.Queries
	clients    *otter.Cache[clientKey, cached[*oauth.Client]]
}

// cached is a value that reflects at least the log up to a mark.
type cached[T any] struct {
	value T
	read  mark
}

// principalEntry keeps a principal with its encoded form, so that both are dropped together.
type principalEntry struct {
	principal *access.Principal
	encoded   atomic.Pointer[[]byte]
}

type memberPage struct {
	orgID domain.ID
	page  projections.Page
}

// memberList is a page of members as it is sent, since encoding it costs more than all else in the request.
type memberList struct {
	encoded []byte
	userIDs []domain.ID
}

// New returns an empty cache.
func New(db projections.DB) *Cache {
	return &Cache{
		queries:    members.NewQueries(db),
		follower:   newFollower(db),
		oauth:      oauthdb.NewQueries(db),
		clients:    otter.Must(&otter.Options[clientKey, cached[*oauth.Client]]{MaximumSize: maxCachedClients}),
		misses:     coalesce.New(principal.NewQueries(db).Principals),
		principals: otter.Must(&otter.Options[access.Credential, cached[*principalEntry]]{MaximumSize: maxCachedPrincipals}),
		members: otter.Must(&otter.Options[memberPage, cached[memberList]]{
			MaximumWeight:    maxMemberListBytes,
			ExpiryCalculator: otter.ExpiryAccessing[memberPage, cached[memberList]](keepUnreadList),
			Weigher: func(_ memberPage, list cached[memberList]) uint32 {
				return uint32(cap(list.value.encoded) + 16*len(list.value.userIDs) + entryOverhead)
			},
		}),
	}
}

// View answers one request. It reflects every write that was acknowledged before it was made.
type View struct {
	cache *Cache
	mark  mark
}

// View catches up with the log.
func (c *Cache) View() (View, error) {
	at, err := c.follower.sync()
	return View{cache: c, mark: at}, err
}

// Era rises whenever the signing keys may have changed.
func (v View) Era() int64 { return v.mark.era }

// Position is how far the view has followed the log.
func (v View) Position() int64 { return v.mark.position }

// Principal is principal.Queries.Principal, cached.
func (v View) Principal(c access.Credential) (*access.Principal, error) {
	if hit, ok := v.cache.principals.GetIfPresent(c); ok && v.principalIsCurrent(hit) {
		return hit.value.principal, nil
	}
	return v.Reload(c)
}

// Reload is Principal without the cached answer, for what changes without an event.
func (v View) Reload(c access.Credential) (*access.Principal, error) {
	p, err := v.cache.misses.Do(c)
	if err == nil && p.User.Version > 0 && p.Org.Version > 0 {
		v.cache.principals.Set(c, cached[*principalEntry]{value: &principalEntry{principal: &p}, read: v.mark})
	}
	return &p, err
}

// Encoded encodes a principal that Principal returned, once for as long as it is cached. All callers must pass the same encode.
func (v View) Encoded(c access.Credential, p *access.Principal, encode func(*access.Principal) ([]byte, error)) ([]byte, error) {
	hit, ok := v.cache.principals.GetIfPresent(c)
	if !ok || hit.value.principal != p {
		return encode(p)
	}
	if encoded := hit.value.encoded.Load(); encoded != nil {
		return *encoded, nil
	}
	encoded, err := encode(p)
	if err == nil {
		hit.value.encoded.Store(&encoded)
	}
	return encoded, err
}

// principalIsCurrent looks at the user and the organisation only: an event about a session,
// a grant, an API key or a membership has its user as subject.
func (v View) principalIsCurrent(hit cached[*principalEntry]) bool {
	f, p := v.cache.follower, hit.value.principal
	return hit.read.era == v.mark.era && f.untouchedSince(hit.read, p.User.ID) && f.untouchedSince(hit.read, p.Org.ID)
}

// CachedMembers is Members if that needs no query.
func (v View) CachedMembers(orgID domain.ID, page projections.Page) (encoded []byte, found bool) {
	hit, ok := v.cache.members.GetIfPresent(memberPage{orgID, page})
	return hit.value.encoded, ok && v.listIsCurrent(orgID, hit)
}

// Members is members.Queries.Members, encoded and cached. All callers must pass the same encode.
func (v View) Members(ctx context.Context, orgID domain.ID, page projections.Page, encode func(found []members.Member, total int64) ([]byte, error)) ([]byte, error) {
	if encoded, found := v.CachedMembers(orgID, page); found {
		return encoded, nil
	}
	found, total, err := v.cache.queries.Members(ctx, orgID, page)
	if err != nil {
		return nil, err
	}
	list := memberList{userIDs: make([]domain.ID, len(found))}
	for i := range found {
		list.userIDs[i] = found[i].UserID
	}
	if list.encoded, err = encode(found, total); err == nil {
		v.cache.members.Set(memberPage{orgID, page}, cached[memberList]{value: list, read: v.mark})
	}
	return list.encoded, err
}

func (v View) listIsCurrent(orgID domain.ID, hit cached[memberList]) bool {
	f := v.cache.follower
	if hit.read.era != v.mark.era || !f.untouchedSince(hit.read, orgID) || !f.untouchedSince(hit.read, allMemberLists) {
		return false
	}
	for _, userID := range hit.value.userIDs {
		if !f.untouchedSince(hit.read, userID) {
			return false
		}
	}
	return true
}
