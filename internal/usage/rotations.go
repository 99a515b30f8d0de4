// Package usage keeps the plain rows that change each time a refresh token or
// an API key is used. They are no read models, so a replay leaves them alone.
package usage

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/gatebook/gatebook/domain/session"
	"github.com/gatebook/gatebook/eventstore"
)

// Rotations keeps each session's current refresh token. A session that never refreshed has no row.
type Rotations struct{ DB eventstore.Querier }

// Use implements commands.Rotations. It remembers when the last 32 tokens were replaced.
func (r Rotations) Use(ctx context.Context, s *session.Session, generation int64, replace bool, now time.Time) (session.Rotation, bool, error) {
	next, replacedAt := generation, []time.Time{}
	if replace {
		next, replacedAt = generation+1, []time.Time{now}
	}
	tag, err := r.DB.Exec(ctx, `INSERT INTO refresh_state AS r (session_id, generation, replaced_at, last_used_at, expires_at)
		VALUES ($1, $2, $3, $4, $5) ON CONFLICT (session_id) DO UPDATE
		SET generation = $2, replaced_at = (excluded.replaced_at || r.replaced_at)[:32], last_used_at = $4 WHERE r.generation = $6`,
		[16]byte(s.ID), next, replacedAt, now, s.ExpiresAt, generation)
	if err != nil {
		return session.Rotation{}, false, fmt.Errorf("rotate a refresh token: %w", err)
	}
	if tag.RowsAffected() == 1 {
		return session.Rotation{Generation: next}, true, nil
	}
	var current session.Rotation
	err = r.DB.QueryRow(ctx, `SELECT generation, replaced_at FROM refresh_state WHERE session_id = $1`, [16]byte(s.ID)).
		Scan(&current.Generation, &current.ReplacedAt)
	if errors.Is(err, pgx.ErrNoRows) {
		err = nil
	}
	return current, false, err
}

// Sweep deletes the rows of expired sessions and of revoked keys.
func Sweep(ctx context.Context, db eventstore.Querier, now time.Time) error {
	if _, err := db.Exec(ctx, `DELETE FROM refresh_state WHERE expires_at < $1`, now); err != nil {
		return err
	}
	_, err := db.Exec(ctx, `DELETE FROM api_key_uses u WHERE NOT EXISTS (SELECT FROM api_keys WHERE id = u.key_id)`)
	return err
}
