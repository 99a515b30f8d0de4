package cache

import (
	"bytes"
	"context"
	"fmt"
	"hash/maphash"
	"slices"
	"sync/atomic"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgtype/zeronull"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/catalog"
	"github.com/gatebook/gatebook/eventstore"
	"github.com/gatebook/gatebook/eventstore/coalesce"
)

const (
	buckets     = 1 << 16
	maxFollowed = 2000
)

// allMemberLists is the id that domain.InvalidateMemberLists touches, and that every cached list depends on.
var allMemberLists = domain.ID{15: 1}

// invalidations holds, by type name, what the events declare with domain.Invalidator.
func invalidations(events []domain.Event) map[string]domain.Invalidation {
	declared := map[string]domain.Invalidation{}
	for _, e := range events {
		if invalidator, ok := e.(domain.Invalidator); ok {
			declared[e.Type().Name] |= invalidator.Invalidates()
		}
	}
	return declared
}

// mark is how far the log has been followed.
type mark struct {
	position int64
	// era rises whenever all cached entries become stale.
	era int64
}

// follower learns what recent events touched. All requests that arrive before
// one read of the log share that read, so each sees every write that was
// acknowledged before it began, on any node, at a fraction of a query each.
type follower struct {
	db            eventstore.Querier
	invalidations map[string]domain.Invalidation
	seed          maphash.Seed
	// touched holds, for each hash bucket of ids, the position of the last event about one of them.
	// Ids that share a bucket only cause needless reloads.
	touched [buckets]atomic.Int64

	reads *coalesce.Group[struct{}, mark]

	// Only the read under way uses these.
	at       mark
	hash     []byte
	rebuilds int64
}

func newFollower(db eventstore.Querier) *follower {
	f := &follower{db: db, invalidations: invalidations(catalog.Events()), seed: maphash.MakeSeed()}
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

// follow reads the new events. It starts at the last known one, whose hash shows whether the database was restored.
func (f *follower) follow(ctx context.Context) error {
	rows, err := f.db.Query(ctx, `SELECT position, hash, aggregate_id, subject_id, org_id, type,
		(SELECT rebuilds FROM log_state), pg_is_in_recovery() FROM events `+eventstore.NextEvents, f.at.position-1, maxFollowed)
	if err != nil {
		return err
	}
	var (
		position, rebuilds int64
		hash               []byte
		aggregate, subject domain.ID
		orgID              domain.ID
		eventType          string
		standby, forgetAll bool
		count              int
	)
	targets := []any{&position, &hash, (*zeronull.UUID)(&aggregate), (*zeronull.UUID)(&subject), (*zeronull.UUID)(&orgID), &eventType, &rebuilds, &standby}
	_, err = pgx.ForEachRow(rows, targets, func() error {
		if standby {
			return eventstore.ErrStandby
		}
		if count++; count == 1 {
			forgetAll = position != f.at.position || !bytes.Equal(hash, f.hash)
			return nil
		}
		if domain.IsAppType(eventType) {
			return nil // At their rate they would soon have touched every bucket.
		}
		f.touch(aggregate, position)
		f.touch(subject, position)
		declared := f.invalidations[eventType]
		if declared&domain.InvalidateOrg != 0 {
			f.touch(orgID, position)
		}
		if declared&domain.InvalidateMemberLists != 0 {
			f.touch(allMemberLists, position)
		}
		forgetAll = forgetAll || declared&domain.InvalidateAll != 0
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

// startOver jumps to the end of the log and begins a new era.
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
	// After a restore positions repeat, and a bucket that is ahead of the log would keep its ids out of the cache.
	for i := range f.touched {
		if f.touched[i].Load() > position {
			f.touched[i].Store(position)
		}
	}
	f.at, f.hash, f.rebuilds = mark{position: position, era: f.at.era + 1}, hash, rebuilds
	return nil
}

func (f *follower) bucket(id domain.ID) uint64 { return maphash.Comparable(f.seed, id) % buckets }

func (f *follower) touch(id domain.ID, position int64) { f.touched[f.bucket(id)].Store(position) }

// untouchedSince reports whether no event after the mark is known to concern the id.
func (f *follower) untouchedSince(read mark, id domain.ID) bool {
	return f.touched[f.bucket(id)].Load() <= read.position
}
