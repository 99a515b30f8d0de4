//go:build linux

package proof

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/uuid"

	"github.com/gatebook/gatebook/client"
	"github.com/gatebook/gatebook/client/proof"
	"github.com/gatebook/gatebook/domain/system"
	"github.com/gatebook/gatebook/eventstore"
	"github.com/gatebook/gatebook/internal/app"
	"github.com/gatebook/gatebook/internal/testing/apitest"
	"github.com/gatebook/gatebook/internal/testing/testenv"
	"github.com/gatebook/gatebook/internal/witness"
)

// Each of these positions holds an application's event. The first lies in a stored block, and the other after the last block.
const oldEvent, recentEvent = 20, 140

// rewrite does as an administrator could from docs/auditors/log.md alone: it changes the list of events, numbers them again and mends the chain.
func (s *site) rewrite(change func([]eventstore.Event) []eventstore.Event) {
	s.t.Helper()
	events := change(got(eventstore.Read(s.t.Context(), s.Pool, 0, 10_000))(s.t))
	script, previous := "DELETE FROM events;", []byte{}
	id := func(id [16]byte) string {
		return fmt.Sprintf("nullif('%s', '%s')::uuid", uuid.UUID(id), uuid.Nil)
	}
	for i, e := range events {
		e.Position = int64(i + 1)
		encoded := []byte{1}
		for _, part := range []any{
			previous, e.Position, e.ID[:], []byte(e.Stream), e.StreamVersion, []byte(e.Type), int64(e.TypeVersion), e.Time.UnixMicro(), int64(e.Epoch),
			e.AggregateID[:], e.SubjectID[:], e.OrgID[:], e.ActorID[:], []byte(e.Operator), e.Payload, e.Digests,
		} {
			if field, is := part.([]byte); is {
				encoded = append(binary.BigEndian.AppendUint32(encoded, uint32(len(field))), field...)
			} else {
				encoded = binary.BigEndian.AppendUint64(encoded, uint64(part.(int64)))
			}
		}
		hash := sha256.Sum256(encoded)
		previous = hash[:]
		script += fmt.Sprintf(`INSERT INTO events (%s) VALUES (%d, %s, '%s', %d, '%s', %d, '%s', %d, '%s', '%s', %s, %s, nullif('%s', ''), '\x%x', '\x%x', '\x%x', NULL);`,
			eventstore.EventColumns, e.Position, id(e.ID), e.Stream, e.StreamVersion, e.Type, e.TypeVersion, e.Time.Format("2006-01-02 15:04:05.999999Z07"), e.Epoch,
			e.AggregateID, e.SubjectID, id(e.OrgID), id(e.ActorID), e.Operator, e.Payload, e.Digests, hash)
	}
	s.sql(script)
}

// blame puts another actor on an event, and mends the chain.
func (s *site) blame(position int) {
	s.rewrite(func(events []eventstore.Event) []eventstore.Event {
		events[position-1].Operator = "someone-else"
		return events
	})
}

func (s *site) blameWithoutHashes(position int) {
	s.sql(fmt.Sprintf(`UPDATE events SET operator = 'someone-else' WHERE position = %d`, position))
}

func copyOf(e eventstore.Event) eventstore.Event {
	e.ID, e.Stream = [16]byte(uuid.New()), e.Stream+"-copy"
	return e
}

// scene is a site with 150 events and more, all of which a witness and an auditor hold a checkpoint of.
type scene struct {
	*site
	admin   *apitest.Person
	key     proof.Key
	witness *witness.Witness
	kept    proof.Checkpoint
}

const rememberCheckpoints = `CREATE TABLE earlier AS TABLE ledger_checkpoints`

func newScene(t *testing.T) *scene {
	s := &scene{site: newSite(t)}
	s.admin, s.key, s.witness = s.Register("ana@example.com", "Acme"), keyOf(t, s.Node), witnessOf(t, s.URL)
	for _, count := range []int{10, 140} {
		record(s.Node, s.admin.OrgID, count)
		got(s.witness.Poll(t.Context()))(t)
		s.kept = checkpointOf(t, s.key, sessionOf(s.Node, s.admin))
		if count == 10 {
			s.sql(rememberCheckpoints)
		}
	}
	return s
}

