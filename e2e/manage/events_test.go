package manage

import (
	"testing"
	"time"

	"github.com/gatebook/gatebook/internal/testing/apitest"
	"github.com/gatebook/gatebook/internal/testing/testenv"
)

func TestEventsAreFilteredByTypeAndExpandedAsThingsAreNow(t *testing.T) {
	w := start(t)
	after := "events?after=" + w.head()
	bo := w.create("bo", body{"external_id": "u-7"})
	w.operator("PATCH", "users/"+bo, body{"name": "Bo Berg"}).Want(200)
	w.operator("PATCH", w.acme, body{"metadata": body{"tier": 1}}).Want(200)

	w.operator("GET", after+"&type=org.member_added", nil).Want(200).WantFields("events.0.type", "org.member_added", "events.0.objects", "", "events.1", "", "position", w.head())
	w.operator("GET", after+"&type=org.*&type=user.annotated&expand=true", nil).Want(200).WantFields(
		"events.0.type", "user.annotated", "events.0.objects.user.external_id", "u-7", "events.0.objects.org", "null",
		"events.1.objects.user.name", "Bo Berg", "events.1.objects.member.role", "member", "events.1.objects.org.seats_used", "2",
		"events.2.type", "org.annotated", "events.2.objects.org.metadata.tier", "1", "events.2.objects.user", "null")
	w.operator("DELETE", "users/"+bo, nil).Want(200)
	lacks(t, "the expanded log", w.operator("GET", after+"&expand=true", nil).Want(200).Body, "Bo Berg", "bo@", "u-7")
	for _, bad := range []string{"type=user.nothing", "wait=61", "wait=-1", "expand=yes"} {
		w.operator("GET", "events?"+bad, nil).Want(422)
	}
}

// poll starts a long poll for the next rename.
func (w *world) poll(n *apitest.Node) <-chan *apitest.Response {
	answer, after := make(chan *apitest.Response, 1), w.head()
	go func() {
		defer close(answer)
		answer <- n.Call("GET", admin+"events?wait=60&type=org.renamed&after="+after, nil, apitest.Bearer(apitest.OperatorAll))
	}()
	return answer
}

func TestAWaitOutlastsARequestsDeadlineAndHoldsUpNothing(t *testing.T) {
	w := start(t, "RATE_LIMITS=on")
	w.operator("GET", "events?wait=1&after="+w.head(), nil).Want(200).WantFields("events", "[]")
	var polls []<-chan *apitest.Response
	for range 8 {
		polls = append(polls, w.poll(w.Node))
	}
	w.create("bo", nil)
	time.Sleep(8500 * time.Millisecond) // The deadline is the wall clock's.
	w.Peer().Call("PATCH", "org", body{"name": "Renamed"}, apitest.Bearer(w.ana.AccessToken)).Want(200)
	for _, answer := range polls {
		(<-answer).Want(200).WantFields("events.0.type", "org.renamed", "events.1", "")
	}
}

func TestAShutdownAnswersThoseWhoWait(t *testing.T) {
	w := start(t)
	peer := w.Peer()
	acquired := peer.Pool.Stat().AcquireCount()
	answer := w.poll(peer)
	testenv.Eventually(t, "the wait has begun", func() bool { return peer.Pool.Stat().AcquireCount() > acquired+5 })
	equal(t, "the error", peer.Close(), nil)
	(<-answer).Want(200).WantFields("events", "[]")
}
