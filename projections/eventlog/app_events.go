package eventlog

import (
	"context"

	"github.com/jackc/pgx/v5"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/projections"
)

// FirstPositions returns where each of the streams begins, for those that exist.
func (q Queries) FirstPositions(ctx context.Context, streams []string) (map[string]int64, error) {
	if len(streams) == 0 {
		return nil, nil
	}
	rows, err := q.db.Query(ctx, `SELECT k, position FROM unnest($1::text[]) k,
		LATERAL (SELECT position FROM events WHERE stream = k COLLATE "C" AND stream_version = 1 LIMIT 1) found`, streams)
	if err != nil {
		return nil, err
	}
	var (
		stream    string
		position  int64
		positions = map[string]int64{}
	)
	_, err = pgx.ForEachRow(rows, []any{&stream, &position}, func() error {
		positions[stream] = position
		return nil
	})
	return positions, err
}

// PurgeAppDetails deletes the details of the application's events whose actor has been erased or whose organisation
// has been deleted since it last ran. It takes no append lock, because there can be millions.
func (q Queries) PurgeAppDetails(ctx context.Context) error {
	_, err := q.db.Exec(ctx, `WITH span AS (
			SELECT position AS after, (SELECT max(position) FROM events) AS through FROM app_purge_cursor
		), gone AS MATERIALIZED (
			SELECT type AS cause, subject_id AS id FROM span, events WHERE type IN ('user.erased', 'org.deleted') AND position > after AND position <= through
		), purged AS (
			DELETE FROM private_records WHERE kind = $1 AND (`+projections.HasAppEvents+`) AND position IN (
				SELECT e.position FROM gone, LATERAL (
					SELECT position, type FROM events WHERE cause = 'org.deleted' AND org_id = gone.id
					UNION ALL SELECT position, type FROM events WHERE cause = 'user.erased' AND actor_id = gone.id AND actor_id <> subject_id OFFSET 0
				) e WHERE `+projections.IsAppEvent+`)
		) UPDATE app_purge_cursor SET position = through FROM span WHERE EXISTS (SELECT FROM gone)`, string(domain.KindAppDetails))
	return err
}
