package projections

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/eventstore"
)

const asOfPage = 2000

// PositionAt returns the position of the last event at or before a time.
func (q Queries) PositionAt(ctx context.Context, moment time.Time) (int64, error) {
	return q.count(ctx, `SELECT position_at($1)`, moment)
}

// Head returns the position of the last event.
func (q Queries) Head(ctx context.Context) (int64, error) {
	head, err := eventstore.ReadHead(ctx, q.db)
	return head.Position, err
}

// MembersAsOf folds from the log who belonged to one organisation, or to any,
// once the event at a position had happened. Role, owner and activity are those
// of that time, and all else is today's. Members come by organisation, oldest first.
func (q Queries) MembersAsOf(ctx context.Context, orgID domain.ID, position int64, each func(Member) error) error {
	afterOrg, afterPosition, lastOrg := [16]byte(orgID), int64(0), [16]byte(orgID)
	if orgID == domain.None {
		lastOrg = lastID
	}
	var (
		current pastOrg
		done    []Member
	)
	for {
		// The list of types is that of the index events_of_access.
		events, err := eventstore.Select(ctx, q.db, `SELECT `+eventstore.EventColumns+` FROM events
			WHERE type IN ('org.ownership_transferred', 'org.created', 'org.deleted', 'org.member_added', 'org.member_role_changed', 'org.member_removed')
			AND (org_id, position) > ($1, $2) AND org_id <= $3 AND position + 0 <= $4 ORDER BY org_id, position LIMIT $5`,
			afterOrg, afterPosition, lastOrg, position, asOfPage)
		if err != nil {
			return err
		}
		records, err := decodeAll(events)
		if err != nil {
			return err
		}
		for _, r := range records {
			if r.OrgID != current.org.ID {
				done, current = append(done, current.members()...), pastOrg{memberships: map[domain.ID]org.Membership{}}
			}
			current.evolve(r)
			afterOrg, afterPosition = r.OrgID, r.Position
		}
		finished := len(records) < asOfPage
		if finished {
			done = append(done, current.members()...)
		}
		for chunk := range slices.Chunk(done, asOfPage) {
			if err := q.withPresentDetails(ctx, chunk, position, each); err != nil {
				return err
			}
		}
		if done = nil; finished {
			return nil
		}
	}
}

type pastOrg struct {
	org         org.Org
	memberships map[domain.ID]org.Membership
}

func (p *pastOrg) evolve(r domain.Record) {
	p.org.Evolve(r)
	if _, ofMember := r.Event.(org.MemberEvent); ofMember {
		m := p.memberships[r.SubjectID]
		m.Evolve(r)
		p.memberships[r.SubjectID] = m
	}
}

func (p *pastOrg) members() []Member {
	var members []Member
	for _, m := range p.memberships {
		if m.Active && p.org.Exists() {
			members = append(members, Member{Membership: m, OwnerID: p.org.OwnerID})
		}
	}
	slices.SortFunc(members, func(a, b Member) int { return cmp.Compare(a.JoinedPosition, b.JoinedPosition) })
	return members
}

func (q Queries) withPresentDetails(ctx context.Context, past []Member, position int64, each func(Member) error) error {
	orgIDs, userIDs := make([]domain.ID, len(past)), make([]domain.ID, len(past))
	for i := range past {
		orgIDs[i], userIDs[i] = past[i].OrgID, past[i].UserID
	}
	// The last column overwrites today's Deactivated.
	columns := func(m *Member) []column { return append(memberColumns(m), flag("deactivated_then", &m.Deactivated)) }
	present, err := collect(ctx, q, columns, `SELECT member.*, (SELECT type = 'user.deactivated' FROM events
			WHERE type IN ('user.deactivated', 'user.reactivated') AND subject_id = k.user_id AND position <= $3
			ORDER BY position DESC LIMIT 1)
		FROM unnest($1::uuid[], $2::uuid[]) WITH ORDINALITY k(org_id, user_id, n)
		LEFT JOIN LATERAL (`+selectMembers+`WHERE m.org_id = k.org_id AND m.user_id = k.user_id LIMIT 1) member ON true ORDER BY n`,
		args(orgIDs), args(userIDs), position)
	if err != nil {
		return err
	}
	for i, member := range present {
		details := member.Details
		member.Membership, member.OwnerID = past[i].Membership, past[i].OwnerID
		member.Details = details
		if err := each(member); err != nil {
			return err
		}
	}
	return nil
}
