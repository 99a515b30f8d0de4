package commands

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"reflect"
	"slices"
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/catalog"
	"github.com/gatebook/gatebook/eventstore"
)

// Change collects what one run of a decision wants to append.
type Change struct {
	Ctx context.Context
	Now time.Time
	// Caller is the member who asks, if one does. It is this change's own copy.
	Caller *access.Principal
	// Author goes on the events that are recorded from now on.
	Author Author

	acceptLanguage string

	runner *Runner
	db     eventstore.Querier
	log    Log
	// locked means that the change is appended under the lock, where no list can change.
	locked bool

	append   eventstore.Append
	recorded []recorded
	refusals map[string]error
	// err is the first failure of a method that returns none.
	err error
}

// Author is who causes an event.
type Author struct {
	UserID domain.ID
	// OrgID is where they act. Events about their own account are filed under it.
	OrgID    domain.ID
	Operator string
	// Via is set if they act through a key or a client. The audit's actor_type and via come from it.
	Via    domain.Via
	Client domain.Client
}

type recorded struct {
	domain.Record
	aggregate domain.Aggregate
	// cascades is set by Change.Cascade, with the private records that the event deletes.
	cascades bool
	forgets  []eventstore.Forget
}

func (r *Runner) newChange(ctx context.Context, by Caller, db eventstore.Querier) *Change {
	return &Change{
		Ctx: ctx, Now: r.Now().UTC().Truncate(time.Microsecond), Author: Author{Operator: by.Operator.Name, Via: by.Via, Client: by.Client},
		acceptLanguage: by.AcceptLanguage,
		runner:         r, db: db, log: r.Log(db), append: eventstore.Append{Expect: make(map[string]int64, 6)},
	}
}

// Expect makes the append fail if one of the aggregates changes meanwhile.
func (c *Change) Expect(aggregates ...domain.Aggregate) {
	for _, aggregate := range aggregates {
		ref := aggregate.Ref()
		c.expect(ref.Stream, ref.Version)
	}
}

func (c *Change) expect(name string, version int64) {
	if _, known := c.append.Expect[name]; !known {
		c.append.Expect[name] = version
	}
}

// Record adds an event to the aggregate's stream and evolves the aggregate. It reports false for nil: a decision that nothing changes.
func (c *Change) Record(aggregate domain.Aggregate, event domain.Event) bool {
	if event == nil || reflect.ValueOf(event).IsNil() {
		return false
	}
	ref := aggregate.Ref()
	c.expect(ref.Stream, ref.Version)
	r := domain.Record{
		Version: ref.Version + 1, Time: c.Now, AggregateID: ref.AggregateID, SubjectID: ref.SubjectID,
		OrgID: ref.OrgID, ActorID: c.Author.UserID, Event: event,
	}
	aggregate.Evolve(r)
	if r.OrgID = aggregate.Ref().OrgID; r.OrgID == domain.None && r.SubjectID == c.Author.UserID {
		r.OrgID = c.Author.OrgID
	}
	c.recorded = append(c.recorded, recorded{Record: r, aggregate: aggregate})
	c.append.ChangedLists = append(c.append.ChangedLists, listsChangedBy(r)...)

	encoded, err := catalog.Encode(event, ref)
	c.fail(err)
	stored := eventstore.Event{
		ID: NewID(), Stream: ref.Stream, Type: domain.NameOf(event), TypeVersion: event.Type().Version,
		AggregateID: r.AggregateID, SubjectID: r.SubjectID, OrgID: r.OrgID, ActorID: r.ActorID, Operator: c.Author.Operator,
		Via: c.Author.Via.String(), Payload: encoded.Payload,
	}
	for _, private := range encoded.Private {
		stored.Private = append(stored.Private, eventstore.PrivateRecord{Kind: private.Kind, Owner: r.SubjectID, Data: private.Data})
	}
	if c.Author.Client.IP != "" {
		stored.Private = append(stored.Private, c.clientRecord(r.SubjectID))
	}
	for _, kind := range encoded.Deletes {
		c.append.Forget = append(c.append.Forget, eventstore.Forget{Owner: r.SubjectID, Kind: kind})
	}
	c.append.Events = append(c.append.Events, stored)
	return true
}

// On prepares Record for a decision that can refuse: c.On(u).Record(u.SetUpMFA(secret)).
func (c *Change) On(aggregate domain.Aggregate) Target { return Target{c, aggregate} }

// Target is an aggregate within a change.
type Target struct {
	change    *Change
	aggregate domain.Aggregate
}

// Record records the event, or returns the refusal.
func (t Target) Record(event domain.Event, refusal error) error {
	if refusal == nil {
		t.change.Record(t.aggregate, event)
	}
	return refusal
}

// Note records an event that changes no aggregate.
func (c *Change) Note(subject domain.ID, event domain.Event) {
	c.Record(domain.Note{ID: NewID(), SubjectID: subject}, event)
}

// clientRecord is filed under the author. A stranger who asks for someone's mail is
// most likely that someone, and an operator's record belongs to nobody who can be erased.
func (c *Change) clientRecord(subject domain.ID) eventstore.PrivateRecord {
	data, err := json.Marshal(c.Author.Client)
	c.fail(err)
	owner := cmp.Or(c.Author.UserID, subject)
	if c.Author.Operator != "" {
		owner = domain.None
	}
	return eventstore.PrivateRecord{Kind: string(domain.KindClient), Owner: owner, Data: data}
}

// Changed returns the aggregates that this change has recorded events for. A row that is loaded afterwards lacks them.
func (c *Change) Changed() map[domain.ID]bool {
	changed := make(map[domain.ID]bool, len(c.recorded))
	for i := range c.recorded {
		changed[c.recorded[i].AggregateID] = true
	}
	return changed
}

// HasRecorded is Changed for one aggregate, which may share its id with others.
func (c *Change) HasRecorded(aggregate domain.Aggregate) bool {
	stream := aggregate.Ref().Stream
	return slices.ContainsFunc(c.append.Events, func(e eventstore.Event) bool { return e.Stream == stream })
}

// Exec runs statements on plain rows in the append's transaction.
func (c *Change) Exec(statements ...eventstore.Statement) {
	c.append.Statements = append(c.append.Statements, statements...)
}

// Savepoint returns a function that drops whatever is recorded after now.
func (c *Change) Savepoint() (rollBack func()) {
	saved, count := c.append, len(c.recorded)
	return func() { c.append, c.recorded = saved, c.recorded[:count] }
}

// Epoch returns the log's epoch.
func (c *Change) Epoch() (int, error) {
	if c.Caller != nil {
		return c.Caller.Epoch, nil
	}
	return c.log.Epoch(c.Ctx)
}

// BeginEpoch makes this change's events the first of a new epoch.
func (c *Change) BeginEpoch(epoch int) { c.append.Epoch = epoch }

func (c *Change) fail(err error) { c.err = cmp.Or(c.err, err) }

// finish gives the aggregates the positions and times that the store chose, or names the refusal.
func (c *Change) finish(stored []eventstore.Event, err error) error {
	if taken, ok := errors.AsType[*eventstore.ClaimTakenError](err); ok {
		return c.refusals[taken.Kind]
	}
	for i := range stored {
		r := c.recorded[i]
		r.Position, r.Time, r.Epoch = stored[i].Position, stored[i].Time, stored[i].Epoch
		r.aggregate.Evolve(r.Record)
	}
	return err
}
