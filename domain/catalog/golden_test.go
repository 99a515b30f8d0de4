package catalog_test

import (
	"encoding/json"
	"flag"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"
)

var update = flag.Bool("update", false, "write the table in docs/building/events.md, and add new event types to the golden files")

func TestStoredShapesNeverChange(t *testing.T) {
	lines := map[string]string{}
	for _, s := range samples(t) {
		line := string(s.stored.Payload)
		for _, record := range s.stored.Private {
			line += fmt.Sprintf(" private(%s)=%s", record.Kind, record.Data)
		}
		for _, kind := range s.stored.Deletes {
			line += fmt.Sprintf(" deletes(%s)", kind)
		}
		lines[s.goldenKey()] = line
	}
	compareWithGolden(t, "testdata/stored.golden", lines)
}

func TestPublishedShapesNeverChange(t *testing.T) {
	lines := map[string]string{}
	for _, s := range samples(t) {
		line, err := json.Marshal(s.published)
		if err != nil {
			t.Fatal(err)
		}
		lines[s.goldenKey()] = string(line)
	}
	compareWithGolden(t, "testdata/published.golden", lines)
}

func (s sample) goldenKey() string {
	return fmt.Sprintf("%s/v%d", s.event.Type().Name, s.event.Type().Version)
}

// compareWithGolden never rewrites a line: logs and consumers out there hold those shapes.
func compareWithGolden(t *testing.T, path string, lines map[string]string) {
	t.Helper()
	golden, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(golden)) {
		key, want, _ := strings.Cut(strings.TrimSpace(line), " ")
		if got, listed := lines[key]; !listed {
			t.Errorf("%s has left the catalog", key)
		} else if got != want {
			t.Errorf("%s has changed:\n got %s\nwant %s", key, got, want)
		}
		delete(lines, key)
	}
	for _, key := range slices.Sorted(maps.Keys(lines)) {
		if !*update {
			t.Errorf("%s lacks %s: run go generate ./...", path, key)
			continue
		}
		golden = fmt.Appendf(golden, "%s %s\n", key, lines[key])
		if err := os.WriteFile(path, golden, 0o600); err != nil {
			t.Fatal(err)
		}
	}
}
