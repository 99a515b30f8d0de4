package cache

import (
	"bytes"
	"context"
	"fmt"
	"hash/maphash"
	"slices"
	"strconv"
	"sync/atomic"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgtype/zeronull"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/eventstore"
	"github.com/gatebook/gatebook/eventstore/coalesce"
)

const (
	stripes     = 1 << 16
	maxFollowed = 2000
)

// anyActivation is touched when an account is deactivated or reactivated, which
// changes member lists that the account is not on.
var anyActivation = domain.ID{15: 1}

// mark is how far the log has been followed.
type mark struct {
	position int64
	// era rises whenever everything read before must be forgotten.
	era int64
}

// follower learns what recent events touched. All requests that arrive before
// one read of the log share that read, so each sees every write that was
// acknowledged before it began, on any node, at a fraction of a query each.
type follower struct {
	db   eventstore.Querier
	seed maphash.Seed
	// touched holds, for each stripe of ids, the position of the last event about one of them.
	touched [stripes]atomic.Int64

	reads *coalesce.Group[struct{}, mark]

	// Only the read under way uses these.
	at       mark
	hash     []byte
	rebuilds int64
}

func newFollower(db eventstore.Querier) *follower {
	f := &follower{db: db, seed: maphash.MakeSeed()}
	f.reads = coalesce.New(func(ctx context.Context, waiting []struct{}) ([]mark, error) {
		if err := f.follow(ctx); err != nil {
			return nil, fmt.Errorf("follow the log: %w", err)
		}
		return slices.Repeat([]mark{f.at}, len(waiting)), nil
	})
	return f
}

// sync waits for a read of the log that starts after the call.
func (f *follower) sync() (mark, error) { return f.reads.Do(struct{}{}) }

// follow reads again the last event that it knows, to notice a database that went back in time.
func (f *follower) follow(ctx context.Context) error {
	rows, err := f.db.Query(ctx, `SELECT position, hash, aggregate_id, subject_id, type,
		(SELECT rebuilds FROM log_state), pg_is_in_recovery() FROM events WHERE position >= $1 ORDER BY position LIMIT `+strconv.Itoa(maxFollowed), f.at.position)
	if err != nil {
		return err
	}
	var (
		position, rebuilds int64
		hash               []byte
		aggregate, subject domain.ID
		eventType          string
		standby, forgetAll bool
		count              int
	)
	targets := []any{&position, &hash, (*zeronull.UUID)(&aggregate), (*zeronull.UUID)(&subject), &eventType, &rebuilds, &standby}
	_, err = pgx.ForEachRow(rows, targets, func() error {
		if standby {
			return eventstore.ErrStandby
		}
		if count++; count == 1 {
			forgetAll = position != f.at.position || !bytes.Equal(hash, f.hash)
			return nil
		}
		switch eventType {
		case "log.restored", "key.rotated":
			forgetAll = true
		case "user.deactivated", "user.reactivated":
			f.touched[f.stripe(anyActivation)].Store(position)
		}
		f.touched[f.stripe(aggregate)].Store(position)
		f.touched[f.stripe(subject)].Store(position)
		return nil
	})
	switch {
	case err != nil:
		return err
	case forgetAll || count == 0 || count == maxFollowed || rebuilds != f.rebuilds:
		return f.startOver(ctx)
	}
	f.at.position, f.hash = position, hash
	return nil
}

func (f *follower) startOver(ctx context.Context) error {
	var (
		position, rebuilds int64
		hash               []byte
		standby            bool
	)
	err := f.db.QueryRow(ctx, `SELECT coalesce(position, 0), hash, rebuilds, pg_is_in_recovery() FROM log_state
		LEFT JOIN (SELECT position, hash FROM events ORDER BY position DESC LIMIT 1) head ON true`).Scan(&position, &hash, &rebuilds, &standby)
	if err != nil {
		return err
	}
	if standby {
		return eventstore.ErrStandby
	}
	// In an older database positions repeat, and a stripe beyond its head would keep its ids out of the cache.
	for i := range f.touched {
		if f.touched[i].Load() > position {
			f.touched[i].Store(position)
		}
	}
	f.at, f.hash, f.rebuilds = mark{position: position, era: f.at.era + 1}, hash, rebuilds
	return nil
}

func (f *follower) stripe(id domain.ID) uint64 { return maphash.Comparable(f.seed, id) % stripes }

// untouchedSince reports whether no event after the mark is known to concern the id.
func (f *follower) untouchedSince(read mark, id domain.ID) bool {
	return f.touched[f.stripe(id)].Load() <= read.position
}
