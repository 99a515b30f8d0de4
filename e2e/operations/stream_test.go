//go:build linux

package operations

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/gatebook/gatebook/internal/testing/apitest"
	"github.com/gatebook/gatebook/internal/testing/testenv"
)

// awaitStatus returns the first output of `gatebook status` that has the text.
func (s site) awaitStatus(text string) (status string) {
	s.t.Helper()
	testenv.Eventually(s.t, "the status "+text, func() bool {
		status = s.Run("status")
		return strings.Contains(status, text)
	})
	return status
}

// restoredCopy is the same installation in a new database, with the same NATS.
func (s site) restoredCopy() site {
	s.t.Helper()
	file, other := s.backUp(), s.with("DATABASE_URL="+testenv.Database(s.t))
	other.Run("restore", file)
	return other
}

func (s site) wantNoRestoreOrErasure() {
	s.t.Helper()
	wantEqual(s.t, "restores and erasures", s.count(`events WHERE type IN ('log.restored', 'user.erased')`), 0)
}

func TestACopyOnProductionsNATSStopsAndLeavesProductionAlone(t *testing.T) {
	t.Parallel()
	production := newSite(t, "NATS_URL="+testenv.NATS(t).URL)
	live := production.serve()
	ana := live.Register("ana@example.com", "Acme")
	staging := production.restoredCopy().with("METRICS_LISTEN=127.0.0.1:0")
	drill := staging.serve()
	drill.Login(ana.Email).Call("DELETE", "me", nil).Want(200)

	wantText(t, staging.awaitStatus("Relay     stopped"), "another database is publishing", "GATEBOOK_NATS_NAME")
	drill.process.Await("another database is publishing")
	wantText(t, drill.metrics(t), "gatebook_relay_stopped 1")

	// Neither a takeover beside a running original nor the original's downtime gives the copy the stream.
	staging.Run("stream", "take", "--discard")
	staging.awaitStatus("another database is publishing")
	live.process.Stop()
	drill.process.Stop()
	staging.serve().process.Await("another database is publishing")
	live = production.serve()
	live.me(ana).Want(200)
	live.Register("bo@example.com", "Bolt")
	production.wantPublished(production.Setting("NATS_URL"))
	production.wantNoRestoreOrErasure()
	wantText(t, production.Fail(1, "stream", "take", "--discard"), "has not stopped")
}

func TestProductionStopsAtACopyThatRanWhileItWasDown(t *testing.T) {
	t.Parallel()
	for name, makeCopy := range map[string]func(site) site{
		"a restored backup": site.restoredCopy,
		"a plain dump": func(s site) site {
			from, to, dump := s.Setting("DATABASE_URL"), testenv.Database(s.t), s.t.TempDir()+"/dump.sql"
			postgresProgram(s.t, from, "pg_dump", "--file="+dump, from)
			postgresProgram(s.t, to, "psql", "--no-psqlrc", "--set=ON_ERROR_STOP=1", "--file="+dump, to)
			return s.with("DATABASE_URL=" + to)
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			production := newSite(t, "NATS_URL="+testenv.NATS(t).URL)
			url := production.Setting("NATS_URL")
			live := production.serve()
			ana := live.Register("ana@example.com", "Acme")
			production.wantPublished(url)
			live.process.Stop()
			staging := makeCopy(production)
			drill := staging.serve()
			drill.Login(ana.Email).Call("DELETE", "me", nil).Want(200)
			published(t, url, staging.events())
			drill.process.Stop()

			live = production.serve()
			wantText(t, production.awaitStatus("Relay     stopped"), "a copy of this database", "stream take --discard")
			live.me(ana).Want(200)
			production.wantNoRestoreOrErasure()

			production.Run("stream", "take", "--discard")
			live.Register("bo@example.com", "Bolt")
			wantText(t, production.awaitStatus("Discard"), "that the log lacks")
			stream, log := openStream(t, url), production.events()
			testenv.Eventually(t, "a stream of production's events alone", func() bool {
				last, err := stream.GetLastMsgForSubject(t.Context(), "gatebook.events.>")
				info, infoErr := stream.Info(t.Context())
				return err == nil && infoErr == nil && last.Header.Get(jetstream.MsgIDHeader) == log[len(log)-1].ID && int(info.State.Msgs) == len(log)
			})
			production.awaitStatus("Relay     running")
			live.me(ana).Want(200)
			production.wantNoRestoreOrErasure()
		})
	}
}

func TestARestoreThatMetItsPredecessorGoesOnAtTheOperatorsWord(t *testing.T) {
	t.Parallel()
	old := newSite(t, "NATS_URL="+testenv.NATS(t).URL)
	n := old.serve()
	ana := n.Register("ana@example.com", "Acme")
	restored := old.restoredCopy()
	ana.Call("DELETE", "me", nil).Want(200)
	old.wantPublished(old.Setting("NATS_URL"))
	restored.serve()
	restored.awaitStatus("Relay     stopped")
	n.process.Stop()
	restored.Run("stream", "take", "--restored")
	testenv.Eventually(t, "the erasure", func() bool { return restored.count(`events WHERE type = 'user.erased'`) == 1 })
	wantText(t, restored.Run("verify"), "gatebook restore loaded a backup", "user.erased "+ana.ID)
}