// whoNotices returns the cells of a row in the table of docs/auditors/proof.md.
func (s *scene) whoNotices() []string {
	t := s.t
	cell := func(noticed bool, how string) string {
		if noticed {
			return how
		}
		return "no"
	}
	s.passOverTheLog()
	_, err := operatorOf(s.Node).Checkpoint(t.Context())
	refuses := client.ErrorCode(err) == contradicted
	if !refuses {
		succeed(t, err)
	}
	_, err = s.witness.Poll(t.Context())
	stops := errors.Is(err, witness.ErrFork) || errors.Is(err, witness.ErrContradicted)
	if !stops {
		succeed(t, err)
	}
	report, _, err := s.Verify(t.Context(), nil, nil)
	succeed(t, err)
	auditor := "gets no bundle"
	if zipped, err := downloadBundle(t, sessionOf(s.Node, s.Login(s.admin.Email))); client.ErrorCode(err) != contradicted {
		succeed(t, err)
		_, err = checkBundle(t, zipped, s.key, proof.Options{Since: &s.kept})
		if auditor = cell(err != nil, "check fails"); err != nil && !errors.Is(err, proof.ErrFork) && !errors.Is(err, proof.ErrNotSigned) {
			t.Error(err)
		}
	}
	return []string{cell(refuses, "refuses"), cell(len(report.Open()) > 0, "fails"), cell(stops, "stops"), auditor}
}

const rollBackCheckpoints = `DELETE FROM ledger_checkpoints; INSERT INTO ledger_checkpoints TABLE earlier`

func editAnd(script string, restart bool) func(*scene) {
	return func(s *scene) {
		s.blame(oldEvent)
		if s.sql(script); restart {
			s.restart()
		}
	}
}

func changeLog(change func([]eventstore.Event) []eventstore.Event) func(*scene) {
	return func(s *scene) { s.rewrite(change) }
}

// misdeeds has each way to do what a row of the table names.
var misdeeds = map[string][]func(*scene){
	"Does nothing": {func(s *scene) { s.restart() }},
	"Edits an event, old or recent": {
		func(s *scene) { s.blameWithoutHashes(oldEvent) },
		func(s *scene) { s.blameWithoutHashes(recentEvent) },
	},
	"Edits one, and recomputes the hashes": {
		func(s *scene) { s.blame(oldEvent) },
		func(s *scene) { s.blame(recentEvent) },
		editAnd(`DELETE FROM ledger_blocks`, true),
		editAnd(`UPDATE ledger_blocks SET tip = (SELECT hash FROM events WHERE position = through)`, false),
	},
	"Inserts, deletes or reorders events, and recomputes the hashes": {
		changeLog(func(e []eventstore.Event) []eventstore.Event { return slices.Insert(e, oldEvent, copyOf(e[oldEvent])) }),
		changeLog(func(e []eventstore.Event) []eventstore.Event { return slices.Delete(e, oldEvent, oldEvent+1) }),
		changeLog(func(e []eventstore.Event) []eventstore.Event { slices.Reverse(e[oldEvent:][:2]); return e }),
	},
	"Cuts off the last events": {
		changeLog(func(e []eventstore.Event) []eventstore.Event { return e[:len(e)-1] }),
		changeLog(func(e []eventstore.Event) []eventstore.Event { return e[:oldEvent] }),
	},
	"Forges the server's stored hashes, to have a false history signed": {func(s *scene) {
		record(s.Node, s.admin.OrgID, 120)
		s.blameWithoutHashes(200)
		got(operatorOf(s.Node).Checkpoint(s.t.Context()))(s.t)
		s.sql(`UPDATE events SET operator = 'all' WHERE position = 200`)
	}},
	"Edits, and deletes or rolls back the server's checkpoints": {
		editAnd(`DELETE FROM ledger_checkpoints`, false),
		editAnd(rollBackCheckpoints, false),
		editAnd(`UPDATE ledger_checkpoints SET epoch = 0`, false),
		editAnd(`UPDATE ledger_checkpoints SET note = 'none'`, false),
	},
	"The same, and restarts the server": {editAnd(`DELETE FROM ledger_checkpoints`, true), editAnd(rollBackCheckpoints, true)},
	"Replaces the signing key":          {func(s *scene) { s.sql(`DELETE FROM ledger_key`) }, editAnd(`DELETE FROM ledger_key`, true)},
	"Edits or cuts, and fakes a restore": {
		func(s *scene) { s.blame(oldEvent); s.recordRestore() },
		func(s *scene) {
			s.rewrite(func(e []eventstore.Event) []eventstore.Event { return e[:oldEvent] })
			s.recordRestore()
		},
	},
	"Restores a doctored backup": {func(s *scene) {
		s.blame(oldEvent)
		file, target := filepath.Join(s.t.TempDir(), "backup"), "DATABASE_URL="+testenv.Database(s.t)
		s.command().Run("backup", file)
		s.command().With(target).Run("restore", file)
		s.restart(target)
	}},
	"Adds false events at the end": {changeLog(func(e []eventstore.Event) []eventstore.Event { return append(e, copyOf(e[len(e)-1])) })},
}

