package projections

import (
	"context"
	"encoding/hex"
	"strconv"
	"strings"
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/eventstore"
)

// Published is an event as the outside sees it: a CloudEvent that names nobody.
type Published struct {
	SpecVersion     string       `json:"specversion"`
	ID              domain.ID    `json:"id"`
	Source          string       `json:"source"`
	Type            string       `json:"type"`
	Subject         domain.ID    `json:"subject"`
	Time            time.Time    `json:"time"`
	DataContentType string       `json:"datacontenttype"`
	DataVersion     int          `json:"dataversion"`
	Position        string       `json:"position"`
	Epoch           int          `json:"epoch"`
	Hash            string       `json:"hash"`
	OrgID           domain.ID    `json:"orgid,omitzero"`
	ActorID         string       `json:"actorid,omitzero"`
	Data            domain.Facts `json:"data"`
}

// Publish maps a stored event to its published form.
func Publish(e *eventstore.Event) (Published, error) {
	r, err := decode(e)
	if err != nil {
		return Published{}, err
	}
	_, facts := describe(r)
	return Published{
		SpecVersion: "1.0", ID: e.ID, Source: "/gatebook", Type: e.Type, Subject: e.AggregateID, Time: e.Time,
		DataContentType: "application/json", DataVersion: 1,
		Position: strconv.FormatInt(e.Position, 10), Epoch: e.Epoch, Hash: hex.EncodeToString(e.Hash),
		OrgID: e.OrgID, ActorID: actorOf(e), Data: facts,
	}, nil
}

// PublishedAfter returns up to limit events after a position, in order.
func (q Queries) PublishedAfter(ctx context.Context, after int64, limit int) ([]Published, error) {
	events, err := eventstore.Read(ctx, q.db, after, limit)
	if err != nil {
		return nil, err
	}
	published := make([]Published, len(events))
	for i := range events {
		if published[i], err = Publish(&events[i]); err != nil {
			return nil, err
		}
	}
	return published, nil
}

// HasHash reports whether the log has that hash at that position.
func (q Queries) HasHash(ctx context.Context, position int64, hash []byte) (bool, error) {
	stored, err := eventstore.HashAt(ctx, q.db, position)
	return stored != nil && string(stored) == string(hash), err
}

// describe adds the user's id to the facts of every event that is about a user.
func describe(r domain.Record) (string, domain.Facts) {
	sentence, facts := r.Event.Describe()
	if r.SubjectID != r.AggregateID || strings.HasPrefix(r.Event.Type().Name, "user.") {
		facts.UserID = r.SubjectID
	}
	return sentence, facts
}

// actorOf returns a user's id, an operator's name, or nothing.
func actorOf(e *eventstore.Event) string {
	if e.ActorID != domain.None {
		return e.ActorID.String()
	}
	return e.Operator
}
