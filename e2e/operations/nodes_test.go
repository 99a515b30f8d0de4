//go:build linux

package operations

import (
	"fmt"
	"net"
	"strings"
	"sync"
	"syscall"
	"testing"

	"github.com/gatebook/gatebook/internal/testing/apitest"
	"github.com/gatebook/gatebook/internal/testing/proctest"
	"github.com/gatebook/gatebook/internal/testing/testenv"
)

// startTogether starts three nodes at once, and has a team use all of them.
func (s site) startTogether() (nodes []server) {
	for _, p := range []*proctest.Process{s.Start("serve"), s.Start("serve"), s.Start("serve")} {
		nodes = append(nodes, s.attach(p))
	}
	for i, n := range nodes {
		member := n.Register(fmt.Sprintf("owner-%d@example.com", i), "Acme").Add(fmt.Sprintf("member-%d@example.com", i), "member")
		nodes[(i+1)%len(nodes)].me(member).Want(200)
	}
	return nodes
}

func TestNodesThatStartAtOnceShareAnEmptyDatabase(t *testing.T) {
	t.Parallel()
	bus := testenv.NATS(t)
	s := newSite(t, "NATS_URL="+bus.URL)
	s.startTogether()
	wantEqual(t, "signing keys", s.count("signing_keys"), 2)
	s.wantPublished(bus.URL)
	testenv.Eventually(t, "all mail", func() bool { return s.count(`mail_deliveries WHERE status = 'sent'`) == 6 })
	wantEqual(t, "mails", len(s.smtp.Messages()), 6)
	wantText(t, s.Run("status"), "Consumer  gatebook-mailer")
	s.Run("replay", "--check")
}

func TestTheAPIAndTheWorkersRunApart(t *testing.T) {
	t.Parallel()
	s := newSite(t, "NATS_URL="+testenv.NATS(t).URL)
	s.Run("migrate")
	api := s.serve("--only", "api", "--no-migrate")
	ana := api.Register("ana@example.com", "Acme")
	wantText(t, s.Run("status"), "not running, at position 0", "lag 1 mails")

	// The API's port is taken, so workers that wanted it would not start.
	workers := s.with("LISTEN="+strings.TrimPrefix(api.URL, "http://")).Start("serve", "--only", "workers", "--no-migrate")
	workers.Await("is running")
	api.MailedToken(ana.Email, "verify-email")
	s.wantPublished(s.Setting("NATS_URL"))
	wantEqual(t, "exit code", workers.Stop(), 0)
}

func TestAnOutdatedNodeRefusesWritesAndDoesNotStart(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	n := s.serve()
	ana := n.Register("ana@example.com", "Acme")
	before := s.count("events")

	s.sql(`UPDATE log_state SET format = format + 1`)
	ana.Call("PUT", "me", apitest.JSON{"name": "Ana"}).WantProblem(503, "UNAVAILABLE")
	n.Call("GET", "/readyz", nil).Want(503)
	n.Call("GET", "/healthz", nil).Want(200)
	wantEqual(t, "events", s.count("events"), before)
	n.process.Stop()
	refusals := func() {
		for _, command := range []string{"serve", "serve --no-migrate", "migrate", "replay", "keys rotate"} {
			wantText(t, s.Fail(1, strings.Fields(command)...), "newer version")
		}
	}
	refusals()
	s.sql(`UPDATE log_state SET format = format - 1;
		INSERT INTO schema_migrations (version_id, is_applied) SELECT max(version_id) + 1, true FROM schema_migrations`)
	refusals()
}

func TestAShutdownFinishesTheRequestUnderWay(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	n := s.serve("--only", "api")
	blocker, err := connect(t, s.Setting("DATABASE_URL")).Begin(t.Context())
	must(t, err)
	_, err = blocker.Exec(t.Context(), `LOCK TABLE users`)
	must(t, err)
	var (
		answer  *apitest.Response
		calling sync.WaitGroup
	)
	calling.Go(func() { answer = n.Call("POST", "register", registration("ana@example.com")) })
	defer calling.Wait()
	testenv.Eventually(t, "the request to wait", func() bool {
		return s.count(`pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'`) > 0
	})

	n.process.Signal(syscall.SIGTERM)
	testenv.Eventually(t, "the port to close", func() bool {
		conn, err := net.Dial("tcp", strings.TrimPrefix(n.URL, "http://"))
		return err != nil || conn.Close() != nil
	})
	must(t, blocker.Rollback(t.Context()))

	calling.Wait()
	answer.Want(201)
	wantEqual(t, "exit code", n.process.Wait(), 0)
	wantEqual(t, "users", s.count("users"), 1)
}

func TestAnotherApplicationsTablesAreNeverReplaced(t *testing.T) {
	t.Parallel()
	for _, table := range []string{"users", "sessions", "events"} {
		s := newSite(t)
		s.sql(`CREATE TABLE ` + table + ` AS SELECT 'mine' AS note`)
		for _, command := range []string{"serve", "migrate"} {
			wantText(t, s.Fail(1, command), `"`+table+`"`)
		}
		s.Fail(1, "keys", "rotate")
		wantEqual(t, table, s.count(table+` WHERE note = 'mine'`), 1)
	}
}

func TestAnotherApplicationsMigrationsAreNotTakenForOurs(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	s.sql(`CREATE TABLE schema_migrations AS SELECT 7 AS version`)
	s.Fail(1, "serve")
	wantEqual(t, "tables", s.count(`pg_tables WHERE schemaname = 'public'`), 1)
}
