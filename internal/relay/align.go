package relay

import (
	"bytes"
	"context"
	"fmt"

	"github.com/google/uuid"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/gatebook/gatebook/internal/bus"
)

// smallestMessage is less than any event's size in the stream. So a refill that is sized by it
// publishes at least as much as the stream can hold, and JetStream drops the excess.
const smallestMessage = 300

// align sets term.cursor and term.fence from what the stream really holds. It changes nothing in the
// stream until it has found that the stream belongs to this database.
func (t *term) align(ctx context.Context) error {
	first := t.seen == nil
	if first {
		if err := t.checkNotStopped(ctx); err != nil {
			return err
		}
		if err := t.checkNoRival(ctx); err != nil {
			return err
		}
	}
	id, err := readIdentity(ctx, t.Pool)
	if err != nil {
		return err
	}
	stream, err := bus.OpenStream(ctx, t.Conn, t.Stream)
	if err != nil {
		return err
	}
	state := stream.CachedInfo().State
	last, err := lastEvent(ctx, stream, t.Stream.Name)
	if err != nil {
		return err
	}
	agrees, err := inLog(ctx, t.Pool, last.mark)
	if err != nil {
		return err
	}
	if !agrees && !first {
		if err := t.checkNoRival(ctx); err != nil {
			return err
		}
	}
	if olderRelease := last.position > 0 && last.branch == uuid.Nil; olderRelease && (!agrees || id.moved()) {
		if err := t.checkNoOlderRival(ctx); err != nil {
			return err
		}
	}

	var cursor mark
	if agrees {
		cursor, err = t.resumePoint(ctx, stream, id, last.mark)
	} else {
		cursor, err = t.reconcile(ctx, stream, id, last)
	}
	if err != nil {
		return err
	}
	t.cursor.Store(&cursor)
	if err := t.own(ctx, id, agrees); err != nil {
		return err
	}
	if first {
		if err := bus.Reconfigure(ctx, t.Conn, stream, t.Stream); err != nil {
			t.Logger.Warn("the stream keeps its old settings", "error", err)
		}
	}
	t.fence, t.seen = max(state.LastSeq, last.sequence), &state
	return nil
}

// own records that the stream belongs to this database. The former identity is kept until log and
// stream agree, since a relay that takes over halfway through a recovery needs it.
func (t *term) own(ctx context.Context, id identity, agrees bool) (err error) {
	if id.server != t.identity.server {
		if t.branch, err = id.branch(ctx, t.Pool); err != nil {
			return fmt.Errorf("name the branch: %w", err)
		}
	}
	t.identity = id
	if agrees && (id.moved() || id.formerStream != t.Address || id.sealedTakeover != "") {
		err := t.lease.change(ctx, `database = $2, stream = $3, takeover = NULL, stopped_at_stream = NULL, stopped_because = NULL`, id.database, t.Address)
		if err != nil {
			return err
		}
	}
	return t.answerRivals()
}

// resumePoint returns the event after which publishing goes on, in a stream that ends with an event of the log.
func (t *term) resumePoint(ctx context.Context, stream jetstream.Stream, id identity, last mark) (mark, error) {
	if cursor := *t.cursor.Load(); cursor.position > last.position {
		known, err := inLog(ctx, t.Pool, cursor)
		if err == nil && !known {
			err = t.reconcileCursor(ctx, id, cursor, last)
		}
		if err != nil {
			return mark{}, err
		}
	}
	purged, err := t.purgedUnderLoad(ctx, stream)
	if err != nil {
		return mark{}, err
	}
	if purged {
		// Messages published since the purge must go too, or the older events would be republished after them.
		if err := stream.Purge(ctx); err != nil {
			return mark{}, fmt.Errorf("empty the stream for its refill: %w", err)
		}
		last = mark{}
	}

	cursor := *t.cursor.Load()
	if last.position > 0 && last.same(cursor) {
		return last, nil
	}
	at, err := eventAt(ctx, stream, cursor.sequence)
	if err != nil {
		return mark{}, err
	}
	switch {
	case at.position > 0 && at.same(cursor) && last.sequence-cursor.sequence <= batchSize:
		return t.followFrom(ctx, stream, cursor, last)
	case last.position >= cursor.position:
		return last, nil
	default:
		return t.refillPoint(ctx, stream, cursor, last)
	}
}

