package webhooks_test

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"

	"github.com/gatebook/gatebook/domain/system"
	"github.com/gatebook/gatebook/domain/webhook"
	"github.com/gatebook/gatebook/internal/testing/apitest"
	"github.com/gatebook/gatebook/internal/testing/testenv"
)

func TestTheOperatorGetsTheWholeLogInOrderWithItsObjects(t *testing.T) {
	w := start(t)
	w.rename(40)
	e := w.add(ofOperator, 204, JSON{"after": 0})
	e.all()
	var log struct{ Events []json.RawMessage }
	page := w.call("GET", "/api/v1/admin/events?expand=true", nil).Want(200)
	page.Decode(&log)
	got := e.deliveries()
	equal(t, len(got), len(log.Events))
	for i, d := range got {
		equal(t, string(d.body), string(log.Events[i]))
		equal(t, d.header.Get("Webhook-Id"), page.Text(fmt.Sprint("events.", i, ".id")))
		equal(t, w.signedBy(d, e.secret), true)
	}
	last := fmt.Sprint(len(got))
	w.call("GET", e.path, nil).WantFields("status", "active", "position", last, "attempts.0.position", last, "attempts.19.status_code", "204", "attempts.20", "", "secret", "")
}

func TestAnOrgGetsItsOwnAuditEntriesAndNoOthers(t *testing.T) {
	w := start(t)
	bo := w.Register("bo@example.com", "Bolt")
	e := w.add(ofOrg, 200, JSON{"after": 0})
	bo.Call("PATCH", "org", JSON{"name": "Bolt 2"}).Want(200)
	w.ana.Call("PATCH", "org", JSON{"name": "Acme 2"}).Want(200)
	var audit struct{ Events []json.RawMessage }
	w.ana.Call("GET", "audit?after=0", nil).Want(200).Decode(&audit)
	equal(t, len(e.all()), len(audit.Events))
	equal(t, string(e.deliveries()[len(audit.Events)-1].body), string(audit.Events[len(audit.Events)-1]))

	operators := w.add(ofOperator, 200, renames())
	for _, route := range []string{"GET ", "PATCH ", "DELETE ", "POST /rotate", "POST /test"} {
		method, rest, _ := strings.Cut(route, " ")
		var body any
		if method == "PATCH" {
			body = JSON{"paused": true}
		}
		bo.Call(method, e.path+rest, body).WantProblem(404, "WEBHOOK_NOT_FOUND")
		w.call(method, ofOrg+"/"+operators.id+rest, body).WantProblem(404, "WEBHOOK_NOT_FOUND")
		w.call(method, ofOperator+"/"+e.id+rest, body).WantProblem(404, "WEBHOOK_NOT_FOUND")
	}
	bo.Call("GET", ofOrg, nil).WantFields("total", "0")
	w.call("GET", "/api/v1/admin/orgs/"+w.ana.OrgID+"/webhooks", nil).WantFields("total", "1", "webhooks.0.id", e.id)

	w.call("DELETE", "/api/v1/admin/orgs/"+w.ana.OrgID, nil).Want(200)
	w.call("GET", "/api/v1/admin/overview", nil).WantFields("webhooks.endpoints", "1")
}

func TestAFailureOrARedirectHoldsThePositionUntilA2xx(t *testing.T) {
	w := start(t)
	failing, redirecting := w.add(ofOperator, 500, renames()), w.add(ofOrg, 302, renames())
	before := w.call("GET", redirecting.path, nil).Text("position")
	want := w.rename(3)
	failing.awaitField("attempts.0.status_code", "500").WantFields("status", "failing", "lag", "3")
	redirecting.awaitField("attempts.0.status_code", "302").WantFields("status", "failing", "lag", "3", "position", before)
	w.call("GET", "/api/v1/admin/overview", nil).WantFields("webhooks.failing", "2", "webhooks.max_lag", "3")
	for _, e := range []*endpoint{failing, redirecting} {
		e.status.Store(200)
		equal(t, slices.Compact(e.all()), want)
		w.call("GET", e.path, nil).WantFields("status", "active")
	}
}

func TestEndpointsThatHangDelayNoOther(t *testing.T) {
	w := start(t)
	var hanging []*endpoint
	for range webhook.MaxOfOrg - 1 {
		hanging = append(hanging, w.add(ofOrg, 0, renames()))
	}
	working := []*endpoint{w.add(ofOrg, 200, renames()), w.add(ofOperator, 200, renames())}
	w.call("POST", ofOrg, JSON{"url": w.URL}).WantProblem(409, "LIMIT_REACHED")
	want := w.rename(5)
	for _, e := range working {
		equal(t, e.all(), want)
	}
	hanging[0].awaitField("attempts.0.error", "The endpoint did not answer within 5s.")
	for _, e := range hanging {
		e.status.Store(200)
	}
	for _, e := range hanging {
		equal(t, slices.Compact(e.all()), want)
	}
}

