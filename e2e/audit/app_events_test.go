package audit

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/gatebook/gatebook/internal/testing/apitest"
	"github.com/gatebook/gatebook/internal/testing/testenv"
)

func TestABatchIsRefusedWholeWithEveryBadFieldNamed(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	ana := n.Register("ana@example.com", "Acme")
	fine := body{"action": "fine"}
	equal(t, "an empty batch", flawedFields(record(n, ana.OrgID)), []string{"events"})
	equal(t, "101 events", flawedFields(record(n, ana.OrgID, slices.Repeat([]body{fine}, 101)...)), []string{"events"})
	for _, sent := range []string{`{}`, `{"events": null}`, `{"events": [1]}`, `{"events": {}}`} {
		equal(t, sent, flawedFields(operate(n, "POST", "orgs/"+ana.OrgID+"/audit", sent)), []string{"events"})
	}
	events, want := []body{fine}, []string(nil)
	for field, values := range map[string][]any{
		"action":          {nil, "", 7, "two words", "a..b", ".a", "a.*", "a.>", "ü", "a\n", strings.Repeat("a", 101)},
		"actor_id":        {"ana", 7},
		"target":          {7, []string{}, strings.Repeat("t", 1023)},
		"occurred_at":     {"yesterday", 7},
		"metadata":        {"text", []string{}, body{"k": strings.Repeat("m", 4089)}},
		"idempotency_key": {7, strings.Repeat("k", 256)},
	} {
		for _, value := range values {
			event := body{"action": "fine"}
			event[field] = value
			want, events = append(want, fmt.Sprintf("events[%d].%s", len(events), field)), append(events, event)
		}
	}
	equal(t, "bad fields", flawedFields(record(n, ana.OrgID, events...)), want)
	record(n, uuid.NewString(), fine).WantProblem(404, "ORG_NOT_FOUND")
	equal(t, "recorded", len(audit(ana, "type=app.*")), 0)
}

func TestTheLargestBatchFitsInItsBody(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	ana := n.Register("ana@example.com", "Acme")
	var events []body
	for i := range 100 {
		events = append(events, body{
			"action": strings.Repeat("a", 100), "target": strings.Repeat("t", 1022), "metadata": body{"k": strings.Repeat("m", 4088)},
			"idempotency_key": fmt.Sprintf("%03d", i) + strings.Repeat("ü", 252),
		})
	}
	equal(t, "recorded", len(positions(record(n, ana.OrgID, events...))), 100)
	const small = `{"events": [{"action": "a"}]}`
	operate(n, "POST", "orgs/"+ana.OrgID+"/audit", small+strings.Repeat(" ", 1<<20-len(small))).Want(201)
	operate(n, "POST", "orgs/"+ana.OrgID+"/audit", small+strings.Repeat(" ", 1<<20)).Want(413)
}

func TestAnIdempotencyKeyCountsOnceInItsOrganisation(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	ana, bo := n.Register("ana@example.com", "Acme"), n.Register("bo@example.com", "Bolt")
	keyed := func(key string) body { return body{"action": "paid", "idempotency_key": key} }
	first := positions(record(n, ana.OrgID, keyed("a"), keyed(""), keyed("a"), keyed("")))
	equal(t, "within a batch", first, []int64{first[0], first[0] + 1, first[0], first[0] + 2})
	equal(t, "across batches", positions(record(n, ana.OrgID, keyed("b"), keyed("a"))), []int64{first[0] + 3, first[0]})
	equal(t, "only repeats", positions(record(n, ana.OrgID, keyed("a"))), first[:1])
	equal(t, "in another organisation", positions(record(n, bo.OrgID, keyed("a"))), []int64{first[0] + 4})

	nodes := []*apitest.Node{n, n.Peer()}
	for round := range 5 {
		var (
			answers [6]*apitest.Response
			racers  sync.WaitGroup
		)
		for i := range answers {
			racers.Go(func() {
				answers[i] = record(nodes[i%2], bo.OrgID, keyed(fmt.Sprint("x", round)), keyed(fmt.Sprint("y", round)))
			})
		}
		racers.Wait()
		for _, answer := range answers {
			equal(t, "raced", positions(answer), positions(answers[0]))
		}
	}
	equal(t, "recorded", len(audit(bo, "type=app.paid")), 11)
}

