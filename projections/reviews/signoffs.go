// Package reviews reads who has access to an organisation, and holds the read model of the sign-offs.
package reviews

import (
	"context"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/review"
	"github.com/gatebook/gatebook/domain/user"
	"github.com/gatebook/gatebook/projections"
	"github.com/gatebook/gatebook/projections/column"
)

// Model is the access_reviews table.
var Model = &projections.Model[review.SignOff]{
	Table: "access_reviews", Revision: 1, KeyColumns: 1,
	Columns: func(s *review.SignOff) []column.Column {
		return []column.Column{
			column.ID("id", &s.ID), column.Number("version", &s.Version), column.ID("org_id", &s.OrgID), column.ID("author_id", &s.AuthorID),
			column.Number("position", &s.Position), column.Text("note", &s.Note), column.Time("created_at", &s.CreatedAt),
		}
	},
	Indexes: []projections.Index{{Name: "by_org", On: "(org_id, created_at)"}, {Name: "by_author", On: "(author_id)"}},
	KeyOf:   projections.OwnStream[review.Event],
	Evolve:  (*review.SignOff).Evolve,
	Sweep: func(table string, r domain.Record, writes *pgx.Batch) {
		if _, erased := r.Event.(*user.Erased); erased {
			writes.Queue(`UPDATE `+table+` SET note = NULL WHERE author_id = $1`, column.Arg(r.AggregateID))
		}
	},
	OrgColumn: "org_id",
}

// Queries reads access and its sign-offs.
type Queries struct{ db projections.DB }

// NewQueries reads through a pool or a transaction.
func NewQueries(db projections.DB) Queries { return Queries{db} }

// CountSignOffs counts an organisation's after a time.
func (q Queries) CountSignOffs(ctx context.Context, orgID domain.ID, since time.Time) (int64, error) {
	return projections.Count(ctx, q.db, `SELECT count(*) FROM access_reviews WHERE org_id = $1 AND created_at > $2`, column.Arg(orgID), since)
}

// SignOffsWithNotes returns those of an organisation that still have a note.
func (q Queries) SignOffsWithNotes(ctx context.Context, orgID domain.ID) ([]review.SignOff, error) {
	return Model.All(ctx, q.db, `WHERE org_id = $1 AND note IS NOT NULL ORDER BY created_at, id`, column.Arg(orgID))
}

// Signed is a sign-off with its author's name and address of today, which are empty after erasure.
type Signed struct {
	review.SignOff
	AuthorName  string
	AuthorEmail domain.Email
}

// SignOffs returns a page of an organisation's, newest first.
func (q Queries) SignOffs(ctx context.Context, orgID domain.ID, page projections.Page) ([]Signed, error) {
	return q.signed(ctx, `t.org_id = $3`, page, column.Arg(orgID))
}

// SignOff returns one of an organisation's, or one at version 0.
func (q Queries) SignOff(ctx context.Context, orgID, id domain.ID) (*Signed, error) {
	return projections.First(q.signed(ctx, `t.org_id = $3 AND t.id = $4`, projections.Page{}, column.Arg(orgID), column.Arg(id)))
}

// SignOffsBy returns a person's in all organisations, newest first.
func (q Queries) SignOffsBy(ctx context.Context, authorID domain.ID) ([]Signed, error) {
	return q.signed(ctx, `t.author_id = $3`, projections.Page{}, column.Arg(authorID))
}

func (q Queries) signed(ctx context.Context, where string, page projections.Page, args ...any) ([]Signed, error) {
	columns := func(s *Signed) []column.Column {
		return append(Model.Columns(&s.SignOff), column.Text("name", &s.AuthorName), column.Text("email", &s.AuthorEmail))
	}
	return projections.Collect(ctx, q.db, columns, `SELECT `+Model.List("t")+`, u.name, u.email FROM access_reviews t
		LEFT JOIN LATERAL (SELECT name, email FROM users WHERE id = t.author_id LIMIT 1) u ON true
		WHERE `+where+` ORDER BY t.created_at DESC, t.id DESC`+projections.PageClause, append([]any{page.Limit, page.Offset}, args...)...)
}
