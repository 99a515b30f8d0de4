package eventlog

import (
	"context"
	"encoding/hex"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/catalog"
	"github.com/gatebook/gatebook/eventstore"
	"github.com/gatebook/gatebook/projections"
)

// Published is an event as other systems receive it: a CloudEvent without personal data.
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
	r, err := projections.Decode(e)
	if err != nil {
		return Published{}, err
	}
	_, facts := Describe(r)
	return Published{
		SpecVersion: "1.0", ID: e.ID, Source: "/gatebook", Type: e.Type, Subject: e.AggregateID, Time: e.Time,
		DataContentType: "application/json", DataVersion: 1,
		Position: strconv.FormatInt(e.Position, 10), Epoch: e.Epoch, Hash: hex.EncodeToString(e.Hash),
		OrgID: e.OrgID, ActorID: ActorOf(e), Data: facts,
	}, nil
}

// PublishedAfter returns up to limit events after a position, in order.
func (q Queries) PublishedAfter(ctx context.Context, after int64, limit int) ([]Published, error) {
	return q.PublishedBetween(ctx, after, math.MaxInt64, nil, limit)
}

// PublishedBetween is PublishedAfter through a position. With patterns, as catalog.CheckPatterns takes them, it returns only those types.
func (q Queries) PublishedBetween(ctx context.Context, after, through int64, patterns []string, limit int) ([]Published, error) {
	const between = `SELECT ` + eventstore.EventColumns + ` FROM events WHERE position > $1 AND position <= $2`
	sql, args := between+` ORDER BY position LIMIT $3`, []any{after, through, limit}
	if len(patterns) > 0 {
		// Each of our own types is a range of the index, however rare. The application's are too many to list.
		own, ofApp := catalog.TypesMatching(patterns)
		sql = `(SELECT found.* FROM unnest($4::text[]) k, LATERAL (` + between + ` AND type = k COLLATE "C" ORDER BY position LIMIT $3) found)
			UNION ALL (` + between + ` AND cardinality($5::text[]) > 0 AND type LIKE ANY($5::text[]) ORDER BY position LIMIT $3) ORDER BY position LIMIT $3`
		for i := range ofApp {
			ofApp[i] = strings.NewReplacer("_", `\_`, "*", "%").Replace(ofApp[i])
		}
		args = append(args, own, ofApp)
	}
	events, err := eventstore.Select(ctx, q.db, sql, args...)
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

// Describe is domain.Event.Describe, and adds the user's id to the facts of every event that is about a user.
func Describe(r domain.Record) (domain.MessageKey, domain.Facts) {
	key, facts := r.Event.Describe()
	if r.SubjectID != r.AggregateID || strings.HasPrefix(r.Event.Type().Name, "user.") {
		facts.UserID = r.SubjectID
	}
	return key, facts
}

// ActorOf returns a user's id, an operator's name, or nothing.
func ActorOf(e *eventstore.Event) string {
	if e.ActorID != domain.None {
		return e.ActorID.String()
	}
	return e.Operator
}
