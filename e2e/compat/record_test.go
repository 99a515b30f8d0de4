package compat

import (
	"bytes"
	"encoding/json"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/gatebook/gatebook/internal/embedded/postgres"
	"github.com/gatebook/gatebook/internal/testing/apitest"
	"github.com/gatebook/gatebook/internal/testing/googletest"
	"github.com/gatebook/gatebook/internal/testing/testenv"
)

// notPortable matches comments, psql's own commands, and a setting that older servers lack.
var notPortable = regexp.MustCompile(`(?m)^(--.*|\\(un)?restrict .*|SET transaction_timeout.*|)\n`)

func writeFixture(t *testing.T, folder string) {
	if _, err := os.Stat(folder); err == nil {
		t.Fatalf("%s exists, and a fixture is never replaced", folder)
	}
	google := googletest.New(t)
	n := apitest.Start(t, "GOOGLE_CLIENT_ID="+googletest.ClientID, "GOOGLE_JWKS_URL="+google.JWKSURL())
	account, err := json.MarshalIndent(history{n, t, google}.live(), "", "  ")
	must(t, err)
	testenv.Eventually(t, "the relay and the mailer", func() bool {
		status, err := n.Status(t.Context())
		return err == nil && status.Relay.Lag == 0 && status.Mail.Pending == 0
	})

	published, err := n.Queries.PublishedAfter(t.Context(), 0, 10_000)
	must(t, err)
	var events bytes.Buffer
	for _, e := range published {
		must(t, json.NewEncoder(&events).Encode(e))
	}
	var major int
	must(t, n.Pool.QueryRow(t.Context(), `SELECT current_setting('server_version_num')::int / 10000`).Scan(&major))
	program, err := postgres.FindClient(t.Context(), "pg_dump", major, "")
	must(t, err)
	dump, err := exec.Command(program, "--rows-per-insert=1000", "--no-owner", "--no-privileges", n.DatabaseURL).Output()
	must(t, err)

	must(t, os.MkdirAll(folder, 0o755))
	must(t, errors.Join(
		os.WriteFile(filepath.Join(folder, databaseFile), notPortable.ReplaceAll(dump, nil), 0o644),
		os.WriteFile(filepath.Join(folder, eventsFile), events.Bytes(), 0o644),
		os.WriteFile(filepath.Join(folder, credentialsFile), append(account, '\n'), 0o644),
	))
}
