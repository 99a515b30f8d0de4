//go:build linux

package operations

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/gatebook/gatebook/internal/testing/apitest"
	"github.com/gatebook/gatebook/internal/testing/testenv"
)

const waitingForStandby = `FROM pg_stat_activity WHERE wait_event = 'SyncRep'`

func TestNoWriteIsAcknowledgedWithoutTheSynchronousStandby(t *testing.T) {
	t.Parallel()
	primary := testenv.NewCluster(t)
	s := newSite(t, "DATABASE_URL="+primary.URL)
	n := s.serve()
	ana := n.Register("ana@example.com", "Acme")
	bo := ana.Add("bo@example.com", "admin")
	n.process.Stop()
	n = s.serve("--only", "api")
	ana = n.Login(ana.Email)
	standby := primary.NewStandby(true)

	standby.Replication.Cut()
	ana.Call("DELETE", "members/"+bo.ID, nil).WantProblem(503, "UNAVAILABLE")
	// The commit still waits, so nobody sees a removal that a failover would undo.
	n.me(bo).Want(200)
	standby.Replication.PointAt(primary.Port)
	testenv.Eventually(t, "the commit to finish", func() bool { return n.me(bo).Status == 401 })
}

func TestACommitWhoseWaitForTheStandbyWasCancelledIsNoSuccessNorIsItsRetry(t *testing.T) {
	t.Parallel()
	primary := testenv.NewCluster(t)
	s := newSite(t, "DATABASE_URL="+primary.URL)
	n := s.serve("--only", "api")
	ana := n.Register("ana@example.com", "Acme")
	standby := primary.NewStandby(true)
	standby.Replication.Cut()

	for what, call := range map[string]func() *apitest.Response{
		"a command": func() *apitest.Response { return ana.Call("PUT", "me", apitest.JSON{"name": "Ana B"}) },
		"a refresh": func() *apitest.Response { return n.refresh(ana) },
	} {
		answered := make(chan int)
		go func() { answered <- call().Status }()
		testenv.Eventually(t, "a waiting commit", func() bool { return primary.Ask(`SELECT count(pg_cancel_backend(pid)) `+waitingForStandby) != "0" })
		wantEqual(t, what, <-answered, 503)
		wantEqual(t, what+" again, which finds its change made", call().Status, 503)
		testenv.Eventually(t, "no waiting commit", func() bool { return primary.Ask(`SELECT count(pg_cancel_backend(pid)) `+waitingForStandby) == "0" })
	}
	standby.Replication.PointAt(primary.Port)
	testenv.Eventually(t, "the standby's word", func() bool { return ana.Call("PUT", "me", apitest.JSON{"name": "Ana B"}).Status == 200 })
	n.refresh(ana).Want(200)
}

func TestANodeNeverServesFromAStandby(t *testing.T) {
	t.Parallel()
	primary := testenv.NewCluster(t)
	standby := primary.NewStandby(false)
	s := newSite(t, "DATABASE_URL="+testenv.URLAt(primary.Port, standby.Port))
	n := s.serve("--only", "api")
	ana := n.Register("ana@example.com", "Acme")
	standby.AwaitReplayOf(primary)
	standby.Replication.Cut()
	ana.Call("POST", "logout", nil).Want(200)

	primary.Stop()
	for range 20 {
		n.me(ana).WantProblem(503, "UNAVAILABLE")
		n.Call("GET", "/readyz", nil).Want(503)
	}
	primary.Start()
	testenv.Eventually(t, "the primary", func() bool { return n.Call("GET", "/readyz", nil).Status == 200 })
	n.me(ana).WantProblem(401, "AUTHENTICATION_FAILED")

	// Whoever names the standby alone may still read its log, but not serve from it.
	alone := s.with("DATABASE_URL=" + standby.URL)
	wantText(t, alone.Run("verify"), "intact")
	alone.backUp()
	wantText(t, alone.Fail(1, "serve", "--no-migrate"), "standby")
}

func TestAFailoverToALaggingStandbyListsTheLossAndRepeatsItsRevocations(t *testing.T) {
	t.Parallel()
	primary := testenv.NewCluster(t)
	standby := primary.NewStandby(false)
	s := newSite(t, "DATABASE_URL="+testenv.URLAt(primary.Port, standby.Port), "NATS_URL="+testenv.NATS(t).URL)
	n := s.serve()
	ana := n.Register("ana@example.com", "Acme")
	bo, cy, di, ed := ana.Add("bo@example.com", "admin"), ana.Add("cy@example.com", "admin"), ana.Add("di@example.com", "member"), ana.Add("ed@example.com", "member")
	key := ana.Call("POST", "api-keys", apitest.JSON{"name": "Leaked"}).Want(201)
	invitation := ana.Call("POST", "invitations", apitest.JSON{"email": "flo@example.com"}).Want(201).Text("id")
	standby.AwaitReplayOf(primary)
	standby.Replication.Cut()
	kept := len(s.events())

	ana.Call("DELETE", "members/"+bo.ID, nil).Want(200)
	ana.Call("DELETE", "api-keys/"+key.Text("id"), nil).Want(200)
	ana.Call("DELETE", "invitations/"+invitation, nil).Want(200)
	ana.Call("PATCH", "members/"+cy.ID, apitest.JSON{"role": "member"}).Want(200)
	ana.Call("PATCH", "members/"+di.ID, apitest.JSON{"role": "admin"}).Want(200)
	ed.Call("POST", "change-password", apitest.JSON{"old_password": apitest.Password, "new_password": "Newer-horse-3"}).Want(200)
	s.Run("keys", "rotate", "--revoke")
	s.wantPublished(s.Setting("NATS_URL"))
	lost := s.events()[kept:]
	primary.Stop()
	standby.Promote()

	testenv.Eventually(t, "the recovery", func() bool { return len(s.events("--type", "api_key.revoked")) == 1 })
	published(t, s.Setting("NATS_URL"), s.events())
	for _, report := range []string{s.Run("verify"), s.Run("status")} {
		wantText(t, report, "a standby that lagged was promoted")
		wantEqual(t, "lost events", strings.Count(report, "  lost "), len(lost))
		for _, e := range lost {
			wantText(t, report, fmt.Sprintf("position %d of epoch 1", e.Position), e.Type)
		}
	}
	for _, barred := range []*apitest.Person{bo, ed} {
		n.Call("POST", "login", apitest.JSON{"email": barred.Email, "password": apitest.Password}).WantProblem(401, "INVALID_CREDENTIALS")
	}
	n.Call("GET", "me", nil, apitest.Bearer(key.Text("key"))).WantProblem(401, "AUTHENTICATION_FAILED")
	n.Login(ana.Email).Call("GET", "invitations/"+invitation, nil).Want(200).WantFields("status", "revoked")
	for _, member := range []*apitest.Person{cy, di} {
		n.Login(member.Email).Call("GET", "me", nil).Want(200).WantFields("role", "member")
	}
	testenv.Eventually(t, "word of the removed password", func() bool {
		return slices.ContainsFunc(s.smtp.Messages(), func(m testenv.Message) bool { return m.To == ed.Email && strings.Contains(m.Text, "neither works") })
	})
	wantText(t, s.Run("keys", "list"), "revoked")
	wantEqual(t, "restores", len(s.events("--type", "log.restored")), 1)
	s.Run("replay", "--check")
}
