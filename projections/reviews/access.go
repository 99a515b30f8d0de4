package reviews

import (
	"context"
	"slices"
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/role"
	"github.com/gatebook/gatebook/projections"
	"github.com/gatebook/gatebook/projections/apikeys"
	"github.com/gatebook/gatebook/projections/column"
	"github.com/gatebook/gatebook/projections/members"
)

// Person is a member with all that their roles give.
type Person struct {
	members.Member
	Permissions []string
	HasPasskey  bool
}

// Key is a member's API key with what counts for it, which is at most what its owner has.
type Key struct {
	apikeys.UsedKey
	Owner members.Member
	Role  domain.Role
	Roles []string
	Holds []string
}

func permissionsOf(book role.Book, m *members.Member) []string {
	return book.Standing(m.Role, role.Given{Slugs: m.Roles, At: role.Now}).Permissions
}

// People adds to members what a review shows of them.
func (q Queries) People(ctx context.Context, book role.Book, found []members.Member) ([]Person, error) {
	ids := make([]domain.ID, len(found))
	for i := range found {
		ids[i] = found[i].UserID
	}
	withPasskey, err := projections.Collect(ctx, q.db, func(id *domain.ID) []column.Column { return []column.Column{column.ID("id", id)} },
		`SELECT k.id FROM unnest($1::uuid[]) k(id), LATERAL (SELECT FROM passkeys WHERE user_id = k.id LIMIT 1) p`, column.Args(ids))
	people := make([]Person, len(found))
	for i := range found {
		people[i] = Person{Member: found[i], Permissions: permissionsOf(book, &found[i]), HasPasskey: slices.Contains(withPasskey, ids[i])}
	}
	return people, err
}

// Keys returns a page of the members' keys that have not expired and whose ids follow after, in that order.
func (q Queries) Keys(ctx context.Context, book role.Book, orgID, after domain.ID, now time.Time, page projections.Page) ([]Key, error) {
	found, err := apikeys.NewQueries(q.db).MembersKeys(ctx, orgID, after, now, page)
	if err != nil || len(found) == 0 {
		return nil, err
	}
	ids := make([]domain.ID, len(found))
	for i := range found {
		ids[i] = found[i].UserID
	}
	owners, err := members.NewQueries(q.db).MembersWithID(ctx, members.Filter{OrgID: orgID, WithInactive: true}, ids)
	keys := make([]Key, len(found))
	for i := range found {
		k := &keys[i]
		k.UsedKey, k.Role = found[i], domain.Member
		if at := slices.IndexFunc(owners, func(m members.Member) bool { return m.UserID == k.UserID }); at >= 0 {
			k.Owner = owners[at]
			k.Holds = slices.DeleteFunc(permissionsOf(book, &k.Owner), func(name string) bool { return !k.Allows(name, book.Catalogue) })
			if !k.Scoped {
				k.Role, k.Roles = k.Owner.Role, k.Owner.Roles
			}
		}
	}
	return keys, err
}
