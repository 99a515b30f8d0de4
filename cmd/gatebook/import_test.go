package main

import (
	"log/slog"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gatebook/gatebook/internal/config"
	"github.com/gatebook/gatebook/internal/testenv"
)

func TestMain(m *testing.M) { testenv.Main(m) }

func TestImportListsTheProblemsOfFileAndDatabaseTogetherAndCountsWhatItAdds(t *testing.T) {
	settings := map[string]string{
		"GATEBOOK_DATABASE_URL": testenv.Database(t), "GATEBOOK_DATA_DIR": t.TempDir(), "GATEBOOK_SECRET_KEY": strings.Repeat("0123456789abcdef", 2),
	}
	cfg, err := config.FromEnv(func(name string) (string, bool) { value, ok := settings[name]; return value, ok })
	if err != nil {
		t.Fatal(err)
	}
	const good = "email,name,org_name,plan\nana@example.com,Ana,Acme,team\n"
	for _, step := range []struct {
		file   string
		dryRun bool
		want   string
	}{
		{good + "bo@example.com,Bo,Zenith,gold\nnope,Cy,Acme,\nana@example.com,Anna,Other,\n", false,
			"line 3: plan must be one of business, enterprise, team, trial\nline 4: email: must be an email address\n" +
				"line 5: contradicts an earlier row of this address (first on line 2) in name\n3 bad rows: nothing was imported"},
		{good + "nope,Cy,Acme,\n", false, "line 3: email: must be an email address\n1 bad row: nothing was imported"},
		{good, true, "Would import 1 user, 1 organisation and 1 membership, and skip 0 rows already there. Nothing was changed.\n"},
		{good, false, "Imported 1 user, 1 organisation and 1 membership. Skipped 0 rows already there.\n"},
		{good, false, "Imported 0 users, 0 organisations and 0 memberships. Skipped 1 row already there.\n"},
	} {
		command := importCommand{File: filepath.Join(t.TempDir(), "team.csv"), DryRun: step.dryRun}
		if err := os.WriteFile(command.File, []byte(step.file), 0o600); err != nil {
			t.Fatal(err)
		}
		var output strings.Builder
		env := &environment{ctx: t.Context(), config: cfg, logger: slog.New(slog.DiscardHandler), out: &output, errors: &output}
		if err := command.Run(env); err != nil {
			output.WriteString(err.Error())
		}
		if output.String() != step.want {
			t.Errorf("got:\n%s\nwant:\n%s", &output, step.want)
		}
	}
}