// recordRestore appends what anyone with SQL could: log.restored carries no signature.
func (s *site) recordRestore() {
	succeed(s.t, s.Commands.Recovery.RecordRestore(s.t.Context(), system.CauseBackup, 1))
}

const twoLogs = "Shows two witnesses different logs"

func tableOfTheDocs(t *testing.T) map[string][]string {
	_, table, _ := strings.Cut(textOf(t, "../../docs/auditors/proof.md"), "| the administrator |")
	table, _, _ = strings.Cut(table, "\n\n")
	rows := map[string][]string{}
	for _, line := range strings.Split(table, "\n")[2:] {
		cells := strings.Split(strings.Trim(line, "| "), " | ")
		rows[cells[0]] = cells[1:]
	}
	return rows
}

func TestTheDocsSayWhoNoticesTheAdministrator(t *testing.T) {
	t.Parallel()
	table := tableOfTheDocs(t)
	same(t, "rows in the table", len(table), len(misdeeds)+1)
	for name, ways := range misdeeds {
		for _, misdeed := range ways {
			t.Run(name, func(t *testing.T) {
				t.Parallel()
				s := newScene(t)
				misdeed(s)
				same(t, "server, verify, witness, auditor", s.whoNotices(), table[name])
			})
		}
	}
}

func TestTwoWitnessesThatWereShownDifferentLogsNoticeWhenTheyCompare(t *testing.T) {
	t.Parallel()
	s, ctx := newScene(t), t.Context()
	other := witnessOf(t, s.URL)
	got(other.Poll(ctx))(t)
	record(s.Node, s.admin.OrgID, 5)
	_, _, err := s.witness.Compare(ctx, textOf(t, other.Dir, "latest"))
	succeed(t, err)

	// The first has seen five events that the other is now shown differently.
	theirs := got(s.witness.Poll(ctx))(t)
	s.blame(int(theirs.Size))
	s.sql(`DELETE FROM ledger_checkpoints`)
	s.restart()
	s.witness = other
	alone := s.whoNotices()
	same(t, "each alone", alone, []string{"no", "no", "no", "no"})
	_, _, err = other.Compare(ctx, theirs.Note)
	failsWith(t, err, witness.ErrFork, "another witness")
	alone[2] = "stops, once they compare"
	same(t, "the table", alone, tableOfTheDocs(t)[twoLogs])
}

