//go:build linux && tools

package operations

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/gatebook/gatebook/internal/testing/apitest"
	"github.com/gatebook/gatebook/internal/testing/proctest"
	"github.com/gatebook/gatebook/internal/testing/testenv"
)

// behindPgBouncer hands each transaction or session another server connection than the last.
func behindPgBouncer(t *testing.T, cluster *testenv.Cluster, mode string) string {
	dir, port := testenv.DataDir(t), testenv.FreePort(t)
	settings := filepath.Join(dir, "pgbouncer.ini")
	must(t, os.WriteFile(settings, fmt.Appendf(nil, `[databases]
postgres = host=127.0.0.1 port=%d user=gatebook
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = %d
unix_socket_dir =
auth_type = any
pool_mode = %s
default_pool_size = 8
server_round_robin = 1
`, cluster.Port, port, mode), 0o644))
	must(t, os.Chmod(settings, 0o644)) // Whatever the umask, since another user may read it.
	cmd := exec.Command("pgbouncer", settings)
	if os.Geteuid() == 0 {
		cmd.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: 65534, Gid: 65534}}
	}
	proctest.Start(t, cmd).Await("process up")
	return fmt.Sprintf("postgres://gatebook@127.0.0.1:%d/postgres?sslmode=disable", port)
}

func TestEverythingWorksBehindPgBouncerInTransactionMode(t *testing.T) {
	t.Parallel()
	cluster := testenv.NewCluster(t)
	s := newSite(t, "DATABASE_URL="+behindPgBouncer(t, cluster, "transaction"), "NATS_URL="+testenv.NATS(t).URL, "RATE_LIMITS=on")
	nodes := s.startTogether()
	ana := nodes[0].Register("ana@example.com", "Acme")
	bo := ana.Add("bo@example.com", "member")

	replay := s.Start("replay")
	for i := 0; i == 0 || !replay.Exited(); i++ {
		ana.Call("PUT", "me", apitest.JSON{"name": fmt.Sprint("Ana ", i)}).Want(200)
		nodes[1].me(ana).Want(200).WantFields("name", fmt.Sprint("Ana ", i))
	}
	wantEqual(t, replay.Text(), replay.Wait(), 0)
	s.Run("keys", "rotate")
	nodes[2].refresh(bo).Want(200)
	bo.Call("DELETE", "me", nil).Want(200)
	wantText(t, string(ana.Call("GET", "audit?format=csv", nil).Want(200).Body), "org.member_removed")

	file := filepath.Join(t.TempDir(), "backup")
	wantText(t, s.Fail(1, "backup", file), "pooler")
	s.with("DATABASE_URL="+cluster.URL).Run("backup", file)
	wantText(t, s.Fail(1, "restore", file), "pooler")

	s.Run("verify")
	s.Run("replay", "--check")
	s.wantPublished(s.Setting("NATS_URL"))
	for _, n := range nodes {
		wantNoText(t, n.process.Text(), "level=ERROR", "SQLSTATE")
	}
}

func TestAFlagAllowsBackupAndRestoreThroughASessionPooler(t *testing.T) {
	t.Parallel()
	pooledSite := func() site {
		return newSite(t, "DATABASE_URL="+behindPgBouncer(t, testenv.NewCluster(t), "session"), "DATABASE_POOL_SIZE=4")
	}
	s, file := pooledSite(), filepath.Join(t.TempDir(), "backup")
	n := s.serve("--only", "api")
	ana := n.Register("ana@example.com", "Acme")
	wantText(t, s.Fail(1, "backup", file), "--allow-proxy")
	s.Run("backup", "--allow-proxy", file)
	s.Run("verify") // on a session that pg_dump may have had

	s = pooledSite()
	wantText(t, s.Fail(1, "restore", file), "--allow-proxy")
	s.Run("restore", "--allow-proxy", file)
	s.serve("--only", "api").Login(ana.Email)
}
