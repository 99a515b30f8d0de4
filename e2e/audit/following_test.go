package audit

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/gatebook/gatebook/internal/testing/apitest"
)

func TestFollowingMissesNothing(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	ana, bo := n.Register("ana@example.com", "Acme"), n.Register("bo@example.com", "Bolt")
	var (
		writers sync.WaitGroup
		writing atomic.Int32
	)
	for _, node := range []*apitest.Node{n, n.Peer()} {
		writing.Add(1)
		writers.Go(func() {
			defer writing.Add(-1)
			for range 30 {
				record(node, ana.OrgID, slices.Repeat([]body{{"action": "paid"}}, 10)...)
				record(node, bo.OrgID, body{"action": "paid"})
			}
		})
	}
	followed := []int64{0}
	for done := false; !done; {
		done = writing.Load() == 0
		for _, e := range audit(ana, fmt.Sprint("limit=70&after=", followed[len(followed)-1])) {
			followed, done = append(followed, e.Position), false
		}
	}
	writers.Wait()
	var downloaded []int64
	for _, row := range sheet(t, ana.Call("GET", "audit?after=0&format=csv", nil)) {
		var position int64
		_, err := fmt.Sscan(row["position"], &position)
		check(t, err)
		downloaded = append(downloaded, position)
	}
	equal(t, "followed", followed[1:], downloaded)
	equal(t, "all, in order", len(downloaded) > 600 && slices.IsSorted(downloaded), true)
	cursor := ana.Call("GET", "audit?after=0&limit=2", nil).Want(200).Text("next_cursor")
	equal(t, "the second page", audit(ana, "after=0&limit=2&cursor="+cursor)[0].Position, downloaded[2])
	for _, after := range []string{"-1", "x", ""} {
		equal(t, "after="+after, flawedFields(ana.Call("GET", "audit?after="+after, nil)), []string{"after"})
	}
}

func TestIncludeAccountShowsOnlyMembersInVerifiedDomains(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	operate(n, "PATCH", "orgs/"+n.Register("ana@acme.example", "Acme").OrgID, body{"plan": "team"}).Want(200)
	ana, stranger := n.Login("ana@acme.example"), n.Register("stranger@acme.example", "Other")
	inside, outside, pending := ana.Add("in@acme.example", "member"), ana.Add("out@example.com", "member"), ana.Add("p@pending.example", "member")
	operate(n, "POST", "orgs/"+ana.OrgID+"/domains", body{"domain": "acme.example"}).Want(201)
	ana.Call("POST", "org/domains", body{"domain": "pending.example"}).Want(201)
	inside.Call("POST", "orgs", body{"name": "Side project"}).Want(201)
	before := audit(ana, "limit=1")[0].Position

	// Failed logins are recorded only while they are counted.
	counting := n.Peer("RATE_LIMITS=on")
	for _, p := range []*apitest.Person{inside, outside, pending, stranger} {
		counting.Call("POST", "login", body{"email": p.Email, "password": "Wrong-horse-2"}).Want(401)
		turnMFAOn(t, n, p)
		operate(n, "DELETE", "users/"+p.ID+"/mfa", nil).Want(200)
		operate(n, "PATCH", "users/"+p.ID, body{"is_active": false}).Want(200)
	}
	query := fmt.Sprint("after=", before)
	own := audit(ana, query)
	added := slices.DeleteFunc(audit(ana, query+"&include=account"), func(e entry) bool { return slices.Contains(own, e) })
	equal(t, "added", typesOf(added), []string{"user.login_failed", "user.mfa_disabled", "user.deactivated"})
	for _, e := range added {
		equal(t, e.Type, e, entry{Position: e.Position, Type: e.Type, SubjectID: inside.ID})
	}
	const failures = "include=account&type=user.login_failed"
	equal(t, "of the member", audit(ana, failures+"&subject_id="+inside.ID), added[:1])
	equal(t, "of a stranger", len(audit(ana, failures+"&subject_id="+stranger.ID)), 0)
	equal(t, "an address in the CSV", strings.Contains(string(ana.Call("GET", "audit?format=csv&"+failures, nil).Want(200).Body), "127.0.0.1"), false)
	equal(t, "include=all", flawedFields(ana.Call("GET", "audit?include=all", nil)), []string{"include"})
	ana.Call("DELETE", "members/"+inside.ID, nil).Want(200)
	equal(t, "of a former member", len(audit(ana, failures)), 0)
}

func TestAnOperatorsRoleIsWithdrawnWhereItWasGiven(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	ana, bo := n.Register("ana@example.com", "Acme"), n.Register("bo@example.com", "Bolt")
	offer := func() {
		operate(n, "PUT", "roles/auditor", body{"name": "Auditor", "permissions": []string{"audit:read"}}).Want(200)
	}
	offer()
	ana.Call("PATCH", "members/"+ana.Add("cy@example.com", "member").ID, body{"roles": []string{"auditor"}}).Want(200)
	offer()
	operate(n, "DELETE", "roles/auditor", nil).Want(200)
	offer()
	operate(n, "DELETE", "roles/auditor", nil).Want(200)
	const query = "type=org.role_withdrawn"
	equal(t, "withdrawals", [2]int{len(audit(ana, query)), len(audit(bo, query))}, [2]int{1, 0})
	ana.Call("GET", "audit?"+query, nil).WantFields("events.0.data.slug", "auditor", "events.0.actor_type", "operator")
}
