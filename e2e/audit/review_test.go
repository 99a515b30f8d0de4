package audit

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"

	"github.com/gatebook/gatebook/domain/review"
	"github.com/gatebook/gatebook/internal/testing/apitest"
	"github.com/gatebook/gatebook/internal/testing/seed"
	"github.com/gatebook/gatebook/internal/totp"
)

func turnMFAOn(t *testing.T, n *apitest.Node, p *apitest.Person) {
	t.Helper()
	code, err := totp.Code(p.Call("POST", "mfa/setup", nil).Want(200).Text("secret"), n.Now())
	check(t, err)
	p.Call("POST", "mfa/verify", body{"code": code}).Want(200)
}

func signOff(p *apitest.Person, note string) *apitest.Response {
	return p.Call("POST", "access-reviews", body{"position": 1, "note": note})
}

func TestTheReviewListsWhoAndWhatHasAccess(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	ana, other := n.Register("ana@example.com", "Acme"), n.Register("other@example.com", "Other")
	bo, cy := ana.Add("bo@example.com", "manager"), ana.Add("cy@example.com", "member")
	ana.Call("PUT", "roles/auditor", body{"name": "Auditor", "permissions": []string{"audit:read"}}).Want(200)
	ana.Call("PATCH", "members/"+bo.ID, body{"roles": []string{"auditor"}}).Want(200)
	other.Call("POST", "api-keys", body{"name": "Elsewhere"}).Want(201)
	bo.Call("POST", "api-keys", body{"name": "=Full"}).Want(201)
	bo.Call("POST", "api-keys", body{"name": "Scoped", "permissions": []string{"audit:read"}}).Want(201)
	bo.Call("POST", "api-keys", body{"name": "Expired", "expires_at": n.Now().Add(time.Minute)}).Want(201)
	ana.Call("POST", "org/service-accounts", body{"name": "SIEM", "permissions": []string{"audit:read"}}).Want(201)
	operate(n, "PATCH", "users/"+cy.ID, body{"is_active": false}).Want(200)
	turnMFAOn(t, n, bo)
	n.Advance(2 * time.Minute)
	head, err := n.Queries.Head(t.Context())
	check(t, err)

	const both = `["audit:read","members:invite"]`
	ana.Call("GET", "access-review", nil).Want(200).WantFields("position", fmt.Sprint(head), "totals", `{"members":3,"api_keys":2,"service_accounts":1}`,
		"members.0.is_org_owner", "true", "members.0.mfa_enabled", "false", "members.0.has_passkey", "false",
		"members.1.roles", `["auditor"]`, "members.1.permissions", both, "members.1.mfa_enabled", "true", "members.2.is_active", "false",
		"api_keys.0.role", "manager", "api_keys.0.permissions", both, "api_keys.0.owner_email", bo.Email,
		"api_keys.1.role", "member", "api_keys.1.roles", "[]", "api_keys.1.permissions", `["audit:read"]`,
		"service_accounts.0.permissions", `["audit:read"]`)
	ana.Call("GET", "access-review?page[offset]=1&page[limit]=1", nil).Want(200).WantFields(
		"members.0.id", bo.ID, "members.1", "", "api_keys.0.name", "Scoped", "service_accounts", "[]", "totals.members", "3")

	var rows []string
	for _, row := range sheet(t, ana.Call("GET", "access-review?format=csv", nil)) {
		rows = append(rows, strings.Join([]string{row["kind"], row["name"], row["roles"], row["permissions"], row["is_active"], row["mfa_enabled"]}, "|"))
		equal(t, "position", row["position"], fmt.Sprint(head))
	}
	equal(t, "CSV", rows, []string{
		"member|ana||audit:read members:invite members:manage org:manage|true|false", "member|Bo|auditor|audit:read members:invite|true|true", "member|Cy|||false|false",
		"api_key|'=Full|auditor|audit:read members:invite||", "api_key|Scoped||audit:read||", "service_account|SIEM||audit:read||",
	})
}

