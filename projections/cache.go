package projections

import (
	"context"
	"sync/atomic"
	"time"

	"github.com/maypok86/otter/v2"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/eventstore"
	"github.com/gatebook/gatebook/eventstore/coalesce"
)

const (
	maxCachedPrincipals = 10_000
	maxMemberListBytes  = 24 << 20
	entryOverhead       = 200
	// keepUnreadList only saves memory: a list that is read less often than this is no load.
	keepUnreadList = 5 * time.Second
)

// Cache keeps the answers to the two hottest queries, and never serves one that
// an acknowledged write has outdated. Its values are shared: do not change them.
type Cache struct {
	queries    Queries
	follower   *follower
	misses     *coalesce.Group[access.Credential, access.Principal]
	principals *otter.Cache[access.Credential, cached[*principalEntry]]
	members    *otter.Cache[memberPage, cached[memberList]]
}

// cached is a value that reflects at least the log up to a mark.
type cached[T any] struct {
	value T
	read  mark
	// also is a later event that the value reflects too, if there is one.
	also domain.ID
}

// principalEntry is never changed but for its encoding, which therefore ends with it.
type principalEntry struct {
	principal *access.Principal
	encoded   atomic.Pointer[[]byte]
}

type memberPage struct {
	orgID domain.ID
	page  Page
}

// memberList is a page of members as it is sent, since encoding it costs more than all else in the request.
type memberList struct {
	encoded []byte
	userIDs []domain.ID
}

// NewCache returns an empty cache.
func NewCache(db eventstore.Querier) *Cache {
	return &Cache{
		queries:    Queries{db},
		follower:   newFollower(db),
		misses:     coalesce.New(Queries{db}.principals),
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

// Principal is Queries.Principal.
func (v View) Principal(c access.Credential) (*access.Principal, error) {
	if hit, ok := v.cache.principals.GetIfPresent(c); ok && v.principalHolds(hit) {
		return hit.value.principal, nil
	}
	p, err := v.cache.misses.Do(c)
	if err == nil && p.User.Version > 0 && p.Org.Version > 0 {
		v.cache.principals.Set(c, cached[*principalEntry]{value: &principalEntry{principal: &p}, read: v.mark})
	}
	return &p, err
}

// Encoded encodes a principal that Principal returned, once for as long as it is cached. Every caller must encode alike.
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

// principalHolds relies on every event about a session, key or membership having its user as subject.
func (v View) principalHolds(hit cached[*principalEntry]) bool {
	f, p := v.cache.follower, hit.value.principal
	if hit.also != domain.None && f.untouchedSince(hit.read, p.User.ID) {
		return false // The log lacks that event: a failover may have lost it.
	}
	return hit.read.era == v.mark.era && f.touchedOnlyBy(hit.also, hit.read, p.User.ID) && f.touchedOnlyBy(hit.also, hit.read, p.Org.ID)
}

// Remember spares the next request a read. It takes the view's principal for the credential, with one
// committed event applied. If any other event concerns the account or its organisation, that is read after all.
func (v View) Remember(c access.Credential, after *access.Principal, event domain.ID) {
	v.cache.principals.Set(c, cached[*principalEntry]{value: &principalEntry{principal: after}, read: v.mark, also: event})
}

// CachedMembers is Members if that needs no query.
func (v View) CachedMembers(orgID domain.ID, page Page) (encoded []byte, found bool) {
	hit, ok := v.cache.members.GetIfPresent(memberPage{orgID, page})
	return hit.value.encoded, ok && v.listHolds(orgID, hit)
}

// Members is Queries.Members, encoded. Every caller must encode alike.
func (v View) Members(ctx context.Context, orgID domain.ID, page Page, encode func(members []Member, total int64) ([]byte, error)) ([]byte, error) {
	if encoded, found := v.CachedMembers(orgID, page); found {
		return encoded, nil
	}
	members, total, err := v.cache.queries.Members(ctx, orgID, page)
	if err != nil {
		return nil, err
	}
	list := memberList{userIDs: make([]domain.ID, len(members))}
	for i := range members {
		list.userIDs[i] = members[i].UserID
	}
	if list.encoded, err = encode(members, total); err == nil {
		v.cache.members.Set(memberPage{orgID, page}, cached[memberList]{value: list, read: v.mark})
	}
	return list.encoded, err
}

func (v View) listHolds(orgID domain.ID, hit cached[memberList]) bool {
	f := v.cache.follower
	if hit.read.era != v.mark.era || !f.untouchedSince(hit.read, orgID) || !f.untouchedSince(hit.read, anyActivation) {
		return false
	}
	for _, userID := range hit.value.userIDs {
		if !f.untouchedSince(hit.read, userID) {
			return false
		}
	}
	return true
}
