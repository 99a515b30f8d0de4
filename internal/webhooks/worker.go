package webhooks

import (
	"context"
	"log/slog"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/webhook"
	"github.com/gatebook/gatebook/eventstore"
	"github.com/gatebook/gatebook/projections"
	"github.com/gatebook/gatebook/projections/column"
	"github.com/gatebook/gatebook/projections/webhooks"
)

const (
	// Other nodes' commits are polled for: often while the log moves, seldom while it rests, and hardly without endpoints.
	pollBusy, pollQuiet, pollUnused = 20 * time.Millisecond, 250 * time.Millisecond, time.Second
	busyFor                         = 2 * time.Second
	// breather lets the commits of a busy node share one read.
	breather     = 5 * time.Millisecond
	followPage   = 5000
	scanEvery    = 100 * time.Millisecond
	passEvery    = time.Minute
	warnEvery    = 10 * time.Second
	turnsPerLane = 1024
)

// Worker runs on any number of nodes at once.
type Worker struct {
	DB     eventstore.Querier
	Sender *Sender
	// Appended is the store's.
	Appended func() <-chan struct{}
	// Confirm returns nil once the events that were read before the call may be sent.
	Confirm func(context.Context) error
	// Created is signalled when this node has made an endpoint.
	Created <-chan struct{}
	GiveUp  func(ctx context.Context, id domain.ID, version int64, failingSince time.Time) error
	Now     func() time.Time
	Logger  *slog.Logger

	warnedAt atomic.Int64
}

func (w *Worker) queries() webhooks.Queries { return webhooks.NewQueries(w.DB) }

// warn keeps an outage from being logged once for every endpoint.
func (w *Worker) warn(message string, args ...any) {
	if last, now := w.warnedAt.Load(), time.Now().UnixNano(); now-last > int64(warnEvery) && w.warnedAt.CompareAndSwap(last, now) {
		w.Logger.Warn(message, args...)
	}
}

// lane bounds the turns of one kind of endpoint, and their use of Postgres. A request in flight holds no connection.
type lane struct {
	turns       int
	connections chan struct{}
}

// watched is what the follower knows of a live endpoint.
type watched struct {
	id, owner domain.ID
	types     []string
	// revision is the one under which a turn last found it idle.
	revision  int64
	notBefore time.Time
	failing   bool
}

// running is a turn under way.
type running struct {
	lane  *lane
	woken chan struct{}
	// again is set if the endpoint was woken meanwhile, and changed if it was changed.
	again, changed bool
}

// follower belongs to the goroutine of Run.
type follower struct {
	*Worker
	// at is the last event that was looked at. It is nil until the endpoints are loaded.
	at      *webhooks.Mark
	byID    map[domain.ID]*watched
	byOwner map[domain.ID]map[*watched]bool
	// due need a turn, or have one. Every other endpoint has had all its events through at.
	due     map[domain.ID]*watched
	running map[domain.ID]*running
	// stirred has the owners that have had events since the last passOver.
	stirred map[domain.ID]bool

	ofOperator, ofOrgs, failing lane
	ended                       chan outcome
	turns                       sync.WaitGroup
	movedAt, scanned, passed    time.Time
}

// Run delivers until ctx ends.
func (w *Worker) Run(ctx context.Context) error {
	f := &follower{
		Worker: w, running: map[domain.ID]*running{}, ended: make(chan outcome), passed: w.Now(),
		ofOperator: lane{connections: make(chan struct{}, 2)}, ofOrgs: lane{connections: make(chan struct{}, 2)}, failing: lane{connections: make(chan struct{}, 1)},
	}
	defer f.turns.Wait()
	for ctx.Err() == nil {
		appended, pause := w.Appended(), pollQuiet
		more, err := f.step(ctx)
		switch {
		case err != nil:
			if appended, pause = nil, lookAgain; ctx.Err() == nil {
				w.warn("could not follow the log for webhooks", "error", err)
			}
		case more:
			continue
		case len(f.byID) == 0:
			appended, pause = nil, pollUnused
		case time.Since(f.movedAt) < busyFor:
			pause = pollBusy
		}
		stepped := time.Now()
		f.wait(ctx, appended, pause)
		f.wait(ctx, nil, breather-time.Since(stepped))
	}
	return nil
}

