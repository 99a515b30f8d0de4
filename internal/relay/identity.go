package relay

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgtype/zeronull"

	"github.com/gatebook/gatebook/domain/system"
	"github.com/gatebook/gatebook/eventstore"
)

const (
	// A database's name is its cluster's system identifier, the object ids of the database and of the
	// table events, and after a colon the timeline. Some managed servers refuse to tell the first and the
	// last.
	objectIDs    = `(SELECT oid FROM pg_database WHERE datname = current_database()), '/', 'events'::regclass::oid`
	fullName     = `concat((SELECT system_identifier FROM pg_control_system()), '/', ` + objectIDs + `, ':', left(pg_walfile_name(pg_current_wal_insert_lsn()), 8))`
	fallbackName = `concat(` + objectIDs + `, ':')`

	// backupMark goes before the stored name in a database that `gatebook restore` has loaded.
	backupMark = "backup of "
)

// identity says which database the relay reads, and what that database has stored about the stream.
type identity struct {
	// installation is the id of the log's first event, which every copy shares. It is zero for an empty log.
	installation uuid.UUID
	// database changes with a restore, a copy or a promotion, and server also with a restart.
	database, server string
	// formerDatabase and formerStream are from the last time that log and stream agreed.
	formerDatabase, formerStream string
	fromBackup                   bool
	sealedTakeover               string
}

func readIdentity(ctx context.Context, q eventstore.Querier) (id identity, err error) {
	ctx, cancel := context.WithTimeout(ctx, queryTimeout)
	defer cancel()
	read := func(name string) error {
		return q.QueryRow(ctx, `SELECT (SELECT id FROM events WHERE position = 1), `+name+`, extract(epoch FROM pg_postmaster_start_time())::text,
			coalesce(database, ''), coalesce(stream, ''), coalesce(takeover, '') FROM relay_state`).
			Scan((*zeronull.UUID)(&id.installation), &id.database, &id.server, &id.formerDatabase, &id.formerStream, &id.sealedTakeover)
	}
	if err = read(fullName); isRefusedFunction(err) {
		err = read(fallbackName)
	}
	if err != nil {
		return id, fmt.Errorf("identify the database: %w", err)
	}
	id.formerDatabase, id.fromBackup = strings.CutPrefix(id.formerDatabase, backupMark)
	id.server = id.database + "@" + id.server
	return id, nil
}

func isRefusedFunction(err error) bool {
	server, ok := errors.AsType[*pgconn.PgError](err)
	return ok && (server.Code == "42501" || server.Code == "42883" || server.Code == "0A000")
}

// moved reports whether the log is now in another database than the one that last published it.
func (id identity) moved() bool {
	return id.fromBackup || id.formerDatabase != "" && id.formerDatabase != id.database
}

// cause explains a log that is older than its stream.
func (id identity) cause() system.RestoreCause {
	switch {
	case id.fromBackup:
		return system.CauseBackup
	case id.formerDatabase == "":
		return system.CauseUnknown
	case !id.moved():
		return system.CauseRollback
	case withoutTimeline(id.formerDatabase) == withoutTimeline(id.database):
		return system.CauseFailover
	}
	return system.CauseDump
}

func withoutTimeline(database string) string {
	name, _, _ := strings.Cut(database, ":")
	return name
}

// branch returns the id of this run of the Postgres server, and creates it the first time. Every
// message carries it, which tells apart the events of two copies of one database.
func (id identity) branch(ctx context.Context, q eventstore.Querier) (branch uuid.UUID, err error) {
	ctx, cancel := context.WithTimeout(ctx, queryTimeout)
	defer cancel()
	err = q.QueryRow(ctx, `INSERT INTO relay_branches (id, server) VALUES (gen_random_uuid(), $1)
		ON CONFLICT (server) DO UPDATE SET server = excluded.server RETURNING id`, id.server).Scan(&branch)
	return branch, err
}

// knownBranches returns the branch ids of this database and of those that it was restored or copied from.
func knownBranches(ctx context.Context, q eventstore.Querier) ([]uuid.UUID, error) {
	ctx, cancel := context.WithTimeout(ctx, queryTimeout)
	defer cancel()
	rows, err := q.Query(ctx, `SELECT id FROM relay_branches`)
	if err != nil {
		return nil, err
	}
	return pgx.CollectRows(rows, pgx.RowTo[uuid.UUID])
}

// MarkRestored tells the relay that this database was loaded from a backup, and replaces the one that
// was backed up.
func MarkRestored(ctx context.Context, q eventstore.Querier) error {
	_, err := q.Exec(ctx, `UPDATE relay_state SET database = $1 || replace(coalesce(database, ''), $1, ''), lease_expires_at = 'epoch',
		takeover = NULL, stopped_at_stream = NULL, stopped_because = NULL, last_error = NULL`, backupMark)
	return err
}

// Owns reports whether a relay has found that the stream belongs to this very database.
func Owns(ctx context.Context, q eventstore.Querier, stream string) bool {
	id, err := readIdentity(ctx, q)
	return err == nil && id.formerStream == stream && !id.moved()
}
