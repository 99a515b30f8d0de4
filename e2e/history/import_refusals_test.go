package history

import (
	"errors"
	"strings"
	"testing"

	"github.com/gatebook/gatebook/commands/importer"
	"github.com/gatebook/gatebook/internal/testing/apitest"
)

func TestAFileWithBadRowsImportsNothingAndListsThemAll(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	importFile(t, n, withPassword(t, n, `email,name,org_name,org_id,id,google_sub,password_hash
old@example.com,Old,Old Org,`+fixedID(11)+`,`+fixedID(1)+`,555,HASH
erased@example.com,Erased,Deleted Org,`+fixedID(12)+`,`+fixedID(2)+`,,
twin@example.com,Twin,Twin,`+fixedID(13)+`,,,
twin@example.com,Twin,Twin,`+fixedID(14)+`,,,
`))
	operate(n, "DELETE", "users/"+fixedID(2), nil).Want(200)
	squatter := n.Register("squatter@example.com", "Squatted")
	invitation := squatter.Call("POST", "invitations", body{"email": "guest@example.com"}).Want(201).Text("id")
	old := n.Login("old@example.com")
	old.Call("PATCH", "org", body{"name": "Next Customer"}).Want(200)
	old.Call("POST", "change-email", body{"email": "moved@example.com"}).Want(200)
	old.Call("POST", "verify-email", body{"token": n.MailedToken("moved@example.com", "verify-email")}).Want(200)

	const secret = "JBSWY3DPEHPK3PXPJBSWY3DPEHPK3PX"
	lines := []struct{ email, rest, cause string }{
		{"good", `"org_name":"Good","is_org_owner":true,"plan":"team","id":"` + fixedID(3) + `","google_sub":"777","totp_secret":"` + secret + `A"`, ""},
		{"plan", `"org_name":"Gold","plan":"gold"`, "plan must be one of business, enterprise, team, trial"},
		{"plans", `"org_name":"Good","plan":"business"`, "plan differs from"},
		{"owner", `"org_name":"Good","is_org_owner":true`, "has its owner on line 1"},
		{"good", `"org_name":"Good"`, "repeats the membership of line 1"},
		{"good", `"org_name":"Other 1","id":"` + fixedID(4) + `"`, "(first on line 1) in id"},
		{"good", `"org_name":"Other 2","is_active":false,"google_sub":"778","totp_secret":"` + secret + `B"`, "in is_active, google_sub, totp_secret"},
		{"sameid", `"org_name":"Good","id":"` + fixedID(3) + `"`, "id is that of another address, on line 1"},
		{"samesub", `"org_name":"Good","google_sub":"777"`, "google_sub is that of another address, on line 1"},
		{"newid", `"org_name":"With Id","org_id":"` + fixedID(15) + `"`, ""},
		{"names", `"org_name":"Another Name","org_id":"` + fixedID(15) + `"`, "org_name differs from"},
		{"orgsid", `"org_name":"Good","id":"` + fixedID(15) + `"`, "id is the org_id of line 10"},
		{"takenid", `"org_name":"Good","id":"` + fixedID(1) + `"`, "id is that of another account"},
		{"erased", `"org_name":"Good","id":"` + fixedID(2) + `"`, "id is that of an erased account"},
		{"guest", `"org_name":"Good","id":"` + invitation + `"`, "id is that of an organisation, an invitation"},
		{"org", `"org_name":"Good","id":"` + squatter.OrgID + `"`, "id is that of an organisation, an invitation"},
		{"twin", `"org_name":"Good","id":"` + fixedID(5) + `"`, "the address has an account with another id"},
		{"takensub", `"org_name":"Good","google_sub":"555"`, "google_sub is linked to another account"},
		{"deleted", `"org_name":"Deleted Org","org_id":"` + fixedID(12) + `"`, "a deleted organisation"},
		{"unknown", `"org_id":"` + nobody + `"`, "no organisation has this org_id"},
		{"usersid", `"org_name":"Mixed Up","org_id":"` + squatter.ID + `"`, "something that is no organisation"},
		{"ambiguous", `"org_name":"Twin"`, "org_name fits several organisations"},
		{"lured", `"org_name":"Next Customer"`, "what an organisation was renamed to"},
		{"squatter", `"org_name":"Good"`, "has not verified it"},
		{"old", `"org_name":"Good"`, "has moved from this address"},
		{"moved", `"org_name":"Good","is_active":false`, "the address has an active account"},
		{"usurper", `"org_id":"` + fixedID(13) + `","is_org_owner":true`, "the organisation has another owner"},
		{"afterplan", `"org_name":"Gold","plan":"team"`, ""},
		{"fine", `"org_name":"Squatted"`, ""},
	}
	var file strings.Builder
	for _, line := range lines {
		file.WriteString(`{"email":"` + line.email + `@example.com","name":"N",` + line.rest + "}\n")
	}
	before := head(t, n)

	result, err := n.Commands.Importer.Import(t.Context(), importRows(t, file.String()), false, nil)

	bad, ok := errors.AsType[*importer.BadRows](err)
	if !ok {
		t.Fatalf("got %v, want bad rows", err)
	}
	causes := map[int]string{}
	for _, problem := range bad.Problems {
		causes[problem.Line] = problem.Cause
	}
	for i, line := range lines {
		if got := causes[i+1]; !strings.Contains(got, line.cause) || line.cause == "" && got != "" {
			t.Errorf("line %d (%s): got %q, want %q", i+1, line.email, got, line.cause)
		}
	}
	equal(t, "result", result, importer.Result{})
	equal(t, "head", head(t, n), before)
}
