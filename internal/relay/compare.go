package relay

import (
	"bytes"
	"cmp"
	"context"
	"encoding/hex"
	"fmt"
	"slices"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/gatebook/gatebook/domain/system"
	"github.com/gatebook/gatebook/eventstore"
	"github.com/gatebook/gatebook/internal/bus"
)

// idWindow is how far from its published position an event is looked for. A
// rewrite that removes or inserts events moves the later ones.
const idWindow = 10_000

const maxAbout = 10_000

// Divergence is how the stream differs from the log, after the last event that both hold.
type Divergence struct {
	// Extra counts the stream's events after that one.
	Extra int
	// Rewrite is set if the log has some of them with other hashes.
	Rewrite *system.RewriteFound
	// Earlier are the rewrites after which stream and log agreed again.
	Earlier []system.RewriteFound

	agreed, first published
	// rewritten is the last rewritten event, as the log has it now, and lacking counts the events that it does not have at all.
	rewritten mark
	lacking   int
	// epoch is the highest among the extra events. publishers says of each publisher whether it sent a revocation.
	epoch         int
	publishers    map[publisher]bool
	firstDatabase string
	// about holds some of the users and organisations that they name.
	about map[uuid.UUID]bool
}

// Compare reads the whole stream and the log, and changes neither.
func Compare(ctx context.Context, q eventstore.Querier, conn *nats.Conn, name bus.Name) (Divergence, error) {
	stream, err := bus.FindStream(ctx, conn, name)
	if err != nil {
		return Divergence{}, err
	}
	last, err := lastEvent(ctx, stream, name)
	if err != nil || last.position == 0 {
		return Divergence{}, err
	}
	return compare(ctx, q, stream, last.sequence)
}

func compare(ctx context.Context, q eventstore.Querier, stream jetstream.Stream, through uint64) (d Divergence, err error) {
	err = scan(ctx, stream, 1, through, func(page []published) error {
		stored, err := findInLog(ctx, q, page)
		for _, e := range page {
			d.add(e, stored[e.id])
		}
		return err
	})
	if err != nil {
		return d, fmt.Errorf("compare the stream with the log: %w", err)
	}
	return d, nil
}

// add takes the stream's next event, and the log's with that id if there is one.
func (d *Divergence) add(e published, stored mark) {
	if bytes.Equal(stored.hash, e.hash) {
		// A restore before this event was dealt with before it was published.
		if d.Rewrite != nil {
			d.Earlier = append(d.Earlier, *d.Rewrite)
		}
		*d = Divergence{agreed: e, Earlier: d.Earlier}
		return
	}
	if d.Extra++; d.Extra == 1 {
		d.first, d.publishers, d.about = e, map[publisher]bool{}, map[uuid.UUID]bool{}
	}
	d.epoch, d.firstDatabase = max(d.epoch, e.epoch), cmp.Or(d.firstDatabase, e.database)
	d.publishers[e.publisher] = d.publishers[e.publisher] || e.lost.MayRevoke()
	if len(d.about) < maxAbout {
		d.about[e.lost.UserID], d.about[e.lost.OrgID] = true, true
	}
	if stored.position > 0 {
		d.Rewrite, d.rewritten = rewriteOf(d.first.position, e.mark, stored), stored
	} else {
		d.lacking++
	}
	if d.Rewrite != nil {
		d.Rewrite.Removed = d.lacking
	}
}

func rewriteOf(from int64, published, stored mark) *system.RewriteFound {
	return &system.RewriteFound{
		From: min(from, published.position), Through: published.position,
		PublishedHash: hex.EncodeToString(published.hash), StoredHash: hex.EncodeToString(stored.hash),
	}
}

// findInLog looks up events by their ids.
func findInLog(ctx context.Context, q eventstore.Querier, page []published) (map[uuid.UUID]mark, error) {
	if len(page) == 0 {
		return nil, nil
	}
	ids, positions := make([]uuid.UUID, len(page)), make([]int64, len(page))
	for i := range page {
		ids[i], positions[i] = page[i].id, page[i].position
	}
	found := make(map[uuid.UUID]mark, len(page))
	find := func(where string, args ...any) error {
		ctx, cancel := context.WithTimeout(ctx, queryTimeout)
		defer cancel()
		rows, err := q.Query(ctx, `SELECT position, hash, id FROM events WHERE `+where, args...)
		if err != nil {
			return err
		}
		var m mark
		_, err = pgx.ForEachRow(rows, []any{&m.position, &m.hash, &m.id}, func() error {
			found[m.id] = m
			return nil
		})
		return err
	}
	err := find(`position = ANY($1::bigint[])`, positions)
	if ids = slices.DeleteFunc(ids, func(id uuid.UUID) bool { return found[id].position > 0 }); err != nil || len(ids) == 0 {
		return found, err
	}
	// After a restore, the positions in one page can be far apart, so each end of the page has its own window.
	return found, find(`(position BETWEEN $2::bigint - $4 AND $2::bigint + $4 OR position BETWEEN $3::bigint - $4 AND $3::bigint + $4)
		AND id IN (SELECT unnest($1::uuid[]))`, ids, positions[0], positions[len(page)-1], int64(idWindow))
}

// compareCursor is compare for a stream that has lost what the relay last published.
func compareCursor(ctx context.Context, q eventstore.Querier, cursor mark) (d Divergence, err error) {
	e := published{mark: cursor}
	stored, err := findInLog(ctx, q, []published{e})
	d.add(e, stored[cursor.id])
	return d, err
}

// inLog reports whether the log holds the mark's event. The zero mark, which is before the first
// event, counts as held.
func inLog(ctx context.Context, q eventstore.Querier, m mark) (bool, error) {
	if m.position == 0 {
		return true, nil
	}
	stored, err := markAt(ctx, q, m.position)
	return stored.same(m), err
}

// markAt returns the zero mark if the log has no event at that position.
func markAt(ctx context.Context, q eventstore.Querier, position int64) (mark, error) {
	ctx, cancel := context.WithTimeout(ctx, queryTimeout)
	defer cancel()
	events, err := eventstore.Read(ctx, q, position-1, 1)
	if err != nil || len(events) == 0 || events[0].Position != position {
		return mark{}, err
	}
	return mark{position: position, hash: events[0].Hash, id: events[0].ID}, nil
}
