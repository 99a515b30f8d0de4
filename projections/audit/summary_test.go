package audit

import (
	"go/ast"
	"go/parser"
	"go/token"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/org"
)

// keysInSource reads the Describe methods, since the key that one returns can depend on the event's fields.
func keysInSource(t *testing.T) map[domain.MessageKey]bool {
	keys := map[domain.MessageKey]bool{}
	paths, _ := filepath.Glob("../../domain/*/*.go")
	files := token.NewFileSet()
	for _, path := range paths {
		if strings.HasSuffix(path, "_test.go") {
			continue
		}
		file, err := parser.ParseFile(files, path, nil, parser.SkipObjectResolution)
		if err != nil {
			t.Fatal(err)
		}
		ast.Inspect(file, func(node ast.Node) bool {
			switch node := node.(type) {
			case *ast.GenDecl, *ast.FuncLit:
				return false
			case *ast.FuncDecl:
				return node.Recv != nil && node.Name.Name == "Describe"
			case *ast.ReturnStmt:
				if key, ok := node.Results[0].(*ast.BasicLit); ok {
					keys[domain.MessageKey(strings.Trim(key.Value, `"`))] = true
				} else {
					t.Errorf("%s: Describe must return its key as a literal", files.Position(node.Pos()))
				}
			}
			return true
		})
	}
	return keys
}

func TestEveryKeyHasAMessageAndEveryMessageAnEvent(t *testing.T) {
	keys := keysInSource(t)
	keys[erasedPerson], keys[deletedOrg], keys[anOperator], keys[anonymous] = true, true, true, true
	for key := range keys {
		if messages()[key] == "" {
			t.Errorf("%s has no text in projections/audit/messages", key)
		}
	}
	for key := range messages() {
		if !keys[key] {
			t.Errorf("no event uses the message %s", key)
		}
		if text := summary(key, arguments{}); strings.ContainsAny(text, "{}") {
			t.Errorf("%s has a placeholder that arguments.value lacks: %s", key, text)
		}
	}
}

func TestASummaryNamesPeopleOrSaysWhyItCannot(t *testing.T) {
	ana, bo, gone := domain.ID{1}, domain.ID{2}, domain.ID{3}
	known := names{{"users", ana}: "{{.Role}}", {"users", bo}: "bo"}
	event := &org.MemberRoleChanged{PreviousRole: domain.Member, Role: domain.Admin}
	key, facts := event.Describe()
	for _, c := range []struct {
		actor, subject domain.ID
		operator, want string
	}{
		{bo, ana, "", "bo changed the role of {{.Role}} from member to admin."},
		{gone, gone, "", "An erased person changed the role of an erased person from member to admin."},
		{domain.None, bo, "cli", "The operator (cli) changed the role of bo from member to admin."},
		{domain.None, bo, "", "Someone changed the role of bo from member to admin."},
	} {
		record := domain.Record{ActorID: c.actor, SubjectID: c.subject, Event: event}
		if got := summary(key, arguments{known, record, c.operator, facts}); got != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}
