//go:build linux

package operations

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/gatebook/gatebook/eventstore"
	"github.com/gatebook/gatebook/internal/testing/apitest"
	"github.com/gatebook/gatebook/internal/testing/testenv"
)

// rewrite does as a database administrator could, from docs/auditors/log.md alone: it edits the payloads and mends the chain.
func (s site) rewrite(old, replacement string) (first int64) {
	s.t.Helper()
	conn := connect(s.t, s.Setting("DATABASE_URL"))
	events, err := eventstore.Read(s.t.Context(), conn, 0, 1000)
	must(s.t, err)
	script, previous := "SET LOCAL session_replication_role = replica;", []byte{}
	for _, e := range events {
		if edited := strings.ReplaceAll(string(e.Payload), old, replacement); edited != string(e.Payload) {
			if e.Payload = []byte(edited); first == 0 {
				first = e.Position
			}
		}
		encoded := []byte{1}
		for _, part := range []any{
			previous, e.Position, e.ID[:], []byte(e.Stream), e.StreamVersion, []byte(e.Type), int64(e.TypeVersion), e.Time.UnixMicro(), int64(e.Epoch),
			e.AggregateID[:], e.SubjectID[:], e.OrgID[:], e.ActorID[:], []byte(e.Operator), e.Payload, e.Digests,
		} {
			if field, ok := part.([]byte); ok {
				encoded = append(binary.BigEndian.AppendUint32(encoded, uint32(len(field))), field...)
			} else {
				encoded = binary.BigEndian.AppendUint64(encoded, uint64(part.(int64)))
			}
		}
		hash := sha256.Sum256(encoded)
		previous = hash[:]
		script += fmt.Sprintf(`UPDATE events SET payload = '\x%x', hash = '\x%x' WHERE position = %d;`, e.Payload, hash, e.Position)
	}
	s.sql(script)
	return first
}

func TestARewriteIsNoRestoreAndFailsUntilItIsAcknowledged(t *testing.T) {
	t.Parallel()
	s := newSite(t, "NATS_URL="+testenv.NATS(t).URL)
	n := s.serve()
	ana := n.Register("ana@example.com", "Acme")
	bo := ana.Add("bo@example.com", "manager")
	s.wantPublished(s.Setting("NATS_URL"))
	checkpoint := regexp.MustCompile(`Checkpoint: (\S+)`).FindStringSubmatch(s.Run("verify"))[1]
	wantText(t, s.Fail(1, "verify", "--acknowledge", "Just in case"), "nothing to acknowledge")

	rewritten := fmt.Sprintf("position %d was rewritten", s.rewrite(`"manager"`, `"member"`))
	wantText(t, s.Fail(1, "verify"), rewritten)
	wantText(t, s.awaitStatus("Relay     stopped"), "verify --acknowledge")
	n.me(ana).Want(200)
	s.wantNoRestoreOrErasure()

	// Deleting the relay's note of it changes nothing.
	s.sql(`SET session_replication_role = replica; DELETE FROM events WHERE type = 'log.rewrite_found'`)
	testenv.Eventually(t, "the note again", func() bool { return s.count(`events WHERE type = 'log.rewrite_found'`) == 1 })

	// The finding outlasts the stream, and only the holder of the secret key can acknowledge it.
	wantText(t, s.with("NATS_URL=nats://127.0.0.1:"+fmt.Sprint(testenv.FreePort(t))).Fail(1, "verify"), rewritten, "not compared")
	s.Fail(2, "verify", "--acknowledge", " ")
	wantText(t, s.Run("verify", "--acknowledge", "Ticket 7"), `Acknowledged at position`, `"Ticket 7"`, rewritten)
	wantNoText(t, s.Run("verify"), "intact")
	wantText(t, s.with("SECRET_KEY="+otherKey).Fail(1, "verify"), rewritten)
	wantText(t, s.Fail(1, "verify", "--checkpoint", checkpoint+","+regexp.MustCompile(`Checkpoint: (\S+)`).FindStringSubmatch(s.Run("verify"))[1]), "checkpoint's hash")
	ana.Call("PATCH", "members/"+bo.ID, apitest.JSON{"role": "admin"}).Want(200)
	messages := published(t, s.Setting("NATS_URL"), s.events())
	wantEqual(t, "messages, none of them a rewritten event", len(messages), len(s.events()))
	for _, m := range messages {
		wantNoText(t, string(m.Data), "Ticket")
	}

	s.with("SECRET_KEY="+otherKey, "SECRET_KEY_PREVIOUS="+apitest.SecretKey).Run("keys", "reseal")
	wantText(t, s.with("SECRET_KEY="+otherKey).Run("verify"), `"Ticket 7"`)

	// A second rewrite, later in the log, is not covered by the first one's acknowledgement.
	s.rewrite(`"previous_role":"manager"`, `"previous_role":"member"`)
	s.awaitStatus("Relay     stopped")
	s.Fail(1, "verify")
}

