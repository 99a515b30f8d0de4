package postgres

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/jackc/pgx/v5/pgconn"
)

const (
	// startTimeout allows for a download, or for recovery after a crash.
	startTimeout = 10 * time.Minute
	// orphanWait is how long the backends of a killed server get to notice.
	orphanWait = 10 * time.Second
)

// launch starts the server and waits until it answers. The caller holds the owner lock.
func (s *Server) launch(ctx context.Context) (*process, error) {
	ctx, cancel := context.WithTimeout(ctx, startTimeout)
	defer cancel()
	if err := s.folder.checkReach(ctx); err != nil {
		return nil, err
	}
	major, err := s.folder.dataVersion()
	if err != nil {
		return nil, err
	}
	bin, err := s.findServer(ctx, major)
	if err != nil {
		return nil, err
	}
	if major == 0 {
		if err := s.initialise(ctx, bin); err != nil {
			return nil, err
		}
	}
	if err := s.folder.account.makePrivateDir(s.folder.socketDir); err != nil {
		return nil, fmt.Errorf("make the folder for the Postgres socket: %w", err)
	}
	if err := s.clearLeftovers(ctx, bin); err != nil {
		return nil, err
	}
	for began := time.Now(); ; {
		postmaster, err := s.runPostmaster(ctx, bin)
		orphans := err != nil && strings.Contains(err.Error(), "pre-existing shared memory block")
		if !orphans || time.Since(began) > orphanWait || !sleep(ctx, watchInterval) {
			return postmaster, err
		}
	}
}

// initialise runs initdb in a temporary folder and renames it, so the data folder is either complete or absent.
func (s *Server) initialise(ctx context.Context, bin string) error {
	s.options.Logger.Info("creating the database", "dir", s.folder.data())
	const prefix = "unfinished-"
	entries, err := os.ReadDir(s.folder.cluster)
	if err != nil {
		return err
	}
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), prefix) {
			_ = os.RemoveAll(filepath.Join(s.folder.cluster, entry.Name())) // only wasted space
		}
	}
	staging := filepath.Join(s.folder.cluster, prefix+rand.Text())
	defer os.RemoveAll(staging)
	args := []string{"--pgdata", staging, "--username", superuser, "--encoding=UTF8", "--locale=C", "--auth=trust"}
	if s.options.Throwaway {
		args = append(args, "--no-sync")
	} else {
		args = append(args, "--data-checksums")
	}
	initdb, err := s.spawn(bin, "initdb", args...)
	if err != nil {
		return err
	}
	select {
	case <-initdb.exited:
	case <-ctx.Done():
		initdb.kill()
		return ctx.Err()
	}
	if initdb.err != nil {
		return fmt.Errorf("initdb: %w\n%s", initdb.err, initdb.lastWords())
	}
	_ = os.Remove(s.folder.data()) // succeeds only for an empty folder
	if err := os.Rename(staging, s.folder.data()); err != nil {
		return err
	}
	return syncDir(s.folder.cluster)
}

func (s *Server) runPostmaster(ctx context.Context, bin string) (*process, error) {
	settings := []string{
		"listen_addresses=", "port=" + strconv.Itoa(s.port()),
		`unix_socket_directories="` + s.folder.socketDir + `"`, "unix_socket_permissions=0700",
		// Failed statements can quote personal data, and their callers report them anyway.
		"log_min_messages=log", "log_min_error_statement=panic", "log_error_verbosity=terse", "log_checkpoints=off",
	}
	if s.options.TCPPort != 0 {
		settings = append(settings, "listen_addresses=127.0.0.1")
	}
	if s.options.Throwaway {
		settings = append(settings, "fsync=off", "full_page_writes=off", "max_connections=400", "shared_buffers=64MB")
	}
	args := []string{"-D", s.folder.data()}
	for _, setting := range settings {
		args = append(args, "-c", setting)
	}
	postmaster, err := s.spawn(bin, "postgres", args...)
	if err != nil {
		return nil, err
	}
	for {
		err := ping(ctx, s.URL())
		if err == nil {
			return postmaster, nil
		}
		select {
		case <-postmaster.exited:
			return nil, fmt.Errorf("embedded Postgres did not start:\n%s", postmaster.lastWords())
		case <-ctx.Done():
			return nil, errors.Join(fmt.Errorf("wait for embedded Postgres: %w", ctx.Err()), err, postmaster.shutDown())
		case <-time.After(pollInterval):
		}
	}
}

// clearLeftovers stops a server whose owner died, and removes the lock files of
// a dead one: Postgres keeps them if their process id has been given out again.
func (s *Server) clearLeftovers(ctx context.Context, bin string) error {
	pidFile := filepath.Join(s.folder.data(), "postmaster.pid")
	text, _ := os.ReadFile(pidFile) // absent after a clean stop
	firstLine, _, _ := strings.Cut(string(text), "\n")
	if pid, _ := strconv.Atoi(strings.TrimSpace(firstLine)); pid > 0 && servesFolder(pid, s.folder.data()) {
		s.options.Logger.Info("stopping the Postgres that an earlier run left behind", "pid", pid)
		_ = interrupt(bin, pid) // it may just have gone
		for servesFolder(pid, s.folder.data()) {
			if !sleep(ctx, pollInterval) {
				return fmt.Errorf("wait for the earlier Postgres (process %d) to stop: %w", pid, ctx.Err())
			}
		}
	}
	socketLock := filepath.Join(s.folder.socketDir, fmt.Sprintf(".s.PGSQL.%d.lock", s.port()))
	return errors.Join(os.RemoveAll(pidFile), os.RemoveAll(socketLock))
}

func ping(ctx context.Context, url string) error {
	ctx, cancel := context.WithTimeout(ctx, briefWait)
	defer cancel()
	conn, err := pgconn.Connect(ctx, url)
	if err != nil {
		return err
	}
	return conn.Close(ctx)
}
