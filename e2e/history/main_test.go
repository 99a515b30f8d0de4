// Package history tests what the log is for: audit, access in the past, the
// operator's API, erasure, replay and import.
package history

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"reflect"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/gatebook/gatebook/commands/importer"
	"github.com/gatebook/gatebook/internal/importfile"
	"github.com/gatebook/gatebook/internal/testing/apitest"
	"github.com/gatebook/gatebook/internal/testing/testenv"
	"github.com/gatebook/gatebook/internal/totp"
)

func TestMain(m *testing.M) { testenv.Main(m) }

type body = apitest.JSON

// operate calls the operator's API with the token named "all".
func operate(n *apitest.Node, method, path string, sent any) *apitest.Response {
	return n.Call(method, "/api/v1/admin/"+path, sent, apitest.Bearer(apitest.OperatorAll))
}

func login(n *apitest.Node, email, password string, options ...apitest.Option) *apitest.Response {
	return n.Call("POST", "login", body{"email": email, "password": password}, append(options, apitest.InBody)...)
}

func loginTo(n *apitest.Node, email, orgID string) *apitest.Response {
	return n.Call("POST", "login", body{"email": email, "password": apitest.Password, "org_id": orgID}, apitest.InBody)
}

func verified(n *apitest.Node, p *apitest.Person) *apitest.Person {
	p.Call("POST", "verify-email", body{"token": n.MailedToken(p.Email, "verify-email")}).Want(200)
	return p
}

func enableMFA(t *testing.T, n *apitest.Node, p *apitest.Person) (secret string, recovery []string) {
	t.Helper()
	secret = p.Call("POST", "mfa/setup", nil).Want(200).Text("secret")
	var answer struct {
		Codes []string `json:"recovery_codes"`
	}
	p.Call("POST", "mfa/verify", body{"code": must(totp.Code(secret, n.Now()))(t)}).Want(200).Decode(&answer)
	return secret, answer.Codes
}

func userID(n *apitest.Node, email string) string {
	return operate(n, "GET", "users?email="+email, nil).Want(200).WantFields("total", "1").Text("users.0.id")
}

func head(t *testing.T, n *apitest.Node) int64 {
	t.Helper()
	return must(n.Queries.Head(t.Context()))(t)
}

func execSQL(t *testing.T, n *apitest.Node, sql string, args ...any) {
	t.Helper()
	must(n.Pool.Exec(t.Context(), sql, args...))(t)
}

func count(t *testing.T, n *apitest.Node, from string) (rows int) {
	t.Helper()
	if err := n.Pool.QueryRow(t.Context(), "SELECT count(*) FROM "+from).Scan(&rows); err != nil {
		t.Fatal(err)
	}
	return rows
}

const shadowTables = `pg_tables WHERE tablename LIKE '%\_shadow\_%'`

func importRows(t *testing.T, file string) []importer.Row {
	t.Helper()
	var rows []importer.Row
	for _, row := range must(importfile.Read(strings.NewReader(file)))(t) {
		rows = append(rows, importer.Row(row))
	}
	return rows
}

func importFile(t *testing.T, n *apitest.Node, file string) importer.Result {
	t.Helper()
	return must(n.Commands.Importer.Import(t.Context(), importRows(t, file), false, nil))(t)
}

// withPassword puts the hash of apitest.Password in place of each HASH.
func withPassword(t *testing.T, n *apitest.Node, file string) string {
	t.Helper()
	return strings.ReplaceAll(file, "HASH", `"`+must(n.Hasher.Hash(t.Context(), apitest.Password))(t)+`"`)
}

// crowd is an import file of people without passwords, perOrg of them in each organisation.
func crowd(people, perOrg int) string {
	var file strings.Builder
	file.WriteString("email,name,org_name\n")
	for i := range people {
		fmt.Fprintf(&file, "p%d@example.com,Person %d,Crowd %d\n", i, i, i/perOrg)
	}
	return file.String()
}

type auditEvent struct {
	Position  int64     `json:"position"`
	Type      string    `json:"type"`
	Time      time.Time `json:"time"`
	ActorID   string    `json:"actor_id"`
	SubjectID string    `json:"subject_id"`
	OrgID     string    `json:"org_id"`
	IP        string    `json:"ip"`
	Summary   string    `json:"summary"`
}

type auditPage struct {
	Events     []auditEvent `json:"events"`
	NextCursor *string      `json:"next_cursor"`
}

func eventsIn(r *apitest.Response) []auditEvent {
	var page auditPage
	r.Want(200).Decode(&page)
	return page.Events
}

func summariesIn(r *apitest.Response) (summaries []string) {
	for _, e := range eventsIn(r) {
		summaries = append(summaries, e.Summary)
	}
	return summaries
}

func csvIn(t *testing.T, r *apitest.Response) [][]string {
	t.Helper()
	return must(csv.NewReader(bytes.NewReader(r.Want(200).Body)).ReadAll())(t)
}

func itoa(n int64) string { return strconv.FormatInt(n, 10) }

func must[T any](value T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func equal[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s:\n got %+v\nwant %+v", what, got, want)
	}
}
