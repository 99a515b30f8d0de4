package history

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/gatebook/gatebook/internal/testing/apitest"
	"github.com/gatebook/gatebook/internal/testing/testenv"
)

// liveAFullLife leaves a person's details in as many places as the API allows. Ana's organisation outlives them.
func liveAFullLife(t *testing.T, n *apitest.Node, ana *apitest.Person) (person *apitest.Person, traces []string) {
	t.Helper()
	const first, second, pending = "quillon@first.example", "quillon@second.example", "quillon@pending.example"
	home, phone := device("203.0.113.77", "Zebrafox/1.0"), device("2001:db8::77", "Yakphone/2.0")
	public := func(path string, sent body) *apitest.Response { return n.Call("POST", path, sent, phone...) }

	revoked := ana.Call("POST", "invitations", body{"email": first, "name": "Quill Invitee"}).Want(201).Text("id")
	n.MailedToken(first, "accept-invite")
	ana.Call("DELETE", "invitations/"+revoked, nil).Want(200)
	public("email-verification", body{"email": first}).Want(200)
	public("email-verification", body{"email": second}).Want(200)
	p := n.SignedIn(public("signup", body{
		"email_token": n.MailedToken(first, "signup"), "password": apitest.Password,
		"first_name": "Quillon", "last_name": "Vantablack", "org_name": "Xylophonist Works",
	}))
	p.Call("PATCH", "org", body{"name": "Wombat Works"}, home...).Want(200)
	p.Call("PUT", "me", body{"name": "Quillon Underhill", "department": "Taxidermy"}, home...).Want(200)

	ana.Call("POST", "invitations", body{"email": first, "role": "admin", "department": "Falconry"}).Want(201)
	inAcme := n.SignedIn(public("accept-invite", body{"token": n.MailedToken(first, "accept-invite"), "password": apitest.Password}))
	ana.Call("PATCH", "members/"+p.ID, body{"linked_entity_id": "staff-quux"}).Want(200)
	inAcme.Call("POST", "invitations", body{"email": "friend@example.com"}, home...).Want(201)
	inAcme.Call("PATCH", "org", body{"name": "Acme Ltd"}, home...).Want(200)
	inAcme.Call("POST", "api-keys", body{"name": "laptop-ocelot"}, home...).Want(201)
	gone := p.Call("POST", "orgs", body{"name": "Narwhal Club"}, home...).Want(201).Text("id")
	inClub := n.SignedIn(p.Call("POST", "org/switch", body{"org_id": gone}, home...))
	inClub.Call("PUT", "me", body{"department": "Juggling"}, home...).Want(200)
	inClub.Call("POST", "api-keys", body{"name": "laptop-ibex"}, home...).Want(201)
	operate(n, "DELETE", "orgs/"+gone, nil).Want(200)

	ana.Call("POST", "invitations", body{"email": second}).Want(201)
	p.Call("POST", "change-email", body{"email": second}, home...).Want(200)
	p.Call("POST", "verify-email", body{"token": n.MailedToken(second, "verify-email")}, home...).Want(200)
	p.Call("POST", "change-email", body{"email": pending}, home...).Want(200)
	public("login", body{"email": second, "password": "Wrong-horse-1"}).Want(401)
	testenv.Eventually(t, "the failed login to be recorded", func() bool { return count(t, n, "events WHERE type = 'user.login_failed'") == 1 })
	public("magic-link", body{"email": second}).Want(200)
	n.SMTP.SetMode(testenv.RefusePermanently, second)
	public("forgot-password", body{"email": second}).Want(200)
	testenv.Eventually(t, "a mail to fail", func() bool { return count(t, n, "mail_deliveries WHERE status = 'failed'") > 0 })
	enableMFA(t, n, p)

	stored := must(n.Queries.UserByEmail(t.Context(), second))(t)
	return p, []string{
		first, second, pending, "Quillon", "Quill Invitee", "Underhill", "Vantablack", "203.0.113.77", "2001:db8::77", "Zebrafox", "Yakphone",
		"xylophonist-works", "Wombat Works", "Taxidermy", "Falconry", "Juggling", "staff-quux", "laptop-ocelot", "laptop-ibex",
		stored.PasswordHash, stored.MFA.SealedSecret, stored.MFA.RecoveryHashes[0],
	}
}