func TestTheActorMustBeOfTheOrganisation(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	ana, bo := n.Register("ana@example.com", "Acme"), n.Register("bo@example.com", "Bolt")
	former := ana.Add("cy@example.com", "member")
	ana.Call("DELETE", "members/"+former.ID, nil).Want(200)
	robotOf := func(p *apitest.Person) string {
		return p.Call("POST", "org/service-accounts", body{"name": "Robot", "permissions": []string{}}).Want(201).Text("id")
	}
	by := func(id string) body { return body{"action": "paid", "actor_id": id} }
	equal(t, "strangers", flawedFields(record(n, ana.OrgID, by(ana.ID), by(bo.ID), by(robotOf(bo)), by(uuid.NewString()))),
		[]string{"events[1].actor_id", "events[2].actor_id", "events[3].actor_id"})
	robot := robotOf(ana)
	record(n, ana.OrgID, by(former.ID), by(robot), body{"action": "paid"}).Want(201)
	ana.Call("GET", "audit?type=app.*&after=0", nil).Want(200).WantFields(
		"events.0.actor_type", "user", "events.0.actor_email", former.Email, "events.0.via", "audit", "events.0.ip", "null",
		"events.1.actor_type", "service_account", "events.1.actor_id", robot, "events.1.via_name", "Robot",
		"events.2.actor_type", "operator", "events.2.summary", "The application recorded “paid”.")
}

func TestTheyShareTheTimelineItsFiltersAndDownloads(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	ana, bo := n.Register("ana@example.com", "Acme"), n.Register("bo@example.com", "Bolt")
	ana.Call("PUT", "me", body{"name": "=SUM(A1)"}).Want(200)
	first := positions(record(n, ana.OrgID, body{
		"action": "invoice.exported", "actor_id": ana.ID, "target": "x;=1+1", "metadata": body{"nul": "\x00", "big": uint64(1<<64 - 1)}, "occurred_at": "2020-01-01T01:00:00+01:00",
	}))[0]
	ana.Call("PATCH", "org", body{"name": "Acme 2"}).Want(200)
	record(n, ana.OrgID, body{"action": "invoices"}, body{"action": "org.deleted"}).Want(201)

	all := []string{"app.org.deleted", "app.invoices", "org.renamed", "app.invoice.exported"}
	for query, want := range map[string][]string{
		"limit=4": all, "type=app.*": {all[0], all[1], all[3]}, "type=app.invoice.*": all[3:], "type=app.invoices": all[1:2],
		"type=app.*&actor_id=" + ana.ID: all[3:], "type=app.*&until=2021-01-01T00:00:00Z": nil,
	} {
		equal(t, query, typesOf(audit(ana, query)), want)
	}
	for _, name := range []string{"app.", "app.a*", "org.*", "app.*.b"} {
		equal(t, name, flawedFields(ana.Call("GET", "audit?type="+name, nil)), []string{"type"})
	}
	equal(t, "in another organisation", len(audit(bo, "type=app.*")), 0)

	const query = "audit?type=app.invoice.exported"
	shown := ana.Call("GET", query, nil).Want(200).WantFields("events.0.position", fmt.Sprint(first), "events.0.data.target", "x;=1+1",
		"events.0.data.metadata.big", "18446744073709551615", "events.0.data.metadata.nul", "\x00", "events.0.data.occurred_at", "2020-01-01T00:00:00Z")
	equal(t, "NDJSON", string(ana.Call("GET", query+"&format=ndjson", nil).Want(200).Body), shown.Text("events.0")+"\n")
	row := sheet(t, ana.Call("GET", query+"&format=csv", nil))[0]
	equal(t, "summary", row["summary"], "'=SUM(A1) did “invoice.exported” in the application.")
	equal(t, "a defused formula in "+row["data"], strings.Contains(row["data"], `"x;'=1+1"`), true)
}

func TestTheDetailsAreNeverPublished(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	ana := n.Register("ana@example.com", "Acme")
	record(n, ana.OrgID, body{"action": "invoice.exported", "target": "secret", "metadata": body{"secret": 1}, "idempotency_key": "secret"}).Want(201)
	conn, err := nats.Connect(n.NATSURL)
	check(t, err)
	defer conn.Close()
	js, err := jetstream.New(conn)
	check(t, err)
	var message *jetstream.RawStreamMsg
	testenv.Eventually(t, "the event on the stream", func() bool {
		stream, err := js.Stream(t.Context(), "GATEBOOK")
		if err == nil {
			message, err = stream.GetLastMsgForSubject(t.Context(), "gatebook.events.app.invoice.exported")
		}
		return err == nil
	})
	for _, published := range []string{string(message.Data), string(operate(n, "GET", "events", nil).Want(200).Body)} {
		if !strings.Contains(published, `"app.invoice.exported"`) || strings.Contains(published, "secret") {
			t.Errorf("published: %s", published)
		}
	}
}

