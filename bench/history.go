//go:build bench

package main

import (
	"encoding/json"
	"fmt"
	"time"

	"github.com/google/uuid"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/catalog"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/domain/session"
	"github.com/gatebook/gatebook/domain/user"
	"github.com/gatebook/gatebook/eventstore"
	"github.com/gatebook/gatebook/projections"
)

const (
	grownEvents   = 1_000_000
	veteranEvents = 100_000
	historyBatch  = 4000
)

// history writes a past straight to the store, because through the API a million
// events take minutes. A day is a sign-in, a new name, a role change and a sign-out.
type history struct {
	in      *installation
	pending eventstore.Append
	total   int64
	err     error
}

type resident struct {
	user       user.User
	membership org.Membership
	owner      bool
}

// writeHistory gives the first person in use 100,000 events, and the others the rest of a million.
func (in *installation) writeHistory() error {
	q := in.core.Queries
	members, _, err := q.AccessReview(in.ctx, domain.None, projections.Page{})
	if err != nil {
		return err
	}
	all, err := q.Users(in.ctx, "", "", projections.Page{})
	if err != nil {
		return err
	}
	users := all.Users
	byID := make(map[domain.ID]*resident, len(users))
	for _, u := range users {
		byID[u.ID] = &resident{user: u}
	}
	var (
		residents []*resident
		veteran   *resident
	)
	for _, m := range members {
		r := byID[m.UserID]
		r.membership, r.owner, residents = m.Membership, m.OwnerID == m.UserID, append(residents, r)
		if m.Email == "person0@example.com" {
			veteran = r
		}
	}
	h := &history{in: in}
	if h.total, err = q.Head(in.ctx); err != nil {
		return err
	}
	for day, lived := 0, int64(0); h.total < grownEvents && h.err == nil; day++ {
		h.day(residents[day*7919%len(residents)])
		if before := h.total; lived < veteranEvents && day%4 == 0 {
			h.day(veteran)
			lived += h.total - before
		}
	}
	h.flush()
	return h.err
}

func (h *history) day(r *resident) {
	now := time.Now().UTC().Truncate(time.Microsecond)
	visit := &session.Session{ID: uuid.Must(uuid.NewV7()), UserID: r.user.ID}
	h.record(r, visit, &session.Started{
		Method: "password", OrgID: r.membership.OrgID, Delivery: session.DeliverySplit, AMR: []string{"pwd"},
		AuthTime: now, UserVersion: r.user.Version, ExpiresAt: now.Add(720 * time.Hour),
	})
	h.record(r, &r.user, &user.ProfileUpdated{Fields: []string{"name"}, Profile: user.Profile{Name: fmt.Sprint("Person ", h.total)}})
	if role := domain.Manager; !r.owner {
		if r.membership.Role == role {
			role = domain.Member
		}
		h.record(r, &r.membership, &org.MemberRoleChanged{Role: role, PreviousRole: r.membership.Role})
	}
	h.record(r, visit, &session.Ended{Reason: "logout"})
	if len(h.pending.Events) >= historyBatch {
		h.flush()
	}
}

var pastClient, _ = json.Marshal(domain.Client{IP: "192.0.2.1", UserAgent: "Mozilla/5.0 (X11; Linux x86_64) Gecko/20100101 Firefox/140.0"})

func (h *history) record(r *resident, aggregate domain.Aggregate, event domain.Event) {
	ref := aggregate.Ref()
	if h.pending.Expect == nil {
		h.pending.Expect = map[string]int64{}
	}
	if _, known := h.pending.Expect[ref.Stream]; !known {
		h.pending.Expect[ref.Stream] = ref.Version
	}
	aggregate.Evolve(domain.Record{Version: ref.Version + 1, AggregateID: ref.AggregateID, SubjectID: ref.SubjectID, Event: event})
	encoded, err := catalog.Encode(event, ref)
	if err != nil {
		h.err = err
	}
	stored := eventstore.Event{
		ID: uuid.New(), Stream: ref.Stream, Type: event.Type().Name, TypeVersion: event.Type().Version, Time: time.Now(),
		AggregateID: ref.AggregateID, SubjectID: ref.SubjectID, OrgID: r.membership.OrgID, ActorID: r.user.ID, Payload: encoded.Payload,
		Private: []eventstore.PrivateRecord{{Kind: string(domain.KindClient), Owner: r.user.ID, Data: pastClient}},
	}
	for _, private := range encoded.Private {
		stored.Private = append(stored.Private, eventstore.PrivateRecord{Kind: private.Kind, Owner: r.user.ID, Data: private.Data})
	}
	for _, kind := range encoded.Deletes {
		h.pending.Forget = append(h.pending.Forget, eventstore.Forget{Owner: r.user.ID, Kind: kind})
	}
	h.pending.Events, h.total = append(h.pending.Events, stored), h.total+1
}

func (h *history) flush() {
	if h.err == nil && len(h.pending.Events) > 0 {
		_, h.err = h.in.core.Store.Append(h.in.ctx, h.pending)
	}
	h.pending = eventstore.Append{}
}
