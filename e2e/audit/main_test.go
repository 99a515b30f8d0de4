// Package audit tests the application's own events, following the audit, and the access review.
package audit

import (
	"bytes"
	"encoding/csv"
	"reflect"
	"testing"

	"github.com/gatebook/gatebook/internal/testing/apitest"
	"github.com/gatebook/gatebook/internal/testing/testenv"
)

func TestMain(m *testing.M) { testenv.Main(m) }

type body = apitest.JSON

func operate(n *apitest.Node, method, path string, sent any) *apitest.Response {
	return n.Call(method, "/api/v1/admin/"+path, sent, apitest.Bearer(apitest.OperatorAll))
}

func record(n *apitest.Node, orgID string, events ...body) *apitest.Response {
	return n.Call("POST", "/api/v1/admin/orgs/"+orgID+"/audit", body{"events": append([]body{}, events...)}, apitest.Bearer(apitest.OperatorAudit))
}

func positions(r *apitest.Response) []int64 {
	var answer struct{ Positions []int64 }
	r.Want(201).Decode(&answer)
	return answer.Positions
}

type entry struct {
	Position  int64
	Type, IP  string
	SubjectID string `json:"subject_id"`
	UserAgent string `json:"user_agent"`
}

func audit(p *apitest.Person, query string) []entry {
	var page struct{ Events []entry }
	p.Call("GET", "audit?"+query, nil).Want(200).Decode(&page)
	return page.Events
}

func typesOf(entries []entry) (types []string) {
	for _, e := range entries {
		types = append(types, e.Type)
	}
	return types
}

func flawedFields(r *apitest.Response) (fields []string) {
	var problem struct{ Errors []struct{ Field string } }
	r.WantProblem(422, "VALIDATION_ERROR").Decode(&problem)
	for _, flaw := range problem.Errors {
		fields = append(fields, flaw.Field)
	}
	return fields
}

// sheet returns the rows of a CSV answer, with each cell under its column's name.
func sheet(t *testing.T, r *apitest.Response) (rows []map[string]string) {
	t.Helper()
	lines, err := csv.NewReader(bytes.NewReader(r.Want(200).Body)).ReadAll()
	check(t, err)
	for _, line := range lines[1:] {
		row := map[string]string{}
		for i, cell := range line {
			row[lines[0][i]] = cell
		}
		rows = append(rows, row)
	}
	return rows
}

// stored counts the private records that hold a text.
func stored(t *testing.T, n *apitest.Node, text string) (records int) {
	t.Helper()
	check(t, n.Pool.QueryRow(t.Context(), `SELECT count(*) FROM private_records WHERE position($1::bytea IN data) > 0`, []byte(text)).Scan(&records))
	return records
}

// asDBA runs statements past the trigger that keeps the log append-only.
func asDBA(t *testing.T, n *apitest.Node, statements string) {
	t.Helper()
	_, err := n.Pool.Exec(t.Context(), `BEGIN; SET LOCAL session_replication_role = replica; `+statements+`; COMMIT`)
	check(t, err)
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func equal[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}
