//go:build linux

package proof

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	"golang.org/x/mod/sumdb/note"

	"github.com/gatebook/gatebook/client"
	"github.com/gatebook/gatebook/client/proof"
	"github.com/gatebook/gatebook/internal/testing/apitest"
	"github.com/gatebook/gatebook/internal/testing/testenv"
	"github.com/gatebook/gatebook/projections/ledger"
)

func publishedBy(n *apitest.Node) []json.RawMessage {
	var page struct{ Events []json.RawMessage }
	asOperator(n, "GET", "events?limit=1000", nil).Want(200).Decode(&page)
	return page.Events
}

func wantIncluded(t *testing.T, api ledgerAPI, c proof.Checkpoint, position int, event []byte) {
	t.Helper()
	path := got(api.InclusionProof(t.Context(), int64(position), c.Size))(t)
	if err := proof.CheckInclusion(c, event, path.Index, path.Hashes); err != nil {
		t.Errorf("%v: %s", err, event)
	}
}

func TestACheckpointOpensAsItIsAndItsLeavesAreThePublishedBytes(t *testing.T) {
	t.Parallel()
	bus := testenv.NATS(t)
	n := apitest.Start(t, "NATS_URL="+bus.URL)
	same(t, "an empty ledger", checkpointOf(t, keyOf(t, n), operatorOf(n)).Size, 0)
	ana := n.Register("ana@example.com", "Acme")
	ana.Add("bo@example.com", "manager")
	record(n, ana.OrgID, 70)

	verifier := got(note.NewVerifier(string(n.Call("GET", "/.well-known/gatebook-ledger-key", nil).Want(200).Body)))(t)
	for origin, answer := range map[string]*apitest.Response{
		verifier.Name(): asOperator(n, "GET", "ledger/checkpoint", nil), verifier.Name() + "/org/" + ana.OrgID: ana.Call("GET", "ledger/checkpoint", nil),
	} {
		lines := strings.Split(got(note.Open(answer.Want(200).Body, note.VerifierList(verifier)))(t).Text, "\n")
		same(t, "the origin, and the number of lines", []any{lines[0], len(lines)}, []any{origin, 4})
	}

	events, c := publishedBy(n), checkpointOf(t, keyOf(t, n), operatorOf(n))
	same(t, "the size", c.Size, int64(len(events)))
	conn := got(nats.Connect(bus.URL))(t)
	defer conn.Close()
	js := got(jetstream.New(conn))(t)
	for i, event := range events {
		wantIncluded(t, operatorOf(n), c, i+1, event)
		testenv.Eventually(t, "the event on NATS", func() bool {
			stream, err := js.Stream(t.Context(), "GATEBOOK")
			if err != nil {
				return false
			}
			message, err := stream.GetMsg(t.Context(), uint64(i+1))
			if err == nil {
				same(t, "the message", string(message.Data), string(event))
			}
			return err == nil
		})
	}
}

func TestAnOrganisationLearnsNothingOfAnother(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	ana, bo := n.Register("ana@example.com", "Acme"), n.Register("bo@example.com", "Bolt")
	for range 3 {
		record(n, ana.OrgID, 25)
		record(n, bo.OrgID, 5)
	}
	session := sessionOf(n, ana)
	c := checkpointOf(t, keyOf(t, n), session)
	refusal := func(position int) string {
		r := ana.Call("GET", fmt.Sprintf("ledger/inclusion?position=%d&size=%d", position, c.Size), nil).WantProblem(404, "NOT_FOUND")
		return r.Text("title") + r.Text("detail")
	}
	var own int64
	for i, event := range publishedBy(n) {
		if strings.Contains(string(event), `"orgid":"`+ana.OrgID) {
			own++
			wantIncluded(t, session, c, i+1, event)
		} else {
			same(t, "another's event, and none", refusal(i+1), refusal(1<<40))
		}
	}
	same(t, "the size", c.Size, own)
	record(n, bo.OrgID, 70)
	same(t, "the checkpoint after others' events", checkpointOf(t, keyOf(t, n), session), c)

	for _, query := range []string{
		"consistency", "consistency?from=2&to=1", "consistency?from=-1&to=1", "consistency?from=1&to=9223372036854775807",
		fmt.Sprint("consistency?from=1&to=", c.Size+1), fmt.Sprint("inclusion?position=3&size=", c.Size+1), "inclusion?position=0&size=1", "inclusion?position=x&size=1",
	} {
		ana.Call("GET", "ledger/"+query, nil).WantProblem(422, "VALIDATION_ERROR")
	}
	for _, sizes := range []string{"from=0&to=0", "from=0&to=5", "from=5&to=5"} {
		ana.Call("GET", "ledger/consistency?"+sizes, nil).Want(200).WantFields("hashes", "[]")
	}
}

