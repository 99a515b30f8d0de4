// Package eventgen finds the event types that the source under domain declares, and
// writes the lists that depend on them. It reads source instead of importing the
// catalog, so that it also works while the catalog is stale and does not compile.
package eventgen

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// notePrefix starts the paragraph of a doc comment that is meant for consumers of the event.
const notePrefix = "Published: "

var typeName = regexp.MustCompile(`^[a-z][a-z0-9_]*(\.[a-z][a-z0-9_]*)+$`)

// Event is a Go type with the method Type() domain.Type.
type Event struct {
	// Dir is the package's folder, from the root of the module.
	Dir             string
	Package, GoType string
	// Name is the published type, such as user.registered. All versions of an event share it.
	Name string
	// Note is the paragraph of the doc comment that starts with "Published: ", or empty.
	Note string
}

// Scan returns the events declared under domain in the module's files, sorted by name.
func Scan(module fs.FS) ([]Event, error) {
	var events []Event
	notes := map[string]string{} // by folder and Go type, since a type's method may be in another file
	err := fs.WalkDir(module, "domain", func(file string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(file, ".go") || strings.HasSuffix(file, "_test.go") || file == catalogFile {
			return err
		}
		source, err := fs.ReadFile(module, file)
		if err != nil {
			return err
		}
		parsed, err := parser.ParseFile(token.NewFileSet(), file, source, parser.ParseComments|parser.SkipObjectResolution)
		if err != nil {
			return err
		}
		for _, declaration := range parsed.Decls {
			switch d := declaration.(type) {
			case *ast.GenDecl:
				for _, spec := range d.Specs {
					if t, ok := spec.(*ast.TypeSpec); ok {
						notes[path.Join(path.Dir(file), t.Name.Name)] = noteIn(cmp.Or(t.Doc, d.Doc))
					}
				}
			case *ast.FuncDecl:
				if !isTypeMethod(d) {
					continue
				}
				goType := strings.TrimPrefix(types.ExprString(d.Recv.List[0].Type), "*")
				name := firstString(d.Body)
				if !typeName.MatchString(name) {
					return fmt.Errorf(`%s: %s.Type must hold its name as a literal, such as domain.V1("user.registered")`, file, goType)
				}
				events = append(events, Event{Dir: path.Dir(file), Package: parsed.Name.Name, GoType: goType, Name: name})
			}
		}
		return nil
	})
	for i, e := range events {
		events[i].Note = notes[path.Join(e.Dir, e.GoType)]
	}
	slices.SortFunc(events, func(a, b Event) int { return cmp.Or(cmp.Compare(a.Name, b.Name), cmp.Compare(a.GoType, b.GoType)) })
	return events, err
}

func isTypeMethod(f *ast.FuncDecl) bool {
	return f.Recv != nil && f.Name.Name == "Type" &&
		f.Type.Results.NumFields() == 1 && types.ExprString(f.Type.Results.List[0].Type) == "domain.Type"
}

func firstString(body *ast.BlockStmt) string {
	for node := range ast.Preorder(body) {
		if literal, ok := node.(*ast.BasicLit); ok && literal.Kind == token.STRING {
			text, _ := strconv.Unquote(literal.Value) // The parser has checked it.
			return text
		}
	}
	return ""
}

func noteIn(doc *ast.CommentGroup) string {
	for paragraph := range strings.SplitSeq(doc.Text(), "\n\n") {
		if note, found := strings.CutPrefix(paragraph, notePrefix); found {
			return strings.Join(strings.Fields(note), " ")
		}
	}
	return ""
}
