//go:build linux

package proof

import (
	"crypto/rand"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"testing"

	"golang.org/x/mod/sumdb/note"
	"golang.org/x/mod/sumdb/tlog"

	"github.com/gatebook/gatebook/internal/testing/apitest"
	"github.com/gatebook/gatebook/internal/testing/proctest"
	"github.com/gatebook/gatebook/internal/testing/testenv"
	"github.com/gatebook/gatebook/internal/witness"
)

// liar is a server that holds the key, and signs whatever a test likes. Each letter of its log is a leaf.
type liar struct {
	*httptest.Server
	mu                       sync.Mutex
	signer                   note.Signer
	key, origin, log, proved string
	// instead answers requests whose path ends in insteadOf.
	insteadOf string
	instead   http.HandlerFunc
}

func newLiar(t *testing.T) *liar {
	l := &liar{origin: "example.com/gatebook/a", log: "abc"}
	l.newKey()
	l.Server = httptest.NewServer(l)
	t.Cleanup(l.Close)
	return l
}

func (l *liar) newKey() {
	secret, key, _ := note.GenerateKey(rand.Reader, "example.com/gatebook/a")
	l.signer, _ = note.NewSigner(secret)
	l.key = key
}

func (l *liar) change(change func(*liar)) {
	l.mu.Lock()
	defer l.mu.Unlock()
	change(l)
}

func treeOf(log string) tlog.HashReader {
	var stored []tlog.Hash
	reader := tlog.HashReaderFunc(func(indexes []int64) (hashes []tlog.Hash, _ error) {
		for _, i := range indexes {
			hashes = append(hashes, stored[i])
		}
		return hashes, nil
	})
	for i := range len(log) {
		hashes, _ := tlog.StoredHashes(int64(i), []byte{log[i]}, reader)
		stored = append(stored, hashes...)
	}
	return reader
}

func (l *liar) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	l.mu.Lock()
	defer l.mu.Unlock()
	switch size := int64(len(l.log)); {
	case l.instead != nil && strings.HasSuffix(r.URL.Path, l.insteadOf):
		l.instead(w, r)
	case strings.HasSuffix(r.URL.Path, "key"):
		fmt.Fprint(w, l.key)
	case strings.HasSuffix(r.URL.Path, "checkpoint"):
		root, _ := tlog.TreeHash(size, treeOf(l.log))
		signed, _ := note.Sign(&note.Note{Text: fmt.Sprintf("%s\n%d\n%s\n", l.origin, size, root)}, l.signer)
		_, _ = w.Write(signed)
	default:
		from, _ := strconv.ParseInt(r.FormValue("from"), 10, 64)
		hashes, _ := tlog.ProveTree(size, from, treeOf(l.proved+l.log[len(l.proved):]))
		_ = json.NewEncoder(w).Encode(map[string]any{"hashes": hashes})
	}
}

func TestAForkStandsUntilItIsAccepted(t *testing.T) {
	t.Parallel()
	for cause, lie := range map[string]func(*liar){
		"it has 2 events":                func(l *liar) { l.log = "ab" },
		"another root":                   func(l *liar) { l.log = "abX" },
		"does not lead from 3 events to": func(l *liar) { l.log, l.proved = "aXcde", "abc" },
		"another key":                    (*liar).newKey,
	} {
		t.Run(cause, func(t *testing.T) {
			t.Parallel()
			l, ctx := newLiar(t), t.Context()
			w := witnessOf(t, l.URL)
			w.AcceptFork = "In advance"
			kept := got(w.Poll(ctx))(t)
			l.change(lie)
			for range 2 {
				_, err := w.Poll(ctx)
				failsWith(t, err, witness.ErrFork, cause, "--accept-fork")
			}
			same(t, "the kept side", textOf(t, w.Dir, "fork/kept"), kept.Note)
			offered := textOf(t, w.Dir, "fork/offered")
			says(t, textOf(t, w.Dir, "witness.prom"), "gatebook_witness_fork 1\n", "gatebook_witness_size 3\n")

			l.change(func(l *liar) { l.log, l.proved = l.log+"z", "" })
			w.AcceptFork = "Ticket 7"
			latest := got(w.Poll(ctx))(t)
			says(t, textOf(t, w.Dir, "witness.prom"), "gatebook_witness_fork 0\n")
			accepted := got(filepath.Glob(w.Dir + "/accepted/*"))(t)[0]
			same(t, "the record", textOf(t, accepted, "kept")+textOf(t, accepted, "offered")+textOf(t, accepted, "reason"), kept.Note+offered+"Ticket 7\n")
			says(t, journalOf(t, w.Dir), kept.Note, offered, latest.Note)

			l.change(func(l *liar) { l.log = "X" })
			for _, reason := range []string{"", "Ticket 7"} {
				w.AcceptFork = reason
				_, err := w.Poll(ctx)
				failsWith(t, err, witness.ErrFork)
			}
		})
	}
}

func journalOf(t *testing.T, dir string) (all string) {
	for _, day := range got(filepath.Glob(dir + "/checkpoints/*"))(t) {
		all += textOf(t, day)
	}
	return all
}

