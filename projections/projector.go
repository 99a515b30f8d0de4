// Package projections is the engine that builds read models from the log. Every
// table can be dropped and rebuilt to the same rows. The models and their
// queries are in the packages below this one, and readmodels lists them.
package projections

import (
	"context"
	"fmt"
	"slices"

	"github.com/jackc/pgx/v5"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/catalog"
	"github.com/gatebook/gatebook/eventstore"
)

// Projector applies events to the read models.
type Projector struct {
	Models Set
	// suffix names a set of shadow tables, and is empty for the live ones.
	suffix string
}

// Project implements eventstore.Projector.
func (p Projector) Project(ctx context.Context, tx eventstore.Querier, events []eventstore.Event, writes *pgx.Batch) error {
	if isOfApp := func(e eventstore.Event) bool { return domain.IsAppType(e.Type) }; slices.ContainsFunc(events, isOfApp) {
		events = slices.DeleteFunc(slices.Clone(events), isOfApp)
	}
	records, err := DecodeAll(events)
	if err != nil {
		return err
	}
	return p.project(ctx, tx, records, writes)
}

func (p Projector) project(ctx context.Context, tx eventstore.Querier, records []domain.Record, writes *pgx.Batch) error {
	folds := p.newFolds(false)
	if err := prepare(ctx, tx, folds, records); err != nil {
		return err
	}
	for _, f := range folds {
		sweeps := f.evolve(records)
		for _, queue := range f.save() {
			queue(writes)
		}
		writes.QueuedQueries = append(writes.QueuedQueries, sweeps...)
	}
	return nil
}

func (p Projector) newFolds(empty bool) []folder {
	folds := make([]folder, len(p.Models))
	for i, m := range p.Models {
		folds[i] = m.newFold(m.name()+p.suffix, empty)
	}
	return folds
}

func prepare(ctx context.Context, tx eventstore.Querier, folds []folder, records []domain.Record) error {
	reads := &pgx.Batch{}
	for _, f := range folds {
		f.prepare(records, reads)
	}
	if reads.Len() == 0 {
		return nil
	}
	if err := tx.SendBatch(ctx, reads).Close(); err != nil {
		return fmt.Errorf("load rows to project onto: %w", err)
	}
	return nil
}

// DecodeAll is Decode for a list.
func DecodeAll(events []eventstore.Event) ([]domain.Record, error) {
	records := make([]domain.Record, len(events))
	for i := range events {
		var err error
		if records[i], err = Decode(&events[i]); err != nil {
			return nil, err
		}
	}
	return records, nil
}

// Decode turns a stored event, with the private records that were loaded, into a domain record.
func Decode(e *eventstore.Event) (domain.Record, error) {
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