func TestErasureLeavesNoTrace(t *testing.T) {
	t.Parallel()
	for name, erase := range map[string]func(*apitest.Node, *apitest.Person) *apitest.Response{
		"by the person": func(_ *apitest.Node, p *apitest.Person) *apitest.Response {
			return p.Call("DELETE", "me", nil, device("203.0.113.77", "Zebrafox/1.0")...)
		},
		"by the operator": func(n *apitest.Node, p *apitest.Person) *apitest.Response {
			return operate(n, "DELETE", "users/"+p.ID, nil)
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			n := startBehindProxy(t, "RATE_LIMITS=on")
			ana := n.Register("ana@example.com", "Acme")
			p, traces := liveAFullLife(t, n, ana)
			// What a replay leaves when its process is killed.
			for _, table := range []string{"users", "orgs", "invitations", "signups", "memberships"} {
				execSQL(t, n, "CREATE TABLE "+table+"_shadow_abcdefgh AS TABLE "+table)
			}
			wantTraces(t, dump(t, n), traces...)

			erase(n, p).Want(200)

			traces = append(traces, "Xylophonist", "Narwhal")
			after := dump(t, n)
			wantNoTraces(t, "the database", after, traces...)
			wantTraces(t, after, "ana@example.com", "Acme Ltd", "friend@example.com")
			stream := streamed(t, n)
			wantNoTraces(t, "the stream", stream, append(traces, "ana@example.com", "Acme", "127.0.0.1")...)
			wantTraces(t, stream, "gatebook.events.user.erased", p.ID)
			wantNoTraces(t, "the server's log", strings.ToLower(n.Logs()), "quillon", "Underhill")

			summaries := summariesIn(ana.Call("GET", "audit", nil))
			for _, want := range []string{
				"An erased person left Acme Ltd.", "An erased person renamed Acme Ltd.", "An erased person joined Acme Ltd as admin.",
				"ana invited an erased person to Acme Ltd as admin.", "An erased person invited friend@example.com to Acme Ltd as member.",
			} {
				if !slices.Contains(summaries, want) {
					t.Errorf("the audit lacks %q: %q", want, summaries)
				}
			}
			operate(n, "GET", "orgs", nil).WantFields("total", "1")
			ana.Call("GET", "invitations?status=pending", nil).WantFields("total", "0")
		})
	}
}

func TestAnOwnerWithColleaguesCannotBeErased(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	ana := n.Register("ana@example.com", "Acme")
	ana.Call("POST", "orgs", body{"name": "Alone"}).Want(201)
	bo := ana.Add("bo@example.com", "member")
	before := head(t, n)
	ana.Call("DELETE", "me", nil).WantProblem(409, "OWNS_ORGANIZATION")
	operate(n, "DELETE", "users/"+ana.ID, nil).WantProblem(409, "OWNS_ORGANIZATION")
	equal(t, "head", head(t, n), before)

	ana.Call("POST", "org/transfer-ownership", body{"user_id": bo.ID}).Want(200)
	ana.Call("DELETE", "me", nil).Want(200)
	operate(n, "GET", "orgs", nil).WantFields("total", "1", "orgs.0.owner_id", bo.ID, "orgs.0.member_count", "1")
	operate(n, "DELETE", "users/"+ana.ID, nil).WantProblem(404, "USER_NOT_FOUND")
}

func TestErasureSparesWhoeverHasAFormerAddressNow(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	ana, bo := n.Register("ana@example.com", "Acme"), verified(n, n.Register("desk@example.com", "Bo's"))
	bo.Call("POST", "change-email", body{"email": "bo@example.com"}).Want(200)
	bo.Call("POST", "verify-email", body{"token": n.MailedToken("bo@example.com", "verify-email")}).Want(200)
	successor := n.Register("desk@example.com", "Cy's")
	ana.Call("POST", "invitations", body{"email": successor.Email}).Want(201)

	bo.Call("DELETE", "me", nil).Want(200)
	ana.Call("GET", "invitations", nil).WantFields("invitations.0.email", successor.Email, "invitations.0.status", "pending")
	n.Login(successor.Email)
	n.Call("POST", "register", body{"email": successor.Email, "password": apitest.Password, "name": "x", "org_name": "xx"}).
		WantProblem(409, "REGISTRATION_FAILED")
}

func TestASignUpRequestStaysWithWhoeverUsedItWhenTheAddressChangesHands(t *testing.T) {
	t.Parallel()
	const desk, laptop, requested = "desk@example.com", "Zebrafox/1.0", "signup.requested"
	n := apitest.Start(t)
	n.Call("POST", "email-verification", body{"email": desk}, apitest.Header("User-Agent", laptop)).Want(200)
	ana := n.SignedIn(n.Call("POST", "signup", body{"email_token": n.MailedToken(desk, "signup"), "password": apitest.Password}).Want(201))
	ana.Call("POST", "change-email", body{"email": "ana@example.com"}).Want(200)
	ana.Call("POST", "verify-email", body{"token": n.MailedToken("ana@example.com", "verify-email")}).Want(200)
	bo := verified(n, n.Register(desk, "Bo's"))

	export := func(p *apitest.Person) string {
		return strings.ToLower(string(p.Call("GET", "me/export", nil).Want(200).Body))
	}
	wantTraces(t, export(ana), laptop, requested)
	wantNoTraces(t, "the next holder's export", export(bo), laptop, requested)

	bo.Call("DELETE", "me", nil).Want(200)
	wantTraces(t, dump(t, n), laptop)
	n.Register(desk, "Cy's")
	ana.Call("DELETE", "me", nil).Want(200)
	wantNoTraces(t, "the database", dump(t, n), laptop)
}