func TestErasureRetentionAndReplayChangeNoRoot(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	ana := n.Register("ana@example.com", "Acme")
	bo := ana.Add("bo@example.com", "member")
	record(n, ana.OrgID, 70)
	key := keyOf(t, n)
	all, org := checkpointOf(t, key, operatorOf(n)), checkpointOf(t, key, sessionOf(n, ana))
	clients := func() (count int) {
		succeed(t, n.Pool.QueryRow(t.Context(), `SELECT count(*) FROM private_records WHERE kind = 'client'`).Scan(&count))
		return count
	}

	bo.Call("DELETE", "me", nil).Want(200)
	before := clients()
	n.Advance(800 * 24 * time.Hour)
	succeed(t, n.Tidy(t.Context()))
	if clients() >= before {
		t.Error("retention deleted nothing")
	}
	got(n.Replayer(nil).Replay(t.Context()))(t)
	got(n.Pool.Exec(t.Context(), `DELETE FROM ledger_blocks`))(t)

	session := sessionOf(n, n.Login(ana.Email))
	wantExtends(t, operatorOf(n), all, checkpointOf(t, key, operatorOf(n)))
	got(checkBundle(t, got(downloadBundle(t, session))(t), key, proof.Options{Since: &org}))(t)
	then := got(checkBundle(t, got(downloadBundle(t, session))(t), key, proof.Options{AsOfPosition: all.Size}))(t).Members
	same(t, "the erased member", []string{then[1].UserID, then[1].Name, then[1].Email}, []string{bo.ID, "", ""})
}

func TestLedgersCoverTheLogOfAnOlderRelease(t *testing.T) {
	t.Parallel()
	for _, folder := range got(filepath.Glob("../compat/testdata/*"))(t) {
		t.Run(filepath.Base(folder), func(t *testing.T) {
			t.Parallel()
			var account struct {
				SecretKey string `json:"secret_key"`
				APIKey    string `json:"api_key"`
			}
			succeed(t, json.Unmarshal([]byte(textOf(t, folder, "credentials.json")), &account))
			url := testenv.Database(t)
			conn := got(pgx.Connect(t.Context(), url))(t)
			got(conn.Exec(t.Context(), textOf(t, folder, "database.sql")))(t)
			succeed(t, conn.Close(t.Context()))
			n := apitest.Start(t, "DATABASE_URL="+url, "SECRET_KEY="+account.SecretKey)
			key := keyOf(t, n)
			c := checkpointOf(t, key, operatorOf(n))
			for i, event := range strings.Split(strings.TrimSpace(textOf(t, folder, "events.jsonl")), "\n") {
				wantIncluded(t, operatorOf(n), c, i+1, []byte(strings.TrimSpace(event)))
			}
			report := got(checkBundle(t, got(downloadBundle(t, client.New(n.URL).APIKey(account.APIKey)))(t), key, proof.Options{}))(t)
			same(t, "members", membersIn(report), membersAt(n.Call("GET", "members?as_of=1000000", nil, apitest.Bearer(account.APIKey))))
		})
	}
}

func TestRotationLeavesTheKeyAndResealingMovesIt(t *testing.T) {
	t.Parallel()
	const newSecret = "another-secret-key-0123456789abcdefgh"
	s := newScene(t)
	var sealed string
	succeed(t, s.Pool.QueryRow(t.Context(), `SELECT sealed FROM ledger_key`).Scan(&sealed))
	if strings.Contains(sealed, "PRIVATE") {
		t.Error("the key is not sealed")
	}
	s.command().Run("keys", "rotate", "--revoke")
	got(s.witness.Poll(t.Context()))(t)
	s.command().With("SECRET_KEY="+newSecret, "SECRET_KEY_PREVIOUS="+apitest.SecretKey).Run("keys", "reseal")
	s.restart("SECRET_KEY=" + newSecret)
	same(t, "the key", keyOf(t, s.Node).String(), s.key.String())
	got(s.witness.Poll(t.Context()))(t)
}

func TestTwoNodesUnderConcurrentWritesRaiseNoFalseAlarm(t *testing.T) {
	t.Parallel()
	first := apitest.Start(t)
	nodes := []*apitest.Node{first, first.Peer()}
	ana, key := first.Register("ana@example.com", "Acme"), keyOf(t, first)
	var writers, readers sync.WaitGroup
	var done atomic.Bool
	repeat := func(step func(round int) error) {
		readers.Go(func() {
			for round := 0; round < 3 || !done.Load(); round++ {
				if err := step(round); err != nil {
					t.Error(err)
					return
				}
			}
		})
	}
	for i, n := range nodes {
		writers.Go(func() {
			for round := range 40 {
				record(n, ana.OrgID, 1+round%23)
			}
		})
		dir := t.TempDir()
		repeat(func(round int) error {
			w := witnessOf(t, nodes[(i+round)%2].URL)
			w.Dir = dir
			_, err := w.Poll(t.Context())
			return err
		})
		repeat(func(int) error { return (&ledger.Worker{Ledgers: n.Ledgers}).Step(t.Context()) })
		var since *proof.Checkpoint
		repeat(func(round int) error {
			zipped, err := downloadBundle(t, sessionOf(nodes[(i+round)%2], ana))
			if err != nil {
				return err
			}
			report, err := checkBundle(t, zipped, key, proof.Options{Since: since})
			if err == nil {
				since = &report.Checkpoint
			}
			return err
		})
	}
	writers.Wait()
	done.Store(true)
	readers.Wait()
}
