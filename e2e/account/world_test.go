package account

import (
	"maps"
	"net/http"
	"net/url"
	"strings"
	"testing"

	"github.com/gatebook/gatebook/internal/testing/apitest"
	"github.com/gatebook/gatebook/internal/testing/googletest"
	"github.com/gatebook/gatebook/internal/testing/testenv"
)

type (
	body     = apitest.JSON
	person   = apitest.Person
	response = apitest.Response
)

const (
	password    = apitest.Password
	newPassword = "Another-horse-2"
	unknownID   = "7b1f6a52-3c1d-4a0e-9d55-0c6f1f2b8e11"

	anaEmail, boEmail, cyEmail = "ana@example.com", "bo@example.com", "cy@example.com"
)

var inBody = apitest.InBody

// world is one test's node, with a stand-in for Google.
type world struct {
	*apitest.Node
	t      *testing.T
	google *googletest.Server
}

func start(t *testing.T, settings ...string) *world {
	t.Helper()
	t.Parallel()
	google := googletest.New(t)
	settings = append([]string{"GOOGLE_CLIENT_ID=" + googletest.ClientID, "GOOGLE_JWKS_URL=" + google.JWKSURL()}, settings...)
	return &world{apitest.Start(t, settings...), t, google}
}

func (w *world) peer(settings ...string) *world {
	w.t.Helper()
	return &world{w.Peer(settings...), w.t, w.google}
}

func (w *world) post(path string, sent any, options ...apitest.Option) *response {
	w.t.Helper()
	return w.Call("POST", path, sent, options...)
}

func (w *world) postForm(path string, values url.Values, options ...apitest.Option) *response {
	w.t.Helper()
	return w.post(path, values.Encode(), append(options, apitest.Header("Content-Type", "application/x-www-form-urlencoded"))...)
}

func registration(email string) body {
	return body{"email": email, "password": password, "name": "Ana", "org_name": "Acme Corp"}
}

func with(base body, field string, value any) body {
	changed := maps.Clone(base)
	changed[field] = value
	return changed
}

func (w *world) login(email, password string, options ...apitest.Option) *response {
	w.t.Helper()
	return w.post("login", body{"email": email, "password": password}, options...)
}

func (w *world) loginTo(email, orgID string) *response {
	w.t.Helper()
	return w.post("login", body{"email": email, "password": password, "org_id": orgID}, inBody)
}

func (w *world) refresh(token string) *response {
	w.t.Helper()
	return w.post("refresh", body{"refresh_token": token})
}

// verified registers an account and proves its mailbox.
func (w *world) verified(email, orgName string) *person {
	w.t.Helper()
	p := w.Register(email, orgName)
	p.Call("POST", "verify-email", body{"token": w.MailedToken(email, "verify-email")}).Want(200)
	return p
}

// ask requests a mail on a public route, and returns the token of its link.
func (w *world) ask(route, email, page string) string {
	w.t.Helper()
	w.post(route, body{"email": email}).Want(200)
	return w.MailedToken(email, page)
}

func (w *world) resetToken(email string) string {
	w.t.Helper()
	return w.ask("forgot-password", email, "reset-password")
}

func (w *world) reset(token string, options ...apitest.Option) *response {
	w.t.Helper()
	return w.post("reset-password", body{"token": token, "password": newPassword}, options...)
}

func (w *world) signupToken(email string) string {
	w.t.Helper()
	return w.ask("email-verification", email, "signup")
}

func (w *world) invite(by *person, email, role string) (id, token string) {
	w.t.Helper()
	id = by.Call("POST", "invitations", body{"email": email, "role": role}).Want(201).Text("id")
	return id, w.MailedToken(email, "accept-invite")
}

func (w *world) accept(token string) *response {
	w.t.Helper()
	return w.post("accept-invite", body{"token": token, "password": password}, inBody)
}

func (w *world) operate(method, path string, sent any) *response {
	w.t.Helper()
	r := w.Call(method, "/api/v1/admin/"+path, sent, apitest.Bearer(apitest.OperatorAll))
	if r.Status >= 300 {
		w.t.Fatalf("the operator's %s %s: %d %s", method, path, r.Status, r.Body)
	}
	return r
}

func (w *world) setActive(path string, active bool) {
	w.t.Helper()
	w.operate("PATCH", path, body{"is_active": active})
}

func (w *world) count(query string, args ...any) (n int) {
	w.t.Helper()
	if err := w.Pool.QueryRow(w.t.Context(), query, args...).Scan(&n); err != nil {
		w.t.Fatal(err)
	}
	return n
}

// unchanged fails if the requests append an event. Notes of failed logins are left out, since they come later.
func (w *world) unchanged(requests func()) {
	w.t.Helper()
	const head = `SELECT coalesce(max(position), 0) FROM events WHERE type <> 'user.login_failed'`
	before := w.count(head)
	requests()
	if after := w.count(head); after != before {
		w.t.Fatalf("the log's head moved from %d to %d", before, after)
	}
}

// mailsOwed counts deliveries, which are written with their events, so that it need not wait.
func (w *world) mailsOwed(to, kind string) int {
	w.t.Helper()
	return w.count(`SELECT count(*) FROM mail_deliveries WHERE recipient = $1 AND kind = $2`, to, kind)
}

func (w *world) wantMail(to, inSubject string) testenv.Message {
	w.t.Helper()
	return w.SMTP.WaitFor(w.t, func(m testenv.Message) bool { return m.To == to && strings.Contains(m.Subject, inSubject) })
}

func (w *world) wantSignedIn(people ...*person) {
	w.t.Helper()
	for _, p := range people {
		p.Call("GET", "me", nil).Want(200).WantFields("id", p.ID, "org_id", p.OrgID)
	}
}

func (w *world) wantSignedOut(people ...*person) {
	w.t.Helper()
	for _, p := range people {
		p.Call("GET", "me", nil).WantProblem(401, "AUTHENTICATION_FAILED")
		w.refresh(p.RefreshToken).WantProblem(401, "AUTHENTICATION_FAILED")
	}
}

func (w *world) cookie(r *response, name string) *http.Cookie {
	w.t.Helper()
	for _, cookie := range r.Cookies {
		if cookie.Name == name {
			return cookie
		}
	}
	w.t.Fatalf("no cookie %s among %v", name, r.Cookies)
	return nil
}

func sending(cookie *http.Cookie) apitest.Option {
	return func(r *http.Request) { r.AddCookie(cookie) }
}
