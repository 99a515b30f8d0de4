//go:build unix

package postgres

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/jackc/pgx/v5"
)

func TestDataIsDurableAndPrivate(t *testing.T) {
	t.Parallel()
	options := Options{Dir: dataDir(t), Own: true}
	first := start(t, options)
	query(t, first.URL(), "CREATE TABLE kept AS SELECT 'here'")
	if got := query(t, first.URL(), "SELECT current_setting('fsync') || current_setting('listen_addresses')"); got != "on" {
		t.Errorf("fsync and TCP addresses: %q", got)
	}
	if mode := must(os.Stat(first.folder.socketDir)).Mode().Perm(); mode != 0o700 {
		t.Errorf("the socket's folder has mode %o", mode)
	}
	if _, err := Start(t.Context(), options); !errors.Is(err, ErrInUse) {
		t.Errorf("a second serve: %v", err)
	}
	must(0, first.Stop())
	if got := query(t, start(t, options).URL(), "TABLE kept"); got != "here" {
		t.Errorf("after a restart: %q", got)
	}
}

func TestOddPathsWorkForPgxAndPgDump(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"ö + 'a' %20&", `a,"b"`, strings.Repeat("long", 50)} {
		dir := filepath.Join(dataDir(t), name)
		must(0, os.Chmod(filepath.Dir(dir), 0o711))
		server := start(t, Options{Dir: dir, Throwaway: true})
		major := must(strconv.Atoi(query(t, server.URL(), "SHOW server_version_num"))) / 10000
		if output, err := exec.Command(must(FindClient(t.Context(), "pg_dump", major, dir)), server.URL()).CombinedOutput(); err != nil {
			t.Errorf("%s: %s", name, output)
		}
	}
}

func TestCommandsShareOneServer(t *testing.T) {
	t.Parallel()
	command := Options{Dir: dataDir(t), Throwaway: true}
	owner := start(t, command)
	pid := serverPID(command.Dir)
	must(0, start(t, command).Stop())

	guest := start(t, command)
	conn := must(pgx.Connect(t.Context(), guest.URL()))
	stopped := make(chan error)
	go func() { stopped <- owner.Stop() }()
	if _, err := conn.Exec(t.Context(), "SELECT pg_sleep(0.3)"); err != nil || serverPID(command.Dir) != pid {
		t.Errorf("the server did not outlast its guests: %v", err)
	}
	if err := errors.Join(guest.Stop(), <-stopped); err != nil || serverPID(command.Dir) != 0 {
		t.Errorf("the server did not stop after its guests: %v", err)
	}
}

func TestServeAttachesToACommandAndTakesOver(t *testing.T) {
	t.Parallel()
	dir := dataDir(t)
	command := start(t, Options{Dir: dir, Throwaway: true})
	follower := start(t, Options{Dir: dir, Throwaway: true, Endless: true})
	serve := start(t, Options{Dir: dir, Throwaway: true, Own: true})
	query(t, serve.URL(), "CREATE TABLE kept ()")
	must(0, errors.Join(command.Stop(), follower.Stop()))
	eventually(t, "the takeover", func() bool { return ping(t.Context(), serve.URL()) == nil })
	query(t, serve.URL(), "TABLE kept")
}

func TestCtrlCReachesPostgresOnlyAfterTheDrain(t *testing.T) {
	var ordinaryUser *syscall.Credential
	if os.Geteuid() == 0 {
		ordinaryUser = &syscall.Credential{Uid: 65534, Gid: 65534}
	}
	dir := dataDir(t)
	child, _ := startChild(t, dir, ordinaryUser)
	pid := serverPID(dir)
	must(0, syscall.Kill(-child.Process.Pid, syscall.SIGINT))
	if err := child.Wait(); err != nil {
		t.Fatal(err)
	}
	if err := syscall.Kill(pid, 0); !errors.Is(err, syscall.ESRCH) {
		t.Errorf("Postgres was left behind: %v", err)
	}
	query(t, start(t, Options{Dir: dir, Throwaway: true}).URL(), "TABLE drained")
}