func TestTheDetailsGoWithTheirActorTheirOrganisationOrTheirAge(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	ana, cy, di, ed := n.Register("ana@example.com", "Acme"), n.Register("cy@example.com", "Cyan"), n.Register("di@example.com", "Dial"), n.Register("ed@example.com", "Edge")
	bo := ana.Add("bo@example.com", "member")
	by := func(p *apitest.Person) body {
		return body{"action": "paid", "actor_id": p.ID, "target": "of-" + p.Email}
	}
	record(n, ana.OrgID, by(ana), by(bo)).Want(201)
	for _, p := range []*apitest.Person{cy, di, ed} {
		record(n, p.OrgID, body{"action": "paid", "metadata": body{"k": "of-" + p.Email}}).Want(201)
	}
	export := string(bo.Call("GET", "me/export", nil).Want(200).Body)
	equal(t, "own and others' in the export", [2]bool{strings.Contains(export, "of-bo@"), strings.Contains(export, "of-ana@")}, [2]bool{true, false})

	bo.Call("DELETE", "me", nil).Want(200)
	record(n, ana.OrgID, by(bo)).Want(201)
	equal(t, "after erasure", stored(t, n, "of-bo@"), 0)
	cy.Call("DELETE", "org", nil).Want(200)
	equal(t, "after the owner's deletion", stored(t, n, "of-cy@"), 0)
	operate(n, "DELETE", "orgs/"+di.OrgID, nil).Want(200)
	equal(t, "after the operator's deletion", stored(t, n, "of-di@"), 0)
	ed.Call("DELETE", "me", nil).Want(200)
	equal(t, "after the last member's erasure", stored(t, n, "of-ed@"), 0)
	record(n, cy.OrgID, body{"action": "paid"}).WantProblem(404, "ORG_NOT_FOUND")
	ana.Call("GET", "audit?type=app.*&after=0", nil).Want(200).WantFields(
		"events.0.data.target", "of-"+ana.Email, "events.1.data.target", "", "events.1.summary", "An erased person did “paid” in the application.")
	n.CheckLog()

	n.Advance(2 * time.Hour)
	record(n, ana.OrgID, body{"action": "paid", "target": "recent"}).Want(201)
	check(t, n.Peer("RETENTION=1h").Tidy(t.Context()))
	equal(t, "old and recent after retention", [2]int{stored(t, n, "of-ana@"), stored(t, n, `"recent"`)}, [2]int{0, 1})
}

func TestNoDetailsOutliveAnErasureThatTheyRace(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	ana := n.Register("ana@example.com", "Acme")
	for i := range 8 {
		bo := ana.Add(fmt.Sprintf("bo%d@example.com", i), "member")
		var racing sync.WaitGroup
		for range 4 {
			racing.Go(func() {
				for range 5 {
					record(n, ana.OrgID, body{"action": "paid", "actor_id": bo.ID, "target": "of-bo"}).Want(201)
				}
			})
		}
		bo.Call("DELETE", "me", nil).Want(200)
		racing.Wait()
	}
	equal(t, "details left", stored(t, n, "of-bo"), 0)
}

func TestVerifyFindsDetailsThatWereDeletedBySQL(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	ana := n.Register("ana@example.com", "Acme")
	at := positions(record(n, ana.OrgID, body{"action": "paid", "actor_id": ana.ID, "target": "7"}, body{"action": "paid", "target": "8"}))
	asDBA(t, n, `CREATE TABLE kept AS SELECT * FROM private_records WHERE kind = 'app_details'; DELETE FROM private_records WHERE kind = 'app_details'`)
	report, _, err := n.Verify(t.Context(), nil, nil)
	check(t, err)
	var found []int64
	for _, finding := range report.Open() {
		found = append(found, finding.Position)
	}
	equal(t, "findings", slices.Sorted(slices.Values(found)), at)
	asDBA(t, n, `INSERT INTO private_records SELECT * FROM kept`)
}

func TestReplayDoesNotReadThem(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	ana := n.Register("ana@example.com", "Acme")
	record(n, ana.OrgID, body{"action": "paid"}).Want(201)
	ana.Call("PATCH", "org", body{"name": "Acme 2"}).Want(200)
	record(n, ana.OrgID, body{"action": "paid"}).Want(201)
	// No version of Gatebook can decode them now.
	asDBA(t, n, `UPDATE events SET type_version = 99 WHERE type = 'app.paid'`)
	_, err := n.Replayer(nil).Replay(t.Context())
	asDBA(t, n, `UPDATE events SET type_version = 1 WHERE type = 'app.paid'`)
	check(t, err)
	ana.Call("GET", "me", nil).Want(200).WantFields("org.name", "Acme 2")
}

func TestACachedPrincipalSurvivesThem(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	ana := n.Register("ana@example.com", "Acme")
	ana.Call("GET", "me", nil).Want(200)
	// Only a principal that is loaded again has this name.
	asDBA(t, n, `UPDATE users SET name = 'reloaded'`)
	for range 3 {
		record(n, ana.OrgID, slices.Repeat([]body{{"action": "paid", "actor_id": ana.ID}}, 100)...).Want(201)
		equal(t, "name", ana.Call("GET", "me", nil).Want(200).Text("name"), "ana")
	}
	asDBA(t, n, `UPDATE users SET name = 'ana'`)
}
