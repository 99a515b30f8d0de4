package history

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"sync"
	"testing"

	"github.com/gatebook/gatebook/internal/testing/apitest"
	"github.com/gatebook/gatebook/internal/testing/testenv"
	"github.com/gatebook/gatebook/projections"
)

const readModelTables = "users, orgs, memberships, invitations, sessions, signups, api_keys, passkeys"

// readModels returns every row and index of the live tables.
func readModels(t *testing.T, n *apitest.Node) (tables []string) {
	t.Helper()
	for table := range strings.SplitSeq(readModelTables, ", ") {
		var text string
		err := n.Pool.QueryRow(t.Context(), `SELECT concat_ws(' ', (SELECT string_agg(t::text, ' ' ORDER BY t::text) FROM `+table+` t),
			(SELECT string_agg(indexdef, ' ' ORDER BY indexname) FROM pg_indexes WHERE tablename = $1))`, table).Scan(&text)
		if err != nil {
			t.Fatal(err)
		}
		tables = append(tables, text)
	}
	return tables
}

func startTeam(t *testing.T) (n *apitest.Node, ana, bo *apitest.Person) {
	t.Helper()
	n = apitest.Start(t)
	ana = n.Register("ana@example.com", "Acme")
	return n, ana, ana.Add("bo@example.com", "member")
}

func TestRequestsGoOnDuringReplaysAndNobodyIsLoggedOut(t *testing.T) {
	t.Parallel()
	n, ana, bo := startTeam(t)
	importFile(t, n, crowd(2100, 50))
	busy, stop := context.WithCancel(t.Context())
	var clients sync.WaitGroup
	keepCalling := func(round func(i int) (ok bool)) {
		clients.Go(func() {
			for i := 0; busy.Err() == nil && round(i); i++ {
			}
		})
	}
	answers := func(r *apitest.Response, path, want string) bool {
		if r.Status != 200 || r.Text(path) != want {
			t.Errorf("during a replay: got %d %s, want %s = %s", r.Status, r.Body, path, want)
		}
		return !t.Failed()
	}
	keepCalling(func(i int) bool {
		name := fmt.Sprint("Bo ", i)
		return answers(bo.Call("PUT", "me", body{"name": name}), "name", name) && answers(ana.Call("GET", "members", nil), "members.1.name", name)
	})
	keepCalling(func(int) bool {
		refreshed := n.Call("POST", "refresh", body{"refresh_token": ana.RefreshToken})
		ana.RefreshToken = refreshed.Text("refresh_token")
		return answers(refreshed, "user.id", ana.ID) && answers(operate(n, "GET", "users?page[limit]=1", nil), "total", "2102")
	})

	started, reports := head(t, n), 0
	var failure error
	for range 2 {
		_, err := n.Replayer(func(done, total int64) {
			if reports++; done > total || total < started {
				t.Errorf("progress says %d of %d, with %d events in the log", done, total, started)
			}
		}).Replay(t.Context())
		failure = errors.Join(failure, err)
	}
	stop()
	clients.Wait()
	if failure != nil || reports < 4 || head(t, n) == started {
		t.Fatalf("error %v after %d reports of progress and %d writes", failure, reports, head(t, n)-started)
	}
	bo.Call("GET", "me", nil).Want(200)
	equal(t, "mail", count(t, n, "mail_deliveries"), 2)
}

func TestWhatHappensDuringAReplayIsInItsResult(t *testing.T) {
	t.Parallel()
	n, ana, bo := startTeam(t)
	must(n.Replayer(func(int64, int64) {
		bo.Call("DELETE", "me", nil).Want(200)
		ana.Call("PATCH", "org", body{"name": "Acme Ltd"}).Want(200)
	}).Replay(t.Context()))(t)
	ana.Call("GET", "me", nil).WantFields("org.name", "Acme Ltd")
	wantNoTraces(t, "the database", dump(t, n), bo.Email)
}

func TestAReplayGivesTheSameRowsHoweverFewItKeepsInMemory(t *testing.T) {
	t.Parallel()
	n, ana, bo := startTeam(t)
	cy := n.Register("cy@example.com", "Gone Ltd")
	// The import puts what follows on a later page of the log than the rows that it changes.
	importFile(t, n, crowd(2100, 50))
	ana.Call("PUT", "me", body{"name": "Ana Lima"}).Want(200)
	bo.Call("POST", "logout", nil).Want(200)
	cy.Call("DELETE", "me", nil).Want(200)
	live := readModels(t, n)
	for _, held := range []uint64{1, 1 << 40} {
		pages := 0
		replayer := n.Replayer(func(int64, int64) { pages++ })
		replayer.MaxHeap = held
		must(replayer.Replay(t.Context()))(t)
		equal(t, "several pages", pages > 1, true)
		equal(t, fmt.Sprint("rows with a bound of ", held), readModels(t, n), live)
	}
}