func TestAForkStandsWhenTheServerGoesBackToTheTruth(t *testing.T) {
	t.Parallel()
	for _, origin := range []string{"example.com/other", "example.com/gatebook/a/org/1"} {
		l := newLiar(t)
		w := witnessOf(t, l.URL)
		kept := got(w.Poll(t.Context()))(t)
		for _, origin := range []string{origin, kept.Origin} {
			l.change(func(l *liar) { l.origin = origin })
			_, err := w.Poll(t.Context())
			failsWith(t, err, witness.ErrFork, "ledgers differ")
		}
		w.AcceptFork = "A wrong route"
		same(t, "the checkpoint", got(w.Poll(t.Context()))(t), kept)
	}
}

func TestAnOutageIsNoForkAndTheTokenGoesNowhereElse(t *testing.T) {
	t.Parallel()
	elsewhere := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { t.Error("a redirect was followed") }))
	defer elsewhere.Close()
	l := newLiar(t)
	w := witnessOf(t, l.URL)
	got(w.Poll(t.Context()))(t)
	l.change(func(l *liar) { l.log += "de" })
	for _, path := range []string{"key", "checkpoint", "consistency"} {
		for _, answer := range []http.HandlerFunc{
			func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(503) },
			func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, "<html>Back soon</html>") },
			func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, "{}") },
			func(w http.ResponseWriter, _ *http.Request) {
				fmt.Fprint(w, strings.Repeat(" ", 1<<17), `{"hashes":[]}`)
			},
			func(w http.ResponseWriter, r *http.Request) {
				http.Redirect(w, r, elsewhere.URL, http.StatusTemporaryRedirect)
			},
			func(w http.ResponseWriter, r *http.Request) {
				w.WriteHeader(401)
				fmt.Fprintf(w, `{"status": 401, "code": "NO", "detail": "\u001b[2J%s"}`, r.Header.Get("Authorization"))
			},
		} {
			l.change(func(l *liar) { l.insteadOf, l.instead = path, answer })
			_, err := w.Poll(t.Context())
			if failsWith(t, err, witness.ErrNoAnswer); strings.Contains(err.Error(), w.Token) || strings.Contains(err.Error(), "\x1b") {
				t.Errorf("the error is %q", err)
			}
		}
	}
	l.change(func(l *liar) { l.instead = nil })
	for range 2 {
		same(t, "the size", got(w.Poll(t.Context()))(t).Size, 5)
	}
	same(t, "checkpoints kept", strings.Count(journalOf(t, w.Dir), "\n# "), 2)
}

func TestAWitnessWithDamagedFilesDoesNotStartAfresh(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"key", "latest"} {
		w := witnessOf(t, newLiar(t).URL)
		got(w.Poll(t.Context()))(t)
		succeed(t, os.Truncate(filepath.Join(w.Dir, name), 30))
		says(t, fmt.Sprint(w.Run(t.Context(), 1)), "damaged")
	}
}

func TestTheWitnessCommand(t *testing.T) {
	t.Parallel()
	s, dir, metrics := newScene(t), filepath.Join(t.TempDir(), "new"), testenv.FreeAddress(t)
	g := proctest.New(t).With("DATABASE_POOL_SIZE=none")
	with := func(more ...string) []string {
		return append([]string{"witness", s.URL, "--token-file", saved(t, apitest.OperatorRead+"\n"), "--dir", dir}, more...)
	}
	running := g.Start(with("--interval", "20ms", "--metrics-listen", metrics)...)
	running.Await("following the ledger")
	answer := got(http.Get("http://" + metrics + "/metrics"))(t)
	defer answer.Body.Close()
	says(t, string(got(io.ReadAll(answer.Body))(t)), regexp.MustCompile(`gatebook_witness_\w+`).FindAllString(textOf(t, "../../deployments/alerts.yml"), -1)...)
	says(t, g.Run(with("--compare", filepath.Join(s.witness.Dir, "latest"))...), "the same log")
	says(t, g.Fail(1, with("--compare", saved(t, s.kept.Note))...), "an organisation's")

	s.stop()
	running.Await("trying again")
	says(t, g.Fail(1, with("--once")...), "gave no checkpoint")
	s.restart()
	record(s.Node, s.admin.OrgID, 1)
	latest := checkpointOf(t, s.key, operatorOf(s.Node))
	testenv.Eventually(t, "the next checkpoint", func() bool { return textOf(t, dir, "latest") == latest.Note })

	s.blame(oldEvent)
	same(t, "the exit code", running.Wait(), 1)
	says(t, running.Text(), contradicted, "gatebook verify")
	says(t, textOf(t, dir, "witness.prom"), "gatebook_witness_contradicted 1\n")
	if strings.Contains(running.Text(), apitest.OperatorRead) {
		t.Error("the token is in the log")
	}

	s.recordRestore()
	says(t, g.Fail(1, with("--once")...), "has forked")
	says(t, g.Fail(1, with()...), "has forked")
	g.Fail(2, with("--accept-fork", " ")...)
	says(t, g.Run(with("--once", "--accept-fork", "Restored on purpose")...), "no fork")
	running = g.Start(with()...)
	running.Await("following the ledger")
	same(t, "the exit code after a signal", running.Stop(), 0)
}
