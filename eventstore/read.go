package eventstore

import (
	"context"
	"errors"
	"fmt"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgtype/zeronull"
)

// EventColumns are the columns of the events table that Select expects, in order.
const EventColumns = `position, id, stream, stream_version, type, type_version, time, epoch,
	aggregate_id, subject_id, org_id, actor_id, operator, payload, digests, hash, via`

// NextEvents picks the $2 events after the position $1. The subqueries hide both numbers from the
// planner, which would otherwise plan each read near the end of the log anew, for longer than it runs.
const NextEvents = `WHERE position > (SELECT $1::bigint) ORDER BY position LIMIT (SELECT $2::bigint)`

// Read returns up to limit events after a position, in order, without their private records.
func Read(ctx context.Context, q Querier, after int64, limit int) ([]Event, error) {
	return Select(ctx, q, `SELECT `+EventColumns+` FROM events `+NextEvents, after, limit)
}

// ReadWithPrivate is Read with the private records that still exist.
func ReadWithPrivate(ctx context.Context, q Querier, after int64, limit int) ([]Event, error) {
	events, err := Read(ctx, q, after, limit)
	if err != nil || len(events) == 0 {
		return nil, err
	}
	return events, attachPrivate(ctx, q, events, `position > $1 AND position <= $2`, after, events[len(events)-1].Position)
}

// LoadPrivate adds the events' private records of some kinds.
func LoadPrivate(ctx context.Context, q Querier, events []Event, kinds ...string) error {
	positions := column(events, func(e *Event) int64 { return e.Position })
	return attachPrivate(ctx, q, events, `position = ANY($1::bigint[]) AND kind = ANY($2::text[])`, positions, kinds)
}

// Select returns the events of a query that lists EventColumns.
func Select(ctx context.Context, q Querier, sql string, args ...any) ([]Event, error) {
	rows, err := q.Query(ctx, sql, args...)
	if err != nil {
		return nil, fmt.Errorf("read the log: %w", err)
	}
	var (
		e      Event
		events []Event
	)
	_, err = pgx.ForEachRow(rows, []any{
		&e.Position, (*zeronull.UUID)(&e.ID), &e.Stream, &e.StreamVersion, &e.Type, &e.TypeVersion, &e.Time, &e.Epoch,
		(*zeronull.UUID)(&e.AggregateID), (*zeronull.UUID)(&e.SubjectID), (*zeronull.UUID)(&e.OrgID),
		(*zeronull.UUID)(&e.ActorID), (*zeronull.Text)(&e.Operator), &e.Payload, &e.Digests, &e.Hash, (*zeronull.Text)(&e.Via),
	}, func() error {
		events = append(events, e)
		return nil
	})
	if err != nil {
		return nil, fmt.Errorf("read the log: %w", err)
	}
	return events, nil
}

func attachPrivate(ctx context.Context, q Querier, events []Event, where string, args ...any) error {
	byPosition := make(map[int64]*Event, len(events))
	for i := range events {
		byPosition[events[i].Position] = &events[i]
	}
	rows, err := q.Query(ctx, `SELECT position, kind, owner, salt, data FROM private_records WHERE `+where, args...)
	if err != nil {
		return fmt.Errorf("read private records: %w", err)
	}
	var (
		position int64
		r        PrivateRecord
	)
	_, err = pgx.ForEachRow(rows, []any{&position, &r.Kind, (*zeronull.UUID)(&r.Owner), &r.Salt, &r.Data}, func() error {
		if e := byPosition[position]; e != nil {
			e.Private = append(e.Private, r)
		}
		return nil
	})
	if err != nil {
		return fmt.Errorf("read private records: %w", err)
	}
	return nil
}

// ReadHead returns the end of the log.
func ReadHead(ctx context.Context, q Querier) (Head, error) {
	var head Head
	if err := q.QueryRow(ctx, readHead).Scan(&head.Position, &head.Hash, &head.Time, &head.Epoch, nil, nil, nil); err != nil {
		return Head{}, fmt.Errorf("read the log's head: %w", err)
	}
	return head, nil
}

// HashAt returns the hash of the event at a position, or nil if there is none.
func HashAt(ctx context.Context, q Querier, position int64) ([]byte, error) {
	var hash []byte
	err := q.QueryRow(ctx, `SELECT hash FROM events WHERE position = $1`, position).Scan(&hash)
	if errors.Is(err, pgx.ErrNoRows) {
		return nil, nil
	}
	return hash, err
}
