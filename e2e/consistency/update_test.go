package consistency

import (
	"testing"

	"github.com/gatebook/gatebook/internal/testing/apitest"
)

func TestEveryNodeReadsTheSameRecordAfterAnUpdate(t *testing.T) {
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
