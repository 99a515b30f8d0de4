package catalog_test

import (
	"encoding/json"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/catalog"
)

func TestTheCatalogListsEveryEventOfTheDomainOnce(t *testing.T) {
	var listed []string
	names := map[domain.Type]bool{}
	for _, e := range catalog.Events() {
		if names[e.Type()] {
			t.Errorf("two events are called %v", e.Type())
		}
		names[e.Type()], listed = true, append(listed, reflect.TypeOf(e).Elem().String())
	}
	declared := declaredEvents(t)
	slices.Sort(listed)
	if slices.Sort(declared); !slices.Equal(listed, declared) {
		missing := slices.DeleteFunc(slices.Clone(declared), func(name string) bool { return slices.Contains(listed, name) })
		t.Errorf("the catalog has %d events and the source %d; it lacks %v", len(listed), len(declared), missing)
	}
}

// declaredEvents reads the source for types with the method Type() domain.Type.
func declaredEvents(t *testing.T) (declared []string) {
	t.Helper()
	err := filepath.WalkDir("..", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.SkipObjectResolution)
		if err != nil {
			return err
		}
		for _, declaration := range file.Decls {
			if method, ok := declaration.(*ast.FuncDecl); ok && method.Recv != nil && method.Name.Name == "Type" {
				declared = append(declared, file.Name.Name+"."+strings.TrimPrefix(types.ExprString(method.Recv.List[0].Type), "*"))
			}
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return declared
}

func TestEveryFieldComesBackFromStorage(t *testing.T) {
	for _, s := range samples(t) {
		decoded, err := catalog.Decode(s.event.Type(), s.stored.Payload)
		if err != nil {
			t.Fatal(err)
		}
		for _, record := range s.stored.Private {
			if err := catalog.Attach(domain.Record{AggregateID: s.ref.AggregateID, SubjectID: s.ref.SubjectID, Event: decoded}, record); err != nil {
				t.Fatal(err)
			}
		}
		if !reflect.DeepEqual(decoded, s.event) {
			t.Errorf("%s:\n got %+v\nwant %+v", s.event.Type().Name, decoded, s.event)
		}
	}
}

func TestErasableFieldsReachNeitherPayloadNorSentenceNorConsumers(t *testing.T) {
	for _, s := range samples(t) {
		sentence, _ := s.event.Describe()
		published, err := json.Marshal(s.published)
		if all := string(s.stored.Payload) + sentence + string(published); err != nil || strings.Contains(all, privateMark) {
			t.Errorf("%s shows an erasable field: %s (error %v)", s.event.Type().Name, all, err)
		}
	}
}

func TestAnUnknownVersionIsRefused(t *testing.T) {
	if _, err := catalog.Decode(domain.Type{Name: "user.registered", Version: 99}, []byte("{}")); err == nil || !strings.Contains(err.Error(), "newer version") {
		t.Errorf("got %v, want an error about a newer version", err)
	}
}

func TestTheDocsListEveryTypeWithItsDataFields(t *testing.T) {
	page, err := os.ReadFile("../../docs/events.md")
	if err != nil {
		t.Fatal(err)
	}
	documented := map[string][]string{}
	for _, row := range regexp.MustCompile("(?m)^\\| `([a-z_]+\\.[a-z_]+)` \\|([^|]*)\\|").FindAllStringSubmatch(string(page), -1) {
		documented[row[1]] = slices.Sorted(slices.Values(regexp.MustCompile(`[a-z_]+`).FindAllString(row[2], -1)))
	}
	// A later version of a type only adds fields, and the page lists them all.
	fields := map[string]map[string]json.RawMessage{}
	for _, s := range samples(t) {
		data := fields[s.published.Type]
		if text, err := json.Marshal(s.published.Data); err != nil || json.Unmarshal(text, &data) != nil {
			t.Fatalf("the data of %s is no object: %v", s.published.Type, err)
		}
		fields[s.published.Type] = data
	}
	for name, data := range fields {
		got, listed := documented[name]
		if want := slices.Sorted(maps.Keys(data)); !listed || !slices.Equal(got, want) {
			t.Errorf("docs/events.md must list %s with %v, and has %v", name, want, got)
		}
		delete(documented, name)
	}
	for name := range documented {
		t.Errorf("docs/events.md lists %s, which is not in the catalog", name)
	}
}