func TestStartAfterTheOwnerWasKilled(t *testing.T) {
	dir := dataDir(t)
	child, url := startChild(t, dir, nil)
	query(t, url, "CREATE TABLE kept ()")
	must(0, child.Process.Kill())
	_ = child.Wait()
	query(t, start(t, Options{Dir: dir, Own: true, Throwaway: true}).URL(), "TABLE kept")
}

func TestKilledServerComesBack(t *testing.T) {
	t.Parallel()
	dir := dataDir(t)
	server := start(t, Options{Dir: dir, Own: true, Throwaway: true})
	query(t, server.URL(), "CREATE TABLE kept ()")
	pid := serverPID(dir)
	must(0, syscall.Kill(pid, syscall.SIGKILL))
	eventually(t, "a new server", func() bool { return serverPID(dir) != pid && ping(t.Context(), server.URL()) == nil })
	query(t, server.URL(), "TABLE kept")
}

func TestOrphanedServerIsStoppedButAStrangerWithItsPidIsNot(t *testing.T) {
	t.Parallel()
	options := Options{Dir: dataDir(t), Throwaway: true}
	// Without a parent-death signal, a killed owner leaves this: a server, and no locks.
	orphaned := start(t, options)
	orphaned.stopWatching()
	orphaned.watcher.Wait()
	must(0, orphaned.unlock())
	pid, pidFile := serverPID(options.Dir), filepath.Join(dataOf(options.Dir), "postmaster.pid")
	stale := string(must(os.ReadFile(pidFile)))
	next := start(t, options)
	if now := serverPID(options.Dir); now == pid || now == 0 {
		t.Errorf("the server is process %d, the orphan was %d", now, pid)
	}
	must(0, next.Stop())

	stranger := next.folder.account.command(t.Context(), "sleep", "60")
	must(0, stranger.Start())
	t.Cleanup(func() { _ = stranger.Wait() })
	must(0, os.WriteFile(pidFile, []byte(strings.Replace(stale, strconv.Itoa(pid), strconv.Itoa(stranger.Process.Pid), 1)), 0o644))
	start(t, options)
	if !strings.Contains(commandLine(stranger.Process.Pid), "sleep") {
		t.Error("a process that only had the old pid was ended")
	}
}

func TestInterruptedInitdbIsDoneAgain(t *testing.T) {
	dir := dataDir(t)
	child := exec.Command(must(os.Executable()))
	child.Env = append(os.Environ(), childDirVariable+"="+dir)
	must(0, child.Start())
	eventually(t, "initdb to begin", func() bool {
		return len(must(filepath.Glob(filepath.Join(dir, "postgres", "cluster", "*", "PG_VERSION")))) > 0
	})
	must(0, child.Process.Kill())
	_ = child.Wait()
	query(t, start(t, Options{Dir: dir, Own: true, Throwaway: true}).URL(), "CREATE TABLE works ()")
}

func TestClosedParentFolderMattersOnlyToRoot(t *testing.T) {
	closed := dataDir(t)
	server, err := Start(t.Context(), Options{Dir: filepath.Join(closed, "data"), Throwaway: true})
	if os.Geteuid() == 0 {
		expectError(t, err, "cannot enter "+closed+":", "GATEBOOK_DATA_DIR")
	} else if err != nil || server.Stop() != nil {
		t.Fatal(err)
	}
}

func BenchmarkWarmStart(b *testing.B) {
	dir := must(os.MkdirTemp("/tmp", "gatebook-test-"))
	defer os.RemoveAll(dir)
	must(0, must(Start(b.Context(), Options{Dir: dir})).Stop())
	for b.Loop() {
		server := must(Start(b.Context(), Options{Dir: dir, Own: true}))
		b.StopTimer()
		must(0, server.Stop())
		b.StartTimer()
	}
}
