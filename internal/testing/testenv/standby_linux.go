package testenv

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"

	"github.com/gatebook/gatebook/internal/embedded/postgres"
)

// Standby is a cluster that streams from another.
type Standby struct {
	*Cluster
	// Replication is its way to the primary.
	Replication *Link
}

// NewStandby returns once the standby streams. A synchronous one holds up the primary's commits from then on.
func (c *Cluster) NewStandby(synchronous bool) Standby {
	t := c.t
	t.Helper()
	s := Standby{Cluster: &Cluster{t: t, dir: DataDir(t), Port: FreePort(t)}, Replication: NewLink(t, c.Port)}
	s.URL = URLAt(s.Port)
	t.Cleanup(s.Stop)
	major, err := strconv.Atoi(c.Ask(`SELECT current_setting('server_version_num')::int / 10000`))
	mustNot(t, err)
	basebackup, err := postgres.FindClient(t.Context(), "pg_basebackup", major, "")
	mustNot(t, err)
	from := c.Ask(`SHOW data_directory`)
	_, within, _ := strings.Cut(from, filepath.Base(c.dir))
	to := filepath.Join(s.dir, within)
	mustNot(t, os.MkdirAll(filepath.Dir(to), 0o711))
	for _, command := range [][]string{
		{basebackup, "--dbname", URLAt(s.Replication.Port), "--pgdata", to, "--write-recovery-conf", "--checkpoint=fast", "--no-sync", "--no-manifest"},
		{"chown", "-R", "--reference", from, filepath.Dir(to)},
	} {
		if output, err := exec.Command(command[0], command[1:]...).CombinedOutput(); err != nil {
			t.Fatalf("%s: %v\n%s", command[0], err, output)
		}
	}
	s.Start()
	state := "async"
	if synchronous {
		state = "sync"
		execute(t, c.URL, `ALTER SYSTEM SET synchronous_standby_names = '*'`)
		execute(t, c.URL, `SELECT pg_reload_conf()`)
	}
	Eventually(t, "the standby", func() bool {
		return c.Ask(`SELECT count(*) FROM pg_stat_replication WHERE state = 'streaming' AND sync_state = '`+state+`'`) == "1"
	})
	return s
}

// AwaitReplayOf waits until the standby shows all that the primary has written so far.
func (s Standby) AwaitReplayOf(primary *Cluster) {
	s.t.Helper()
	written := primary.Ask(`SELECT pg_current_wal_lsn()`)
	Eventually(s.t, "the standby to catch up", func() bool { return s.Ask(`SELECT pg_last_wal_replay_lsn() >= '`+written+`'`) == "t" })
}

// Promote makes the standby a primary.
func (s Standby) Promote() { execute(s.t, s.URL, `SELECT pg_promote()`) }

// Ask returns the one value of a query, as text.
func (c *Cluster) Ask(query string) string {
	c.t.Helper()
	conn, err := pgx.Connect(c.t.Context(), c.URL)
	mustNot(c.t, err)
	defer conn.Close(c.t.Context())
	results, err := conn.PgConn().Exec(c.t.Context(), query).ReadAll()
	mustNot(c.t, err)
	return string(results[0].Rows[0][0])
}

// URLAt names the database of a Cluster that is reached at one of the loopback ports.
func URLAt(ports ...int) string {
	hosts := make([]string, len(ports))
	for i, port := range ports {
		hosts[i] = fmt.Sprint("127.0.0.1:", port)
	}
	return "postgres://gatebook@" + strings.Join(hosts, ",") + "/postgres?sslmode=disable"
}

func mustNot(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
