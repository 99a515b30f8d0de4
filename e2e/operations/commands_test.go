//go:build linux

package operations

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/gatebook/gatebook/internal/testing/testenv"
)

func TestWrongUsageExitsWithTwoAndAFailureWithOne(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	for _, line := range []string{
		"", "frobnicate", "serve --only mail", "serve --what", "keys", "backup", "restore", "restore a b", "verify --checkpoint 3",
		"verify --checkpoint 0:" + strings.Repeat("0", 64), "events --after=-1", "events --after x", "events --type no.such", "events --org 7",
	} {
		wantText(t, s.Fail(2, strings.Fields(line)...), "--help")
	}
	wantText(t, s.with("ACCESS_TTL=soon").Fail(2, "serve"), "GATEBOOK_ACCESS_TTL")
	wantText(t, s.with("SECRET_KEY=").Fail(2, "serve"), "GATEBOOK_SECRET_KEY")
	wantText(t, s.Run("--help"), "backup", "restore", "GATEBOOK_DATABASE_URL")

	for _, command := range []string{"status", "verify", "events", "replay", "keys list", "keys rotate --revoke", "keys reseal", "serve --no-migrate"} {
		wantText(t, s.Fail(1, strings.Fields(command)...), "gatebook migrate", "GATEBOOK_DATABASE_URL")
	}
	wantText(t, s.Fail(1, "backup", t.TempDir()+"/backup"), "no log")

	down := testenv.NewCluster(t)
	down.Stop()
	said := s.with("DATABASE_URL="+strings.Replace(down.URL, "@", ":hunter2@", 1)).Fail(1, "serve")
	wantText(t, said, "connect to Postgres")
	wantNoText(t, said, "hunter2")
}

func TestVerifyAndReplayFindWhatWasEditedByHand(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	n := s.serve("--only", "api")
	ana := n.Register("ana@example.com", "Acme")
	n.Login(ana.Email)

	s.sql(`UPDATE memberships SET role = 'member'`)
	wantText(t, s.Fail(1, "replay", "--check"), "memberships", ana.ID, "role")
	s.Run("replay")
	s.Run("replay", "--check")
	n.me(ana).Want(200).WantFields("role", "admin")

	checkpoint := regexp.MustCompile(`Checkpoint: ((\d+):\w+)`).FindStringSubmatch(s.Run("verify"))
	s.Run("verify", "--checkpoint", checkpoint[1])
	wantText(t, s.Fail(1, "verify", "--checkpoint", "2:"+strings.Repeat("0", 64)), "position 2")

	// A log without its tail is still a chain: only a checkpoint shows the loss.
	s.sql(`ALTER TABLE events DISABLE TRIGGER USER; DELETE FROM private_records WHERE position = ` + checkpoint[2] +
		`; DELETE FROM events WHERE position = ` + checkpoint[2])
	s.Run("verify")
	wantText(t, s.Fail(1, "verify", "--checkpoint", checkpoint[1]), "position "+checkpoint[2])

	s.sql(`UPDATE events SET payload = payload || ' '::bytea WHERE position = 3`)
	wantText(t, s.Fail(1, "verify"), "position 3")
}

func TestEventsFiltersAndFollowsTheLog(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	n := s.serve("--only", "api")
	ana, bo := n.Register("ana@example.com", "Acme"), n.Register("bo@example.com", "Bolt")
	all := s.events()
	for filter, keeps := range map[string]func(event) bool{
		"--after 3":                            func(e event) bool { return e.Position > 3 },
		"--type org.created":                   func(e event) bool { return e.Type == "org.created" },
		"--org " + ana.OrgID:                   func(e event) bool { return e.OrgID == ana.OrgID },
		"--type org.created --org " + bo.OrgID: func(e event) bool { return e.Type == "org.created" && e.OrgID == bo.OrgID },
	} {
		want := slices.DeleteFunc(slices.Clone(all), func(e event) bool { return !keeps(e) })
		if got := s.events(strings.Fields(filter)...); !slices.Equal(got, want) || len(got) == 0 || len(got) == len(all) {
			t.Errorf("events %s: got %v, want %v", filter, got, want)
		}
	}

	follower := s.Start("events", "--follow", "--after", fmt.Sprint(len(all)-1))
	follower.Await(all[len(all)-1].ID)
	ana.Call("POST", "logout", nil).Want(200)
	follower.Await(`"session.ended".*\n`)
	follower.PressCtrlC()
	wantEqual(t, "exit code", follower.Wait(), 0)
	wantEqual(t, "lines", strings.Count(follower.Stdout.String(), "\n"), 2)
}

func TestStatusNamesMailThatFailed(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	s.smtp.SetMode(testenv.RefusePermanently)
	n := s.serve()
	n.Register("ana@example.com", "Acme")
	testenv.Eventually(t, "a failed mail", func() bool { return s.count(`mail_deliveries WHERE status = 'failed'`) == 1 })
	wantText(t, s.Run("status"), "1 failed", "550")
}