func TestAnInterruptedReplayLeavesTheLiveTablesWhole(t *testing.T) {
	t.Parallel()
	n, ana, _ := startTeam(t)
	before := readModels(t, n)
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	if _, err := n.Replayer(func(int64, int64) { interrupt() }).Replay(ctx); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v, want an interruption", err)
	}
	equal(t, "rows", readModels(t, n), before)
	equal(t, "shadow tables", count(t, n, shadowTables), 0)
	ana.Call("GET", "members", nil).Want(200).WantFields("total", "2")

	execSQL(t, n, "CREATE TABLE users_shadow_abcdefgh AS TABLE users")
	must(n.Replayer(nil).Replay(t.Context()))(t)
	equal(t, "rows after the next replay", readModels(t, n), before)
	equal(t, "shadow tables of a killed replay", count(t, n, shadowTables), 0)
}

func TestASecondReplayIsRefused(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	n.Register("ana@example.com", "Acme")
	peer := n.Peer()
	var second, check, tidy error
	must(n.Replayer(func(int64, int64) {
		_, second = peer.Replayer(nil).Replay(t.Context())
		_, _, check = peer.Replayer(nil).Check(t.Context())
		tidy = peer.Tidy(t.Context())
	}).Replay(t.Context()))(t)
	equal(t, "replay, check and clean-up", []error{second, check, tidy}, []error{projections.ErrReplayRunning, projections.ErrReplayRunning, nil})
}

func TestAReplayWaitsForALongReaderWithoutHoldingUpRequests(t *testing.T) {
	t.Parallel()
	n, ana, bo := startTeam(t)
	reader := must(n.Pool.Begin(t.Context()))(t)
	defer func() { _ = reader.Rollback(context.Background()) }()
	must(reader.Exec(t.Context(), "SET LOCAL idle_in_transaction_session_timeout = 0; SELECT FROM sessions"))(t)
	done := make(chan error, 1)
	go func() {
		_, err := n.Replayer(nil).Replay(t.Context())
		done <- err
	}()
	for _, role := range []string{"manager", "admin"} {
		testenv.Eventually(t, "the swap to wait for the reader", func() bool {
			return count(t, n, "pg_stat_activity WHERE datname = current_database() AND wait_event = 'relation' AND query LIKE 'DROP TABLE%'") > 0
		})
		ana.Call("PATCH", "members/"+bo.ID, body{"role": role}).Want(200)
		bo.Call("GET", "me", nil).Want(200).WantFields("role", role)
	}
	equal(t, "replays finished under the reader", len(done), 0)
	equal(t, "the reader's end", reader.Rollback(t.Context()), nil)
	equal(t, "the replay's error", <-done, nil)
	bo.Call("GET", "me", nil).Want(200).WantFields("role", "admin")
}

func TestDroppedTablesComeBackWithTheirSessions(t *testing.T) {
	t.Parallel()
	n, ana, bo := startTeam(t)
	key := ana.Call("POST", "api-keys", body{"name": "deploy"}).Want(201).Text("key")
	n.Call("POST", "email-verification", body{"email": "cy@example.com"}).Want(200)
	bo.Call("POST", "logout", nil).Want(200)
	before := readModels(t, n)
	for _, dropped := range []string{"memberships", readModelTables} {
		execSQL(t, n, "DROP TABLE "+dropped)
		_, _, err := n.Replayer(nil).Check(t.Context())
		equal(t, "check", err, projections.ErrNotBuilt)
		equal(t, "position", must(n.Replayer(nil).Replay(t.Context()))(t), head(t, n))
		equal(t, "rows", readModels(t, n), before)
	}
	n.Call("POST", "refresh", body{"refresh_token": ana.RefreshToken}).Want(200)
	n.Call("GET", "me", nil, apitest.Bearer(key)).Want(200)
	bo.Call("GET", "me", nil).WantProblem(401, "AUTHENTICATION_FAILED")
}

func TestCheckNamesEditedDeletedAndAddedRowsAndReplayMendsThem(t *testing.T) {
	t.Parallel()
	n, ana, bo := startTeam(t)
	before := readModels(t, n)
	execSQL(t, n, "UPDATE memberships SET role = 'admin', department = 'Secret' WHERE user_id = $1", bo.ID)
	execSQL(t, n, "DELETE FROM invitations")
	execSQL(t, n, "INSERT INTO users (id, email) VALUES ($1, 'ghost@example.com')", nobody)
	damaged := readModels(t, n)
	bo.Call("GET", "me", nil).Want(200)

	differences, _, err := n.Replayer(nil).Check(t.Context())
	equal(t, "differences", must(differences, err)(t), []projections.Difference{
		{Table: "users", Key: nobody, Problem: "not in the log"},
		{Table: "memberships", Key: ana.OrgID + "/" + bo.ID, Problem: "differs in role, department"},
		{Table: "invitations", Key: bo.ID, Problem: "missing"},
	})
	equal(t, "rows after the check", readModels(t, n), damaged)

	must(n.Replayer(nil).Replay(t.Context()))(t)
	equal(t, "rows after the replay", readModels(t, n), before)
	bo.Call("GET", "me", nil).Want(200).WantFields("role", "member")
}
