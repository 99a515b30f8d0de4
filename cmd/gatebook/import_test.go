package main

import (
	"testing"

	"github.com/gatebook/gatebook/internal/testing/testenv"
)

func TestMain(m *testing.M) { testenv.Main(m) }

func TestImportListsTheProblemsOfFileAndDatabaseTogetherAndCountsWhatItAdds(t *testing.T) {
	run := importsIntoOneDatabase(t)
	const good = "email,name,org_name,plan,is_org_owner\nana@example.com,Ana,Acme,team,yes\n"
	for _, step := range []struct {
		file   string
		dryRun bool
		want   string
	}{
		{good + "bo@example.com,Bo,Zenith,gold,\nnope,Cy,Acme,,\nana@example.com,Anna,Other,,\n", false,
			"line 3: plan must be one of business, enterprise, team, trial\nline 4: email: must be an email address\n" +
				"line 5: contradicts an earlier row of this address (first on line 2) in name\n3 bad rows: nothing was imported"},
		{good + "nope,Cy,Acme,,\n", false, "line 3: email: must be an email address\n1 bad row: nothing was imported"},
		{good, true, "Would import 1 user, 1 organisation and 1 membership, and skip 0 rows already there. Nothing was changed.\n"},
		{good, false, "Imported 1 user, 1 organisation and 1 membership. Skipped 0 rows already there.\n"},
		{good, false, "Imported 0 users, 0 organisations and 0 memberships. Skipped 1 row already there.\n"},
	} {
		if got := run(step.file, step.dryRun); got != step.want {
			t.Errorf("got:\n%s\nwant:\n%s", got, step.want)
		}
	}
}