func (f *follower) wait(ctx context.Context, appended <-chan struct{}, pause time.Duration) {
	for timer := time.After(pause); ; {
		select {
		case o := <-f.ended:
			f.end(ctx, o)
			continue
		case <-appended:
		case <-f.Created:
		case <-timer:
		case <-ctx.Done():
		}
		return
	}
}

// step reads the new events, and starts the turns that are due.
func (f *follower) step(ctx context.Context) (more bool, err error) {
	limited, cancel := context.WithTimeout(ctx, queryTimeout)
	defer cancel()
	if f.at == nil || len(f.byID) == 0 {
		err = f.loadAll(limited)
	} else {
		more, err = f.follow(limited, func(e *watched) { f.wake(ctx, e) })
	}
	if err != nil || f.at == nil {
		return err == nil, err
	}
	if time.Since(f.scanned) >= scanEvery {
		// A map's order is random, so no endpoint is always last when a lane is full.
		for _, e := range f.due {
			f.start(ctx, e)
		}
		f.scanned = time.Now()
	}
	if f.Now().Sub(f.passed) >= passEvery {
		f.passed, err = f.Now(), f.passOver(limited)
	}
	return more, err
}

// loadAll makes every live endpoint due, since nothing is known of what waits for it.
func (f *follower) loadAll(ctx context.Context) error {
	f.at, f.byID, f.byOwner = nil, map[domain.ID]*watched{}, map[domain.ID]map[*watched]bool{}
	f.due, f.stirred = map[domain.ID]*watched{}, map[domain.ID]bool{}
	used, err := projections.Exists(ctx, f.DB, `SELECT FROM webhooks WHERE NOT deleted AND paused IS NULL`)
	if err != nil || !used {
		f.at = &webhooks.Mark{}
		return err
	}
	head, err := f.queries().HeadMark(ctx)
	if err != nil {
		return err
	}
	all, err := f.queries().AllEndpoints(ctx)
	if err != nil {
		return err
	}
	for i := range all {
		f.watch(&all[i])
	}
	f.at, f.scanned = head, time.Time{}
	return nil
}

func (f *follower) watch(loaded *webhooks.Endpoint) {
	if !loaded.IsLive() {
		return
	}
	e := &watched{id: loaded.ID, owner: loaded.OrgID, types: loaded.Types, notBefore: loaded.NextAttemptAt, failing: loaded.Failures > 0}
	if f.byOwner[e.owner] == nil {
		f.byOwner[e.owner] = map[*watched]bool{}
	}
	f.byID[e.id], f.byOwner[e.owner][e], f.due[e.id] = e, true, e
	if r := f.running[e.id]; r != nil {
		r.changed = true
	}
}

func (f *follower) forget(id domain.ID) {
	e := f.byID[id]
	if e == nil {
		return
	}
	delete(f.byID, id)
	delete(f.due, id)
	if delete(f.byOwner[e.owner], e); len(f.byOwner[e.owner]) == 0 {
		delete(f.byOwner, e.owner)
	}
}

type header struct {
	webhooks.Mark
	eventType      string
	orgID, subject domain.ID
}

// follow wakes the endpoints that the events after f.at concern. It sets f.at to nil if the log has gone back.
func (f *follower) follow(ctx context.Context, wake func(*watched)) (more bool, err error) {
	events, err := projections.Collect(ctx, f.DB, func(h *header) []column.Column {
		return []column.Column{column.Number("", &h.Position), column.ID("", &h.ID), column.Text("", &h.eventType), column.ID("", &h.orgID), column.ID("", &h.subject)}
	}, `SELECT position, id, type, org_id, aggregate_id FROM events `+eventstore.NextEvents, f.at.Position-1, followPage)
	if err != nil {
		return false, err
	}
	if len(events) == 0 || events[0].Mark != *f.at {
		f.at = nil
		return false, nil
	}
	if len(events) == 1 {
		return false, nil
	}
	type topic struct {
		owner     domain.ID
		eventType string
	}
	topics, changed := map[topic]bool{}, []domain.ID{}
	for _, e := range events[1:] {
		if e.eventType == webhooks.Restored {
			f.at = nil
			return false, nil
		}
		if strings.HasPrefix(e.eventType, "webhook.") {
			changed = append(changed, e.subject)
		}
		topics[topic{domain.None, e.eventType}], topics[topic{e.orgID, e.eventType}] = true, true
	}
	if err := f.reload(ctx, changed, wake); err != nil {
		return false, err
	}
	for t := range topics {
		for e := range f.byOwner[t.owner] {
			if webhooks.Picks(e.types, t.eventType) {
				wake(e)
			} else {
				f.stirred[t.owner] = true
			}
		}
	}
	f.at, f.movedAt = &events[len(events)-1].Mark, time.Now()
	return len(events) == followPage, nil
}