func TestTwoNodesDeliverEachEventOnceAndTakeOverALapsedLease(t *testing.T) {
	w := start(t)
	apitest.Start(t, "DATABASE_URL="+w.Env["GATEBOOK_DATABASE_URL"], "NATS_URL="+w.NATSURL, "OUTBOUND_ALLOW=127.0.0.0/8")
	e := w.add(ofOrg, 200, renames())
	var want []int64
	for range 6 {
		want = append(want, w.rename(5)...)
		equal(t, e.all(), want)
	}
	setLease := func(condition, length string) bool {
		changed, err := w.Pool.Exec(t.Context(), `UPDATE webhook_cursors SET holder = $1, leased_until = now() + $2::text::interval WHERE `+condition, uuid.New(), length)
		return err == nil && changed.RowsAffected() == 1
	}
	testenv.Eventually(t, "a frozen node holds the lease", func() bool { return setLease("holder IS NULL", "1 hour") })
	next := w.rename(2)
	time.Sleep(300 * time.Millisecond)
	equal(t, len(e.deliveries()), len(want))
	setLease("true", "0")
	equal(t, e.all(), append(want, next...))
}

func TestAfterRewindsAndSkipsAlsoWhileADeliveryIsInFlight(t *testing.T) {
	w := start(t)
	first, p := w.call("GET", "/api/v1/admin/overview", nil).Raw("position"), w.rename(4)
	e := w.add(ofOperator, 0, JSON{"types": []string{renamed}, "after": first})
	e.await(1)
	time.Sleep(10 * time.Millisecond)
	w.call("PATCH", e.path, JSON{"after": p[2]}).Want(200).WantFields("position", fmt.Sprint(p[2]), "lag", "1")
	e.status.Store(200)
	equal(t, e.all(), []int64{p[0], p[3]})

	e.status.Store(0)
	p = append(p, w.rename(1)...)
	e.await(3)
	w.call("PATCH", e.path, JSON{"after": p[2]}).Want(200)
	e.status.Store(200)
	equal(t, e.all(), []int64{p[0], p[3], p[4], p[3], p[4]})
	for _, bad := range []JSON{{"after": 1 << 40}, {"after": -1}, {"after": 1.5}, {"types": []string{"org.nothing"}}, {"url": "ftp://localhost"}} {
		w.call("PATCH", e.path, bad).WantProblem(422, "VALIDATION_ERROR")
	}
}

func TestAnIdleEndpointPassesOverOtherTypes(t *testing.T) {
	w := start(t)
	e := w.add(ofOperator, 200, JSON{"types": []string{"app.*", "passkey.*"}})
	last := w.rename(2)[1]
	testenv.Eventually(t, "the position follows", func() bool {
		w.rename(1)
		w.Advance(time.Minute)
		var shown struct{ Position int64 }
		w.call("GET", e.path, nil).Decode(&shown)
		return shown.Position >= last
	})
	w.rename(1)
	w.call("PATCH", e.path, renames()).Want(200)
	want := w.rename(1)
	equal(t, e.all(), want)
}

func TestAnOldSecretSignsForADayAndATestMovesNothing(t *testing.T) {
	w := start(t)
	e := w.add(ofOperator, 200, renames())
	secret := w.call("POST", e.path+"/rotate", nil).Want(200).Text("secret")
	for i, oldSigns := range []bool{true, false} {
		w.rename(1)
		d := e.await(i + 1)[i]
		equal(t, []bool{w.signedBy(d, secret), w.signedBy(d, e.secret)}, []bool{true, oldSigns})
		e.all()
		w.Advance(webhook.Overlap)
	}
	e.status.Store(500)
	w.call("POST", e.path+"/test", nil).Want(200).WantFields("status_code", "500")
	d := e.await(3)[2]
	equal(t, d.kind == "webhook.test" && w.signedBy(d, secret), true)
	w.call("GET", e.path, nil).WantFields("status", "active", "attempts.2", "")

	resealing := w.Peer("SECRET_KEY=another-secret-key-0123456789abcdef", "SECRET_KEY_PREVIOUS="+apitest.SecretKey)
	w.call("PATCH", e.path, JSON{"paused": true}).Want(200)
	for _, want := range []int{1, 0} {
		moved, err := resealing.Commands.Webhooks.Reseal(t.Context())
		ok(err)
		equal(t, moved, want)
	}
	resealing.Call("POST", e.path+"/test", nil, apitest.Bearer(apitest.OperatorAll)).Want(200)
	equal(t, w.signedBy(e.await(4)[3], secret), true)
}

