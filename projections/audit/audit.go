// Package audit turns the log into entries for people to read.
package audit

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"strings"
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/eventstore"
	"github.com/gatebook/gatebook/projections"
	"github.com/gatebook/gatebook/projections/column"
	"github.com/gatebook/gatebook/projections/eventlog"
)

// Queries reads the audit trail.
type Queries struct{ db projections.DB }

// NewQueries reads through a pool or a transaction.
func NewQueries(db projections.DB) Queries { return Queries{db} }

// Filter picks events. What is left zero does not narrow the choice.
type Filter struct {
	OrgID domain.ID
	// SubjectID, for a person, also picks the invitations that led to their memberships.
	SubjectID domain.ID
	ActorID   domain.ID
	Operator  string
	// Involving picks what a person did and what was done to them.
	Involving domain.ID
	Type      string
	// Since and Until are both inclusive.
	Since, Until time.Time
	// Before is a position, exclusive.
	Before int64
}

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
	// Client is empty once erased. ClientOwner is the user whose request it was, and None for an operator.
	Client      domain.Client
	ClientOwner domain.ID

	sentence sentence
}

// Summary tells the event in one sentence.
func (e *Entry) Summary(words Words) string { return e.sentence.in(words) }

// Audit returns up to limit events, newest first, straight from the log.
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
	if err := eventstore.LoadPrivate(ctx, q.db, events, string(domain.KindClient)); err != nil {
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
		via := viaOf(e)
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
		for _, client := range e.Private {
			if json.Unmarshal(client.Data, &entries[i].Client) != nil {
				return nil, fmt.Errorf("position %d: the client record is damaged", e.Position)
			}
			entries[i].ClientOwner = client.Owner
		}
	}
	return entries, nil
}

func (f Filter) query(invitations []domain.ID, limit int) (string, []any) {
	var (
		values []any
		where  = []string{"true"}
	)
	bind := func(value any) string {
		values = append(values, value)
		return fmt.Sprintf("$%d", len(values))
	}
	narrow := func(applies bool, format string, value any) {
		if applies {
			where = append(where, fmt.Sprintf(format, bind(value)))
		}
	}
	narrow(f.OrgID != domain.None, "org_id = %s", column.Arg(f.OrgID))
	narrow(f.ActorID != domain.None, "actor_id = %s", column.Arg(f.ActorID))
	narrow(f.Operator != "", "operator = %s", f.Operator)
	narrow(f.Type != "", "type = %s", f.Type)
	// Taking the browser's language is part of opening an account, not something more that its holder did.
	narrow(f.Involving != domain.None && f.Type == "", "type <> %s", "user.locale_detected")
	narrow(f.Before > 0, "position < %s", f.Before)
	narrow(!f.Since.IsZero(), "position > (SELECT position_at(%s))", f.Since.Add(-time.Nanosecond))
	narrow(!f.Until.IsZero(), "position <= (SELECT position_at(%s))", f.Until)

	// An OR would lose the order of the indexes, so each alternative is a query of its own.
	queries := []string{"SELECT " + eventstore.EventColumns + " FROM events WHERE " + strings.Join(where, " AND ")}
	either := func(conditions ...string) {
		var narrowed []string
		for _, query := range queries {
			for _, condition := range conditions {
				narrowed = append(narrowed, query+" AND "+condition)
			}
		}
		queries = narrowed
	}
	if len(invitations) > 0 {
		either("subject_id = "+bind(column.Arg(f.SubjectID)), "subject_id = ANY("+bind(column.Args(invitations))+"::uuid[])")
	} else if f.SubjectID != domain.None {
		either("subject_id = " + bind(column.Arg(f.SubjectID)))
	}
	if person := cmp.Or(f.Involving, f.ActorID); person != domain.None {
		// A person's events lie in two indexes: those about them, and those by them about others.
		id := bind(column.Arg(person))
		either("subject_id = "+id, "actor_id = "+id+" AND actor_id <> subject_id")
	}
	newest := " ORDER BY position DESC LIMIT " + bind(limit)
	if len(queries) == 1 {
		return queries[0] + newest, values
	}
	return "(" + strings.Join(queries, newest+") UNION ALL (") + newest + ")" + newest, values
}