func (f *follower) reload(ctx context.Context, ids []domain.ID, wake func(*watched)) error {
	if len(ids) == 0 {
		return nil
	}
	found, err := f.queries().Endpoints(ctx, ids)
	if err != nil {
		return err
	}
	for i := range found {
		if e := &found[i]; f.byID[e.ID] != nil && !e.IsOfOrg() && e.Paused != "" && e.Paused != webhook.PauseRequested {
			f.Logger.Warn("a webhook was paused, and gets nothing until it is resumed", "webhook", e.ID, "reason", e.Paused, "position", e.Position)
		}
	}
	for _, id := range ids {
		f.forget(id)
	}
	for i := range found {
		if f.watch(&found[i]); found[i].IsLive() {
			wake(f.byID[found[i].ID])
		}
	}
	return nil
}

func (f *follower) wake(ctx context.Context, e *watched) {
	f.due[e.id] = e
	r := f.running[e.id]
	if r == nil {
		f.start(ctx, e)
		return
	}
	r.again = true
	select {
	case r.woken <- struct{}{}:
	default:
	}
}

// laneOf keeps endpoints that hang away from those that work, and tenants' away from the operator's.
func (f *follower) laneOf(e *watched) *lane {
	switch {
	case e.owner == domain.None:
		return &f.ofOperator
	case e.failing:
		return &f.failing
	}
	return &f.ofOrgs
}

func (f *follower) start(ctx context.Context, e *watched) {
	l := f.laneOf(e)
	// The operator's endpoints are capped in number, and so always have room.
	if f.running[e.id] != nil || l != &f.ofOperator && l.turns >= turnsPerLane || f.Now().Before(e.notBefore) {
		return
	}
	r := &running{lane: l, woken: make(chan struct{}, 1)}
	l.turns++
	f.running[e.id] = r
	f.turns.Go(func() {
		o := (&turn{Worker: f.Worker, lane: l, woken: r.woken}).take(ctx, e.id)
		select {
		case f.ended <- o:
		case <-ctx.Done():
		}
	})
}

func (f *follower) end(ctx context.Context, o outcome) {
	r, e := f.running[o.id], f.byID[o.id]
	delete(f.running, o.id)
	if r.lane.turns--; e == nil {
		return
	}
	if !r.changed {
		e.revision, e.notBefore, e.failing = o.revision, o.notBefore, o.failing
	}
	if o.idle && !r.again && !r.changed {
		delete(f.due, o.id)
	} else if r.lane.turns < turnsPerLane/2 {
		f.start(ctx, e)
	}
}

// passOver moves idle endpoints past the events that were not of their types, so that no search has to cover those again.
func (f *follower) passOver(ctx context.Context) error {
	var (
		ids       []domain.ID
		revisions []int64
	)
	for owner := range f.stirred {
		for e := range f.byOwner[owner] {
			if f.due[e.id] == nil && len(e.types) > 0 {
				ids, revisions = append(ids, e.id), append(revisions, e.revision)
			}
		}
	}
	if clear(f.stirred); len(ids) == 0 {
		return nil
	}
	_, err := f.DB.Exec(ctx, `UPDATE webhook_cursors SET position = $3 WHERE EXISTS (SELECT FROM events WHERE position = $3 AND id = $4) AND id IN (
		SELECT id FROM webhook_cursors c JOIN unnest($1::uuid[], $2::bigint[]) idle(id, revision) USING (id, revision)
		WHERE position < $3 AND holder IS NULL FOR UPDATE OF c SKIP LOCKED)`, column.Args(ids), revisions, f.at.Position, f.at.ID)
	return err
}
