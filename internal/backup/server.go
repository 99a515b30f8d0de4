// Package backup copies the database to a file with pg_dump, and back.
//
// A backup holds the log and the tables that are not read models. The read models are left out and
// rebuilt by a restore, so a backup locks nothing that a replay needs.
package backup

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/gatebook/gatebook/internal/embedded/postgres"
)

// ErrPooled refuses a pooler: the settings that Postgres's programs make, an empty
// search_path among them, would stay on connections that the nodes go on to use.
var ErrPooled = errors.New("GATEBOOK_DATABASE_URL leads to a proxy or connection pooler, which pg_dump and psql could leave with " +
	"broken connections: give this command the address of Postgres itself or, if each client gets a session of its own, add --allow-proxy")

// Database is what is backed up, or restored into.
type Database struct {
	Pool *pgxpool.Pool
	// URL is the pool's connection string.
	URL string
	// DataDir may hold downloaded Postgres programs.
	DataDir string
	// Programs, if set, is the only folder in which to look for them.
	Programs string
	// AllowProxy is the operator's confirmation that a proxy gives each client a session of its own.
	AllowProxy bool
}

// server is a Database that has been connected to and inspected.
type server struct {
	Database
	major  int
	schema string
	env    []string
}

func (d Database) inspect(ctx context.Context, conn *pgx.Conn) (s server, err error) {
	var pid uint32
	err = conn.QueryRow(ctx, `SELECT pg_backend_pid(), current_setting('server_version_num')::int / 10000, coalesce(current_schema(), '')`).
		Scan(&pid, &s.major, &s.schema)
	switch {
	case err != nil:
		return s, fmt.Errorf("ask Postgres for its version: %w", err)
	case pid != conn.PgConn().PID() && !d.AllowProxy:
		return s, ErrPooled
	case s.schema == "":
		return s, errors.New("no schema of the connection's search_path exists")
	}
	s.Database = d
	s.env, err = environment(d.URL)
	return s, err
}

func (s server) qualified(name string) string { return pgx.Identifier{s.schema, name}.Sanitize() }

// program is one of Postgres's clients, ready to run.
type program struct {
	*exec.Cmd
	ctx       context.Context
	complaint bytes.Buffer
}

func (s server) program(ctx context.Context, name string, args ...string) (*program, error) {
	dirs := []string{s.Programs}
	if s.Programs == "" {
		dirs = postgres.ClientDirs(s.DataDir)
	}
	paths, err := postgres.FindClients(ctx, name, s.major, dirs)
	if err != nil {
		return nil, err
	}
	// An older pg_restore may not read a newer pg_dump's file, so write with the oldest and read with the newest.
	path := paths[len(paths)-1]
	if name == "pg_dump" {
		path = paths[0]
	}
	p := &program{Cmd: exec.CommandContext(ctx, path, args...), ctx: ctx}
	p.Env, p.Stderr = s.env, &p.complaint
	return p, nil
}

// explain adds the program's error output to the error of its run.
func (p *program) explain(err error) error {
	switch {
	case err == nil:
		return nil
	case p.ctx.Err() != nil:
		return p.ctx.Err()
	}
	return fmt.Errorf("%s: %w\n%s", filepath.Base(p.Path), err, strings.TrimSpace(p.complaint.String()))
}

func (s server) quotedSchema() string { return pgx.Identifier{s.schema}.Sanitize() }
