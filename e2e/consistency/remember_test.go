package consistency

import (
	"fmt"
	"testing"

	"github.com/google/uuid"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/internal/testing/apitest"
	"github.com/gatebook/gatebook/projections"
)

func TestTheRecordKeptFromAnUpdateIsTheOneThatOtherNodesRead(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	peer := n.Peer()
	ana := n.Register("ana@example.com", "Acme")
	for _, change := range []apitest.JSON{
		{"name": "One"}, {"name": "Two"}, {"name": "Two"}, {"department": "Sales"},
		{"first_name": "Ana", "department": nil}, {"default_org_id": ana.OrgID},
	} {
		ana.Call("PUT", "me", change).Want(200)

		here := ana.Call("GET", "me", nil).Want(200)
		there := peer.Call("GET", "me", nil, apitest.Bearer(ana.AccessToken)).Want(200)
		if string(here.Body) != string(there.Body) {
			t.Errorf("after %v this node says %s, and the other %s", change, here.Body, there.Body)
		}
	}
}

func TestARevocationRightAfterAnUpdateHolds(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	peer := n.Peer()
	ana := n.Register("ana@example.com", "Acme")

	ana.Call("PUT", "me", apitest.JSON{"name": "One"}).Want(200)
	peer.Call("PATCH", "org", apitest.JSON{"name": "Renamed"}, apitest.Bearer(ana.AccessToken)).Want(200)
	ana.Call("GET", "me", nil).Want(200).WantFields("name", "One", "org.name", "Renamed")

	ana.Call("PUT", "me", apitest.JSON{"name": "Two"}).Want(200)
	peer.Call("POST", "logout", nil, apitest.Bearer(ana.AccessToken)).Want(200)
	ana.Call("GET", "me", nil).WantProblem(401, "AUTHENTICATION_FAILED")
}

// A sign-in sets last_login without a new version of the account, so the update's append does not notice it.
func TestAnUpdateIsKeptOnlyIfNoSignInCameBetweenItsReadAndItsAppend(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	ana := n.Register("ana@example.com", "Acme")
	credential, read := cacheFor(t, n, ana)
	for round, signsIn := range []bool{false, false, true, false} {
		view, before := read()
		if signsIn {
			n.Login(ana.Email)
		}
		name := fmt.Sprint("Ana ", round)
		by := commands.Caller{Actor: access.Actor{Principal: before}, Need: access.UpdateProfile, Credential: credential, Client: domain.Client{IP: "192.0.2.1"}}
		after, event, err := n.Commands.UpdateProfile(t.Context(), by, commands.UpdateProfile{Name: &name})
		if err != nil {
			t.Fatal(err)
		}
		view.Remember(credential, after, event)

		_, next := read()
		if kept := next == after; kept == signsIn {
			t.Errorf("round %d: kept is %t, with a sign-in %t", round, kept, signsIn)
		}
		if newer := next.User.LastLogin.After(before.User.LastLogin); newer != signsIn || next.User.Name != name {
			t.Errorf("round %d: read %q, last signed in %s, before %s", round, next.User.Name, next.User.LastLogin, before.User.LastLogin)
		}
	}
}

func TestAnUpdateThatTheLogHasLostIsNotServed(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	credential, read := cacheFor(t, n, n.Register("ana@example.com", "Acme"))
	view, before := read()
	lost := *before
	lost.User.Name = "Lost"

	view.Remember(credential, &lost, uuid.New())

	if _, next := read(); next.User.Name != "ana" {
		t.Errorf("the name is %q, want the stored one", next.User.Name)
	}
}

// cacheFor returns the person's credential, and a function that reads it through a new cache as a request does.
func cacheFor(t *testing.T, n *apitest.Node, who *apitest.Person) (access.Credential, func() (projections.View, *access.Principal)) {
	credential := access.Credential{
		UserID: uuid.MustParse(who.ID), OrgID: uuid.MustParse(who.OrgID),
		SessionID: uuid.MustParse(who.Call("GET", "sessions", nil).Text("sessions.0.id")),
	}
	cache := projections.NewCache(n.Pool)
	return credential, func() (projections.View, *access.Principal) {
		view, err := cache.View()
		if err != nil {
			t.Fatal(err)
		}
		p, err := view.Principal(credential)
		if err != nil {
			t.Fatal(err)
		}
		return view, p
	}
}
