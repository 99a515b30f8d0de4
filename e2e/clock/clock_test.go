// Package clock tests nodes whose clocks are wrong, and logs that such a node has written to.
package clock

import (
	"errors"
	"net/url"
	"testing"
	"time"

	"github.com/google/uuid"

	"github.com/gatebook/gatebook/eventstore"
	"github.com/gatebook/gatebook/internal/app"
	"github.com/gatebook/gatebook/internal/testing/apitest"
	"github.com/gatebook/gatebook/internal/testing/testenv"
)

func TestMain(m *testing.M) { testenv.Main(m) }

const sixtyDays = 60 * 24 * time.Hour

func TestANodeWithAWrongClockIsRefusedAndCleansNothingUp(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	ana := n.Register("ana@example.com", "Acme")
	fast := n.Peer("PUBLIC_URL=" + n.Config.PublicURL)
	fast.SetWallClockWrong(sixtyDays)

	fast.Call("PUT", "me", apitest.JSON{"name": "Ana B"}, apitest.Bearer(ana.AccessToken)).WantProblem(503, "UNAVAILABLE")
	fast.Call("GET", "/readyz", nil).Want(503)
	if err := fast.Tidy(t.Context()); !errors.Is(err, eventstore.ErrClockSkew) {
		t.Errorf("clean-up: %v", err)
	}
	clock := &eventstore.Clock{Node: func() time.Time { return time.Now().Add(sixtyDays) }}
	if _, err := app.Open(t.Context(), n.Config, app.Options{Clock: clock}); !errors.Is(err, eventstore.ErrClockSkew) {
		t.Errorf("a start: %v", err)
	}
	ana.Call("POST", "refresh", apitest.JSON{"refresh_token": ana.RefreshToken}).Want(200)

	fast.SetWallClockWrong(0)
	fast.Call("PUT", "me", apitest.JSON{"name": "Ana B"}, apitest.Bearer(ana.AccessToken)).Want(200)
	if status, err := n.Status(t.Context()); err != nil || status.Ahead > time.Minute {
		t.Errorf("the log is ahead by %v (%v)", status.Ahead, err)
	}
}

func TestALogThatIsAheadEndsNoLiveSessionAndAnswersAsOfByTheTrueTime(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t, "ACCESS_TTL=24h", "REFRESH_TTL=2h")
	// This session expires, so that the clean-up has something to do.
	n.Peer("SESSION_TTL=1m").Register("cy@example.com", "Cyan")
	ana := n.Register("ana@example.com", "Acme")
	bo := ana.Add("bo@example.com", "member")
	appendFromTheFuture(t, n)
	ana.Call("PUT", "me", apitest.JSON{"name": "Ana B"}).Want(200)
	n.Advance(time.Minute)
	before := n.Now()
	n.Advance(time.Minute)
	ana.Call("DELETE", "members/"+bo.ID, nil).Want(200)
	n.Advance(time.Minute)
	later := n.Login(ana.Email)

	if err := n.Tidy(t.Context()); err != nil {
		t.Fatal(err)
	}
	n.Call("GET", "/api/v1/admin/audit?type=log.swept", nil, apitest.Bearer(apitest.OperatorRead)).Want(200).WantFields("events.0.type", "log.swept")
	for moment, members := range map[time.Time]string{before: "2", n.Now(): "1"} {
		ana.Call("GET", "members?as_of="+url.QueryEscape(moment.Format(time.RFC3339Nano)), nil).Want(200).WantFields("total", members)
	}
	if status, err := n.Status(t.Context()); err != nil || status.Ahead < sixtyDays-time.Hour {
		t.Errorf("the log is ahead by %v (%v)", status.Ahead, err)
	}
	n.Advance(3 * time.Hour)
	n.Call("POST", "refresh", apitest.JSON{"refresh_token": later.RefreshToken}).WantProblem(401, "AUTHENTICATION_FAILED")
}

func appendFromTheFuture(t *testing.T, n *apitest.Node) {
	store := eventstore.New(n.Pool, eventstore.Options{Format: app.Format(), Clock: &eventstore.Clock{Ahead: func() time.Duration { return sixtyDays }}})
	defer store.Close()
	id := uuid.New()
	_, err := store.Append(t.Context(), eventstore.Append{Expect: map[string]int64{"note/" + id.String(): 0}, Events: []eventstore.Event{{
		ID: uuid.New(), Stream: "note/" + id.String(), Type: "mail.retried", TypeVersion: 1, AggregateID: id, SubjectID: id, Payload: []byte("{}"),
	}}})
	if err != nil {
		t.Fatal(err)
	}
}
