//go:build linux

package operations

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/gatebook/gatebook/internal/testing/apitest"
	"github.com/gatebook/gatebook/internal/testing/testenv"
)

// processesIn lists the processes that work in a data folder, as all of Postgres's do.
func processesIn(dir string) (found []string) {
	links, _ := filepath.Glob("/proc/[0-9]*/cwd")
	for _, link := range links {
		if target, err := os.Readlink(link); err == nil && strings.HasPrefix(target, dir+"/") {
			found = append(found, link)
		}
	}
	// Without the right to trace another user, only the command line can be read.
	lines, _ := filepath.Glob("/proc/[0-9]*/cmdline")
	for _, line := range lines {
		if text, err := os.ReadFile(line); err == nil && strings.Contains(string(text), dir+"/") {
			found = append(found, line)
		}
	}
	return found
}

func TestAStartWithoutConfigurationKeepsEverythingThroughStopsAndCrashes(t *testing.T) {
	t.Parallel()
	s := embeddedSite(t).with("LISTEN=" + testenv.FreeAddress(t)) // The port is the tokens' issuer.
	dir := s.Setting("DATA_DIR")
	first := s.serve()
	answer, err := exec.Command("sh", "-c", first.process.Await(`(curl .*)\n`)+" --silent --noproxy '*'").Output()
	must(t, err)
	wantText(t, string(answer), `"access_token"`, `"slug":"acme"`)

	first.Login("ana@example.com").Call("POST", "invite", apitest.JSON{"email": "bo@example.com", "name": "Bo"}).Want(201)
	token := first.process.Await(`Mail to bo@example.com .*/accept-invite\?token=(\S+)\n`)
	files, _ := filepath.Glob(filepath.Join(dir, "mail", "*invit*.eml"))
	if len(files) != 1 {
		t.Fatalf("invitation files: %v", files)
	}
	raw, err := os.ReadFile(files[0])
	must(t, err)
	mail, err := testenv.ParseMessage(raw)
	must(t, err)
	wantText(t, mail.To+mail.Text, "bo@example.com", token)
	bo := first.SignedIn(first.Call("POST", "accept-invite", apitest.JSON{"token": token, "password": apitest.Password}, apitest.InBody))
	wantText(t, s.with("LISTEN=127.0.0.1:0").Fail(1, "serve"), "another Gatebook is running")

	if len(processesIn(dir)) == 0 {
		t.Fatal("no Postgres is seen in the data folder")
	}
	first.process.PressCtrlC()
	wantEqual(t, "exit code", first.process.Wait(), 0)
	wantEqual(t, "processes left", len(processesIn(dir)), 0)

	second := s.serve()
	second.Call("GET", "members", nil, apitest.Bearer(bo.AccessToken)).Want(200).WantFields("total", "2")
	cy := second.Register("cy@example.com", "Cy's")
	second.process.Kill()

	third := s.serve()
	third.me(cy).Want(200)
	third.refresh(bo).Want(200)
	s.wantPublished(third.natsURL())
	third.process.Kill()
	testenv.Eventually(t, "Postgres to follow its parent", func() bool { return len(processesIn(dir)) == 0 })
}

func TestEverySubcommandWorksOnEmbeddedDataWithAndWithoutServe(t *testing.T) {
	t.Parallel()
	s := embeddedSite(t)
	if os.Geteuid() == 0 {
		// The other tests run as root, so this one is an ordinary user's.
		s.User = &syscall.Credential{Uid: 65534, Gid: 65534}
		must(t, os.Chown(s.Setting("DATA_DIR"), 65534, 65534))
	}
	runAll := func() {
		for _, c := range [][2]string{
			{"migrate", "up to date"}, {"replay", "Rebuilt"}, {"replay --check", "No difference"}, {"verify", "intact"},
			{"events", `"user.registered"`}, {"status", "head at position"}, {"keys rotate", "now signs"}, {"keys list", "verifies until"},
			{"keys reseal", "Resealed 0"}, {"backup " + filepath.Join(s.Setting("DATA_DIR"), "backup"), "secret-key"}, {"version", "gatebook "},
		} {
			wantText(t, s.Run(strings.Fields(c[0])...), c[1])
		}
	}
	n := s.serve()
	ana := n.Register("ana@example.com", "Acme")
	runAll()
	n.me(ana).Want(200)

	log := s.events()
	published(t, n.natsURL(), log)
	_, err := openStream(t, n.natsURL()).CreateConsumer(t.Context(), jetstream.ConsumerConfig{Durable: "billing", FilterSubject: "gatebook.events.org.created"})
	must(t, err)
	testenv.Eventually(t, "a status without lag", func() bool { return strings.Contains(s.Run("status"), "gatebook-mailer, lag 0 events") })
	wantText(t, s.Run("status"), "Relay     running", "Consumer  billing, lag 1 events")

	wantEqual(t, "exit code", n.process.Stop(), 0)
	runAll()
	wantText(t, s.Run("status"), "not running", "lag 1 events", "Consumers unknown")
	wantEqual(t, "processes left", len(processesIn(s.Setting("DATA_DIR"))), 0)
}
