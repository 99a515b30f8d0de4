//go:build chaos && linux

package chaos

import (
	"fmt"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/gatebook/gatebook/internal/testing/apitest"
	"github.com/gatebook/gatebook/internal/testing/proctest"
	"github.com/gatebook/gatebook/internal/testing/testenv"
)

// patience outlasts the mailer's longest back-off. Only a failing run uses it up.
const patience = 150 * time.Second

// world is the installation under test.
type world struct {
	t *testing.T
	// postgres is the primary. Everyone reaches it through a link, which a failover points at the next.
	postgres *testenv.Cluster
	dbLink   *testenv.Link
	db       *pgxpool.Pool
	nats     *natsCluster
	smtp     *testenv.SMTPServer
	gatebook proctest.Gatebook
	nodes    [3]node
	// application is the client id of a public, first-party OAuth client.
	application string
}

type node struct {
	process *proctest.Process
	link    *testenv.Link
	url     atomic.Pointer[string]
}

func nodeName(i int) string { return fmt.Sprint("node-", i) }

func startWorld(t *testing.T, program proctest.Gatebook) *world {
	w := &world{t: t, postgres: testenv.NewCluster(t), nats: startNATS(t), smtp: testenv.SMTP(t)}
	w.dbLink = testenv.NewLink(t, w.postgres.Port)
	for i := range w.nodes {
		w.nodes[i].link = testenv.NewLink(t, w.postgres.Port)
	}
	var err error
	w.db, err = pgxpool.New(t.Context(), testenv.URLAt(w.dbLink.Port))
	must(t, err)
	t.Cleanup(w.db.Close)
	w.gatebook = program.With("DATABASE_URL="+testenv.URLAt(w.dbLink.Port), "NATS_URL="+w.nats.url, "NATS_REPLICAS=3", "SMTP_URL="+w.smtp.URL,
		"SECRET_KEY="+apitest.SecretKey, "PUBLIC_URL=http://localhost", "RATE_LIMITS=off", "PLANS=trial=0", "ACCESS_TTL=24h", "LOG_LEVEL=debug",
		"ADMIN_TOKENS=all:all:"+apitest.OperatorAll)
	together(func() { w.startNode(0) }, func() { w.startNode(1) }, func() { w.startNode(2) })
	w.nats.awaitLeader()
	return w
}

func (w *world) startNode(i int) {
	n := &w.nodes[i]
	n.process = w.gatebook.With("DATABASE_URL=" + testenv.URLAt(n.link.Port) + "&application_name=" + nodeName(i)).Start("serve")
	n.url.Store(new(n.process.APIURL()))
}

// checkNodesAlive is for a moment at which no node is meant to be down.
func (w *world) checkNodesAlive() {
	for i := range w.nodes {
		if p := w.nodes[i].process; p.Exited() {
			w.t.Fatalf("%s ended by itself:\n%s", nodeName(i), p.Text())
		}
	}
}

// ask scans the one value of a query, and reports whether there was one.
func (w *world) ask(into any, query string, args ...any) bool {
	return w.db.QueryRow(w.t.Context(), query, args...).Scan(into) == nil
}

// awaitProgress waits for one more event, so that every fault meets a system that had recovered.
func (w *world) awaitProgress() {
	const head = `SELECT coalesce(max(position), 0) FROM events`
	var before, now int64
	await(w.t, "an answer of Postgres", func() bool { return w.ask(&before, head) })
	await(w.t, "another write", func() bool { return w.ask(&now, head) && now > before })
}

func await(t *testing.T, what string, condition func() bool) {
	t.Helper()
	for deadline := time.Now().Add(patience); !condition(); time.Sleep(25 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("waited %s in vain for %s", patience, what)
		}
	}
}

// together waits for all the jobs, also for one that fails the test.
func together(jobs ...func()) {
	var running sync.WaitGroup
	for _, job := range jobs {
		running.Go(job)
	}
	running.Wait()
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func (w *world) readLog() (log []event) {
	for text := range strings.Lines(w.gatebook.Run("events")) {
		log = append(log, decodeEvent([]byte(text)))
	}
	return log
}
