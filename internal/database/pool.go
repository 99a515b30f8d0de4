// Package database connects to Postgres and migrates its schema.
package database

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgtype"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/gatebook/gatebook/eventstore"
)

const (
	connectTimeout = 3 * time.Second
	oldestServer   = 150000
)

// Open returns a pool of at most size connections to a primary that has answered.
// Of several hosts in the URL, each connection takes the one that is not in recovery.
func Open(ctx context.Context, url string, size int) (*pgxpool.Pool, error) {
	return open(ctx, url, size, false)
}

// OpenToRead is Open for a job that serves nobody and changes nothing. It also
// takes a standby, if the URL names no other server.
func OpenToRead(ctx context.Context, url string, size int) (*pgxpool.Pool, error) {
	return open(ctx, url, size, true)
}

func open(ctx context.Context, url string, size int, readOnly bool) (*pgxpool.Pool, error) {
	config, err := pgxpool.ParseConfig(url)
	if err != nil {
		// The parser's message can quote the password.
		return nil, errors.New("GATEBOOK_DATABASE_URL is not a Postgres connection string")
	}
	if config.ConnConfig.ConnectTimeout == 0 {
		config.ConnConfig.ConnectTimeout = connectTimeout
	}
	if _, named := config.ConnConfig.RuntimeParams["application_name"]; !named {
		config.ConnConfig.RuntimeParams["application_name"] = "gatebook"
	}
	if !readOnly || namesSeveralServers(config.ConnConfig) {
		config.ConnConfig.ValidateConnect = pgconn.ValidateConnectTargetSessionAttrsPrimary
	}
	config.ConnConfig.OnNotice = eventstore.NoteCancelledWait
	pooled, err := inspectServer(ctx, config.ConnConfig)
	if err != nil {
		return nil, err
	}
	if pooled && config.ConnConfig.DefaultQueryExecMode == pgx.QueryExecModeCacheStatement {
		// Named statements live on one server connection, which a pooler does not let us keep.
		config.ConnConfig.DefaultQueryExecMode = pgx.QueryExecModeCacheDescribe
	}
	config.MaxConns = int32(size)
	config.PingTimeout = connectTimeout
	config.AfterConnect = func(_ context.Context, conn *pgx.Conn) error {
		registerTypes(conn.TypeMap())
		return nil
	}
	return pgxpool.NewWithConfig(ctx, config)
}

// namesSeveralServers allows for sslmode=prefer, which lists one server twice.
func namesSeveralServers(config *pgx.ConnConfig) bool {
	return slices.ContainsFunc(config.Fallbacks, func(f *pgconn.FallbackConfig) bool { return f.Host != config.Host || f.Port != config.Port })
}

// inspectServer refuses a server that cannot hold our data, and reports whether
// a pooler such as PgBouncer stands in between: those make up their process id.
func inspectServer(ctx context.Context, config *pgx.ConnConfig) (pooled bool, err error) {
	conn, err := pgx.ConnectConfig(ctx, config)
	if err != nil {
		return false, fmt.Errorf("connect to Postgres: %w", err)
	}
	defer conn.Close(ctx)
	var (
		pid      uint32
		version  int
		encoding string
	)
	err = conn.QueryRow(ctx, `SELECT pg_backend_pid(), current_setting('server_version_num')::int,
		current_setting('server_encoding')`, pgx.QueryExecModeExec).Scan(&pid, &version, &encoding)
	switch {
	case err != nil:
		return false, fmt.Errorf("ask Postgres for its version: %w", err)
	case version < oldestServer:
		return false, fmt.Errorf("the server runs Postgres %d; Gatebook needs 15 or later", version/10000)
	case encoding != "UTF8" && encoding != "SQL_ASCII":
		return false, fmt.Errorf("the database is encoded in %s; Gatebook needs UTF8", encoding)
	}
	return pid != conn.PgConn().PID(), nil
}

func registerTypes(types *pgtype.Map) {
	timestamp := &pgtype.Type{
		Name: "timestamptz", OID: pgtype.TimestamptzOID,
		Codec: &pgtype.TimestamptzCodec{ScanLocation: time.UTC},
	}
	types.RegisterType(timestamp)
	types.RegisterType(&pgtype.Type{
		Name: "_timestamptz", OID: pgtype.TimestamptzArrayOID,
		Codec: &pgtype.ArrayCodec{ElementType: timestamp},
	})
}
