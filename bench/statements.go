//go:build bench

package main

import (
	"os"
	"path/filepath"
	"strings"

	"github.com/jackc/pgx/v5"
)

var keepStatements = []string{"CREATE EXTENSION pg_stat_statements", "ALTER SYSTEM SET shared_preload_libraries = pg_stat_statements"}

const statementsTable = `SELECT concat_ws(E'\n', 'run ms  plan ms    calls    plans     rows   WAL kB  statement', string_agg(format('%6s %8s %8s %8s %8s %8s  %s',
		round(total_exec_time), round(total_plan_time), calls, plans, rows, round(wal_bytes / 1024), left(regexp_replace(query, '\s+', ' ', 'g'), 160)),
		E'\n' ORDER BY total_exec_time + total_plan_time DESC), '')
	FROM pg_stat_statements WHERE total_exec_time + total_plan_time >= 2`

// countStatements saves, beside the profiles, what Postgres does until the function that it returns is called.
func (l *lab) countStatements(name string) (save func() error) {
	if *profiles == "" {
		return func() error { return nil }
	}
	err := l.exec(l.postgres.String(), "ALTER SYSTEM SET pg_stat_statements.track_planning = on", "SELECT pg_reload_conf(), pg_stat_statements_reset()")
	return func() error {
		if err != nil {
			return err
		}
		conn, err := pgx.Connect(l.ctx, l.postgres.String())
		if err != nil {
			return err
		}
		defer conn.Close(l.ctx)
		var table []byte
		if err := conn.QueryRow(l.ctx, statementsTable).Scan(&table); err != nil {
			return err
		}
		return os.WriteFile(filepath.Join(*profiles, strings.ReplaceAll(name, "/", "-")+".txt"), table, 0o600)
	}
}
