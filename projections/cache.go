package projections

import (
	"context"
	"hash/maphash"

	"github.com/maypok86/otter/v2"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/eventstore"
)

const (
	maxCachedPrincipals = 10_000
	maxCachedMembers    = 30_000
)

// Cache keeps the answers to the two hottest queries, and never serves one that
// an acknowledged write has outdated. Its values are shared: do not change them.
type Cache struct {
	queries    Queries
	follower   *follower
	principals *otter.Cache[access.Credential, cached[*access.Principal]]
	members    *otter.Cache[memberPage, cached[*MemberList]]
}

// cached is a value that reflects at least the log up to a mark.
type cached[T any] struct {
	value T
	read  mark
}

type memberPage struct {
	orgID domain.ID
	page  Page
}

// MemberList is a page of Queries.Members.
type MemberList struct {
	Members []Member
	Total   int64
}

// NewCache returns an empty cache.
func NewCache(db eventstore.Querier) *Cache {
	return &Cache{
		queries:    Queries{db},
		follower:   &follower{db: db, seed: maphash.MakeSeed()},
		principals: otter.Must(&otter.Options[access.Credential, cached[*access.Principal]]{MaximumSize: maxCachedPrincipals}),
		members: otter.Must(&otter.Options[memberPage, cached[*MemberList]]{
			MaximumWeight: maxCachedMembers,
			Weigher:       func(_ memberPage, list cached[*MemberList]) uint32 { return uint32(len(list.value.Members)) + 1 },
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

// Principal is Queries.Principal.
func (v View) Principal(ctx context.Context, c access.Credential) (*access.Principal, error) {
	f := v.cache.follower
	// Every event about a session, key or membership has its user as subject.
	hit, ok := v.cache.principals.GetIfPresent(c)
	if ok && hit.read.era == v.mark.era && f.untouchedSince(hit.read, hit.value.User.ID) && f.untouchedSince(hit.read, hit.value.Org.ID) {
		return hit.value, nil
	}
	p, err := v.cache.queries.Principal(ctx, c)
	if err == nil && p.User.Version > 0 && p.Org.Version > 0 {
		v.cache.principals.Set(c, cached[*access.Principal]{p, v.mark})
	}
	return p, err
}

// Members is Queries.Members.
func (v View) Members(ctx context.Context, orgID domain.ID, page Page) (*MemberList, error) {
	k := memberPage{orgID, page}
	if hit, ok := v.cache.members.GetIfPresent(k); ok && v.stillHolds(orgID, hit) {
		return hit.value, nil
	}
	members, total, err := v.cache.queries.Members(ctx, orgID, page)
	if err != nil {
		return nil, err
	}
	list := &MemberList{Members: members, Total: total}
	v.cache.members.Set(k, cached[*MemberList]{list, v.mark})
	return list, nil
}

func (v View) stillHolds(orgID domain.ID, hit cached[*MemberList]) bool {
	f := v.cache.follower
	if hit.read.era != v.mark.era || !f.untouchedSince(hit.read, orgID) || !f.untouchedSince(hit.read, anyActivation) {
		return false
	}
	for i := range hit.value.Members {
		if !f.untouchedSince(hit.read, hit.value.Members[i].UserID) {
			return false
		}
	}
	return true
}
