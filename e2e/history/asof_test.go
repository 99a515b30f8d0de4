package history

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/gatebook/gatebook/internal/testing/apitest"
)

// seat is a line of an access review.
type seat struct {
	OrgID    string `json:"org_id"`
	UserID   string `json:"id"`
	Role     string `json:"role"`
	IsOwner  bool   `json:"is_org_owner"`
	IsActive bool   `json:"is_active"`
}

func seatsIn(r *apitest.Response) []seat {
	list := struct{ Members []seat }{}
	r.Want(200).Decode(&list)
	return append([]seat{}, list.Members...)
}

type published struct {
	Type, Subject, Position, Hash string
	OrgID                         string `json:"orgid"`
	ActorID                       string `json:"actorid"`
	Time                          time.Time
	Data                          struct {
		UserID  string `json:"user_id"`
		OwnerID string `json:"owner_id"`
		Role    string `json:"role"`
	}
}

func publishedIn(r *apitest.Response) []published {
	var list struct{ Events []published }
	r.Want(200).Decode(&list)
	return list.Events
}

// accessModel is what a consumer of the published events would believe.
type accessModel struct {
	seats       []seat
	owners      map[string]string
	deactivated map[string]bool
}

func (m *accessModel) apply(e published) {
	isIts := func(s seat) bool { return s.OrgID == e.OrgID && s.UserID == e.Data.UserID }
	switch e.Type {
	case "org.created", "org.ownership_transferred":
		m.owners[e.OrgID] = e.Data.OwnerID
	case "org.member_added":
		m.seats = append(m.seats, seat{OrgID: e.OrgID, UserID: e.Data.UserID, Role: e.Data.Role})
	case "org.member_role_changed":
		m.seats[slices.IndexFunc(m.seats, isIts)].Role = e.Data.Role
	case "org.member_removed":
		m.seats = slices.DeleteFunc(m.seats, isIts)
	case "org.deleted":
		m.seats = slices.DeleteFunc(m.seats, func(s seat) bool { return s.OrgID == e.OrgID })
	case "user.deactivated", "user.reactivated":
		m.deactivated[e.Subject] = e.Type == "user.deactivated"
	}
}

func (m *accessModel) review(keep func(seat) bool) []seat {
	seats := []seat{}
	for _, s := range m.seats {
		if s.IsOwner, s.IsActive = m.owners[s.OrgID] == s.UserID, !m.deactivated[s.UserID]; keep(s) {
			seats = append(seats, s)
		}
	}
	slices.SortStableFunc(seats, func(a, b seat) int { return cmp.Compare(a.OrgID, b.OrgID) })
	return seats
}

// randomHistory changes who has access. Its watcher, an admin of the first organisation, is left alone.
type randomHistory struct {
	t       *testing.T
	n       *apitest.Node
	random  *rand.Rand
	watcher *apitest.Person
	// admins holds a signed-in admin of each organisation.
	admins []*apitest.Person
}

func pick[T any](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }

func (h *randomHistory) step(number int) {
	admin, role := pick(h.random, h.admins...), pick(h.random, "admin", "manager", "member")
	email := fmt.Sprintf("p%d@example.com", h.random.IntN(6))
	target := operate(h.n, "GET", "users?email="+email, nil).Text("users.0.id")
	if target == "" {
		importFile(h.t, h.n, withPassword(h.t, h.n, "email,name,org_id,role,password_hash\n"+email+",P,"+admin.OrgID+","+role+",HASH"))
		return
	}
	var answer *apitest.Response
	switch dice := h.random.IntN(20); {
	case number == 70:
		answer, h.admins = operate(h.n, "DELETE", "orgs/"+h.admins[2].OrgID, nil), h.admins[:2]
	case dice < 6:
		if answer = admin.Call("POST", "invitations", body{"email": email, "role": role}); answer.Status == 201 {
			invitation := answer.Text("id")
			answer = h.n.Call("POST", "accept-invite", body{"token": h.n.MailedToken(email, "accept-invite"), "password": apitest.Password})
			admin.Call("DELETE", "invitations/"+invitation, nil)
		}
	case dice < 10:
		answer = admin.Call("PATCH", "members/"+target, body{"role": role})
	case dice < 13:
		answer = admin.Call("DELETE", "members/"+target, nil)
	case dice < 15:
		answer = operate(h.n, "PATCH", "orgs/"+admin.OrgID, body{"owner_id": pick(h.random, target, target, admin.ID)})
	case dice < 19:
		answer = operate(h.n, "PATCH", "users/"+target, body{"is_active": dice >= 17})
	default:
		answer = operate(h.n, "DELETE", "users/"+target, nil)
	}
	// A random step may be refused, which is part of the history too.
	if answer.Status >= 500 {
		h.t.Fatalf("step %d: %d %s", number, answer.Status, answer.Body)
	}
}

