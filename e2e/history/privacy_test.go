package history

import (
	"fmt"
	"strings"
	"testing"

	"github.com/gatebook/gatebook/commands/importer"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/internal/testing/apitest"
)

func TestAnAdminDoesNotLearnWhetherARemovedMemberHasAnotherOrg(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	ana := n.Register("ana@example.com", "Acme")
	bo := ana.Add("bo@example.com", "member")

	ana.Call("DELETE", "members/"+bo.ID, nil).Want(200)

	n.Call("GET", "/api/v1/admin/audit?type=user.sessions_ended", nil, apitest.Bearer(apitest.OperatorRead)).Want(200).
		WantFields("events.0.subject_id", bo.ID, "events.0.data.reason", "no_org_left")
	for _, path := range []string{"audit", "me/activity", "me/export"} {
		if body := string(ana.Call("GET", path, nil).Want(200).Body); strings.Contains(body, "user.sessions_ended") {
			t.Errorf("%s shows that the member has no other organisation: %s", path, body)
		}
	}
}

func TestASquatterDoesNotSeeWhereTheMailboxsOwnerAskedForAReset(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t, "TRUSTED_PROXIES=127.0.0.1/32")
	holder := n.Register("ana@example.com", "Acme")
	const owners = "203.0.113.9"

	n.Call("POST", "forgot-password", apitest.JSON{"email": holder.Email}, apitest.Header("X-Forwarded-For", owners)).Want(200)

	for _, path := range []string{"me/activity", "me/export"} {
		holder.Call("GET", path, nil).Want(200).WantFields("events.0.type", "user.password_reset_requested", "events.0.ip", "null")
	}
	holder.Call("POST", "verify-email", apitest.JSON{"token": n.MailedToken(holder.Email, "verify-email")}).Want(200)
	holder.Call("GET", "me/activity?type=user.password_reset_requested", nil).Want(200).WantFields("events.0.ip", owners)
}

func TestWhoeverHasTheMostOrgsMakesNoMoreAndCanStillBeErased(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	ana := n.Register("ana@example.com", "Acme")
	ana.Call("POST", "verify-email", apitest.JSON{"token": n.MailedToken(ana.Email, "verify-email")}).Want(200)
	rows := make([]importer.Row, org.MaxPerFounder-2)
	for i := range rows {
		rows[i] = importer.Row{Line: i + 1, Email: domain.Email(ana.Email), Name: "ana", OrgName: fmt.Sprint("Org ", i), IsActive: true}
	}
	if _, err := n.Commands.Importer.Import(t.Context(), rows, false, func(_, _ int64) {}); err != nil {
		t.Fatal(err)
	}

	ana.Call("POST", "orgs", apitest.JSON{"name": "The last"}).Want(201)
	ana.Call("POST", "orgs", apitest.JSON{"name": "One more"}).WantProblem(400, "ORG_LIMIT_EXCEEDED")
	ana.Call("DELETE", "me", nil).Want(200)
}
