//go:build unix

package postgres

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/gatebook/gatebook/internal/testing/needs"
)

const childDirVariable = "POSTGRES_TEST_CHILD_DIR"

func TestMain(m *testing.M) {
	if dir := os.Getenv(childDirVariable); dir != "" {
		serveUntilInterrupted(dir)
		return
	}
	os.Exit(m.Run())
}

// serveUntilInterrupted is a small serve, which still writes after the signal.
func serveUntilInterrupted(dir string) {
	ctx, cancel := signal.NotifyContext(context.Background(), os.Interrupt)
	defer cancel()
	server := must(Start(ctx, Options{Dir: dir, Own: true, Throwaway: true}))
	conn := must(pgx.Connect(ctx, server.URL()))
	fmt.Println(server.URL())
	<-ctx.Done()
	must(conn.Exec(context.Background(), "CREATE TABLE drained AS SELECT pg_sleep(0.1)::text"))
	must(0, server.Stop())
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func dataDir(t *testing.T) string {
	needs.Server(t)
	dir := must(filepath.EvalSymlinks(must(os.MkdirTemp("/tmp", "gatebook-test-"))))
	t.Cleanup(func() { must(0, os.RemoveAll(dir)) })
	return dir
}

func start(t *testing.T, options Options) *Server {
	t.Helper()
	server, err := Start(t.Context(), options)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := server.Stop(); err != nil {
			t.Error(err)
		}
	})
	return server
}

// startChild returns a process, in a group of its own, that runs the folder's server.
func startChild(t *testing.T, dir string, as *syscall.Credential) (child *exec.Cmd, url string) {
	t.Helper()
	program := must(os.Executable())
	if as != nil {
		copied := filepath.Join(dir, "child")
		must(0, os.WriteFile(copied, must(os.ReadFile(program)), 0o755))
		must(0, errors.Join(os.Chown(dir, int(as.Uid), int(as.Gid)), os.Chmod(copied, 0o755)))
		program = copied
	}
	child = exec.Command(program)
	child.Env, child.Dir, child.Stderr = append(os.Environ(), childDirVariable+"="+dir), "/", os.Stderr
	child.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Credential: as}
	output := must(child.StdoutPipe())
	must(0, child.Start())
	t.Cleanup(func() { _, _ = child.Process.Signal(os.Interrupt), child.Wait() })
	url, err := bufio.NewReader(output).ReadString('\n')
	if err != nil {
		t.Fatal("the child did not start")
	}
	return child, strings.TrimSpace(url)
}

func query(t *testing.T, url, sql string) string {
	t.Helper()
	conn, err := pgx.Connect(t.Context(), url)
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close(t.Context())
	results, err := conn.PgConn().Exec(t.Context(), sql).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	if rows := results[0].Rows; len(rows) > 0 {
		return string(rows[0][0])
	}
	return ""
}

func dataOf(dir string) string { return filepath.Join(dir, "postgres", "cluster", "data") }

// serverPID is 0 without a pid file.
func serverPID(dir string) int {
	text, _ := os.ReadFile(filepath.Join(dataOf(dir), "postmaster.pid"))
	line, _, _ := strings.Cut(string(text), "\n")
	pid, _ := strconv.Atoi(line)
	return pid
}

func eventually(t *testing.T, what string, condition func() bool) {
	t.Helper()
	for deadline := time.Now().Add(30 * time.Second); !condition(); time.Sleep(pollInterval) {
		if time.Now().After(deadline) {
			t.Fatalf("waited in vain for %s", what)
		}
	}
}

func expectError(t *testing.T, err error, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if err == nil || !strings.Contains(err.Error(), phrase) {
			t.Errorf("want an error with %q, got: %v", phrase, err)
		}
	}
}
