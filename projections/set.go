package projections

import (
	"context"
	"fmt"
	"strings"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/gatebook/gatebook/eventstore"
)

// Set is a list of read models.
type Set []ReadModel

// Tables names the live read models. A replay's own tables add "_shadow_" and a random ending.
func (models Set) Tables() []string {
	names := make([]string, len(models))
	for i, m := range models {
		names[i] = m.name()
	}
	return names
}

func (models Set) tableList() string { return strings.Join(models.Tables(), ", ") }

// CheckNamesFree refuses a database without a log in which a read model's name
// is taken: the first replay would drop that table, which is someone else's.
func (models Set) CheckNamesFree(ctx context.Context, db eventstore.Querier) error {
	var taken *string
	err := db.QueryRow(ctx, `WITH visible AS (SELECT tablename FROM pg_tables WHERE schemaname = ANY (current_schemas(false)))
		SELECT string_agg(DISTINCT '"' || tablename || '"', ', ') FROM visible
		WHERE tablename = ANY ($1::text[]) AND NOT EXISTS (SELECT FROM visible WHERE tablename = 'log_state')`, models.Tables()).Scan(&taken)
	if err == nil && taken != nil {
		return fmt.Errorf("another application's tables are in the way (%s): give Gatebook a database or schema of its own", *taken)
	}
	return err
}

// Snapshot runs read on one state of the database, and returns the position that it reflects.
func (models Set) Snapshot(ctx context.Context, pool *pgxpool.Pool, read func(DB) error) (position int64, err error) {
	options := pgx.TxOptions{IsoLevel: pgx.RepeatableRead, AccessMode: pgx.ReadOnly}
	err = pgx.BeginTxFunc(ctx, pool, options, func(tx pgx.Tx) error {
		// Locking before the snapshot is taken keeps a replay from swapping in tables that are newer than it.
		if _, err := tx.Exec(ctx, `LOCK TABLE `+models.tableList()+` IN ACCESS SHARE MODE`); err != nil {
			return err
		}
		head, err := eventstore.ReadHead(ctx, tx)
		if err != nil {
			return err
		}
		position = head.Position
		return read(tx)
	})
	return position, err
}
