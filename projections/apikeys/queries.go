package apikeys

import (
	"context"
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/apikey"
	"github.com/gatebook/gatebook/projections"
	"github.com/gatebook/gatebook/projections/column"
)

// Queries reads API keys.
type Queries struct{ db projections.DB }

// NewQueries reads through a pool or a transaction.
func NewQueries(db projections.DB) Queries { return Queries{db} }

const ownKeys = `WHERE t.user_id = $1 AND t.org_id = coalesce($2, t.org_id) ORDER BY t.created_at DESC, t.id DESC`

// APIKeys returns a person's keys that are not revoked, newest first: in one organisation, or in all.
func (q Queries) APIKeys(ctx context.Context, userID, orgID domain.ID) ([]apikey.Key, error) {
	return Model.All(ctx, q.db, ownKeys, column.Arg(userID), column.Arg(orgID))
}

// APIKeysIn returns a person's keys in several organisations that are not revoked, newest first.
func (q Queries) APIKeysIn(ctx context.Context, userID domain.ID, orgIDs []domain.ID) ([]apikey.Key, error) {
	return Model.All(ctx, q.db, `WHERE user_id = $1 AND org_id = ANY($2::uuid[]) ORDER BY created_at DESC, id DESC`, column.Arg(userID), column.Args(orgIDs))
}

// UsedKey is an API key with the time of its last use, if any.
type UsedKey struct {
	apikey.Key
	LastUsedAt time.Time
}

// UsedKeys is APIKeys with each key's last use.
func (q Queries) UsedKeys(ctx context.Context, userID, orgID domain.ID) ([]UsedKey, error) {
	return q.withLastUse(ctx, ownKeys, column.Arg(userID), column.Arg(orgID))
}

func (q Queries) withLastUse(ctx context.Context, where string, args ...any) ([]UsedKey, error) {
	columns := func(k *UsedKey) []column.Column {
		return append(Model.Columns(&k.Key), column.Time("last_used_at", &k.LastUsedAt))
	}
	return projections.Collect(ctx, q.db, columns, `SELECT `+Model.List("t")+`, u.last_used_at
		FROM api_keys t LEFT JOIN api_key_uses u ON u.key_id = t.id `+where, args...)
}

const unexpiredOfMembers = `NOT t.of_org AND t.org_id = $1 AND (t.expires_at IS NULL OR t.expires_at > $2)`

// MembersKeys returns a page of the keys of an organisation's members that have not expired and whose ids follow after, in that order.
func (q Queries) MembersKeys(ctx context.Context, orgID, after domain.ID, now time.Time, page projections.Page) ([]UsedKey, error) {
	return q.withLastUse(ctx, `WHERE `+unexpiredOfMembers+` AND t.id > $3 ORDER BY t.id LIMIT $4 OFFSET $5`,
		column.Arg(orgID), now, [16]byte(after), page.Limit, page.Offset)
}

// CountMembersKeys counts all that MembersKeys can return.
func (q Queries) CountMembersKeys(ctx context.Context, orgID domain.ID, now time.Time) (int64, error) {
	return projections.Count(ctx, q.db, `SELECT count(*) FROM api_keys t WHERE `+unexpiredOfMembers, column.Arg(orgID), now)
}
