package eventstore

import "context"

// ReadTypes returns the events of some types in a range of positions, in order,
// with the private records that still exist.
func ReadTypes(ctx context.Context, q Querier, types []string, after, through int64) ([]Event, error) {
	events, err := Select(ctx, q, `SELECT `+EventColumns+` FROM events
		WHERE type = ANY($1::text[]) AND position > $2 AND position <= $3 ORDER BY position`, types, after, through)
	if err != nil || len(events) == 0 {
		return nil, err
	}
	positions := column(events, func(e *Event) int64 { return e.Position })
	return events, attachPrivate(ctx, q, events, `position = ANY($1::bigint[]) AND position > $2 AND position <= $3`, positions, after, through)
}
