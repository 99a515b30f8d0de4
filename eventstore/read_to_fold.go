package eventstore

import (
	"context"
	"fmt"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgtype/zeronull"
)

// ReadToFold returns the events in a range of positions, in order: all, or those of some types if types is not nil.
// They have only what a read model may depend on, so no id, stream, operator, via, digests or hash.
// They have their private records that still exist, but for one kind.
func ReadToFold(ctx context.Context, q Querier, types []string, after, through int64, exceptKind string) ([]Event, error) {
	where, args := `position > $1 AND position <= $2`, []any{after, through}
	if types != nil {
		where, args = where+` AND type = ANY($3::text[])`, append(args, types)
	}
	rows, err := q.Query(ctx, `SELECT position, stream_version, type, type_version, time, epoch,
		aggregate_id, subject_id, org_id, actor_id, payload FROM events WHERE `+where+` ORDER BY position`, args...)
	if err != nil {
		return nil, fmt.Errorf("read the log: %w", err)
	}
	var e Event
	events := make([]Event, 0, through-after)
	_, err = pgx.ForEachRow(rows, []any{
		&e.Position, &e.StreamVersion, &e.Type, &e.TypeVersion, &e.Time, &e.Epoch, (*zeronull.UUID)(&e.AggregateID),
		(*zeronull.UUID)(&e.SubjectID), (*zeronull.UUID)(&e.OrgID), (*zeronull.UUID)(&e.ActorID), &e.Payload,
	}, func() error {
		events = append(events, e)
		return nil
	})
	if err != nil {
		return nil, fmt.Errorf("read the log: %w", err)
	}
	if len(events) == 0 {
		return nil, nil
	}
	where, args = `position > $1 AND position <= $2 AND kind <> $3`, []any{after, through, exceptKind}
	if int64(len(events)) < through-after {
		where, args = where+` AND position = ANY($4::bigint[])`, append(args, column(events, func(e *Event) int64 { return e.Position }))
	}
	return events, attachPrivate(ctx, q, events, where, args...)
}
