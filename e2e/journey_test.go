package e2e

import (
	"strings"
	"testing"

	"github.com/gatebook/gatebook/internal/testing/apitest"
)

func TestATeamsWholeLifeSurvivesAReplay(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	operator := apitest.Bearer(apitest.OperatorAll)
	ana := n.Register("ana@example.com", "Acme Corp")
	ana.Call("POST", "verify-email", apitest.JSON{"token": n.MailedToken(ana.Email, "verify-email")}).Want(200).WantFields("email_verified", "true")
	bo := ana.Add("bo@example.com", "manager")
	both := n.Call("GET", "/api/v1/admin/members", nil, operator).Want(200).WantFields("total", "2").Text("position")
	ana.Call("PATCH", "members/"+bo.ID, apitest.JSON{"role": "member"}).Want(200)
	bo.Call("PUT", "me", apitest.JSON{"name": "Bo Berg", "department": "Ops"}).Want(200)

	if _, err := n.Replayer(nil).Replay(t.Context()); err != nil {
		t.Fatal(err)
	}

	ana.Call("GET", "members", nil).Want(200).WantFields("total", "2", "members.0.is_org_owner", "true", "members.1.name", "Bo Berg")
	bo = n.SignedIn(n.Call("POST", "refresh", apitest.JSON{"refresh_token": bo.RefreshToken}))
	bo.Call("GET", "sessions", nil).Want(200).WantFields("total", "1", "sessions.0.ip", "127.0.0.1")
	bo.Call("GET", "me/export", nil).Want(200).WantFields("user.name", "Bo Berg", "events.0.type", "org.member_updated")
	bo.Call("DELETE", "me", nil).Want(200)
	bo.Call("GET", "me", nil).WantProblem(404, "USER_NOT_FOUND")
	ana.Call("GET", "members?as_of="+both, nil).Want(200).WantFields("total", "2", "members.1.role", "manager", "members.1.name", "An erased person")
	csv := string(ana.Call("GET", "audit?format=csv", nil).Want(200).Body)
	if want := "ana changed the role of an erased person from manager to member."; !strings.Contains(csv, want) {
		t.Errorf("the audit lacks %q:\n%s", want, csv)
	}
	if err := n.Tidy(t.Context()); err != nil {
		t.Error(err)
	}
}
