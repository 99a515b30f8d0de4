package eventgen

import (
	"bytes"
	"io/fs"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
)

func TestTheGeneratedGoFilesAreCurrent(t *testing.T) {
	module := os.DirFS("../..")
	events, err := Scan(module)
	if err != nil {
		t.Fatal(err)
	}
	files, err := GoFiles(events)
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range files {
		if got, _ := fs.ReadFile(module, name); !bytes.Equal(got, want) {
			t.Errorf("%s is stale: run go generate ./...", name)
		}
	}
}

func moduleWith(source string) fs.FS {
	return fstest.MapFS{"domain/sso/events.go": {Data: []byte("package sso\n" + source)}}
}

func TestAnEventIsFoundWithItsNote(t *testing.T) {
	got, err := Scan(moduleWith(`
// Enabled is for engineers.
//
// Published: This is
// for consumers.
//
// This is for engineers again.
type Enabled struct{}
func (*Enabled) Type() domain.Type { return domain.Type{Name: "sso.enabled", Version: 2} }

type Connection struct{}
func (Connection) Type() string { return "not.an_event" }
`))
	want := []Event{{Dir: "domain/sso", Package: "sso", GoType: "Enabled", Name: "sso.enabled", Note: "This is for consumers."}}
	if err != nil || !slices.Equal(got, want) {
		t.Errorf("got %+v, %v; want %+v", got, err, want)
	}
}

func TestANameThatIsNoLiteralIsRefused(t *testing.T) {
	for _, name := range []string{`enabled`, `"sso." + verb`} {
		_, err := Scan(moduleWith(`func (*Enabled) Type() domain.Type { return domain.V1(` + name + `) }`))
		if err == nil || !strings.Contains(err.Error(), "domain/sso/events.go: Enabled.Type") {
			t.Errorf("%s: got %v, want an error that names the method", name, err)
		}
	}
}
