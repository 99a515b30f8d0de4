package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/gatebook/gatebook/internal/testing/needs"
	"github.com/gatebook/gatebook/internal/testing/testenv"
)

const (
	asProgram = "AUDIT_CONSUMER_AS_PROGRAM"
	stream    = "GATEBOOK"
)

// TestMain lets the test binary stand in for the program, so tests can kill it.
func TestMain(m *testing.M) {
	if os.Getenv(asProgram) != "" {
		main()
		return
	}
	os.Exit(m.Run())
}

// world is a NATS server on which the program has only the README's permissions.
type world struct {
	*testing.T
	url, out, log string
	js            jetstream.JetStream
}

func newWorld(t *testing.T) *world {
	needs.Server(t)
	readme, err := os.ReadFile("README.md")
	must(t, err)
	allowed := slices.DeleteFunc(strings.Split(string(readme), "\n"), func(line string) bool { return !strings.HasPrefix(line, "$JS.") })
	s, err := server.NewServer(&server.Options{
		Host: "127.0.0.1", Port: -1, JetStream: true, StoreDir: t.TempDir(), NoSigs: true, NoLog: true,
		Users: []*server.User{{Username: "relay", Password: "x"}, {Username: "auditor", Password: "x", Permissions: &server.Permissions{
			Publish:   &server.SubjectPermission{Allow: allowed},
			Subscribe: &server.SubjectPermission{Allow: []string{"_INBOX.>"}},
		}}},
	})
	must(t, err)
	s.Start()
	t.Cleanup(func() { s.Shutdown(); s.WaitForShutdown() })
	if !s.ReadyForConnections(10 * time.Second) {
		t.Fatal("NATS did not start")
	}
	conn, err := nats.Connect(s.ClientURL(), nats.UserInfo("relay", "x"))
	must(t, err)
	t.Cleanup(conn.Close)
	js, err := jetstream.New(conn)
	must(t, err)
	dir := t.TempDir()
	w := &world{t, "nats://auditor:x@" + s.Addr().String(), filepath.Join(dir, "audit.jsonl"), filepath.Join(dir, "log"), js}
	w.createStream()
	return w
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func (w *world) createStream() {
	_, err := w.js.CreateStream(w.Context(), jetstream.StreamConfig{Name: stream, Subjects: []string{"gatebook.events.>"}})
	must(w.T, err)
}

// events makes the lines of one history. A higher branch was written later.
func events(branch, epoch, from, through int) (lines []string) {
	for position := from; position <= through; position++ {
		// Events of one transaction share their time.
		at := time.Date(2026, 1, branch, 0, 0, position/3, 0, time.UTC).Format(time.RFC3339Nano)
		lines = append(lines, fmt.Sprintf(`{"time":%q,"position":"%d","epoch":%d,"hash":"%02x%04x"}`, at, position, epoch, branch, position))
	}
	return lines
}

func (w *world) publish(lines []string) {
	for _, line := range lines {
		_, err := w.js.Publish(w.Context(), "gatebook.events.user.registered", []byte(line))
		must(w.T, err)
	}
}

func (w *world) command() *exec.Cmd {
	cmd := exec.Command(os.Args[0], "-nats", w.url, "-out", w.out)
	cmd.Env = append(os.Environ(), asProgram+"=1")
	return cmd
}

func (w *world) start() (kill func()) {
	log, err := os.OpenFile(w.log, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600)
	must(w.T, err)
	cmd := w.command()
	cmd.Stderr = log
	must(w.T, cmd.Start())
	must(w.T, log.Close())
	kill = func() { _, _ = cmd.Process.Kill(), cmd.Wait() }
	w.Cleanup(kill)
	return kill
}

func read(path string) string {
	content, _ := os.ReadFile(path)
	return string(content)
}

func (w *world) expect(want []string, kept ...string) {
	w.Helper()
	last, err := parseEvent([]byte(want[len(want)-1]))
	must(w.T, err)
	checkpoint := strings.Join(append(kept, fmt.Sprintf("%d:%s\n", last.Position, last.Hash)), ",")
	testenv.Eventually(w, "the checkpoint "+checkpoint, func() bool { return read(w.out+".checkpoint") == checkpoint })
	if got := read(w.out); got != strings.Join(want, "\n")+"\n" {
		w.Fatalf("the file has %d lines, want %d:\n%.2000s", strings.Count(got, "\n"), len(want), got)
	}
}

func (w *world) expectLogged(text string, times int) {
	w.Helper()
	if log := read(w.log); strings.Count(log, text) != times {
		w.Fatalf("want %q %d times in:\n%s", text, times, log)
	}
}

func TestKillsLoseNothingAndRepeatNothing(t *testing.T) {
	t.Parallel()
	w := newWorld(t)
	all := events(1, 1, 1, 3000)
	for chunk := range slices.Chunk(all, 600) {
		w.publish(chunk[:300])
		before, kill := len(read(w.out)), w.start()
		testenv.Eventually(t, "progress", func() bool { return len(read(w.out)) > before })
		w.publish(chunk[300:400])
		kill()
		w.publish(chunk[400:])
	}
	w.start()
	w.expect(all)
	w.expectLogged("gap", 0)
}

func TestATornLineIsWrittenAgainWhole(t *testing.T) {
	t.Parallel()
	for whole := range 2 {
		w := newWorld(t)
		all := events(1, 1, 1, 5)
		w.publish(all)
		must(t, os.WriteFile(w.out, []byte(strings.Join(all, "\n")[:whole*(len(all[0])+1)+20]), 0o600))
		w.start()
		w.expect(all)
		w.expectLogged("torn", 1)
	}
}

func TestARefilledStreamAddsOnlyWhatIsNew(t *testing.T) {
	t.Parallel()
	w := newWorld(t)
	w.publish(events(1, 1, 1, 5))
	w.start()
	w.expect(events(1, 1, 1, 5))
	must(t, w.js.DeleteStream(t.Context(), stream))
	w.createStream()
	w.publish(slices.Concat(events(1, 1, 1, 7), []string{"not an event"}, events(1, 1, 6, 9)))
	w.expect(events(1, 1, 1, 9))
	w.expectLogged("gap", 0)
}

func TestAGapIsReported(t *testing.T) {
	t.Parallel()
	w := newWorld(t)
	all := slices.Concat(events(1, 1, 1, 3), events(1, 1, 7, 8))
	w.publish(all)
	w.start()
	w.expect(all, "3:010003")
	w.expectLogged("from=4 through=6", 1)
}

func TestBothHistoriesOfARestoreAreKept(t *testing.T) {
	t.Parallel()
	w := newWorld(t)
	// The older database took two writes before its epoch was raised.
	all := slices.Concat(events(1, 1, 1, 9), events(2, 1, 4, 5), events(2, 2, 6, 7))
	w.publish(slices.Concat(all[:11], all, all, events(2, 2, 8, 8)))
	w.start()
	w.expect(append(all, events(2, 2, 8, 8)...), "9:010009", "5:020005")
	w.expectLogged("from=4 previous_checkpoint=9:010009", 1)
	w.expectLogged("new epoch", 1)
}

func TestARewriteNeverCostsTheCheckpoint(t *testing.T) {
	t.Parallel()
	next := events(1, 1, 6, 6)
	for name, publishRewritten := range map[string]func(*world){
		"the stream is refilled": func(w *world) {
			w.publish([]string{strings.Replace(events(1, 1, 5, 5)[0], "010005", "ff0005", 1), next[0]})
		},
		"the stream just goes on": func(w *world) {
			header := nats.Header{"Gatebook-Previous-Hash": {"ff0005"}}
			_, err := w.js.PublishMsg(w.Context(), &nats.Msg{Subject: "gatebook.events.user.registered", Header: header, Data: []byte(next[0])})
			must(w.T, err)
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			w := newWorld(t)
			w.publish(events(1, 1, 1, 5))
			publishRewritten(w)
			kill := w.start()
			w.expect(events(1, 1, 1, 6), "5:010005")
			kill()
			w.publish(events(1, 1, 7, 7))
			w.start()
			w.expect(events(1, 1, 1, 7), "5:010005")

			must(t, os.Remove(w.out+".kept"))
			w.publish(events(1, 1, 8, 8))
			w.expect(events(1, 1, 1, 8))
		})
	}
}

func TestANewFileStartsFromTheBeginning(t *testing.T) {
	t.Parallel()
	w := newWorld(t)
	w.publish(events(1, 1, 1, 5))
	kill := w.start()
	w.expect(events(1, 1, 1, 5))
	kill()
	must(t, os.Remove(w.out))
	w.publish(events(1, 1, 6, 6))
	w.start()
	w.expect(events(1, 1, 1, 6))
}

func TestAnotherProgramsFileIsLeftAlone(t *testing.T) {
	t.Parallel()
	w := newWorld(t)
	for _, content := range []string{"notes", "notes\nmore", `{"a":1}`} {
		must(t, os.WriteFile(w.out, []byte(content), 0o600))
		output, err := w.command().CombinedOutput()
		if err == nil || !bytes.Contains(output, []byte("Gatebook event")) || read(w.out) != content {
			t.Errorf("%q became %q: %v, %s", content, read(w.out), err, output)
		}
	}
}
