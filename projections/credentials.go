package projections

import (
	"context"
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/apikey"
	"github.com/gatebook/gatebook/domain/passkey"
)

var apiKeys = &model[apikey.Key]{
	table: "api_keys", keyColumns: 1,
	columns: func(k *apikey.Key) []column {
		return []column{
			id("id", &k.ID), number("version", &k.Version), id("user_id", &k.UserID), id("org_id", &k.OrgID),
			text("name", &k.Name), text("hash", &k.Hash), moment("created_at", &k.CreatedAt), moment("expires_at", &k.ExpiresAt),
		}
	},
	indexes: []index{{"by_user", "(user_id, org_id)"}},
	keyOf:   ownStream[apikey.Event],
	evolve:  (*apikey.Key).Evolve,
	gone:    func(k *apikey.Key) bool { return k.Revoked },
}

var passkeys = &model[passkey.Passkey]{
	table: "passkeys", keyColumns: 1,
	columns: func(p *passkey.Passkey) []column {
		return []column{
			id("id", &p.ID), number("version", &p.Version), id("user_id", &p.UserID), text("name", &p.Name),
			text("credential_id", &p.CredentialID), text("public_key", &p.PublicKey), words("transports", &p.Transports),
			flag("backup_eligible", &p.BackupEligible), number("sign_count", &p.SignCount),
			moment("created_at", &p.CreatedAt), moment("last_used_at", &p.LastUsedAt),
		}
	},
	indexes: []index{{"by_user", "(user_id)"}},
	keyOf:   ownStream[passkey.Event],
	evolve:  (*passkey.Passkey).Evolve,
	gone:    func(p *passkey.Passkey) bool { return p.Removed },
}

const ownKeys = `WHERE t.user_id = $1 AND t.org_id = coalesce($2, t.org_id) ORDER BY t.created_at DESC, t.id DESC`

// APIKeys returns a person's keys that are not revoked, newest first: in one organisation, or in all.
func (q Queries) APIKeys(ctx context.Context, userID, orgID domain.ID) ([]apikey.Key, error) {
	return apiKeys.all(ctx, q, ownKeys, arg(userID), arg(orgID))
}

// APIKeysIn returns a person's keys in several organisations that are not revoked, newest first.
func (q Queries) APIKeysIn(ctx context.Context, userID domain.ID, orgIDs []domain.ID) ([]apikey.Key, error) {
	return apiKeys.all(ctx, q, `WHERE user_id = $1 AND org_id = ANY($2::uuid[]) ORDER BY created_at DESC, id DESC`, arg(userID), args(orgIDs))
}

// UsedKey is an API key with the time of its last use, if any.
type UsedKey struct {
	apikey.Key
	LastUsedAt time.Time
}

// UsedKeys is APIKeys with each key's last use.
func (q Queries) UsedKeys(ctx context.Context, userID, orgID domain.ID) ([]UsedKey, error) {
	columns := func(k *UsedKey) []column {
		return append(apiKeys.columns(&k.Key), moment("last_used_at", &k.LastUsedAt))
	}
	return collect(ctx, q, columns, `SELECT `+apiKeys.list("t")+`, u.last_used_at
		FROM api_keys t LEFT JOIN api_key_uses u ON u.key_id = t.id `+ownKeys, arg(userID), arg(orgID))
}

// Passkeys returns a person's passkeys, oldest first.
func (q Queries) Passkeys(ctx context.Context, userID domain.ID) ([]passkey.Passkey, error) {
	return passkeys.all(ctx, q, `WHERE user_id = $1 ORDER BY created_at, id`, arg(userID))
}
