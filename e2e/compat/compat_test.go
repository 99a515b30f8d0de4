// Package compat holds this version to what earlier releases stored and published.
//
// Each folder in testdata is one release's database and events. It is never edited. Add one for each release:
//
//	go test ./e2e/compat -record NAME
package compat

import (
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/gatebook/gatebook/domain/catalog"
	"github.com/gatebook/gatebook/eventstore"
	"github.com/gatebook/gatebook/internal/app"
	"github.com/gatebook/gatebook/internal/backup"
	"github.com/gatebook/gatebook/internal/config"
	"github.com/gatebook/gatebook/internal/database"
	"github.com/gatebook/gatebook/internal/testing/apitest"
	"github.com/gatebook/gatebook/internal/testing/testenv"
	"github.com/gatebook/gatebook/internal/totp"
	"github.com/gatebook/gatebook/projections/readmodels"
)

const (
	databaseFile    = "database.sql"
	eventsFile      = "events.jsonl"
	credentialsFile = "credentials.json"
)

var record = flag.String("record", "", "write this version's fixture to a new folder of this name")

func TestMain(m *testing.M) { testenv.Main(m) }

// credentials open one account of a fixture. They were made for it, and guard nothing else.
type credentials struct {
	SecretKey    string `json:"secret_key"`
	Email        string `json:"email"`
	Password     string `json:"password"`
	TOTPSecret   string `json:"totp_secret"`
	RecoveryCode string `json:"recovery_code"`
	APIKey       string `json:"api_key"`
}

func TestEveryReleasedDatabaseStillWorks(t *testing.T) {
	if *record != "" {
		writeFixture(t, filepath.Join("testdata", *record))
		wantEveryEventType(t)
	}
	folders, _ := filepath.Glob("testdata/*")
	if len(folders) == 0 {
		t.Fatal("there is no fixture")
	}
	for _, folder := range folders {
		t.Run(filepath.Base(folder), func(t *testing.T) {
			var account credentials
			must(t, json.Unmarshal([]byte(read(t, folder, credentialsFile)), &account))
			url := load(t, read(t, folder, databaseFile))
			core, restored := open(t, url), restoreCopy(t, url)
			upgrade(t, core)
			_, err := eventstore.Verify(t.Context(), core.Pool, nil, nil)
			must(t, err)
			// A model whose Revision stayed still has the rows that the release wrote, so a changed fold shows here.
			if differences, _, err := core.Replayer(nil).Check(t.Context()); err != nil || len(differences) > 0 {
				t.Fatalf("a read model has changed, so raise its Revision: %v %v", differences, err)
			}
			migrated := definitions(t, core)
			_, err = core.Replayer(nil).Replay(t.Context())
			must(t, err)
			if replayed := definitions(t, core); replayed != migrated {
				t.Errorf("a read model has changed, so raise its Revision: from\n%s\nto\n%s", migrated, replayed)
			}
			wantSameRows(t, core)
			wantEachModelToRebuildAlone(t, core)
			last := wantSameEvents(t, core, read(t, folder, eventsFile))

			for _, databaseURL := range []string{url, restored} {
				n := apitest.Start(t, "DATABASE_URL="+databaseURL, "SECRET_KEY="+account.SecretKey)
				n.Advance(max(0, time.Until(last.Add(2*time.Minute))))
				wantSignIn(t, n, account)
			}
		})
	}
}

// wantEveryEventType runs only when a release records its fixture, so a new event type needs no dump before then.
func wantEveryEventType(t *testing.T) {
	folders, _ := filepath.Glob("testdata/*")
	var all string
	for _, folder := range folders {
		all += read(t, folder, eventsFile)
	}
	for _, e := range catalog.Events() {
		if !strings.Contains(all, fmt.Sprintf(`"type":%q`, e.Type().Name)) {
			t.Errorf("no fixture has %s: add it to history_test.go, delete the new folder and record it again", e.Type().Name)
		}
	}
}

