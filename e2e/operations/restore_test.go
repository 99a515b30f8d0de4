//go:build linux

package operations

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"github.com/gatebook/gatebook/internal/embedded/postgres"
	"github.com/gatebook/gatebook/internal/testing/apitest"
	"github.com/gatebook/gatebook/internal/testing/testenv"
)

func (s site) backUp() string {
	s.t.Helper()
	file := filepath.Join(s.t.TempDir(), "gatebook.backup")
	wantText(s.t, s.Run("backup", file), "Keep the secret key")
	return file
}

func postgresProgram(t *testing.T, url, name string, args ...string) string {
	t.Helper()
	var major int
	conn := connect(t, url)
	must(t, conn.QueryRow(t.Context(), `SELECT current_setting('server_version_num')::int / 10000`).Scan(&major))
	path, err := postgres.FindClient(t.Context(), name, major, "")
	must(t, err)
	output, err := exec.Command(path, args...).CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", name, err, output)
	}
	return string(output)
}

func TestARestoreBeginsAnEpochAndErasesAgainWhomTheStreamSawErased(t *testing.T) {
	t.Parallel()
	s := newSite(t, "NATS_URL="+testenv.NATS(t).URL)
	n := s.serve()
	ana := n.Register("ana@example.com", "Acme")
	bo := ana.Add("bo@example.com", "member")
	n.Call("POST", "forgot-password", apitest.JSON{"email": ana.Email}).Want(200)
	reset := n.MailedToken(ana.Email, "reset-password")
	file, kept := s.backUp(), s.events()
	bo.Call("DELETE", "me", nil).Want(200)
	s.wantPublished(s.Setting("NATS_URL"))
	n.process.Stop()

	// The second restore of the same file must not reuse the first one's epoch.
	for _, epoch := range []int{2, 3} {
		s = s.with("DATABASE_URL=" + testenv.Database(t))
		wantText(t, s.Run("restore", file), fmt.Sprintf("Restored %d events. Epoch 2", len(kept)))
		log := s.events()
		if last := log[len(log)-1]; !slices.Equal(log[:len(log)-1], kept) || last.Type != "log.restored" || last.Epoch != 2 {
			t.Fatalf("the restored log is %v", log)
		}

		n = s.serve()
		n.me(ana).WantProblem(401, "AUTHENTICATION_FAILED")
		n.refresh(ana).WantProblem(401, "AUTHENTICATION_FAILED")
		n.Call("POST", "reset-password", apitest.JSON{"token": reset, "password": "Newer-horse-3"}).WantProblem(400, "INVALID_RESET_TOKEN")
		testenv.Eventually(t, "the erasure", func() bool { return s.count(`events WHERE type = 'user.erased'`) == 1 })
		wantEqual(t, "the erased person's records", s.count(`private_records WHERE owner = '`+bo.ID+`'`), 0)
		n.Login(ana.Email).Add(fmt.Sprintf("new-%d@example.com", epoch), "member").Call("GET", "members", nil).Want(200).WantFields("total", "2")
		log = s.events()
		wantEqual(t, "epoch", log[len(log)-1].Epoch, epoch)
		published(t, s.Setting("NATS_URL"), log)
		s.Run("verify")
		s.Run("replay", "--check")
		n.process.Stop()
	}
}

func TestEmbeddedDataMovesToANewFolderWithItsKey(t *testing.T) {
	t.Parallel()
	old, fresh := embeddedSite(t), embeddedSite(t)
	n := old.serve()
	ana := n.Register("ana@example.com", "Acme")
	file := old.backUp()
	wantText(t, old.Fail(1, "restore", file), "another Gatebook is running")

	wantText(t, fresh.Fail(1, "restore", file), "needs its secret key")
	left, err := os.ReadDir(fresh.Setting("DATA_DIR"))
	must(t, err)
	wantEqual(t, "files in the data folder", len(left), 0)

	key, err := os.ReadFile(filepath.Join(old.Setting("DATA_DIR"), "secret-key"))
	must(t, err)
	must(t, os.WriteFile(filepath.Join(fresh.Setting("DATA_DIR"), "secret-key"), key, 0o600))
	wantText(t, fresh.Run("restore", file), "whoever was erased after this backup is back")
	n = fresh.serve()
	wantEqual(t, "user", n.Login(ana.Email).ID, ana.ID)
	fresh.wantPublished(n.natsURL())
}

