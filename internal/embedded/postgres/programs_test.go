//go:build unix

package postgres

import (
	"context"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"testing"

	embeddedpostgres "github.com/fergusstrange/embedded-postgres/v2"
)

func TestDownloadWithTheWrongDigestIsRefused(t *testing.T) {
	mirror := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, "not Postgres") }))
	defer mirror.Close()
	_, err := Start(t.Context(), Options{
		Dir: dataDir(t), SearchDirs: []string{},
		download: embeddedpostgres.DownloadProvider{CacheDir: t.TempDir(), BaseURL: mirror.URL},
	})
	expectError(t, err, "is not installed", installHint(0), "SHA-256 mismatch")
}

// No local archive has the pinned digest, so this provider lays out what an unpacked one would.
func TestDownloadedProgramsRunThoughTheyArrivePrivate(t *testing.T) {
	dir := dataDir(t)
	installed := must((&Server{options: Options{Throwaway: true}}).findServer(t.Context(), 0))
	unpacked := filepath.Join(dir, "postgres", downloadsDir, "entry", "postgresql")
	unpack := func(context.Context, embeddedpostgres.BinaryRequest) (*embeddedpostgres.Installation, error) {
		must(0, os.MkdirAll(filepath.Join(unpacked, "bin"), 0o700))
		for _, program := range []string{"initdb", "postgres"} {
			script := fmt.Sprintf("#!/bin/sh\nexec '%s' \"$@\"\n", filepath.Join(installed, program))
			must(0, os.WriteFile(filepath.Join(unpacked, "bin", program), []byte(script), 0o700))
		}
		return &embeddedpostgres.Installation{Dir: unpacked}, nil
	}
	server := start(t, Options{Dir: dir, SearchDirs: []string{}, download: embeddedpostgres.ProviderFunc(unpack)})
	query(t, server.URL(), "CREATE TABLE works ()")
}

func TestDataOfAnotherVersionIsLeftAlone(t *testing.T) {
	dir := dataDir(t)
	versionFile := filepath.Join(dataOf(dir), "PG_VERSION")
	must(0, os.MkdirAll(dataOf(dir), 0o700))
	must(0, os.WriteFile(versionFile, []byte("99\n"), 0o600))
	_, err := Start(t.Context(), Options{Dir: dir, Throwaway: true})
	expectError(t, err, "needs Postgres 99", installHint(99))

	must(0, os.Rename(versionFile, versionFile+".moved"))
	_, err = Start(t.Context(), Options{Dir: dir, Throwaway: true})
	expectError(t, err, "no PG_VERSION")
	must(os.Stat(versionFile + ".moved"))
}

func TestFindClientTakesTheNearestVersionThatIsNotOlder(t *testing.T) {
	dir := dataDir(t)
	path := func(major int) string {
		return filepath.Join(dir, "postgres", downloadsDir, fmt.Sprint(major), "postgresql", "bin", "pg_dump")
	}
	for _, major := range []int{90, 92, 93} {
		must(0, os.MkdirAll(filepath.Dir(path(major)), 0o700))
		must(0, os.WriteFile(path(major), fmt.Appendf(nil, "#!/bin/sh\necho 'pg_dump (PostgreSQL) %d.1'\n", major), 0o700))
	}
	for server, want := range map[int]int{90: 90, 91: 92} {
		if got, err := FindClient(t.Context(), "pg_dump", server, dir); got != path(want) {
			t.Errorf("for %d: %s, %v", server, got, err)
		}
	}
	_, err := FindClient(t.Context(), "pg_dump", 94, dir)
	expectError(t, err, "pg_dump of Postgres 94")
}
