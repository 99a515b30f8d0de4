package backup

import (
	"context"
	"errors"
	"fmt"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"

	"github.com/gatebook/gatebook/eventstore"
)

// unfinishedTable is committed with a backup's rows, and holds the epoch that they are of.
const unfinishedTable = "unfinished_restore"

const undefinedTable = "42P01"

// Finish calls record if a backup was loaded and its new epoch may not have begun. Every
// process that could serve calls it, so a restore that is cut short revives no session.
func Finish(ctx context.Context, db eventstore.Querier, record func(epoch int) error) error {
	var unfinished bool
	if err := db.QueryRow(ctx, `SELECT to_regclass($1) IS NOT NULL`, unfinishedTable).Scan(&unfinished); err != nil || !unfinished {
		return err
	}
	var epoch int
	err := db.QueryRow(ctx, `SELECT epoch FROM `+unfinishedTable, pgx.QueryExecModeExec).Scan(&epoch)
	if server, ok := errors.AsType[*pgconn.PgError](err); ok && server.Code == undefinedTable {
		return nil // another node was quicker
	}
	if err == nil {
		err = record(epoch)
	}
	if err != nil {
		return fmt.Errorf("finish the restore: %w", err)
	}
	_, err = db.Exec(ctx, `DROP TABLE IF EXISTS `+unfinishedTable)
	return err
}
