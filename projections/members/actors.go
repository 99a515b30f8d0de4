package members

import (
	"context"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/user"
	"github.com/gatebook/gatebook/projections"
	"github.com/gatebook/gatebook/projections/column"
	"github.com/gatebook/gatebook/projections/users"
)

// AppActors returns those of the ids that are or were members of an organisation, and those that are or were its service accounts.
func (q Queries) AppActors(ctx context.Context, orgID domain.ID, ids []domain.ID) (people []user.User, serviceAccounts []domain.ID, err error) {
	people, err = users.Model.Each(ctx, q.db, `unnest($2::uuid[]) k(id)`,
		`t.id = k.id AND EXISTS (SELECT FROM memberships WHERE org_id = $1 AND user_id = k.id OFFSET 0)`, column.Arg(orgID), column.Args(ids))
	if err != nil || len(people) == len(ids) {
		return people, nil, err
	}
	serviceAccounts, err = projections.Collect(ctx, q.db, func(id *domain.ID) []column.Column { return []column.Column{column.ID("id", id)} },
		`SELECT k.id FROM unnest($2::uuid[]) k(id)
		WHERE (SELECT org_id FROM events WHERE stream = ('service_account/' || k.id) COLLATE "C" AND stream_version = 1) = $1`, column.Arg(orgID), column.Args(ids))
	return people, serviceAccounts, err
}