func TestWithTheStreamACutBecomesARestoreAndARewriteOutlastsTheCheckpoints(t *testing.T) {
	t.Parallel()
	for row, c := range map[string]struct {
		misdeed  func(*scene)
		recorded string
	}{
		"Edits or cuts, and fakes a restore":   {func(s *scene) { s.sql(`DELETE FROM events WHERE position > 100`) }, "log.events_lost"},
		"Edits one, and recomputes the hashes": {editAnd(`DELETE FROM ledger_checkpoints`, false), "log.rewrite_found"},
	} {
		t.Run(row, func(t *testing.T) {
			t.Parallel()
			s := newScene(t)
			s.only = ""
			s.restart("NATS_URL=" + testenv.NATS(t).URL)
			testenv.Eventually(t, "the relay", func() bool { return got(s.Status(t.Context()))(t).Relay.Lag == 0 })
			s.only = app.PartAPI
			s.restart()
			c.misdeed(s)
			s.only = ""
			s.restart()
			testenv.Eventually(t, c.recorded, func() bool {
				recorded := got(s.Pool.Exec(t.Context(), `SELECT FROM events WHERE type = $1`, c.recorded))(t).RowsAffected() > 0
				// Until the relay has moved its cursor back, verify takes the cut for a change.
				status := got(s.Status(t.Context()))(t)
				return recorded && status.Relay.Position <= status.Head.Position
			})
			same(t, "server, verify, witness, auditor", s.whoNotices(), tableOfTheDocs(t)[row])
		})
	}
}

func TestAForgedBlockUnderACheckpointIsNeverSigned(t *testing.T) {
	t.Parallel()
	s := newScene(t)
	s.sql(`UPDATE ledger_blocks SET hashes = sha256(hashes) || sha256(hashes)`)
	asOperator(s.Node, "GET", "ledger/checkpoint", nil).WantProblem(409, contradicted)
	s.command().Run("verify", "--acknowledge", "The log itself is whole")
	got(s.witness.Poll(t.Context()))(t)
	same(t, "the organisation's checkpoint", checkpointOf(t, s.key, sessionOf(s.Node, s.admin)), s.kept)
}

func TestABundleOfAnEditedLogBreaksOffBeforeTheWorkerHasNoticed(t *testing.T) {
	t.Parallel()
	s := newScene(t)
	s.blameWithoutHashes(oldEvent)
	zipped, err := downloadBundle(t, sessionOf(s.Node, s.admin))
	if _, refused := checkBundle(t, zipped, s.key, proof.Options{}); err == nil || refused == nil {
		t.Fatalf("the download gave %v, and its check %v", err, refused)
	}
	s.admin.Call("GET", "evidence", nil).WantProblem(409, contradicted)
}

func TestSigningResumesAfterAnAcknowledgementOrARestore(t *testing.T) {
	t.Parallel()
	for name, permit := range map[string]func(*scene){
		"acknowledgement": func(s *scene) {
			says(s.t, s.command().Run("status"), "Ledger    stopped")
			says(s.t, s.command().Fail(1, "verify"), "no longer gives the root of a signed checkpoint")
			s.command().Run("verify", "--acknowledge", "Ticket 7")
			says(s.t, s.command().Run("status"), "Ledger    signed through position")
		},
		"restore": func(s *scene) { s.recordRestore() },
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := newScene(t)
			s.blame(oldEvent)
			for range 2 {
				asOperator(s.Node, "GET", "ledger/checkpoint", nil).WantProblem(409, contradicted)
				s.restart()
			}
			s.admin.Call("GET", "me", nil).Want(200)
			permit(s)
			same(t, "afterwards", s.whoNotices(), []string{"no", "no", "stops", "check fails"})
			s.witness.AcceptFork = "Ticket 7"
			got(s.witness.Poll(t.Context()))(t)

			// The permission does not cover the next rewrite.
			s.rewrite(func(events []eventstore.Event) []eventstore.Event {
				for i := range events {
					events[i].Payload = bytes.ReplaceAll(events[i].Payload, []byte(`"trial"`), []byte(`"team"`))
				}
				return events
			})
			asOperator(s.Node, "GET", "ledger/checkpoint", nil).WantProblem(409, contradicted)
		})
	}
}
