package audit

import (
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/invite"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/domain/sso"
	"github.com/gatebook/gatebook/domain/system"
	"github.com/gatebook/gatebook/domain/user"
	"github.com/gatebook/gatebook/internal/i18n"
)

var shipped = &i18n.Catalog{Shipped: Messages}

func wordsIn(language string) Words {
	return func(key string, values func(string) string) (string, bool) {
		return shipped.Text(language, key, values)
	}
}

func sourceFiles(patterns ...string) (paths []string) {
	for _, pattern := range patterns {
		found, _ := filepath.Glob("../../" + pattern)
		paths = append(paths, found...)
	}
	return slices.DeleteFunc(paths, func(path string) bool { return strings.HasSuffix(path, "_test.go") })
}

// inSource returns the first group of every match in some files.
func inSource(t *testing.T, pattern string, files ...string) (found []string) {
	for _, path := range sourceFiles(files...) {
		content, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, match := range regexp.MustCompile(pattern).FindAllSubmatch(content, -1) {
			found = append(found, string(match[1]))
		}
	}
	if len(found) == 0 {
		t.Fatalf("nothing matches %s", pattern)
	}
	return found
}

// changeableFields are those that events name as changed. An import's comparisons name fields too, but only in its report.
func changeableFields(t *testing.T) (fields []string) {
	for _, list := range inSource(t, `(?s)fields := domain\.Changed\((.*?)\n\t\)`, "domain/*/*.go") {
		for _, match := range regexp.MustCompile(`Name: "(\w+)"`).FindAllStringSubmatch(list, -1) {
			fields = append(fields, match[1])
		}
	}
	return fields
}

