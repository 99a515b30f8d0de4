package projections

import (
	"cmp"
	"context"
	"fmt"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/eventstore"
)

// replayPage is the number of positions that a replay reads at once.
const replayPage = 4000

// logPage is the records that a replay needs from a range of positions without gaps.
type logPage struct {
	records []domain.Record
	// through is the last position of the range.
	through int64
}

// readPage reads the next positions: all their events or, if types is not nil, those of these types.
func readPage(ctx context.Context, db DB, after int64, types []string) (page logPage, err error) {
	var count int64
	err = db.QueryRow(ctx, `SELECT count(*), coalesce(max(position), $1) FROM (SELECT position FROM events WHERE position > $1 ORDER BY position LIMIT $2) page`,
		after, replayPage).Scan(&count, &page.through)
	if err != nil || count == 0 {
		return page, err
	}
	if page.through != after+count {
		lacking, err := Count(ctx, db, `SELECT min(p) FROM generate_series($1::bigint, $2) p WHERE NOT EXISTS (SELECT FROM events WHERE position = p)`, after+1, after+count)
		return page, cmp.Or(err, fmt.Errorf("the log lacks position %d", lacking))
	}
	// Nearly every event has a record of its client, and no model reads it.
	events, err := eventstore.ReadToFold(ctx, db, types, after, page.through, string(domain.KindClient))
	if err == nil {
		page.records, err = DecodeAll(events)
	}
	return page, err
}