func TestTheReviewOfALargeOrganisationIsWhole(t *testing.T) {
	t.Parallel()
	const crowd = 1200
	n := apitest.Start(t)
	ana := n.Register("ana@example.com", "Acme")
	check(t, seed.Members(t.Context(), n.Store, uuid.MustParse(ana.OrgID), crowd))
	last := ana.Call("GET", fmt.Sprint("access-review?page[offset]=", crowd), nil).Want(200).WantFields("totals.members", fmt.Sprint(crowd+1), "members.1", "")
	rows := sheet(t, ana.Call("GET", "access-review?format=csv", nil))
	equal(t, "rows", len(rows), crowd+1)
	equal(t, "the last", rows[len(rows)-1]["id"], last.Text("members.0.id"))
}

func TestASignOffIsAnEventThatStays(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t, "ACCESS_TTL=1h")
	ana, other := n.Register("ana@example.com", "Acme"), n.Register("other@example.com", "Other")
	for _, position := range []any{nil, 0, -1, 1.5, "1", 1 << 40} {
		equal(t, fmt.Sprint("position ", position), flawedFields(ana.Call("POST", "access-reviews", body{"position": position})), []string{"position"})
	}
	equal(t, "a long note", flawedFields(signOff(ana, strings.Repeat("ü", review.MaxNote+1))), []string{"note"})

	n.Advance(30 * time.Minute)
	position := ana.Call("GET", "access-review", nil).Want(200).Raw("position")
	signed := ana.Call("POST", "access-reviews", body{"position": position, "note": "Removed the intern"}).Want(201)
	path := "access-reviews/" + signed.Text("id")
	equal(t, "read again", string(ana.Call("GET", path, nil).Want(200).Body), string(signed.Body))
	signOff(ana, "").Want(201)
	ana.Call("GET", "access-reviews", nil).Want(200).WantFields("total", "2", "access_reviews.0.note", "null", "access_reviews.1.author_email", ana.Email)
	other.Call("GET", path, nil).Want(404)
	other.Call("GET", "access-reviews", nil).Want(200).WantFields("total", "0")
	for _, method := range []string{"PUT", "PATCH", "DELETE"} {
		ana.Call(method, path, nil).Want(405)
	}

	event := ana.Call("GET", "audit?after="+string(position), nil).Want(200).WantFields("events.0.data.position", string(position),
		"events.0.summary", "ana signed off the review of access as of position "+string(position)+".")
	size := strings.Split(string(ana.Call("GET", "ledger/checkpoint", nil).Want(200).Body), "\n")[1]
	ana.Call("GET", "ledger/inclusion?size="+size+"&position="+event.Text("events.0.position"), nil).Want(200)
	equal(t, "the note is published", strings.Contains(string(operate(n, "GET", "events", nil).Want(200).Body), "intern"), false)
}

func TestANoteGoesWithItsAuthorOrItsOrganisation(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	ana := n.Register("ana@example.com", "Acme")
	bo, cy := ana.Add("bo@example.com", "admin"), ana.Add("cy@example.com", "admin")
	id := signOff(bo, "note of bo").Want(201).Text("id")
	signOff(cy, "note of cy").Want(201)
	bo.Call("GET", "me/export", nil).Want(200).WantFields("access_reviews.0.note", "note of bo", "access_reviews.1", "")
	bo.Call("DELETE", "me", nil).Want(200)
	ana.Call("GET", "access-reviews/"+id, nil).Want(200).WantFields("note", "null", "author_name", "null", "author_id", bo.ID)
	equal(t, "notes", [2]int{stored(t, n, "note of bo"), stored(t, n, "note of cy")}, [2]int{0, 1})
	n.CheckLog()
	// The organisation goes with its last member, although the note is a former member's.
	ana.Call("DELETE", "members/"+cy.ID, nil).Want(200)
	ana.Call("DELETE", "me", nil).Want(200)
	equal(t, "notes", stored(t, n, "note of"), 0)
}

func TestSignOffsAreCappedByTheYear(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	ana := n.Register("ana@example.com", "Acme")
	for range review.MaxPerPeriod {
		signOff(ana, "a note").Want(201)
	}
	signOff(ana, "").WantProblem(409, "LIMIT_REACHED")
	n.Advance(review.Period)
	ana = n.Login(ana.Email)
	signOff(ana, "").Want(201)
	ana.Call("DELETE", "org", nil).Want(200)
	equal(t, "notes", stored(t, n, "a note"), 0)
}
