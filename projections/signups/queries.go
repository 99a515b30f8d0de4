package signups

import (
	"context"
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/signup"
	"github.com/gatebook/gatebook/projections"
	"github.com/gatebook/gatebook/projections/column"
)

// Queries reads sign-up requests.
type Queries struct{ db projections.DB }

// NewQueries reads through a pool or a transaction.
func NewQueries(db projections.DB) Queries { return Queries{db} }

// SignupRequest returns a request that is not yet forgotten.
func (q Queries) SignupRequest(ctx context.Context, id domain.ID) (*signup.Request, error) {
	return Model.One(ctx, q.db, `WHERE id = $1`, column.Arg(id))
}

// SignupRequestsFor returns the request that a person completed, and those for
// their addresses that nobody else completed.
func (q Queries) SignupRequestsFor(ctx context.Context, userID domain.ID, emails []domain.Email) ([]signup.Request, error) {
	return Model.All(ctx, q.db, `WHERE completed_by = $1 OR email = ANY($2) AND completed_by IS NULL ORDER BY id`, column.Arg(userID), column.Strings(emails))
}

// SignupRequestsExpiredBefore returns requests whose links ran out before a time.
func (q Queries) SignupRequestsExpiredBefore(ctx context.Context, before time.Time, limit int) ([]signup.Request, error) {
	return Model.All(ctx, q.db, `WHERE expires_at < $1 LIMIT $2`, before, limit)
}
