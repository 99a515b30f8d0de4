package catalog_test

import (
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/gatebook/gatebook/internal/eventgen"
)

const (
	eventsPage = "../../docs/building/events.md"
	// tableMark is followed by the table, which ends the page.
	tableMark = "<!-- The table is written by `go generate ./...` from the events in domain. -->\n"
)

// The table is written here and not by eventgen, because only a published sample shows an event's data fields.
func TestTheDocsListEveryTypeWithItsDataFields(t *testing.T) {
	page, err := os.ReadFile(eventsPage)
	if err != nil {
		t.Fatal(err)
	}
	prose, _, found := strings.Cut(string(page), tableMark)
	if !found {
		t.Fatalf("docs/building/events.md lacks the line %s", tableMark)
	}
	switch want := prose + tableMark + "\n" + typesTable(t); {
	case string(page) == want:
	case !*update:
		t.Error("docs/building/events.md is stale: run go generate ./...")
	default:
		if err := os.WriteFile(eventsPage, []byte(want), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}

// typesTable has one row for all versions of a type, since a later version only adds fields.
func typesTable(t *testing.T) string {
	t.Helper()
	fields := map[string]map[string]json.RawMessage{}
	for _, s := range samples(t) {
		data := fields[s.published.Type]
		if text, err := json.Marshal(s.published.Data); err != nil || json.Unmarshal(text, &data) != nil {
			t.Fatalf("the data of %s is no object: %v", s.published.Type, err)
		}
		fields[s.published.Type] = data
	}
	declared, err := eventgen.Scan(os.DirFS("../.."))
	if err != nil {
		t.Fatal(err)
	}
	notes := map[string]string{}
	for _, e := range declared {
		notes[e.Name] = strings.TrimSpace(notes[e.Name] + " " + strings.ReplaceAll(e.Note, "|", `\|`))
	}
	var table strings.Builder
	table.WriteString("| type | data | |\n|---|---|---|\n")
	for _, name := range slices.Sorted(maps.Keys(fields)) {
		var data []string
		for _, field := range slices.Sorted(maps.Keys(fields[name])) {
			data = append(data, "`"+field+"`")
		}
		fmt.Fprintf(&table, "| `%s` | %s | %s |\n", name, strings.Join(data, ", "), notes[name])
	}
	return strings.ReplaceAll(table.String(), "|  |", "| |")
}
