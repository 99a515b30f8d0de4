package usage

import (
	"context"
	"time"

	"github.com/maypok86/otter/v2"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/eventstore"
)

const (
	keyUsePrecision = time.Minute
	maxRecentKeys   = 20_000
)

// KeyUses records when each API key was last used, to the minute, so that a busy key costs few writes.
type KeyUses struct {
	db      eventstore.Querier
	written *otter.Cache[domain.ID, time.Time]
}

// NewKeyUses returns a recorder.
func NewKeyUses(db eventstore.Querier) *KeyUses {
	return &KeyUses{db: db, written: otter.Must(&otter.Options[domain.ID, time.Time]{MaximumSize: maxRecentKeys})}
}

// Record notes a use.
func (k *KeyUses) Record(ctx context.Context, keyID domain.ID, now time.Time) error {
	if last, ok := k.written.GetIfPresent(keyID); ok && now.Sub(last) < keyUsePrecision {
		return nil
	}
	k.written.Set(keyID, now)
	// This write comes with a read, which must not wait for a standby.
	_, err := k.db.Exec(ctx, `INSERT INTO api_key_uses AS u SELECT $1::uuid, $2::timestamptz FROM set_config('synchronous_commit', 'off', true)
		ON CONFLICT (key_id) DO UPDATE SET last_used_at = greatest(u.last_used_at, $2)`, [16]byte(keyID), now)
	return err
}
