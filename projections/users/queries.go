package users

import (
	"context"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/identity"
	"github.com/gatebook/gatebook/domain/user"
	"github.com/gatebook/gatebook/projections"
	"github.com/gatebook/gatebook/projections/column"
)

// Queries reads accounts.
type Queries struct{ db projections.DB }

// NewQueries reads through a pool or a transaction.
func NewQueries(db projections.DB) Queries { return Queries{db} }

// User returns an account, erased or not.
func (q Queries) User(ctx context.Context, id domain.ID) (*user.User, error) {
	return Model.One(ctx, q.db, `WHERE id = $1`, column.Arg(id))
}

// UserByEmail returns the account that has the address now.
func (q Queries) UserByEmail(ctx context.Context, email domain.Email) (*user.User, error) {
	return Model.One(ctx, q.db, `WHERE email = $1`, string(email))
}

// UserByIdentity returns the account that an outside identity is linked to.
func (q Queries) UserByIdentity(ctx context.Context, linked identity.Identity) (*user.User, error) {
	if linked.Connection != identity.Google {
		return &user.User{}, nil
	}
	return Model.One(ctx, q.db, `WHERE google_sub = $1`, linked.Subject)
}

// EmailsOfOthers returns those of the addresses that now belong to an account other than userID.
func (q Queries) EmailsOfOthers(ctx context.Context, userID domain.ID, emails []domain.Email) ([]domain.Email, error) {
	return projections.Collect(ctx, q.db, func(email *domain.Email) []column.Column { return []column.Column{column.Text("email", email)} },
		`SELECT email FROM users WHERE email = ANY($2) AND id <> $1`, column.Arg(userID), column.Strings(emails))
}

// UsersWithMFASecret returns the accounts after an id that hold a sealed secret, by id.
func (q Queries) UsersWithMFASecret(ctx context.Context, after domain.ID, limit int) ([]user.User, error) {
	return Model.All(ctx, q.db, `WHERE id > $1 AND mfa_secret IS NOT NULL ORDER BY id LIMIT $2`, [16]byte(after), limit)
}

// UsersWithID returns the accounts, erased or not, that have one of the ids.
func (q Queries) UsersWithID(ctx context.Context, ids []domain.ID) ([]user.User, error) {
	return Model.Each(ctx, q.db, `unnest($1::uuid[]) k`, `t.id = k`, column.Args(ids))
}

// UsersWithEmail returns the accounts that have one of the addresses now.
func (q Queries) UsersWithEmail(ctx context.Context, emails []domain.Email) ([]user.User, error) {
	return Model.Each(ctx, q.db, `unnest($1::text[]) k`, `t.email = k`, column.Strings(emails))
}

// UsersImportedAs returns the accounts that were imported under one of the addresses, and have moved since.
func (q Queries) UsersImportedAs(ctx context.Context, emails []domain.Email) ([]user.User, error) {
	return Model.Each(ctx, q.db, `unnest($1::text[]) k`, firstEmail+` = k AND `+movedSinceImport, column.Strings(emails))
}
