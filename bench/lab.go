//go:build bench

package main

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/jackc/pgx/v5"

	"github.com/gatebook/gatebook/internal/embedded/postgres"
)

// lab is a temporary folder, a Postgres with fsync on, and the processes of one run.
type lab struct {
	ctx      context.Context
	dir      string
	gatebook string
	postgres *url.URL
	closers  []func() error
}

func newLab(ctx context.Context) (*lab, error) {
	dir, err := os.MkdirTemp("", "gatebook-bench-")
	if err != nil {
		return nil, err
	}
	l := &lab{ctx: ctx, dir: dir, gatebook: filepath.Join(dir, "gatebook")}
	l.closers = append(l.closers, func() error { return os.RemoveAll(dir) })
	if err := l.start(); err != nil {
		return nil, errors.Join(err, l.close())
	}
	return l, nil
}

func (l *lab) start() error {
	// Under root, Postgres runs as another user.
	if err := os.Chmod(l.dir, 0o755); err != nil {
		return err
	}
	if _, err := output(exec.CommandContext(l.ctx, "go", "build", "-o", l.gatebook, "./cmd/gatebook")); err != nil {
		return err
	}
	port, err := freePort()
	if err != nil {
		return err
	}
	server, err := postgres.Start(l.ctx, postgres.Options{Dir: l.dir, Logger: slog.New(slog.DiscardHandler), Own: true, TCPPort: port})
	if err != nil {
		return err
	}
	l.closers = append(l.closers, server.Stop)
	config, err := pgx.ParseConfig(server.URL())
	if err != nil {
		return err
	}
	l.postgres = &url.URL{Scheme: "postgres", User: url.User(config.User), Host: loopback(port), Path: config.Database, RawQuery: "sslmode=disable"}
	// Several servers keep their pools open at once.
	settings := []string{"ALTER SYSTEM SET max_connections = 200"}
	if *profiles != "" {
		settings = append(settings, keepStatements...)
	}
	if err := l.exec(l.postgres.String(), settings...); err != nil {
		return err
	}
	if err := server.Stop(); err != nil {
		return err
	}
	if server, err = postgres.Start(l.ctx, postgres.Options{Dir: l.dir, Logger: slog.New(slog.DiscardHandler), Own: true, TCPPort: port}); err != nil {
		return err
	}
	l.closers[len(l.closers)-1] = server.Stop
	return nil
}

func (l *lab) close() (err error) {
	for _, closer := range slices.Backward(l.closers) {
		err = errors.Join(err, closer())
	}
	return err
}

func (l *lab) newDatabase(name string) (string, error) {
	address := *l.postgres
	address.Path = name
	if name == accountsPart {
		address.User = url.UserPassword(name, password)
		return address.String(), l.exec(l.postgres.String(), "CREATE ROLE "+name+" LOGIN PASSWORD '"+password+"'", "CREATE DATABASE "+name+" OWNER "+name)
	}
	return address.String(), l.exec(l.postgres.String(), "CREATE DATABASE "+name)
}

func (l *lab) exec(database string, statements ...string) error {
	conn, err := pgx.Connect(l.ctx, database)
	if err != nil {
		return err
	}
	defer conn.Close(l.ctx)
	for _, statement := range statements {
		if _, err := conn.Exec(l.ctx, statement); err != nil {
			return err
		}
	}
	return nil
}

func freePort() (int, error) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return 0, err
	}
	return listener.Addr().(*net.TCPAddr).Port, listener.Close()
}

func loopback(port int) string { return "127.0.0.1:" + strconv.Itoa(port) }

func output(cmd *exec.Cmd) ([]byte, error) {
	out, err := cmd.CombinedOutput()
	if err != nil {
		return nil, fmt.Errorf("%s: %w\n%s", cmd, err, out)
	}
	return out, nil
}