func TestEmbeddedDataThatIsRestoredInPlaceKeepsItsErasures(t *testing.T) {
	t.Parallel()
	s := embeddedSite(t)
	n := s.serve()
	ana := n.Register("ana@example.com", "Acme")
	file := s.backUp()
	ana.Call("DELETE", "me", nil).Want(200)
	s.wantPublished(n.natsURL())
	n.process.Stop()

	wantText(t, s.Fail(1, "restore", file), "move postgres/cluster out")
	must(t, os.Rename(filepath.Join(s.Setting("DATA_DIR"), "postgres", "cluster"), filepath.Join(s.Setting("DATA_DIR"), "old")))
	wantNoText(t, s.Run("restore", file), "Warning")
	n = s.serve()
	testenv.Eventually(t, "the erasure", func() bool { return s.Run("events", "--type", "user.erased") != "" })
	n.Call("POST", "login", apitest.JSON{"email": ana.Email, "password": apitest.Password}).WantProblem(401, "INVALID_CREDENTIALS")
}

func TestABackupIsPrivateAndWholeBesideAReplay(t *testing.T) {
	t.Parallel()
	s := newSite(t, "RATE_LIMITS=on")
	url := s.Setting("DATABASE_URL")
	s.serve("--only", "api").Register("ana@example.com", "Acme")
	// This lock keeps the replay from swapping, so it runs throughout the backup.
	reader, err := connect(t, url).Begin(t.Context())
	must(t, err)
	_, err = reader.Exec(t.Context(), `LOCK TABLE users IN ACCESS SHARE MODE`)
	must(t, err)
	replay := s.Start("replay")
	testenv.Eventually(t, "shadow tables", func() bool { return s.count(`pg_tables WHERE tablename LIKE '%shadow%'`) > 0 })
	file := s.backUp()
	must(t, reader.Rollback(t.Context()))
	wantEqual(t, "the replay's exit code", replay.Wait(), 0)

	info, err := os.Stat(file)
	must(t, err)
	wantEqual(t, "mode", info.Mode(), 0o600)
	script := postgresProgram(t, url, "pg_restore", "--file=-", file)
	wantText(t, script, "COPY public.events")
	wantNoText(t, script, "shadow", "COPY public.counters", apitest.SecretKey)

	// Without this table the next backup fails, and must leave the last one alone.
	s.sql(`DROP TABLE schema_migrations`)
	s.Fail(1, "backup", file)
	after, err := os.Stat(file)
	must(t, err)
	wantEqual(t, "the same file", os.SameFile(info, after), true)
	beside, err := os.ReadDir(filepath.Dir(file))
	must(t, err)
	wantEqual(t, "files in the folder", len(beside), 1)
	wantText(t, s.Fail(1, "backup", filepath.Dir(file)), "not a regular file")
	wantText(t, s.Fail(1, "backup", filepath.Join(filepath.Dir(file), "no", "folder")), "cannot write")
}

func TestARefusedRestoreChangesNothing(t *testing.T) {
	t.Parallel()
	source := newSite(t)
	n := source.serve("--only", "api")
	ana := n.Register("ana@example.com", "Acme")
	n.process.Stop()
	file := source.backUp()
	wantText(t, source.Fail(1, "restore", file), "already has events")
	source.sql(`UPDATE log_state SET format = format + 1`)
	newer := source.backUp()

	whole, err := os.ReadFile(file)
	must(t, err)
	cut, text := filepath.Join(t.TempDir(), "cut"), filepath.Join(t.TempDir(), "text")
	must(t, os.WriteFile(cut, whole[:len(whole)-20], 0o600))
	must(t, os.WriteFile(text, []byte("SELECT 1;\n"), 0o600))

	// The target was started once, under another key, and has a table that is not Gatebook's.
	target := newSite(t)
	idle := target.with("SECRET_KEY=" + otherKey).serve()
	wantText(t, target.Fail(1, "restore", file), "stop every node")
	idle.process.Stop()
	target.sql(`CREATE TABLE notes AS SELECT 'mine' AS note; CREATE VIEW in_the_way AS SELECT * FROM relay_state`)
	wantText(t, target.Fail(1, "restore", file), "nothing was restored")
	target.sql(`DROP VIEW in_the_way`)
	for path, reason := range map[string]string{newer: "newer version", cut: "nothing was restored", text: "cannot be read", file + "x": "no such file"} {
		wantText(t, target.Fail(1, "restore", path), reason)
	}
	wantText(t, target.with("SECRET_KEY="+otherKey).Fail(1, "restore", file), "not the one that the backup was made under")
	wantEqual(t, "events", target.count("events"), 0)
	target.with("SECRET_KEY="+otherKey).Run("keys", "reseal")

	target.Run("restore", file)
	wantEqual(t, "the other table's rows", target.count("notes"), 1)
	target.serve().Login(ana.Email)

	foreign := newSite(t)
	foreign.sql(`CREATE TABLE users AS SELECT 'mine' AS note`)
	wantText(t, foreign.Fail(1, "restore", file), "nothing was restored", `"users"`)
	wantEqual(t, "another application's users", foreign.count("users WHERE note = 'mine'"), 1)
}

