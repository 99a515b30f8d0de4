// Package webhooks has the read model of endpoints, and says what is waiting for each.
package webhooks

import (
	"context"
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/webhook"
	"github.com/gatebook/gatebook/projections"
	"github.com/gatebook/gatebook/projections/column"
)

// Model is the webhooks table.
var Model = &projections.Model[webhook.Webhook]{
	Table: "webhooks", Revision: 1, KeyColumns: 1,
	Columns: columns,
	Indexes: []projections.Index{{Name: "by_org", On: "(org_id) WHERE NOT deleted"}},
	KeyOf:   projections.OwnStream[webhook.Event],
	Evolve:  (*webhook.Webhook).Evolve,
}

func columns(w *webhook.Webhook) []column.Column {
	return []column.Column{
		column.ID("id", &w.ID), column.Number("version", &w.Version), column.ID("org_id", &w.OrgID),
		column.Text("url", &w.URL), column.Words("types", &w.Types), column.Text("secret", &w.Secrets.Current),
		column.Text("previous_secret", &w.Secrets.Previous), column.Time("previous_until", &w.Secrets.PreviousUntil),
		column.Text("paused", &w.Paused), column.Flag("deleted", &w.Deleted),
		column.Time("created_at", &w.CreatedAt), column.Number("created_position", &w.CreatedPosition),
	}
}

// Cursor is an endpoint's row in webhook_cursors.
type Cursor struct {
	Position int64
	// Revision rises with every change of the endpoint, and Moves with those that set the position.
	Revision, Moves int64
	Leased          bool
	// Failures counts the attempts since the last success.
	Failures                    int
	FailingSince, NextAttemptAt time.Time
}

// Endpoint is a webhook with its cursor, as of one moment.
type Endpoint struct {
	webhook.Webhook
	Cursor
	// Attempts are the last ones, newest first.
	Attempts []webhook.Attempt
}

// Queries reads endpoints. An owner is an organisation's id, or domain.None for the operator.
type Queries struct{ db projections.DB }

// NewQueries reads through a pool or a transaction.
func NewQueries(db projections.DB) Queries { return Queries{db} }

// ownedBy is a condition that the index can serve, in which the owner is $1.
func ownedBy(owner domain.ID) string {
	if owner == domain.None {
		return `NOT deleted AND org_id IS NULL AND $1::uuid IS NULL`
	}
	return `NOT deleted AND org_id = $1`
}

// CountWebhooks returns how many an owner has.
func (q Queries) CountWebhooks(ctx context.Context, owner domain.ID) (int64, error) {
	return projections.Count(ctx, q.db, `SELECT count(*) FROM webhooks WHERE `+ownedBy(owner), column.Arg(owner))
}

// Webhook returns one at version 0 if there is none.
func (q Queries) Webhook(ctx context.Context, id domain.ID) (*webhook.Webhook, error) {
	return Model.One(ctx, q.db, `WHERE id = $1`, column.Arg(id))
}

// WebhooksOf returns an organisation's.
func (q Queries) WebhooksOf(ctx context.Context, orgID domain.ID) ([]webhook.Webhook, error) {
	return Model.All(ctx, q.db, `WHERE `+ownedBy(orgID)+` ORDER BY created_position`, column.Arg(orgID))
}

// WebhookIDs returns those of all owners.
func (q Queries) WebhookIDs(ctx context.Context) ([]domain.ID, error) {
	return projections.Collect(ctx, q.db, func(id *domain.ID) []column.Column { return []column.Column{column.ID("id", id)} },
		`SELECT id FROM webhooks WHERE NOT deleted`)
}

var selectEndpoints = `SELECT ` + column.Qualified("t", columns(new(webhook.Webhook))) + `,
	c.position, c.revision, c.moves, coalesce(c.leased_until > clock_timestamp(), false), c.failures, c.failing_since, c.next_attempt_at, c.attempts::text
	FROM webhooks t JOIN webhook_cursors c USING (id) `

func (q Queries) endpoints(ctx context.Context, rest string, args ...any) ([]Endpoint, error) {
	return projections.Collect(ctx, q.db, func(e *Endpoint) []column.Column {
		return append(columns(&e.Webhook), column.Number("", &e.Position), column.Number("", &e.Revision), column.Number("", &e.Moves),
			column.Flag("", &e.Leased), column.Number("", &e.Failures), column.Time("", &e.FailingSince), column.Time("", &e.NextAttemptAt),
			column.JSON("", &e.Attempts))
	}, selectEndpoints+rest, args...)
}

// Endpoint returns one at version 0 if there is none, or if it is deleted.
func (q Queries) Endpoint(ctx context.Context, id domain.ID) (*Endpoint, error) {
	return projections.First(q.endpoints(ctx, `WHERE id = $1`, column.Arg(id)))
}

// Endpoints returns those with the ids that still exist.
func (q Queries) Endpoints(ctx context.Context, ids []domain.ID) ([]Endpoint, error) {
	return q.endpoints(ctx, `WHERE id = ANY($1)`, column.Args(ids))
}

// AllEndpoints returns those of all owners.
func (q Queries) AllEndpoints(ctx context.Context) ([]Endpoint, error) { return q.endpoints(ctx, ``) }

// EndpointsOf returns a page of an owner's, newest first.
func (q Queries) EndpointsOf(ctx context.Context, owner domain.ID, page projections.Page) ([]Endpoint, error) {
	return q.endpoints(ctx, `WHERE `+ownedBy(owner)+` ORDER BY created_position DESC LIMIT nullif($2::bigint, 0) OFFSET $3::bigint`, column.Arg(owner), page.Limit, page.Offset)
}
