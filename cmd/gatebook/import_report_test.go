package main

import (
	"log/slog"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gatebook/gatebook/internal/config"
	"github.com/gatebook/gatebook/internal/testing/testenv"
)

// importsIntoOneDatabase returns a function that imports a file and returns all that the command says.
func importsIntoOneDatabase(t *testing.T) func(file string, dryRun bool) string {
	settings := map[string]string{
		"GATEBOOK_DATABASE_URL": testenv.Database(t), "GATEBOOK_DATA_DIR": t.TempDir(), "GATEBOOK_SECRET_KEY": strings.Repeat("0123456789abcdef", 2),
	}
	cfg, err := config.FromEnv(func(name string) (string, bool) { value, ok := settings[name]; return value, ok })
	if err != nil {
		t.Fatal(err)
	}
	return func(file string, dryRun bool) string {
		command := importCommand{File: filepath.Join(t.TempDir(), "team.csv"), DryRun: dryRun}
		if err := os.WriteFile(command.File, []byte(file), 0o600); err != nil {
			t.Fatal(err)
		}
		var output strings.Builder
		env := &environment{ctx: t.Context(), config: cfg, logger: slog.New(slog.DiscardHandler), out: &output, errors: &output}
		if err := command.Run(env); err != nil {
			output.WriteString(err.Error())
		}
		return output.String()
	}
}

func TestImportListsEveryIgnoredColumn(t *testing.T) {
	run := importsIntoOneDatabase(t)
	for file, want := range map[string]string{
		"email,name,org_name,phone,skip_blocked,banned_until\nana@example.com,Ana,Acme,1,true,": `Ignored columns: "banned_until", "phone", "skip_blocked".`,
		"email,name,org_name,phone\nnope,Ana,Acme,1":                                            `Ignored columns: "phone".`,
		`{"email":"a@example.com","name":"A","org_name":"Acme","meta":{"a":1}}` + "\n" +
			`{"email":"b@example.com","name":"B","org_name":"Acme","age":null}`: `Ignored columns: "age", "meta".`,
	} {
		if got := run(file, true); !strings.Contains(got, want) {
			t.Errorf("got:\n%s\nwant:\n%s", got, want)
		}
	}
}

func TestImportReportsEachOwnerWhoWasNotMarked(t *testing.T) {
	run := importsIntoOneDatabase(t)
	const file = "email,name,org_name,role,is_org_owner,is_active\n" +
		"a@example.com,A,Marked,,yes,\nb@example.com,B,Admins,,,\nc@example.com,C,Admins,admin,,\nd@example.com,D,Plain,,no,no\n"
	const want = `line 4: c@example.com is not marked is_org_owner, but is chosen as the owner of "Admins"` + "\n" +
		`line 5: d@example.com is not marked is_org_owner, but is chosen as the owner of "Plain", and so becomes an admin; the account is deactivated` + "\n"
	for _, dryRun := range []bool{true, false} {
		if got := run(file, dryRun); !strings.HasPrefix(got, want) {
			t.Errorf("dry run %v: got:\n%s\nwant:\n%s", dryRun, got, want)
		}
	}
	if got := run(file+"e@example.com,E,Plain,admin,,\n", false); strings.Contains(got, "owner") {
		t.Errorf("no owner is chosen in a second run, but got:\n%s", got)
	}
}

func TestImportRefusesOrgNamesThatLookAlike(t *testing.T) {
	run := importsIntoOneDatabase(t)
	const header, id = "email,name,org_name,org_id\n", "0b9d7c1a-52e4-4f60-8a37-91c2d3e4f5a"
	pair := func(a, b string) string { return "a@example.com,A," + a + "\nb@example.com,B," + b }
	for _, step := range []struct{ rows, want string }{
		{pair("Acme,", "ACME,"), "line 3: org_name looks like that of line 2"},
		{pair("Acme,", "Acme.,"), "line 3: org_name looks like that of line 2"},
		{pair("Café  Zürich,", "Cafe-Zurich,"), "line 3: org_name looks like that of line 2"},
		{pair("ACME,", "Acme,"+id+"1"), "line 2: org_name looks like that of line 3"},
		{pair("Acme,"+id+"1", "ACME,"+id+"2"), "Imported 2 users, 2 organisations"},
		{pair("Acme,", "ACME,"), "Skipped 2 rows"},
		{pair("acme,", "Zenith,"), "line 2: org_name looks like that of an organisation from an earlier import: give org_id " + id},
		{pair("C++ Guild,", "C# Guild,"), "2 organisations"},
		{pair("Team 1.1,", "Team 11,"), "2 organisations"},
		{pair("東京,", "京都,"), "2 organisations"},
	} {
		if got := run(header+step.rows, false); !strings.Contains(got, step.want) {
			t.Errorf("%q: got:\n%s\nwant:\n%s", step.rows, got, step.want)
		}
	}
}