// keysInSource reads the Describe methods, since the key that one returns can depend on the event's fields.
func keysInSource(t *testing.T) (keys []string) {
	files := token.NewFileSet()
	for _, path := range sourceFiles("domain/*/*.go") {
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
					keys = append(keys, strings.Trim(key.Value, `"`))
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
	events, messages := keysInSource(t), shipped.ShippedIn(i18n.English)
	terms := []string{erasedPerson, deletedOrg, anOperator, anonymous, "list.next", "list.last", "roles.no_permissions"}
	terms = append(terms, aServiceAccount, deletedServiceAccount, withKey, withRevokedKey, theDirectory, aGroup, deletedGroup)
	terms = append(terms, aClient, deletedClient, withClient, withDeletedClient, "names.impersonating", "names.impersonating_erased", "field.external_id", "field.metadata")
	for _, field := range changeableFields(t) {
		terms = append(terms, "field."+field)
	}
	for _, role := range inSource(t, `\w +Role = "(\w+)"`, "domain/*.go") {
		terms = append(terms, "role."+role)
	}
	for _, rule := range inSource(t, `Rule\w+ += "(\w+)"`, "domain/org/policy.go") {
		terms = append(terms, "rule."+rule+".on", "rule."+rule+".off")
	}
	for _, reason := range sso.Reasons() {
		terms = append(terms, sso.MessagePrefix+reason)
	}
	for _, key := range slices.Concat(events, terms) {
		if messages[key] == nil {
			t.Errorf("%s has no text in projections/audit/messages", key)
		}
	}
	cases := append(inSource(t, `"([a-z_]+)"`, "domain/*/*.go", "commands/*.go", "commands/*/*.go"), ownAction, automatic, byDirectory)
	for key, message := range messages {
		if slices.Contains(terms, key) || strings.HasPrefix(key, PlanKeys) || strings.HasPrefix(key, DirectoryFailureKeys) {
			continue
		}
		dot := strings.LastIndexByte(key, '.')
		if !slices.Contains(events, key) && (!slices.Contains(events, key[:dot]) || !slices.Contains(cases, key[dot+1:])) {
			t.Errorf("no event uses the message %s", key)
		}
		for _, placeholder := range i18n.Placeholders(message) {
			if strings.Contains(new(sentence).value(wordsIn("en"), placeholder).text, "{{") {
				t.Errorf("%s has the placeholder %s, which sentence.value lacks", key, placeholder)
			}
		}
	}
}

func TestASummaryHoldsNoTextFromOutsideTheFiles(t *testing.T) {
	// The marker language has nothing but ‹, › and the placeholders of each message.
	english := shipped.ShippedIn(i18n.English)
	marker := func(key string, values func(string) string) (string, bool) {
		text := "‹"
		for _, placeholder := range i18n.Placeholders(english[key]) {
			text += values(placeholder)
		}
		return text + "›", english[key] != nil
	}
	facts := domain.Facts{
		Role: domain.Admin, PreviousRole: domain.Member, Plan: "trial", Method: "password", Reason: "unheard_of",
		Fields: changeableFields(t),
	}
	for key := range english {
		if kind, _, _ := strings.Cut(key, "."); kind == "names" || kind == "list" || kind == "rule" {
			continue
		}
		for _, s := range []sentence{{}, {operator: "1"}, {actorID: domain.ID{1}}, {actorID: domain.ID{1}, actor: "1", subject: "2", owner: "3", org: "4"}} {
			s.key, s.facts = domain.MessageKey(key), facts
			if got := s.in(marker); got == "" || strings.Trim(got, "‹›0123456789") != "" {
				t.Errorf("%s reads %q", key, got)
			}
		}
	}
}

func TestASummarySaysWhoDidWhatToWhom(t *testing.T) {
	bo, ana := domain.ID{1}, domain.ID{2}
	var (
		other    = sentence{actorID: bo, subjectID: ana, actor: "bo", subject: "{{.Role}}"}
		own      = sentence{actorID: bo, subjectID: bo, actor: "Bo", subject: "Bo"}
		erased   = sentence{actorID: bo, subjectID: ana}
		operator = sentence{operator: "cli", subjectID: bo, subject: "Bo"}
		nobody   = sentence{subjectID: bo, subject: "Bo"}
		promoted = &org.MemberRoleChanged{PreviousRole: domain.Member, Role: domain.Admin}
	)
	for _, c := range []struct {
		language string
		people   sentence
		event    domain.Event
		want     string
	}{
		{"en", other, promoted, "bo changed the role of {{.Role}} from member to admin."},
		{"en", erased, promoted, "An erased person changed the role of an erased person from member to admin."},
		{"en", operator, promoted, "The operator (cli) changed the role of Bo from member to admin."},
		{"en", nobody, promoted, "Someone changed the role of Bo from member to admin."},
		{"de", operator, promoted, "Der Betreiber (cli) hat die Rolle von Bo von Mitglied zu Admin geändert."},
		{"es", erased, promoted, "Una persona eliminada cambió el rol de una persona eliminada de miembro a administrador."},
		{"en", own, &user.MFADisabled{}, "Bo turned off two-step verification."},
		{"en", operator, &user.MFADisabled{}, "The operator (cli) turned off two-step verification for Bo."},
		{"en", own, &user.ProfileUpdated{Fields: []string{"default_org_id"}}, "Bo changed their default organisation."},
		{"en", own, &user.ProfileUpdated{Fields: []string{"name", "first_name", "last_name"}}, "Bo changed their name, first name and last name."},
		{"de", own, &user.ProfileUpdated{Fields: []string{"name", "last_name"}}, "Bo hat das eigene Profil geändert: Name und Nachname."},
		{"en", nobody, &invite.Revoked{Reason: "inviter_lost_role"},
			"The invitation of Bo was revoked, because whoever sent it is no longer a member or may no longer offer that role."},
		{"en", operator, &org.PlanChanged{Plan: "gold"}, "The operator (cli) set the plan of a deleted organisation to gold."},
		{"en", operator, &system.StreamEmptied{Discarded: 1}, "The operator (cli) had the stream emptied, and with it 1 event of another database."},
		{"es", operator, &system.StreamEmptied{Discarded: 1_000_000}, "El operador (cli) hizo vaciar el flujo, y con él 1000000 eventos de otra base de datos."},
	} {
		c.people.key, c.people.facts = c.event.Describe()
		if got := c.people.in(wordsIn(c.language)); got != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}
