package members

import (
	"context"

	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/projections"
	"github.com/gatebook/gatebook/projections/column"
)

// cursorStep is the most rows that one step of a cursor reads.
const cursorStep = 250

// Cursor reads a list in short steps. Between them it holds no connection and no snapshot.
type Cursor interface {
	// Next may return no members although there are more.
	Next(ctx context.Context) (members []Member, more bool, err error)
}

// AllMembers is Members without a page, for a list that is too long to hold. It leaves out those who
// joined after the position, so that nobody is listed twice, and the owner is the one that o names.
func (q Queries) AllMembers(o org.Org, position int64) Cursor {
	return &presentCursor{queries: q, org: o, through: position}
}

type presentCursor struct {
	queries        Queries
	org            org.Org
	after, through int64
}

func (c *presentCursor) Next(ctx context.Context) (members []Member, more bool, err error) {
	// The LIMIT comes before the join, so that a step looks up at most cursorStep accounts under any plan.
	found, err := projections.Collect(ctx, c.queries.db, memberColumns, selectMembersOf(`(SELECT * FROM memberships
		WHERE org_id = $1 AND active AND joined_position > $2 ORDER BY joined_position LIMIT $3)`)+`ORDER BY m.joined_position`,
		column.Arg(c.org.ID), c.after, cursorStep)
	members = found[:0]
	for _, m := range found {
		if c.after, m.OwnerID = m.JoinedPosition, c.org.OwnerID; !m.Deactivated && m.JoinedPosition <= c.through {
			members = append(members, m)
		}
	}
	return members, len(found) == cursorStep && c.after < c.through, err
}
