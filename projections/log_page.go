package projections

import (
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
	var (
		events    []eventstore.Event
		positions []int64
	)
	if types == nil {
		events, err = eventstore.ReadWithPrivate(ctx, db, after, replayPage)
		for i := range events {
			positions = append(positions, events[i].Position)
		}
	} else {
		err = db.QueryRow(ctx, `SELECT ARRAY(SELECT position FROM events WHERE position > $1 ORDER BY position LIMIT $2)`, after, replayPage).Scan(&positions)
		if err == nil {
			events, err = eventstore.ReadTypes(ctx, db, types, after, after+int64(len(positions)))
		}
	}
	if err != nil {
		return page, err
	}
	page.through = after
	for _, position := range positions {
		if page.through++; position != page.through {
			return page, fmt.Errorf("the log lacks position %d", page.through)
		}
	}
	page.records, err = DecodeAll(events)
	return page, err
}