func TestAnErasedAddressRegistersAgainAndReplaysToTheSameRows(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	old := n.Register("ana@example.com", "Acme")
	link := n.MailedToken(old.Email, "verify-email")
	old.Call("DELETE", "me", nil).Want(200)
	again := n.Register(old.Email, "Acme")
	before := readModels(t, n)

	must(n.Replayer(nil).Replay(t.Context()))(t)

	equal(t, "rows", readModels(t, n), before)
	old.Call("GET", "me", nil).WantProblem(404, "USER_NOT_FOUND")
	again.Call("GET", "me", nil).Want(200).WantFields("org.slug", "acme")
	again.Call("POST", "verify-email", body{"token": link}).WantProblem(400, "INVALID_EMAIL_TOKEN")
	if again.ID == old.ID || strings.Contains(string(again.Call("GET", "me/export", nil).Want(200).Body), old.ID) {
		t.Error("the new account is tied to the erased one")
	}
}

func TestADeletedOrgLosesItsNameAndSlug(t *testing.T) {
	t.Parallel()
	n := startBehindProxy(t)
	ana := n.Register("ana@example.com", "Narwhal Club")
	ana.Add("bo@example.com", "member")
	ana.Call("PATCH", "org", body{"name": "Wombat Club"}).Want(200)
	wantTraces(t, dump(t, n), "narwhal-club", "Wombat Club")
	ana.Call("DELETE", "org", nil).Want(200)
	wantNoTraces(t, "the database", dump(t, n), "Narwhal", "Wombat")
	wantNoTraces(t, "the stream", streamed(t, n), "Narwhal", "Wombat")
	operate(n, "GET", "audit?type=org.created", nil).WantFields("events.0.summary", "ana created a deleted organisation.")
}

func TestRetentionSweepsWhatIsOldAndNothingElse(t *testing.T) {
	t.Parallel()
	n := startBehindProxy(t, "RETENTION=240h", "REFRESH_TTL=720h")
	then, now := device("203.0.113.77", "Zebrafox/1.0"), device("203.0.113.88", "Yakphone/2.0")
	ana := n.SignedIn(n.Call("POST", "register", body{"email": "ana@example.com", "password": apitest.Password, "name": "ana", "org_name": "Acme"}, then...))
	ana.Add("bo@example.com", "member")
	ana.Call("POST", "invitations", body{"email": "lapsed@example.com", "name": "Quillon", "department": "Falconry"}, then...).Want(201)
	revoked := ana.Call("POST", "invitations", body{"email": "revoked@example.com"}, then...).Want(201).Text("id")
	ana.Call("DELETE", "invitations/"+revoked, nil, then...).Want(200)
	n.Call("POST", "email-verification", body{"email": "curious@example.com"}, then...).Want(200)
	n.Call("PATCH", "/api/v1/admin/orgs/"+ana.OrgID, body{"plan": "team"}, append(device("203.0.113.99", "Billingbot"), apitest.Bearer(apitest.OperatorAll))...).Want(200)
	old := []string{"203.0.113.77", "Zebrafox", "203.0.113.99", "Billingbot", "lapsed@", "Quillon", "Falconry", "revoked@", "curious@"}
	tidy := func(after time.Duration) {
		t.Helper()
		n.Advance(after)
		if err := n.Tidy(t.Context()); err != nil {
			t.Fatal(err)
		}
	}

	tidy(239 * time.Hour)
	wantTraces(t, dump(t, n), old...)
	recent := n.SignedIn(login(n, ana.Email, apitest.Password, now...))
	recent.Call("POST", "invitations", body{"email": "recent@example.com"}, now...).Want(201)

	tidy(50 * time.Hour)
	after := dump(t, n)
	wantNoTraces(t, "the database", after, old...)
	wantNoTraces(t, "the stream", streamed(t, n), old...)
	wantTraces(t, after, "203.0.113.88", "Yakphone", "recent@example.com", "bo@example.com")
	swept := head(t, n)
	tidy(0)
	equal(t, "head after a sweep with nothing to do", head(t, n), swept)

	ana = n.SignedIn(n.Call("POST", "refresh", body{"refresh_token": ana.RefreshToken}))
	ana.Call("GET", "audit?type=org.created", nil).Want(200).WantFields("events.0.summary", "ana created Acme.", "events.0.ip", "null")
	ana.Call("GET", "sessions", nil).WantFields("sessions.0.ip", "203.0.113.88", "sessions.1.ip", "null")
}
