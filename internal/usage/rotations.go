// Package usage keeps the rows that change each time a refresh token or an API key is used. They are
// not derived from the log, so a replay leaves them alone.
package usage

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgtype"
	"github.com/jackc/pgx/v5/pgtype/zeronull"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/session"
	"github.com/gatebook/gatebook/eventstore"
	"github.com/gatebook/gatebook/eventstore/coalesce"
)

// Rotations keeps the current refresh token of each session and grant. A session that never refreshed has no row.
type Rotations struct {
	db    *pgxpool.Pool
	store *eventstore.Store
	uses  *coalesce.Group[use, outcome]
}

type use struct {
	session    *session.Session
	generation int64
	replace    bool
	now        time.Time
}

type outcome int

const (
	refused outcome = iota
	accepted
	// postponed is a second use of one session in a batch, which can change each row once.
	postponed
)

// NewRotations returns a Rotations whose concurrent callers share a commit.
func NewRotations(db *pgxpool.Pool, store *eventstore.Store) *Rotations {
	r := &Rotations{db: db, store: store}
	r.uses = coalesce.New(r.useAll)
	return r
}

// Use implements sessions.Rotations.
func (r *Rotations) Use(ctx context.Context, s *session.Session, generation int64, replace bool, now time.Time) (session.Rotation, bool, error) {
	var current session.Rotation
	result, err := r.uses.Do(use{s, generation, replace, now})
	switch {
	case err != nil:
		return current, false, fmt.Errorf("rotate a refresh token: %w", err)
	case result == accepted && replace:
		return session.Rotation{Generation: generation + 1}, true, nil
	case result == accepted:
		return session.Rotation{Generation: generation}, true, nil
	}
	err = r.db.QueryRow(ctx, `SELECT generation, replaced_at FROM refresh_state WHERE session_id = $1`, [16]byte(s.ID)).
		Scan(&current.Generation, &current.ReplacedAt)
	if errors.Is(err, pgx.ErrNoRows) {
		err = nil
	}
	if err == nil && result == postponed && current.Generation == generation {
		return r.Use(ctx, s, generation, replace, now)
	}
	if err != nil {
		return current, false, err
	}
	// Within the grace period the caller gets the current token, whose own commit may have timed out.
	return current, false, r.store.Confirm()
}

// Generation returns that of the current token, without using it.
func (r *Rotations) Generation(ctx context.Context, id domain.ID) (generation int64, err error) {
	err = r.db.QueryRow(ctx, `SELECT coalesce((SELECT generation FROM refresh_state WHERE session_id = $1), 0)`, [16]byte(id)).Scan(&generation)
	return generation, err
}

// useAll remembers when each session's last 32 tokens were replaced.
func (r *Rotations) useAll(ctx context.Context, uses []use) ([]outcome, error) {
	var (
		outcomes      = make([]outcome, len(uses))
		places        = make(map[domain.ID]int, len(uses))
		ids           pgtype.FlatArray[zeronull.UUID]
		generations   []int64
		replace       []bool
		times, expiry []time.Time
	)
	for i, u := range uses {
		if _, repeated := places[u.session.ID]; repeated {
			outcomes[i] = postponed
			continue
		}
		places[u.session.ID] = i
		ids, generations, replace = append(ids, zeronull.UUID(u.session.ID)), append(generations, u.generation), append(replace, u.replace)
		times, expiry = append(times, u.now), append(expiry, u.session.ExpiresAt)
	}
	return outcomes, eventstore.Durably(ctx, r.db, func(conn eventstore.Querier) error {
		// In id order, or two nodes with the same sessions would deadlock.
		rows, err := conn.Query(ctx, `INSERT INTO refresh_state AS r (session_id, generation, replaced_at, last_used_at, expires_at)
		SELECT id, generation + replace::int, CASE WHEN replace THEN ARRAY[now] ELSE '{}' END, now, expiry
		FROM unnest($1::uuid[], $2::bigint[], $3::boolean[], $4::timestamptz[], $5::timestamptz[]) u(id, generation, replace, now, expiry) ORDER BY id
		ON CONFLICT (session_id) DO UPDATE SET generation = excluded.generation, last_used_at = excluded.last_used_at,
			replaced_at = (excluded.replaced_at || r.replaced_at)[:32]
		WHERE r.generation = excluded.generation - cardinality(excluded.replaced_at)
		RETURNING session_id`, ids, generations, replace, times, expiry)
		if err != nil {
			return err
		}
		var id domain.ID
		_, err = pgx.ForEachRow(rows, []any{(*zeronull.UUID)(&id)}, func() error {
			outcomes[places[id]] = accepted
			return nil
		})
		return err
	})
}

// CarryRefresh makes a new session as idle as the one that it goes on from.
func CarryRefresh(s *session.Session, refreshedAt time.Time) eventstore.Statement {
	return eventstore.Statement{
		SQL:  `INSERT INTO refresh_state (session_id, generation, replaced_at, last_used_at, expires_at) VALUES ($1, 0, '{}', $2, $3)`,
		Args: []any{[16]byte(s.ID), refreshedAt, s.ExpiresAt},
	}
}

// Sweep deletes the rows of expired sessions and of revoked keys.
func Sweep(ctx context.Context, db eventstore.Querier, now time.Time) error {
	if _, err := db.Exec(ctx, `DELETE FROM refresh_state WHERE expires_at < $1`, now); err != nil {
		return err
	}
	_, err := db.Exec(ctx, `DELETE FROM api_key_uses u WHERE NOT EXISTS (SELECT FROM api_keys WHERE id = u.key_id)
		AND NOT EXISTS (SELECT FROM directory_tokens WHERE id = u.key_id AND NOT revoked)`)
	return err
}