// builtModel is a row of read_models, with the identity of its table.
type builtModel struct {
	Revision    int
	Fingerprint string
	OID         string
}

func builtModels(t *testing.T, core *app.Core) (built map[string]builtModel) {
	must(t, core.Pool.QueryRow(t.Context(), `SELECT json_object_agg(name,
		json_build_object('revision', revision, 'fingerprint', fingerprint, 'oid', name::regclass::oid)) FROM read_models`).Scan(&built))
	return built
}

// upgrade migrates, and wants exactly the models with a raised revision to be rebuilt.
func upgrade(t *testing.T, core *app.Core) {
	must(t, database.Migrate(t.Context(), core.Pool))
	released := builtModels(t, core)
	if len(released) == 0 {
		t.Fatal("the release's read models were not recognised")
	}
	var format int
	must(t, core.Pool.QueryRow(t.Context(), `SELECT format FROM log_state`).Scan(&format))
	must(t, core.Migrate(t.Context(), nil))
	upgraded := builtModels(t, core)
	for name, was := range released {
		switch is := upgraded[name]; {
		case is == was:
		case is.Revision <= was.Revision:
			t.Errorf("%s was rebuilt, from %+v to %+v: if it has changed, raise its Revision", name, was, is)
		case is.OID == was.OID:
			t.Errorf("%s has a new revision, and was not rebuilt", name)
		case app.Format() <= format:
			t.Errorf("%s has changed, but app.Format is not above %d, so the release's nodes would still write", name, format)
		}
	}
	if app.Format() < format {
		t.Errorf("app.Format fell from %d to %d", format, app.Format())
	}
}

// wantEachModelToRebuildAlone shows that the event types which an upgrade reads for a model are all that it needs.
func wantEachModelToRebuildAlone(t *testing.T, core *app.Core) {
	for _, table := range readmodels.All.Tables() {
		_, err := core.Pool.Exec(t.Context(), `DROP TABLE `+table)
		must(t, err)
		must(t, core.Migrate(t.Context(), nil))
	}
	if differences, _, err := core.Replayer(nil).Check(t.Context()); err != nil || len(differences) > 0 {
		t.Errorf("models that were rebuilt alone differ from a full replay: %v %v", differences, err)
	}
}

// load returns a database with the dump, and a copy of its read models in the schema "released".
func load(t *testing.T, dump string) (url string) {
	url = testenv.Database(t)
	conn, err := pgx.Connect(t.Context(), url)
	must(t, err)
	defer conn.Close(t.Context())
	script := dump + "CREATE SCHEMA released;"
	for _, table := range readmodels.All.Tables() {
		if regexp.MustCompile(`CREATE TABLE public\.` + table + ` `).MatchString(dump) {
			script += fmt.Sprintf("CREATE TABLE released.%s AS TABLE public.%[1]s;", table)
		}
	}
	_, err = conn.Exec(t.Context(), script)
	must(t, err)
	return url
}

func open(t *testing.T, url string) *app.Core {
	core, err := app.Open(t.Context(), config.Config{DatabaseURL: url, DatabasePoolSize: 4}, app.Options{})
	must(t, err)
	t.Cleanup(func() { must(t, core.Close()) })
	return core
}

// restoreCopy loads a backup of the database, as its release left it, into another.
func restoreCopy(t *testing.T, from string) (to string) {
	to = testenv.Database(t)
	file, unwatched := filepath.Join(t.TempDir(), "backup"), func(int64) {}
	_, err := backup.Save(t.Context(), backup.Database{Pool: open(t, from).Pool, URL: from}, file, unwatched)
	must(t, err)
	must(t, backup.Load(t.Context(), backup.Database{Pool: open(t, to).Pool, URL: to}, file, func(backup.Contents) error { return nil }, unwatched))
	return to
}