func TestARestoreThatIsCutShortStillEndsTheSessions(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	n := s.serve("--only", "api")
	ana := n.Register("ana@example.com", "Acme")
	file := s.backUp()

	// Holding the append lock stops the restore just after its load.
	s = s.with("DATABASE_URL=" + testenv.Database(t))
	holder := connect(t, s.Setting("DATABASE_URL"))
	_, err := holder.Exec(t.Context(), `SELECT pg_advisory_lock(1734505584, 1)`)
	must(t, err)
	restore := s.Start("restore", file)
	testenv.Eventually(t, "the load", func() bool { return s.count(`pg_tables WHERE tablename = 'events'`) == 1 })
	restore.Kill()
	must(t, holder.Close(t.Context()))

	n = s.serve("--only", "api")
	n.me(ana).WantProblem(401, "AUTHENTICATION_FAILED")
	ana = n.Login(ana.Email)
	s.serve("--only", "api").me(ana).Want(200)
	wantEqual(t, "restores", len(s.events("--type", "log.restored")), 1)
}

func TestAPlainDumpInANewClusterGoesOn(t *testing.T) {
	t.Parallel()
	s := newSite(t, "NATS_URL="+testenv.NATS(t).URL)
	s.smtp.Stop()
	n := s.serve()
	ana := n.Register("ana@example.com", "Acme")
	s.wantPublished(s.Setting("NATS_URL"))
	n.process.Stop()
	from, to, dump := s.Setting("DATABASE_URL"), testenv.NewCluster(t).URL, filepath.Join(t.TempDir(), "dump.sql")
	postgresProgram(t, from, "pg_dump", "--file="+dump, from)
	postgresProgram(t, to, "psql", "--no-psqlrc", "--set=ON_ERROR_STOP=1", "--file="+dump, to)

	s = s.with("DATABASE_URL=" + to)
	s.smtp.Start()
	n = s.serve()
	n.me(ana).Want(200)
	n.Login(ana.Email).Call("POST", "verify-email", apitest.JSON{"token": n.MailedToken(ana.Email, "verify-email")}).Want(200)
	s.wantPublished(s.Setting("NATS_URL"))
	s.Run("verify")
	s.Run("replay", "--check")
}

func TestARoleWithAPasswordAndASchemaOfItsOwnCanBackUpAndRestore(t *testing.T) {
	t.Parallel()
	cluster := testenv.NewCluster(t)
	root := site{t: t}.with("DATABASE_URL=" + cluster.URL)
	for _, statement := range []string{`CREATE ROLE app LOGIN PASSWORD 'it''s a secret'`, `CREATE DATABASE old`, `CREATE DATABASE new`} {
		root.sql(statement)
	}
	var rules string
	must(t, connect(t, cluster.URL).QueryRow(t.Context(), `SHOW hba_file`).Scan(&rules))
	must(t, os.WriteFile(rules, []byte("host all app 127.0.0.1/32 scram-sha-256\nhost all all 127.0.0.1/32 trust\nlocal all all trust\n"), 0o600))
	cluster.Stop()
	cluster.Start()
	in := func(database string) site {
		address := fmt.Sprintf("host=127.0.0.1 port=%d sslmode=disable dbname=%s ", cluster.Port, database)
		root.with("DATABASE_URL=" + address + "user=gatebook").sql(`CREATE SCHEMA "Sign in" AUTHORIZATION app; CREATE TABLE public.users ()`)
		return newSite(t, "DATABASE_URL="+address+`user=app password='it\'s a secret' search_path='"Sign in"' pool_max_conns=4`)
	}
	old, fresh := in("old"), in("new")
	ana := old.serve("--only", "api").Register("ana@example.com", "Acme")
	fresh.Run("restore", old.backUp())
	wantEqual(t, "user", fresh.serve("--only", "api").Login(ana.Email).ID, ana.ID)
	fresh.Run("verify")
}
