package relay

import (
	"context"
	"fmt"
	"maps"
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
	e, own, err := t.weigh(ctx, id, d, last)
	if err != nil {
		return mark{}, err
	}
	switch e.judge() {
	case otherInstallation:
		return mark{}, t.stop(ctx, ofOtherInstallation)
	case takenByCopy:
		return mark{}, t.stop(ctx, writtenByCopy)
	case rewrite:
		if err := t.recordRewrite(ctx, d); err != nil || d.lacking == 0 {
			return d.rewritten, err
		}
		// What the rewrite removed is lost as in a restore.
		return d.rewritten, t.recordRestore(ctx, stream, id, d, last, own)
	case discard:
		t.Logger.Warn("emptying the stream at the operator's word", "events_only_in_stream", d.Extra)
		if err := t.History.RecordDiscard(ctx, d.Extra, last.id); err != nil {
			return mark{}, err
		}
		if err := stream.Purge(ctx); err != nil {
			return mark{}, fmt.Errorf("empty the stream: %w", err)
		}
		return t.refillPoint(ctx, stream, *t.cursor.Load(), mark{})
	case restore:
	}
	if err := t.recordRestore(ctx, stream, id, d, last, own); err != nil || d.agreed.position > 0 {
		return d.agreed.mark, err
	}
	// The stream begins after the log's end: the restored cursor is all we know.
	cursor := *t.cursor.Load()
	if known, err := inLog(ctx, t.Pool, cursor); !known || err != nil {
		return mark{}, err
	}
	return cursor, nil
}

// weigh collects the evidence for judge. It also returns the publishers whose events count as this
// installation's own past.
func (t *term) weigh(ctx context.Context, id identity, d Divergence, last published) (e evidence, own map[publisher]bool, err error) {
	known, err := knownBranches(ctx, t.Pool)
	if err != nil {
		return e, nil, err
	}
	e = evidence{takeover: openTakeover(t.Secrets, id.sealedTakeover), rewritten: d.Rewrite != nil, fromBackup: id.fromBackup}
	own = lineage{id, known, t.Private}.ownPublishers(d)
	for p, revokes := range d.publishers {
		own[p] = own[p] || e.takeover == TakeRestored
		e.own, e.foreign, e.foreignRevokes = e.own || own[p], e.foreign || !own[p], e.foreignRevokes || revokes && !own[p]
	}
	if e.related = d.agreed.position > 0 || last.installation == id.installation; last.branch != uuid.Nil || d.agreed.position > 0 {
		return e, own, nil
	}
	// An older release does not name the installation. But a backup that is older than the whole stream
	// still has some of the users and organisations that the stream's events name.
	ctx, cancel := context.WithTimeout(ctx, queryTimeout)
	defer cancel()
	err = t.Pool.QueryRow(ctx, `SELECT $1 >= coalesce(max(position), 0) AND EXISTS (SELECT FROM events WHERE subject_id = ANY($2::uuid[])) FROM events`,
		d.first.position, slices.Collect(maps.Keys(d.about))).Scan(&e.related)
	return e, own, err
}

// recordRewrite stops the relay, unless an operator has acknowledged this very rewrite.
func (t *term) recordRewrite(ctx context.Context, d Divergence) error {
	if err := t.History.RecordRewrite(ctx, *d.Rewrite); err != nil {
		return fmt.Errorf("record the rewrite: %w", err)
	}
	return t.checkNoRewrite(ctx, *d.Rewrite)
}

// recordRestore records everything before anything is published, so that a
// relay that dies halfway leaves the same evidence to the next one.
func (t *term) recordRestore(ctx context.Context, stream jetstream.Stream, id identity, d Divergence, last published, own map[publisher]bool) error {
	t.Logger.Warn("the database is older than the stream; recording a restore", "cause", id.cause(),
		"agreed_position", d.agreed.position, "events_only_in_stream", d.lacking)
	if err := t.History.RecordRestore(ctx, id.cause(), d.epoch); err != nil {
		return fmt.Errorf("record the restore: %w", err)
	}
	revocations := system.NewRevocations()
	err := scan(ctx, stream, d.first.sequence, last.sequence, func(page []published) error {
		stored, err := findInLog(ctx, t.Pool, page)
		var lost []system.LostEvent
		for _, e := range page {
			if stored[e.id].position > 0 {
				continue
			}
			// It is harmless to revoke the signing keys once too often.
			if lost = append(lost, e.lost); own[e.publisher] || e.lost.Type == new(system.KeyRotated).Type().Name {
				revocations.Add(e.lost)
			}
		}
		if err != nil || lost == nil {
			return err
		}
		return t.History.RecordLoss(ctx, lost)
	})
	if err != nil {
		return fmt.Errorf("record the lost events: %w", err)
	}
	if err := t.History.RepeatRevocations(ctx, revocations); err != nil {
		return fmt.Errorf("repeat the lost revocations: %w", err)
	}
	return nil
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