// definitions lists the columns and indexes of the read models.
func definitions(t *testing.T, core *app.Core) (list string) {
	must(t, core.Pool.QueryRow(t.Context(), `SELECT string_agg(line, E'\n' ORDER BY line) FROM (
		SELECT indexdef FROM pg_indexes WHERE schemaname = 'public' AND tablename = ANY ($1::text[]) UNION ALL
		SELECT concat_ws(' ', table_name, column_name, data_type) FROM information_schema.columns
		WHERE table_schema = 'public' AND table_name = ANY ($1::text[])) lines(line)`, readmodels.All.Tables()).Scan(&list))
	return list
}

// wantSameRows compares the columns that both versions have.
func wantSameRows(t *testing.T, core *app.Core) {
	rows, err := core.Pool.Query(t.Context(), `SELECT table_name::text, string_agg(quote_ident(column_name) || '::text', ', ')
		FROM information_schema.columns old JOIN information_schema.columns new USING (table_name, column_name)
		WHERE old.table_schema = 'released' AND new.table_schema = 'public' GROUP BY 1`)
	must(t, err)
	tables, err := pgx.CollectRows(rows, pgx.RowToStructByPos[struct{ Name, Columns string }])
	must(t, err)
	if len(tables) == 0 {
		t.Fatal("the fixture has no read model to compare")
	}
	for _, table := range tables {
		var differing *string
		must(t, core.Pool.QueryRow(t.Context(), fmt.Sprintf(`WITH old AS (SELECT %[2]s FROM released.%[1]s), new AS (SELECT %[2]s FROM public.%[1]s)
			SELECT string_agg(odd::text, E'\n') FROM ((TABLE old EXCEPT TABLE new) UNION ALL (TABLE new EXCEPT TABLE old)) odd`,
			table.Name, table.Columns)).Scan(&differing))
		if differing != nil {
			t.Errorf("%s replays to other rows:\n%s", table.Name, *differing)
		}
	}
}

// wantSameEvents returns the time of the last event.
func wantSameEvents(t *testing.T, core *app.Core, released string) time.Time {
	want := strings.Split(strings.TrimSpace(strings.ReplaceAll(released, "\r", "")), "\n")
	events, err := core.Queries.PublishedAfter(t.Context(), 0, len(want))
	must(t, err)
	if len(events) != len(want) {
		t.Fatalf("the log has %d events, want %d", len(events), len(want))
	}
	for i, e := range events {
		if got, err := json.Marshal(e); err != nil || string(got) != want[i] {
			t.Errorf("position %d is published as\n%s, and was\n%s", i+1, got, want[i])
		}
	}
	return events[len(events)-1].Time
}

func wantSignIn(t *testing.T, n *apitest.Node, account credentials) {
	for _, second := range []apitest.JSON{{"code": codeNow(t, n, account.TOTPSecret)}, {"code": account.RecoveryCode, "recovery": true}} {
		second["mfa_token"] = n.Call("POST", "login", apitest.JSON{"email": account.Email, "password": account.Password}).Want(200).Text("mfa_token")
		n.SignedIn(n.Call("POST", "mfa/authenticate", second)).Call("GET", "me", nil).Want(200).WantFields("email", account.Email)
	}
	n.Call("GET", "audit", nil, apitest.Bearer(account.APIKey)).Want(200)
	n.Call("POST", "register", apitest.JSON{"email": account.Email, "password": account.Password, "name": "Twin", "org_name": "Twin"}).
		WantProblem(409, "REGISTRATION_FAILED")
	n.Register("after-the-upgrade@example.com", "Later").Add("colleague@example.com", "member")
}

func codeNow(t *testing.T, n *apitest.Node, secret string) string {
	code, err := totp.Code(secret, n.Now())
	must(t, err)
	return code
}

func read(t *testing.T, folder, name string) string {
	content, err := os.ReadFile(filepath.Join(folder, name))
	must(t, err)
	return string(content)
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