func TestAnUnrelatedDatabaseStopsUntilItHasANameOfItsOwn(t *testing.T) {
	t.Parallel()
	url := testenv.NATS(t).URL
	first, second := newSite(t, "NATS_URL="+url), newSite(t, "NATS_URL="+url)
	n := first.serve()
	n.Register("ana@example.com", "Acme")
	first.wantPublished(url)
	n.process.Stop()

	other := second.serve()
	other.Register("bo@example.com", "Bolt")
	wantText(t, second.awaitStatus("Relay     stopped"), "another installation")
	other.MailedToken("bo@example.com", "verify-email")
	other.process.Stop()

	second = second.with("NATS_NAME=second")
	second.serve()
	first.serve().Register("cy@example.com", "Cyan")
	first.wantPublished(url)
	wantText(t, second.awaitStatus("gatebook-mailer, lag 0"), "Relay     running")
	stream, err := jetStream(t, url).Stream(t.Context(), "SECOND")
	must(t, err)
	m, err := stream.GetMsg(t.Context(), 1)
	must(t, err)
	wantEqual(t, "subject", m.Subject, "second.events.user.registered")
	wantEqual(t, "content type", m.Header.Get("Content-Type"), "application/cloudevents+json")
	first.wantNoRestoreOrErasure()
	second.wantNoRestoreOrErasure()
}

func jetStream(t *testing.T, url string) jetstream.JetStream {
	conn, err := nats.Connect(url)
	must(t, err)
	t.Cleanup(conn.Close)
	js, err := jetstream.New(conn)
	must(t, err)
	return js
}

func TestAnOperatorsStreamKeepsItsSettingsUnlessItDropsEvents(t *testing.T) {
	t.Parallel()
	s := newSite(t, "NATS_URL="+testenv.NATS(t).URL)
	js := jetStream(t, s.Setting("NATS_URL"))
	config := jetstream.StreamConfig{Name: "GATEBOOK", Subjects: []string{"gatebook.events.>"}}
	n := s.serve("--only", "api")
	n.Call("POST", "register", registration("ana@example.com"), apitest.Header("Token-Delivery", "body")).Want(201)
	for _, config.Retention = range []jetstream.RetentionPolicy{jetstream.InterestPolicy, jetstream.WorkQueuePolicy, jetstream.LimitsPolicy} {
		stream, err := js.CreateStream(t.Context(), config)
		must(t, err)
		made, workers := stream.CachedInfo().Config, s.Start("serve", "--only", "workers")
		if config.Retention == jetstream.LimitsPolicy {
			s.wantPublished(s.Setting("NATS_URL"))
		} else {
			s.awaitStatus("retention policy limits, and GATEBOOK has " + config.Retention.String())
		}
		workers.Stop()
		info, err := stream.Info(t.Context())
		must(t, err)
		wantEqual(t, "the stream's settings", fmt.Sprint(info.Config), fmt.Sprint(made))
		wantEqual(t, "published to", info.State.LastSeq > 0, config.Retention == jetstream.LimitsPolicy)
		must(t, js.DeleteStream(t.Context(), config.Name))
	}
}

func TestProductionThatComesBackByFailoverStillStopsAtACopy(t *testing.T) {
	t.Parallel()
	primary := testenv.NewCluster(t)
	standby := primary.NewStandby(false)
	production := newSite(t, "DATABASE_URL="+testenv.URLAt(primary.Port, standby.Port), "NATS_URL="+testenv.NATS(t).URL)
	live := production.serve()
	ana := live.Register("ana@example.com", "Acme")
	production.wantPublished(production.Setting("NATS_URL"))
	live.process.Stop()
	staging := production.restoredCopy()
	standby.AwaitReplayOf(primary)
	primary.Stop()
	drill := staging.serve()
	drill.Login(ana.Email).Call("DELETE", "me", nil).Want(200)
	published(t, production.Setting("NATS_URL"), staging.events())
	drill.process.Stop()

	standby.Promote()
	live = production.serve()
	production.awaitStatus("a copy of this database")
	live.me(ana).Want(200)
	production.wantNoRestoreOrErasure()

	// Write access to Postgres is not enough to have the stream emptied.
	production.sql(`UPDATE relay_state SET takeover = 'discard', stopped_at_stream = NULL, stopped_because = NULL, last_error = NULL`)
	production.awaitStatus("a copy of this database")
	wantEqual(t, "the stream's first message", openStream(t, production.Setting("NATS_URL")).CachedInfo().State.FirstSeq, 1)
}

func TestASnapshotOfEmbeddedPostgresRecoversByItself(t *testing.T) {
	t.Parallel()
	s := embeddedSite(t)
	n := s.serve()
	ana := n.Register("ana@example.com", "Acme")
	s.wantPublished(n.natsURL())
	n.process.Stop()
	cluster := filepath.Join(s.Setting("DATA_DIR"), "postgres", "cluster")
	must(t, exec.Command("cp", "-a", cluster, cluster+".snapshot").Run())
	n = s.serve()
	n.Login(ana.Email).Call("DELETE", "me", nil).Want(200)
	s.wantPublished(n.natsURL())
	n.process.Stop()

	must(t, errors.Join(os.RemoveAll(cluster), os.Rename(cluster+".snapshot", cluster)))
	s.serve()
	testenv.Eventually(t, "the erasure", func() bool { return s.Run("events", "--type", "user.erased") != "" })
	wantText(t, s.Run("verify"), "went back to an earlier state")
}
