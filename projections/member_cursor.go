package projections

import (
	"context"

	"github.com/gatebook/gatebook/domain/org"
)

// cursorStep is the most rows that one step of a cursor reads.
const cursorStep = 250

// MemberCursor reads a list in short steps. Between them it holds no connection and no snapshot.
type MemberCursor interface {
	// Next may return no members although there are more.
	Next(ctx context.Context) (members []Member, more bool, err error)
}

// AllMembers is Members without a page, for a list that is too long to hold. It has nobody who
// joined after the position, so nobody comes twice, and the owner is the one that o names.
func (q Queries) AllMembers(o org.Org, position int64) MemberCursor {
	return &presentCursor{queries: q, org: o, through: position}
}

type presentCursor struct {
	queries        Queries
	org            org.Org
	after, through int64
}

func (c *presentCursor) Next(ctx context.Context) (members []Member, more bool, err error) {
	// Memberships are cut off first: whatever the planner believes, a step looks up no more accounts than that.
	found, err := collect(ctx, c.queries, memberColumns, selectMembersOf(`(SELECT * FROM memberships
		WHERE org_id = $1 AND active AND joined_position > $2 ORDER BY joined_position LIMIT $3)`)+`ORDER BY m.joined_position`,
		arg(c.org.ID), c.after, cursorStep)
	members = found[:0]
	for _, m := range found {
		if c.after, m.OwnerID = m.JoinedPosition, c.org.OwnerID; !m.Deactivated && m.JoinedPosition <= c.through {
			members = append(members, m)
		}
	}
	return members, len(found) == cursorStep && c.after < c.through, err
}