// followFrom advances the cursor over messages that were stored but whose acknowledgement we missed.
// Checking the last one is not enough: if another publisher's message took one sequence, ours for that
// sequence was refused and those after it were stored.
func (t *term) followFrom(ctx context.Context, stream jetstream.Stream, cursor, last mark) (mark, error) {
	for sequence := cursor.sequence + 1; sequence <= last.sequence; sequence++ {
		next, err := eventAt(ctx, stream, sequence)
		if err != nil {
			return mark{}, err
		}
		if next.position == cursor.position+1 {
			cursor = next.mark
		}
	}
	known, err := inLog(ctx, t.Pool, cursor)
	if err != nil || !known {
		return last, err
	}
	return cursor, nil
}

// refillPoint returns where to start republishing to a stream that ends before the cursor. It skips
// events that the stream's size and age limits would drop, but never one that was not yet published.
func (t *term) refillPoint(ctx context.Context, stream jetstream.Stream, cursor, last mark) (mark, error) {
	bound, err := t.beyondBounds(ctx, stream.CachedInfo().Config)
	if err != nil {
		return mark{}, err
	}
	from := last
	if skipTo := min(bound, cursor.position); skipTo > last.position {
		if from, err = markAt(ctx, t.Pool, skipTo); err != nil {
			return mark{}, err
		}
	}
	if from.position < cursor.position {
		t.Logger.Warn("the stream has lost events; refilling it from the log", "from", from.position+1, "through", cursor.position)
	}
	return from, nil
}

// purgedUnderLoad detects a purge that was followed by a publish, so that the relay never saw the
// stream empty: all earlier messages are gone, and neither the size limit nor the age limit explains
// it.
func (t *term) purgedUnderLoad(ctx context.Context, stream jetstream.Stream) (bool, error) {
	info := stream.CachedInfo()
	if t.seen == nil || info.State.Msgs == 0 || info.State.FirstSeq <= max(t.seen.FirstSeq, t.seen.LastSeq, 1) {
		return false, nil
	}
	if limit := info.Config.MaxBytes; limit > 0 && info.State.Bytes > uint64(limit)/2 {
		return false, nil
	}
	if limit := info.Config.MaxMsgs; limit > 0 && info.State.Msgs >= uint64(limit) {
		return false, nil
	}
	first, err := eventAt(ctx, stream, info.State.FirstSeq)
	if err != nil {
		return false, err
	}
	bound, err := t.beyondBounds(ctx, info.Config)
	return err == nil && first.position > bound+1, err
}

// beyondBounds returns the last position that the stream's age limit or size limit would drop.
func (t *term) beyondBounds(ctx context.Context, config jetstream.StreamConfig) (int64, error) {
	// The margin keeps a clock that is a little off from reviving what just expired.
	age := config.MaxAge - config.MaxAge/100
	ctx, cancel := context.WithTimeout(ctx, queryTimeout)
	defer cancel()
	var expired, head int64
	err := t.Pool.QueryRow(ctx, `SELECT CASE WHEN $1::interval > '0' THEN position_at(now() - $1::interval) ELSE 0 END,
		coalesce(max(position), 0) FROM events`, age).Scan(&expired, &head)
	if err != nil {
		return 0, fmt.Errorf("find where a refill starts: %w", err)
	}
	if config.MaxBytes > 0 {
		return max(expired, head-config.MaxBytes/smallestMessage), nil
	}
	return expired, nil
}

func (m mark) same(other mark) bool {
	return m.position == other.position && bytes.Equal(m.hash, other.hash)
}
