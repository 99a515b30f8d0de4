package audit

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/eventstore"
	"github.com/gatebook/gatebook/projections"
	"github.com/gatebook/gatebook/projections/column"
)

// Filter picks events. What is left zero does not narrow the choice.
type Filter struct {
	OrgID domain.ID
	// WithAccounts adds to an organisation's events what befell the accounts of its members in its verified domains.
	WithAccounts bool
	// SubjectID, for a person, also picks the invitations that led to their memberships.
	SubjectID domain.ID
	ActorID   domain.ID
	Operator  string
	// Involving picks what a person did and what was done to them.
	Involving domain.ID
	// Type is a name, or the beginning of names if it ends in ".*".
	Type       string
	WithoutApp bool
	// Since and Until are both inclusive.
	Since, Until time.Time
	// Before and After are positions, exclusive.
	Before, After int64
	OldestFirst   bool
	// Positions picks single events.
	Positions []int64
}

// Past narrows the filter to what follows an event in its order.
func (f *Filter) Past(position int64) {
	if f.OldestFirst {
		f.After = position
	} else {
		f.Before = position
	}
}

// ofAccounts is the events that belong to no organisation, of the present members of %[1]s since they joined.
// Its list of types is that of the index events_of_account.
const ofAccounts = `(SELECT e.* FROM memberships m, LATERAL (SELECT * FROM events WHERE subject_id = m.user_id AND position > m.joined_position
		AND org_id IS NULL AND type IN ('user.login_failed', 'user.mfa_disabled', 'user.deactivated', 'user.reactivated') AND %[2]s %[3]s) e
	WHERE m.org_id = %[1]s AND m.active AND (SELECT split_part(email, '@', 2) FROM users WHERE id = m.user_id)
		= ANY (ARRAY(SELECT name FROM domains WHERE org_id = %[1]s AND verified)) AND EXISTS (SELECT FROM domains WHERE org_id = %[1]s AND verified)) events`

func (f Filter) query(invitations []domain.ID, limit int) (string, []any) {
	var (
		values []any
		where  = []string{"true"}
	)
	bind := func(value any) string {
		values = append(values, value)
		return fmt.Sprintf("$%d", len(values))
	}
	narrow := func(applies bool, format string, value any) {
		if applies {
			where = append(where, fmt.Sprintf(format, bind(value)))
		}
	}
	beginning, isPattern := strings.CutSuffix(f.Type, ".*")
	narrow(f.ActorID != domain.None, "actor_id = %s", column.Arg(f.ActorID))
	narrow(f.Operator != "", "operator = %s", f.Operator)
	narrow(f.Type != "" && !isPattern, "type = %s", f.Type)
	narrow(isPattern, "starts_with(type, %s)", beginning+".")
	// Taking the browser's language is part of opening an account, not something more that its holder did.
	narrow(f.Involving != domain.None && f.Type == "", "type <> %s", "user.locale_detected")
	narrow(f.Positions != nil, "position = ANY(%s::bigint[])", f.Positions)
	narrow(f.Before > 0, "position < %s", f.Before)
	narrow(f.After > 0, "position > %s", f.After)
	narrow(!f.Since.IsZero(), "position > (SELECT position_at(%s))", f.Since.Add(-time.Nanosecond))
	narrow(!f.Until.IsZero(), "position <= (SELECT position_at(%s))", f.Until)
	if f.WithoutApp {
		where = append(where, "NOT "+projections.IsAppEvent)
	}
	order := " ORDER BY position DESC LIMIT "
	if f.OldestFirst {
		order = " ORDER BY position LIMIT "
	}
	order += bind(limit)

	// An OR would lose the order of the indexes, so each alternative is a query of its own.
	selected, conditions := "SELECT "+eventstore.EventColumns+" FROM ", strings.Join(where, " AND ")
	queries := []string{selected + "events WHERE " + conditions}
	if f.OrgID != domain.None {
		orgID := bind(column.Arg(f.OrgID))
		if queries[0] += " AND org_id = " + orgID; f.WithAccounts {
			queries = append(queries, selected+fmt.Sprintf(ofAccounts, orgID, conditions, order)+" WHERE true")
		}
	}
	either := func(conditions ...string) {
		var narrowed []string
		for _, query := range queries {
			for _, condition := range conditions {
				narrowed = append(narrowed, query+" AND "+condition)
			}
		}
		queries = narrowed
	}
	if len(invitations) > 0 {
		either("subject_id = "+bind(column.Arg(f.SubjectID)), "subject_id = ANY("+bind(column.Args(invitations))+"::uuid[])")
	} else if f.SubjectID != domain.None {
		either("subject_id = " + bind(column.Arg(f.SubjectID)))
	}
	if person := cmp.Or(f.Involving, f.ActorID); person != domain.None {
		// A person's events lie in two indexes: those about them, and those by them about others.
		id := bind(column.Arg(person))
		either("subject_id = "+id, "actor_id = "+id+" AND actor_id <> subject_id")
	}
	if len(queries) == 1 {
		return queries[0] + order, values
	}
	return "(" + strings.Join(queries, order+") UNION ALL (") + order + ")" + order, values
}
