package ledger

import (
	"context"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/projections"
	"github.com/gatebook/gatebook/projections/column"
)

// Person is someone who is or was a member, under today's name. Both texts are empty after an erasure.
type Person struct {
	ID    domain.ID    `json:"-"`
	Name  string       `json:"name,omitzero"`
	Email domain.Email `json:"email,omitzero"`
}

// People returns the next of an organisation's people, in the order of their ids. The last page is empty.
func (l *Ledgers) People(ctx context.Context, orgID, after domain.ID) ([]Person, error) {
	return projections.Collect(ctx, l.Pool, func(p *Person) []column.Column {
		return []column.Column{column.ID("id", &p.ID), column.Text("name", &p.Name), column.Text("email", &p.Email)}
	}, `SELECT m.user_id, u.name, u.email FROM (SELECT user_id FROM memberships WHERE org_id = $1 AND user_id > $2 ORDER BY user_id LIMIT $3) m
		LEFT JOIN LATERAL (SELECT name, email FROM users WHERE id = m.user_id LIMIT 1) u ON true ORDER BY m.user_id`, column.Arg(orgID), [16]byte(after), pageSize)
}
