// Package projections builds the read models from the log, and answers queries
// from them. Every table here can be dropped and rebuilt to the same rows.
package projections

import (
	"context"
	"fmt"

	"github.com/jackc/pgx/v5"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/catalog"
	"github.com/gatebook/gatebook/eventstore"
)

// Layout rises with every change to a model, so that migrating rebuilds the tables.
const Layout = 2

var models = []readModel{users, orgs, memberships, invitations, sessions, signups, apiKeys, passkeys}

// Projector applies events to the read models. Its zero value writes to the live tables.
type Projector struct {
	// suffix names a set of shadow tables.
	suffix string
}

// Project implements eventstore.Projector.
func (p Projector) Project(ctx context.Context, tx eventstore.Querier, events []eventstore.Event, writes *pgx.Batch) error {
	records, err := decodeAll(events)
	if err != nil {
		return err
	}
	return p.project(ctx, tx, records, writes)
}

func (p Projector) project(ctx context.Context, tx eventstore.Querier, records []domain.Record, writes *pgx.Batch) error {
	reads := &pgx.Batch{}
	folds := make([]func(*pgx.Batch), len(models))
	for i, m := range models {
		folds[i] = m.fold(m.name()+p.suffix, records, reads)
	}
	if reads.Len() > 0 {
		if err := tx.SendBatch(ctx, reads).Close(); err != nil {
			return fmt.Errorf("load rows to project onto: %w", err)
		}
	}
	for _, write := range folds {
		write(writes)
	}
	return nil
}

func decodeAll(events []eventstore.Event) ([]domain.Record, error) {
	records := make([]domain.Record, len(events))
	for i := range events {
		var err error
		if records[i], err = decode(&events[i]); err != nil {
			return nil, err
		}
	}
	return records, nil
}

func decode(e *eventstore.Event) (domain.Record, error) {
	event, err := catalog.Decode(domain.Type{Name: e.Type, Version: e.TypeVersion}, e.Payload)
	if err != nil {
		return domain.Record{}, fmt.Errorf("position %d: %w", e.Position, err)
	}
	r := domain.Record{
		Position: e.Position, Version: e.StreamVersion, Time: e.Time, Epoch: e.Epoch,
		AggregateID: e.AggregateID, SubjectID: e.SubjectID, OrgID: e.OrgID, ActorID: e.ActorID, Event: event,
	}
	for _, private := range e.Private {
		if err := catalog.Attach(r, catalog.StoredRecord{Kind: private.Kind, Data: private.Data}); err != nil {
			return domain.Record{}, fmt.Errorf("position %d: %w", e.Position, err)
		}
	}
	return r, nil
}