func TestAfterThreeDaysOfFailuresItIsPausedAndItsOwnersAreTold(t *testing.T) {
	w := start(t)
	both := []*endpoint{w.add(ofOperator, 503, renames()), w.add("/api/v1/admin/orgs/"+w.ana.OrgID+"/webhooks", 503, renames())}
	want := w.rename(2)
	for _, e := range both {
		e.awaitField("status", "failing")
	}
	w.Advance(webhook.GiveUpAfter)
	for _, e := range both {
		e.awaitField("status", "paused").WantFields("paused_reason", "failing", "lag", "2")
	}
	testenv.Eventually(t, "a log line and a mail", func() bool {
		return strings.Contains(w.Logs(), "a webhook was paused") && strings.Contains(fmt.Sprint(w.SMTP.Messages()), "A webhook of your organisation is paused")
	})
	for _, e := range both {
		e.status.Store(200)
		w.call("PATCH", e.path, JSON{"paused": false}).Want(200).WantFields("status", "active")
		equal(t, slices.Compact(e.all()), want)
	}
}

func TestEveryEndpointHearsOfARestoreAndLostRevocationsAreRepeated(t *testing.T) {
	w := start(t)
	inOrg := "/api/v1/admin/orgs/" + w.ana.OrgID + "/webhooks"
	all := []*endpoint{w.add(ofOperator, 200, renames()), w.add(inOrg, 200, renames()), w.add(inOrg, 200, renames())}
	// As if the log alone had gone back.
	_, err := w.Pool.Exec(t.Context(), `UPDATE webhook_cursors SET position = position + 1000 WHERE id = $1`, all[2].id)
	ok(err)
	ok(w.Commands.Recovery.RecordRestore(t.Context(), system.CauseBackup, 1))
	w.rename(1)
	for _, e := range all {
		got := e.await(2)
		equal(t, []string{got[0].kind, got[1].kind}, []string{"log.restored", renamed})
	}

	lost := system.NewRevocations()
	for i, kind := range []string{"webhook.deleted", "webhook.secrets_changed", "webhook.url_changed"} {
		lost.Add(system.LostEvent{Type: kind, Subject: uuid.MustParse(all[i].id)})
	}
	for range 2 {
		ok(w.Commands.Recovery.RepeatRevocations(t.Context(), lost))
	}
	w.call("GET", all[0].path, nil).Want(404)
	w.call("GET", all[2].path, nil).WantFields("paused_reason", "restored")
	w.call("PATCH", all[1].path, JSON{"paused": false}).Want(422)
	secret := w.call("POST", all[1].path+"/rotate", nil).Want(200).Text("secret")
	w.call("PATCH", all[1].path, JSON{"paused": false}).Want(200)
	w.rename(1)
	d := all[1].await(3)[2]
	equal(t, []bool{w.signedBy(d, secret), w.signedBy(d, all[1].secret)}, []bool{true, false})
}

func TestOnlyTheOperatorsOwnURLsPassTheGuard(t *testing.T) {
	w := start(t, "OUTBOUND_ALLOW=")
	own := w.add(ofOperator, 200, renames())
	url := w.call("GET", own.path, nil).Text("url")
	for _, path := range []string{ofOrg, "/api/v1/admin/orgs/" + w.ana.OrgID + "/webhooks"} {
		for _, bad := range []string{url, strings.Replace(url, "http://127.0.0.1", "https://localhost", 1), "nonsense"} {
			w.call("POST", path, JSON{"url": bad}).WantProblem(422, "VALIDATION_ERROR").WantFields("errors.0.field", "url")
		}
	}
	// A URL that passed once is checked again for each request.
	id := w.Peer("OUTBOUND_ALLOW=127.0.0.0/8").Call("POST", ofOrg, JSON{"url": url}, apitest.Bearer(w.ana.AccessToken)).Want(201).Text("id")
	want := w.rename(1)
	const refused = "The endpoint could not be reached. It must answer over HTTPS, at a public address."
	(&endpoint{w: w, path: ofOrg + "/" + id}).awaitField("attempts.0.error", refused)
	w.call("POST", ofOrg+"/"+id+"/test", nil).Want(200).WantFields("error", refused)
	equal(t, own.all(), want)
}
