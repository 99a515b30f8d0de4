package relay

import (
	"bytes"
	"context"
	"fmt"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"
	"github.com/nats-io/nats.go/jetstream"
)

const (
	userErased = "user.erased"
	orgDeleted = "org.deleted"
)

// divergence is how the stream differs from an older log.
type divergence struct {
	// agreed is the newest event that both hold.
	agreed mark
	// The rest describes the events that only the stream holds.
	lost        int
	epoch       int
	erasedUsers []uuid.UUID
	deletedOrgs []uuid.UUID
}

// recoverFromRestore records the restore before anything is published, so that
// a relay that dies halfway leaves the same evidence to the next one.
func (t *term) recoverFromRestore(ctx context.Context, stream jetstream.Stream, last mark) (mark, error) {
	var d divergence
	err := scan(ctx, stream, last.sequence, func(page []published) error {
		hashes, err := t.hashesAt(ctx, page)
		if err != nil {
			return err
		}
		for _, e := range page {
			d.add(e, bytes.Equal(hashes[e.position], e.hash))
		}
		return nil
	})
	if err != nil {
		return mark{}, fmt.Errorf("compare the stream with the log: %w", err)
	}
	if d.agreed.position == 0 {
		// The stream begins after the log's end: the restored cursor is all we know.
		cursor := *t.cursor.Load()
		known, err := t.inLog(ctx, cursor)
		if err != nil {
			return mark{}, err
		}
		if known {
			d.agreed = cursor
		}
	}
	t.Logger.Warn("the database is older than the stream; recording a restore", "agreed_position", d.agreed.position,
		"events_only_in_stream", d.lost, "erased_users", len(d.erasedUsers), "deleted_orgs", len(d.deletedOrgs))
	if err := t.Restorer.RecordRestore(ctx, d.epoch, d.erasedUsers, d.deletedOrgs); err != nil {
		return mark{}, fmt.Errorf("record the restore: %w", err)
	}
	return d.agreed, nil
}

func (d *divergence) add(e published, inLog bool) {
	if inLog {
		if e.position > d.agreed.position {
			d.agreed = e.mark
		}
		return
	}
	d.lost, d.epoch = d.lost+1, max(d.epoch, e.epoch)
	id, err := uuid.Parse(e.subject)
	switch {
	case err != nil:
	case e.eventType == userErased:
		d.erasedUsers = append(d.erasedUsers, id)
	case e.eventType == orgDeleted:
		d.deletedOrgs = append(d.deletedOrgs, id)
	}
}

func (t *term) hashesAt(ctx context.Context, page []published) (map[int64][]byte, error) {
	positions := make([]int64, len(page))
	for i := range page {
		positions[i] = page[i].position
	}
	ctx, cancel := context.WithTimeout(ctx, queryTimeout)
	defer cancel()
	rows, err := t.Pool.Query(ctx, `SELECT position, hash FROM events WHERE position = ANY($1::bigint[])`, positions)
	if err != nil {
		return nil, err
	}
	var (
		hashes   = make(map[int64][]byte, len(page))
		position int64
		hash     []byte
	)
	_, err = pgx.ForEachRow(rows, []any{&position, &hash}, func() error {
		hashes[position] = hash
		return nil
	})
	return hashes, err
}
