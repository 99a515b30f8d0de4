package backup

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/gatebook/gatebook/internal/database"
	"github.com/gatebook/gatebook/projections/readmodels"
)

// departureWait is how long to wait for the connections of a stopped process to close.
const departureWait = 2 * time.Second

// The reasons why Load refuses a database.
var (
	ErrNotEmpty = errors.New("the database already has events: restore into an empty one. With embedded Postgres, move postgres/cluster out of the data folder, and leave the rest")
	ErrInUse    = errors.New("another Gatebook is connected to this database: stop every node first")
)

// Load copies a backup into a database without events, in one transaction, if
// accept returns nil. The pool must be otherwise unused. Migrating and
// Finish come next. Progress is told the bytes loaded so far.
func Load(ctx context.Context, db Database, path string, accept func(Contents) error, progress func(bytes int64)) error {
	conn, err := db.Pool.Acquire(ctx)
	if err != nil {
		return err
	}
	defer conn.Release()
	s, err := db.inspect(ctx, conn.Conn())
	if err != nil {
		return err
	}
	if err := awaitAlone(ctx, conn.Conn()); err != nil {
		return err
	}
	if err := readmodels.All.CheckNamesFree(ctx, conn); err != nil {
		return err
	}
	clearing, err := s.clearing(ctx, conn.Conn())
	if err != nil {
		return err
	}
	contents, err := s.readContents(ctx, path)
	if err != nil {
		return err
	}
	if err := accept(contents); err != nil {
		return err
	}
	marking := fmt.Sprintf("CREATE TABLE %s AS SELECT %d AS epoch;\n", s.qualified(unfinishedTable), contents.Epoch)
	return s.load(ctx, path, "BEGIN;\n"+clearing, marking+"COMMIT;\n", progress)
}

func awaitAlone(ctx context.Context, conn *pgx.Conn) error {
	for began := time.Now(); time.Since(began) < departureWait; time.Sleep(departureWait / 20) {
		var others bool
		err := conn.QueryRow(ctx, `SELECT EXISTS (SELECT FROM pg_stat_activity WHERE datname = current_database()
			AND pid <> pg_backend_pid() AND application_name IN ('gatebook', current_setting('application_name')))`).Scan(&others)
		if err != nil || !others {
			return err
		}
	}
	return ErrInUse
}

// clearing returns the script that removes a schema which was migrated but never
// used. In any other database it drops nothing, and a name that is taken fails the load.
func (s server) clearing(ctx context.Context, conn *pgx.Conn) (string, error) {
	var migrated, used bool
	if err := conn.QueryRow(ctx, `SELECT to_regclass($1) IS NOT NULL`, s.qualified("log_state")).Scan(&migrated); err != nil || !migrated {
		return "", err
	}
	if err := conn.QueryRow(ctx, `SELECT EXISTS (SELECT FROM events)`).Scan(&used); err != nil {
		return "", err
	}
	if used {
		return "", ErrNotEmpty
	}
	// The constraint looks again under the table's lock, in case a node has appended since.
	script := []string{"ALTER TABLE " + s.qualified("events") + " ADD CONSTRAINT has_no_events CHECK (false)"}
	tables, functions := database.Objects()
	for _, table := range append(append(tables, unfinishedTable), readmodels.All.Tables()...) {
		script = append(script, "DROP TABLE IF EXISTS "+s.qualified(table))
	}
	for _, function := range functions {
		script = append(script, "DROP FUNCTION IF EXISTS "+s.qualified(function))
	}
	return strings.Join(script, ";\n") + ";\n", nil
}

// load sends the commit only once pg_restore has read the whole file. Input that
// ends sooner, also because this process dies, rolls everything back.
func (s server) load(ctx context.Context, path, before, after string, progress func(bytes int64)) error {
	reader, err := s.program(ctx, "pg_restore", "--file=-", "--no-owner", "--no-privileges", "--no-tablespaces", "--schema="+s.schema, "--", path)
	if err != nil {
		return err
	}
	// Terse, because the context of an error quotes the row.
	psql, err := s.program(ctx, "psql", "--no-psqlrc", "--no-password", "--quiet", "--set=ON_ERROR_STOP=1", "--set=VERBOSITY=terse", "--file=-")
	if err != nil {
		return err
	}
	input, err := psql.StdinPipe()
	if err != nil {
		return err
	}
	if err := psql.Start(); err != nil {
		return err
	}
	if _, err = io.WriteString(input, "SET client_min_messages = error;\n"+before); err == nil {
		err = s.feed(&counter{Writer: input, report: progress}, reader)
	}
	if err == nil {
		_, err = io.WriteString(input, after)
	}
	_ = input.Close() // psql's exit tells how that went
	return errors.Join(psql.explain(psql.Wait()), err)
}

// feed runs pg_restore to its end, or until psql stops taking its script.
func (s server) feed(psql io.Writer, reader *program) error {
	script, err := reader.StdoutPipe()
	if err != nil {
		return err
	}
	if err := reader.Start(); err != nil {
		return err
	}
	err = copyScript(psql, script, s.major)
	_ = script.Close() // ends a pg_restore that has more to write
	return cmp.Or(reader.explain(reader.Wait()), err)
}
