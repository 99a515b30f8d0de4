package commands

import (
	"cmp"
	"context"
	"encoding/json"
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/catalog"
	"github.com/gatebook/gatebook/eventstore"
)

// The kinds of unique value.
const (
	claimEmail   = "email"
	claimSlug    = "slug"
	claimGoogle  = "google_sub"
	claimPasskey = "passkey"
	claimSpent   = "spent_token"
	// claimFounding is the number of a person's next organisation. It acts as a version of their list.
	claimFounding = "founding"
)

// change collects what one run of a decision wants to append.
type change struct {
	ctx     context.Context
	service *Service
	state   State
	alone   bool
	now     time.Time

	by     Caller
	caller *access.Principal
	actor  domain.ID
	// org is where the actor acts. Events about their own account are filed under it.
	org    domain.ID
	client domain.Client

	append   eventstore.Append
	recorded []recorded
	refusals map[string]error
	// err is the first failure of a method that returns none.
	err error
}

type recorded struct {
	domain.Record
	aggregate domain.Aggregate
	// cascades is set by change.cascade, with the private records that the event deletes.
	cascades bool
	forgets  []eventstore.Forget
}

// needLock returns an error that makes the decision run again under the append lock.
func (c *change) needLock() error {
	if c.alone {
		return nil
	}
	return errNeedsLock
}

// expect makes the append fail if one of the aggregates changes meanwhile.
func (c *change) expect(aggregates ...domain.Aggregate) {
	for _, aggregate := range aggregates {
		c.expectRef(aggregate.Ref())
	}
}

func (c *change) expectRef(ref domain.Ref) {
	if _, known := c.append.Expect[ref.Stream]; !known {
		c.append.Expect[ref.Stream] = ref.Version
	}
}

// record adds an event to the aggregate's stream, and evolves the aggregate.
func (c *change) record(aggregate domain.Aggregate, event domain.Event) {
	ref := aggregate.Ref()
	c.expectRef(ref)
	r := domain.Record{
		Version: ref.Version + 1, Time: c.now, AggregateID: ref.AggregateID, SubjectID: ref.SubjectID,
		OrgID: ref.OrgID, ActorID: c.actor, Event: event,
	}
	aggregate.Evolve(r)
	if r.OrgID = aggregate.Ref().OrgID; r.OrgID == domain.None && r.SubjectID == c.actor {
		r.OrgID = c.org
	}
	c.recorded = append(c.recorded, recorded{Record: r, aggregate: aggregate})

	encoded, err := catalog.Encode(event, ref)
	c.fail(err)
	stored := eventstore.Event{
		ID: newID(), Stream: ref.Stream, Type: event.Type().Name, TypeVersion: event.Type().Version, Time: c.now,
		AggregateID: r.AggregateID, SubjectID: r.SubjectID, OrgID: r.OrgID, ActorID: c.actor, Operator: c.by.Operator.Name,
		Payload: encoded.Payload,
	}
	for _, private := range encoded.Private {
		stored.Private = append(stored.Private, eventstore.PrivateRecord{Kind: private.Kind, Owner: r.SubjectID, Data: private.Data})
	}
	if c.client.IP != "" {
		stored.Private = append(stored.Private, c.clientRecord(r.SubjectID))
	}
	for _, kind := range encoded.Deletes {
		c.append.Forget = append(c.append.Forget, eventstore.Forget{Owner: r.SubjectID, Kind: kind})
	}
	c.append.Events = append(c.append.Events, stored)
}

// clientRecord is filed under the actor. A stranger who asks for someone's mail
// is most likely that someone, and an operator is nobody's to erase.
func (c *change) clientRecord(subject domain.ID) eventstore.PrivateRecord {
	data, err := json.Marshal(c.client)
	c.fail(err)
	owner := cmp.Or(c.actor, subject)
	if c.by.Operator.Name != "" {
		owner = domain.None
	}
	return eventstore.PrivateRecord{Kind: string(domain.KindClient), Owner: owner, Data: data}
}

// changedAggregates names those whose loaded state lacks an event of this change.
func (c *change) changedAggregates() map[domain.ID]bool {
	changed := make(map[domain.ID]bool, len(c.recorded))
	for i := range c.recorded {
		changed[c.recorded[i].AggregateID] = true
	}
	return changed
}

// note records an event that changes no aggregate.
func (c *change) note(subject domain.ID, event domain.Event) {
	c.record(domain.Note{ID: newID(), SubjectID: subject}, event)
}

// claim reserves a unique value. If it is taken the command fails with refusal,
// and eventstore.ErrConflict has it decided again.
func (c *change) claim(claim eventstore.Claim, refusal error) {
	if c.refusals == nil {
		c.refusals = map[string]error{}
	}
	c.append.Claims, c.refusals[claim.Kind] = append(c.append.Claims, claim), refusal
}

func (c *change) release(kind, value string) {
	if value != "" {
		c.append.Releases = append(c.append.Releases, eventstore.Claim{Kind: kind, Value: value})
	}
}

// spend lets a token work once.
func (c *change) spend(tokenID domain.ID, expiresAt time.Time, refusal error) error {
	spent, err := c.state.IsClaimed(c.ctx, claimSpent, tokenID.String())
	if err != nil {
		return err
	}
	if spent {
		return refusal
	}
	c.claim(eventstore.Claim{Kind: claimSpent, Value: tokenID.String(), ExpiresAt: expiresAt}, eventstore.ErrConflict)
	return nil
}

func (c *change) run(statements ...eventstore.Statement) {
	c.append.Statements = append(c.append.Statements, statements...)
}

// savepoint returns a function that drops whatever is recorded after now.
func (c *change) savepoint() (rollBack func()) {
	saved, count := c.append, len(c.recorded)
	return func() { c.append, c.recorded = saved, c.recorded[:count] }
}

func (c *change) fail(err error) { c.err = cmp.Or(c.err, err) }
