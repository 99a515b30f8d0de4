package eventstore

import (
	"context"
	"errors"
)

// ErrStandby means that the connection leads to a server in recovery, whose rows may be out of date.
var ErrStandby = errors.New("the Postgres server is a standby")

// CheckFormat returns ErrOutdated if a newer release has taken over the database.
func (s *Store) CheckFormat(ctx context.Context) error {
	var format int
	if err := s.pool.QueryRow(ctx, `SELECT format FROM log_state`).Scan(&format); err != nil {
		return err
	}
	if format > s.options.Format {
		return ErrOutdated
	}
	return nil
}

// CheckWritable returns an error if an append would fail: Postgres does not
// answer or is a standby, this node is outdated, or its clock is wrong.
func (s *Store) CheckWritable(ctx context.Context) error {
	var standby bool
	if err := s.pool.QueryRow(ctx, `SELECT pg_is_in_recovery()`).Scan(&standby); err != nil {
		return err
	}
	if standby {
		// A proxy has moved our connections. New ones look for the primary.
		s.pool.Reset()
		return ErrStandby
	}
	return errors.Join(s.CheckFormat(ctx), s.options.Clock.Sync(ctx, s.pool))
}