func TestEventsThatARewriteRemovedAreListedAndTheirRevocationsRepeated(t *testing.T) {
	t.Parallel()
	s := newSite(t, "NATS_URL="+testenv.NATS(t).URL)
	n := s.serve()
	ana := n.Register("ana@example.com", "Acme")
	n.Call("PATCH", "/api/v1/admin/users/"+ana.ID, apitest.JSON{"is_active": false}, apitest.Bearer(apitest.OperatorAll)).Want(200)
	s.wantPublished(s.Setting("NATS_URL"))
	n.process.Stop()
	s.sql(`SET session_replication_role = replica; DELETE FROM private_records WHERE position = (SELECT max(position) FROM events);
		DELETE FROM events WHERE type = 'user.deactivated'`)
	s.rewrite(`"trial"`, `"team"`)
	s.Run("replay")

	wantText(t, s.Fail(1, "verify"), "was rewritten", "lacks 1 more")
	s.Run("verify", "--acknowledge", "Ticket 8")
	s.serve()
	testenv.Eventually(t, "the deactivation", func() bool { return s.count(`users WHERE deactivated`) == 1 })
	published(t, s.Setting("NATS_URL"), s.events())
	wantText(t, s.Run("status"), "  lost ", "user.deactivated")
}

func TestARewriteIsFoundByTheRelaysCursorWithoutTheStream(t *testing.T) {
	t.Parallel()
	nats := testenv.NATS(t)
	s := newSite(t, "NATS_URL="+nats.URL)
	n := s.serve()
	n.Register("ana@example.com", "Acme")
	s.awaitStatus("lag 0 events\n")
	s.wantPublished(nats.URL)
	n.process.Stop()
	must(t, jetStream(t, nats.URL).DeleteStream(t.Context(), "GATEBOOK"))
	s.rewrite(`"trial"`, `"team"`)
	wantText(t, s.Fail(1, "verify"), "was rewritten")
	s.serve()
	s.awaitStatus("Relay     stopped")
	wantEqual(t, "rewritten events in the stream", openStream(t, nats.URL).CachedInfo().State.Msgs, 0)
}

func TestVerifyNamesPrivateRecordsThatWentWithoutAnEvent(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	n := s.serve("--only", "api")
	ana, bo := n.Register("ana@example.com", "Acme"), n.Register("bo@example.com", "Bolt")
	ana.Call("PUT", "me", apitest.JSON{"name": "Ana B"}).Want(200)
	bo.Call("DELETE", "me", nil).Want(200)
	wantText(t, s.Run("verify"), "intact")

	s.sql(`DELETE FROM private_records WHERE owner = '` + ana.ID + `' AND kind = 'password'`)
	report := s.Fail(1, "verify")
	wantText(t, report, `position 1 (user.registered) lacks its private record "password" of `+ana.ID, "1 finding")
	s.Run("verify", "--acknowledge", "A slip of the hand")

	s.sql(`DELETE FROM private_records WHERE owner = '` + ana.ID + `'`)
	report = s.Fail(1, "verify")
	wantText(t, report, `Changed: position 1 (user.registered) lacks its private record "email"`, `(user.profile_updated) lacks its private record "profile"`, `"client"`)
	wantNoText(t, report, bo.ID, `(user.registered) lacks its private record "profile"`)
}
