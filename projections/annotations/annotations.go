// Package annotations has the read model of the operator's notes about accounts and organisations.
package annotations

import (
	"context"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/annotation"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/domain/user"
	"github.com/gatebook/gatebook/projections"
	"github.com/gatebook/gatebook/projections/column"
)

// Model is the annotations table.
var Model = &projections.Model[annotation.Annotation]{
	Table: "annotations", Revision: 1, KeyColumns: 1,
	Columns: func(a *annotation.Annotation) []column.Column {
		return []column.Column{
			column.ID("id", &a.ID), column.Number("version", &a.Version), column.Flag("of_org", &a.OfOrg),
			column.Text("external_id", &a.ExternalID), column.JSON("metadata", &a.Metadata),
		}
	},
	Indexes: []projections.Index{{Name: "by_external_id", On: "(external_id, of_org) WHERE external_id IS NOT NULL"}},
	KeyOf: func(r domain.Record) (projections.Key, bool, bool) {
		if isEnd(r) {
			return projections.Key{r.AggregateID}, true, true
		}
		return projections.OwnStream[annotation.Event](r)
	},
	Evolve: func(a *annotation.Annotation, r domain.Record) {
		if a.Evolve(r); isEnd(r) {
			*a = annotation.Annotation{}
		}
	},
	Gone: func(a *annotation.Annotation) bool { return a.Version == 0 },
}

func isEnd(r domain.Record) bool {
	switch r.Event.(type) {
	case *user.Erased, *org.Deleted:
		return true
	}
	return false
}

// Queries reads annotations.
type Queries struct{ db projections.DB }

// NewQueries reads through a pool or a transaction.
func NewQueries(db projections.DB) Queries { return Queries{db} }

// Annotations returns those that exist, by their account or organisation.
func (q Queries) Annotations(ctx context.Context, ids ...domain.ID) (map[domain.ID]annotation.Annotation, error) {
	found, err := Model.Each(ctx, q.db, `unnest($1::uuid[]) k`, `t.id = k`, column.Args(ids))
	byID := make(map[domain.ID]annotation.Annotation, len(found))
	for _, a := range found {
		byID[a.ID] = a
	}
	return byID, err
}

// WithExternalIDs returns the annotations of accounts, or of organisations, that have one of the ids.
func (q Queries) WithExternalIDs(ctx context.Context, ofOrg bool, externalIDs ...string) ([]annotation.Annotation, error) {
	return Model.Each(ctx, q.db, `unnest($1::text[]) k`, `t.external_id = k AND t.of_org = $2`, externalIDs, ofOrg)
}
