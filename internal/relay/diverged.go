package relay

import (
	"context"
	"fmt"
	"slices"

	"github.com/google/uuid"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/gatebook/gatebook/domain/system"
	"github.com/gatebook/gatebook/eventstore"
)

// reconcile deals with a stream whose last event is not in the log. It returns the event after which publishing goes on.
func (t *term) reconcile(ctx context.Context, stream jetstream.Stream, id identity, last published) (mark, error) {
	d, err := compare(ctx, t.Pool, stream, last.sequence)
	if err != nil {
		return mark{}, err
	}
	e, err := t.weigh(ctx, id, d, last)
	if err != nil {
		return mark{}, err
	}
	switch e.judge() {
	case otherInstallation:
		return mark{}, t.stop(ctx, ofOtherInstallation)
	case takenByCopy:
		return mark{}, t.stop(ctx, writtenByCopy)
	case rewrite:
		return d.rewritten, t.recordRewrite(ctx, d)
	case discard:
		t.Logger.Warn("emptying the stream at the operator's word", "events_only_in_stream", d.Extra)
		if err := stream.Purge(ctx); err != nil {
			return mark{}, fmt.Errorf("empty the stream: %w", err)
		}
		return t.refillPoint(ctx, stream, *t.cursor.Load(), mark{})
	case restore:
	}
	return t.recoverFromRestore(ctx, stream, id, d, last)
}

func (t *term) weigh(ctx context.Context, id identity, d Divergence, last published) (evidence, error) {
	e := evidence{takeover: id.takeover, rewritten: d.Rewrite != nil, moved: id.moved()}
	known, err := knownBranches(ctx, t.Pool)
	if err != nil {
		return e, err
	}
	e.lostOwn = slices.ContainsFunc(known, func(branch uuid.UUID) bool { return d.branches[branch] })
	if last.branch != uuid.Nil {
		e.related = last.installation == id.installation
		return e, nil
	}
	// An older release published these events, and said nothing of where they came from.
	ctx, cancel := context.WithTimeout(ctx, queryTimeout)
	defer cancel()
	head, err := eventstore.ReadHead(ctx, t.Pool)
	if err != nil {
		return e, err
	}
	e.lostOwn = e.lostOwn || len(known) == 0 && d.first.lost.Epoch <= head.Epoch
	// Without a common event, a backup that is older than all of the stream still knows some of its people.
	err = t.Pool.QueryRow(ctx, `SELECT $1 OR $2 AND EXISTS (SELECT FROM events WHERE subject_id = ANY($3::uuid[]))`, d.agreed.position > 0,
		d.first.position > head.Position-1, []uuid.UUID{d.first.lost.UserID, d.first.lost.OrgID, last.lost.UserID, last.lost.OrgID}).Scan(&e.related)
	return e, err
}

// recordRewrite stops the relay, unless an operator has acknowledged this very rewrite.
func (t *term) recordRewrite(ctx context.Context, d Divergence) error {
	if err := t.History.RecordRewrite(ctx, *d.Rewrite); err != nil {
		return fmt.Errorf("record the rewrite: %w", err)
	}
	return t.checkNoRewrite(ctx)
}

// recoverFromRestore records everything before anything is published, so that a
// relay that dies halfway leaves the same evidence to the next one.
func (t *term) recoverFromRestore(ctx context.Context, stream jetstream.Stream, id identity, d Divergence, last published) (mark, error) {
	t.Logger.Warn("the database is older than the stream; recording a restore", "cause", id.cause(),
		"agreed_position", d.agreed.position, "events_only_in_stream", d.Extra)
	// The next relay must come to the same verdict, although the log will have changed.
	if err := t.lease.change(ctx, `takeover = $2`, TakeRestored); err != nil {
		return mark{}, err
	}
	if err := t.History.RecordRestore(ctx, id.cause(), d.epoch); err != nil {
		return mark{}, fmt.Errorf("record the restore: %w", err)
	}
	revocations := system.NewRevocations()
	err := scan(ctx, stream, d.first.sequence, last.sequence, func(page []published) error {
		lost := make([]system.LostEvent, len(page))
		for i, e := range page {
			lost[i] = e.lost
			revocations.Add(e.lost)
		}
		return t.History.RecordLoss(ctx, lost)
	})
	if err != nil {
		return mark{}, fmt.Errorf("record the lost events: %w", err)
	}
	if err := t.History.RepeatRevocations(ctx, revocations); err != nil {
		return mark{}, fmt.Errorf("repeat the lost revocations: %w", err)
	}
	if d.agreed.position > 0 {
		return d.agreed, nil
	}
	// The stream begins after the log's end: the restored cursor is all we know.
	cursor := *t.cursor.Load()
	if known, err := inLog(ctx, t.Pool, cursor); !known || err != nil {
		return mark{}, err
	}
	return cursor, nil
}

// reconcileCursor deals with a log that lacks what the relay published, when the stream has lost that too.
func (t *term) reconcileCursor(ctx context.Context, id identity, cursor, last mark) error {
	d, err := compareCursor(ctx, t.Pool, cursor)
	if err != nil {
		return err
	}
	if d.Rewrite != nil {
		if err = t.recordRewrite(ctx, d); err == nil {
			t.cursor.Store(&d.rewritten)
		}
		return err
	}
	t.Logger.Warn("the database is older than what was published, and the stream cannot say what was lost; recording a restore",
		"cause", id.cause(), "published_position", cursor.position)
	head, err := eventstore.ReadHead(ctx, t.Pool)
	if err == nil {
		err = t.History.RecordRestore(ctx, id.cause(), head.Epoch)
	}
	if err == nil {
		t.cursor.Store(&last)
	}
	return err
}