func TestAsOfAgreesWithAModelAtEveryPositionAndTime(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	h := randomHistory{t: t, n: n, random: rand.New(rand.NewPCG(3, 2026))}
	for _, name := range []string{"ana", "bo", "cy"} {
		h.admins = append(h.admins, n.Register(name+"@example.com", "Org of "+name))
	}
	h.watcher = h.admins[0]
	wasLive := map[string][]seat{}
	for number := range 120 {
		h.step(number)
		live := operate(n, "GET", "members", nil)
		wasLive[live.Text("position")] = seatsIn(live)
	}
	for position, live := range wasLive {
		equal(t, "as_of="+position+" against the list of that moment", seatsIn(operate(n, "GET", "members?as_of="+position, nil)), live)
	}

	events := publishedIn(operate(n, "GET", "events?limit=1000", nil))
	model, happened := accessModel{owners: map[string]string{}, deactivated: map[string]bool{}}, map[string]int{}
	check := func(asOf string) {
		t.Helper()
		equal(t, "all as_of="+asOf, seatsIn(operate(n, "GET", "members?as_of="+asOf, nil)), model.review(func(seat) bool { return true }))
		equal(t, "one organisation as_of="+asOf, seatsIn(h.watcher.Call("GET", "members?as_of="+asOf, nil)),
			model.review(func(s seat) bool { return s.OrgID == h.watcher.OrgID && s.IsActive }))
	}
	check("0")
	for i, e := range events {
		if i == 0 || e.Time.After(events[i-1].Time) {
			check(e.Time.Add(-time.Microsecond).Format(time.RFC3339Nano))
		}
		model.apply(e)
		happened[e.Type]++
		check(e.Position)
		if i == len(events)-1 || events[i+1].Time.After(e.Time) {
			check(e.Time.Format(time.RFC3339Nano))
		}
	}
	check("999999")
	check("2999-01-01T00:00:00Z")
	for _, kind := range []string{
		"invite.accepted", "org.member_role_changed", "org.member_removed", "org.ownership_transferred", "org.deleted",
		"user.deactivated", "user.reactivated", "user.erased",
	} {
		if happened[kind] == 0 {
			t.Errorf("the history has no %s: choose another seed", kind)
		}
	}
}

func TestThePastIsShownUnderPresentNamesAndInPages(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	ana := n.Register("ana@example.com", "Acme")
	n.Register("zed@example.com", "Zenith")
	bo := ana.Add("bo@example.com", "admin")
	then := "as_of=" + itoa(head(t, n))
	bo.Call("PUT", "me", body{"name": "Bo Berg"}).Want(200)
	enableMFA(t, n, bo)
	ana.Call("DELETE", "members/"+bo.ID, nil).Want(200)

	ana.Call("GET", "members?"+then+"&page[offset]=1&page[limit]=1", nil).Want(200).
		WantFields("total", "2", "members.0.name", "Bo Berg", "members.0.role", "admin", "members.1", "")
	operate(n, "GET", "members?"+then+"&org_id="+ana.OrgID, nil).Want(200).WantFields("total", "2", "members.1.mfa_enabled", "true")
	rows := csvIn(t, operate(n, "GET", "members?format=csv&"+then+"&org_id="+ana.OrgID, nil))
	equal(t, "CSV", rows[2][:11], []string{ana.OrgID, "Acme", bo.ID, bo.Email, "Bo Berg", "admin", "false", "true", "", "", "true"})
	must(time.Parse(time.RFC3339, rows[2][11]))(t)
	for _, bad := range []string{"-1", "1.5", "March", "2026-03-03", "99999999999999999999"} {
		ana.Call("GET", "members?as_of="+bad, nil).WantProblem(422, "VALIDATION_ERROR").WantFields("errors.0.field", "as_of")
	}
}
