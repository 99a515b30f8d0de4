// Package audit turns the log into entries for people to read.
package audit

import (
	"context"
	"encoding/json"
	"fmt"
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/appevent"
	"github.com/gatebook/gatebook/domain/session"
	"github.com/gatebook/gatebook/eventstore"
	"github.com/gatebook/gatebook/projections"
	"github.com/gatebook/gatebook/projections/eventlog"
)

// Queries reads the audit trail.
type Queries struct{ db projections.DB }

// NewQueries reads through a pool or a transaction.
func NewQueries(db projections.DB) Queries { return Queries{db} }

// Entry is an event for people to read.
type Entry struct {
	Position  int64
	Type      string
	Time      time.Time
	ActorID   string
	SubjectID domain.ID
	OrgID     domain.ID
	// Via always has a Type. ViaName is today's name of the key, service account or client, and empty once that is gone.
	Via     domain.Via
	ViaName string
	// The addresses are today's. They are empty for someone erased, and for what is no person. An invitation has its invitee's.
	ActorEmail, SubjectEmail domain.Email
	Data                     domain.Facts
	// Details are set for one of the application's events, until they are erased.
	Details appevent.Details
	// Client is empty once erased. ClientOwner is the user whose request it was, and None for an operator.
	Client      domain.Client
	ClientOwner domain.ID

	sentence sentence
}

// Summary tells the event in one sentence.
func (e *Entry) Summary(words Words) string { return e.sentence.in(words) }

// Audit returns up to limit events, straight from the log.
func (q Queries) Audit(ctx context.Context, filter Filter, limit int) ([]Entry, error) {
	var invitations []domain.ID
	if filter.SubjectID != domain.None {
		var err error
		if invitations, err = q.invitationsOf(ctx, filter.SubjectID); err != nil {
			return nil, err
		}
	}
	sql, args := filter.query(invitations, limit)
	events, err := eventstore.Select(ctx, q.db, sql, args...)
	if err != nil || len(events) == 0 {
		return nil, err
	}
	if err := eventstore.LoadPrivate(ctx, q.db, events, string(domain.KindClient), string(domain.KindAppDetails), string(domain.KindImpersonationReason)); err != nil {
		return nil, err
	}
	records, err := projections.DecodeAll(events)
	if err != nil {
		return nil, err
	}
	names, err := q.namesIn(ctx, events, records)
	if err != nil {
		return nil, err
	}
	entries := make([]Entry, len(events))
	for i, r := range records {
		e := &events[i]
		key, facts := eventlog.Describe(r)
		actor, subject := names[named{"users", r.ActorID}], names[subjectOf(r)]
		via := viaOf(e, names)
		viaName := names[keyOf(via)].name
		entries[i] = Entry{
			Position: e.Position, Type: e.Type, Time: e.Time, ActorID: eventlog.ActorOf(e), SubjectID: e.SubjectID, OrgID: e.OrgID,
			ActorEmail: actor.email, SubjectEmail: subject.email, Data: facts, Via: via, ViaName: viaName,
			sentence: sentence{
				key: key, facts: facts, actorID: r.ActorID, subjectID: r.SubjectID, operator: e.Operator, actorType: via.Type, via: viaName,
				group: names[groupOf(r, facts)].name, client: names[clientOf(r, facts)].name,
				actor: actor.name, subject: subject.name, owner: names[named{"users", facts.OwnerID}].name, org: names[named{"orgs", r.OrgID}].name,
			},
		}
		if ofApp, is := r.Event.(*appevent.Recorded); is {
			entries[i].Details = ofApp.Details
			continue
		}
		if requested, is := r.Event.(*session.ImpersonationRequested); is {
			entries[i].Data.Reason = requested.Reason
		}
		for _, client := range e.Private {
			if client.Kind != string(domain.KindClient) {
				continue
			}
			if json.Unmarshal(client.Data, &entries[i].Client) != nil {
				return nil, fmt.Errorf("position %d: the client record is damaged", e.Position)
			}
			entries[i].ClientOwner = client.Owner
		}
	}
	return entries, nil
}
