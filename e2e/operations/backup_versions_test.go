//go:build linux && tools

package operations

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/gatebook/gatebook/internal/testing/apitest"
	"github.com/gatebook/gatebook/internal/testing/testenv"
)

// programsOf is kept off the PATH, where it would change the Postgres of every other test.
func programsOf(major int) string {
	return cmp.Or(os.Getenv(fmt.Sprintf("POSTGRES_%d_BIN", major)), fmt.Sprintf("/usr/lib/postgresql/%d/bin", major))
}

func siteOnPostgres(t *testing.T, major int) site {
	s := newSite(t, "DATABASE_URL="+testenv.NewClusterFrom(t, programsOf(major)).URL)
	wantEqual(t, "a server of that version", s.count(fmt.Sprintf(`pg_settings WHERE name = 'server_version_num' AND setting::int / 10000 = %d`, major)), 1)
	s.Gatebook = s.WithVariable("PATH=" + programsOf(15) + ":" + programsOf(18))
	return s
}

func TestBackupAndRestoreAcrossPostgresVersions(t *testing.T) {
	t.Parallel()
	of18 := []string{"--programs", programsOf(18)}
	for name, c := range map[string]struct {
		from, into      int
		backup, restore []string
	}{
		"15":                                  {15, 15, []string{"--programs", programsOf(15)}, []string{"--programs", programsOf(15)}},
		"15 with the programs of 18":          {15, 15, of18, of18},
		"15 from a file of a later pg_dump":   {15, 15, of18, nil},
		"18":                                  {18, 18, nil, nil},
		"15 into 18, as a means of upgrading": {15, 18, nil, nil},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s, file := siteOnPostgres(t, c.from), filepath.Join(t.TempDir(), "backup")
			n := s.serve("--only", "api")
			ana := n.Register("ana@example.com", "Acme")
			ana.Call("PUT", "me", apitest.JSON{"name": "Ana Lima"}).Want(200)
			kept, keys := s.events(), n.publishedKeys()
			s.Run(append([]string{"backup", file}, c.backup...)...)
			n.process.Stop()

			s = siteOnPostgres(t, c.into)
			s.Run(append([]string{"restore", file}, c.restore...)...)
			if log := s.events(); len(log) <= len(kept) || !slices.Equal(log[:len(kept)], kept) {
				t.Errorf("the restored log is %v, after a backup of %v", log, kept)
			}
			n = s.serve("--only", "api")
			n.me(n.Login(ana.Email)).Want(200).WantFields("name", "Ana Lima")
			wantEqual(t, "the published keys", fmt.Sprint(n.publishedKeys()), fmt.Sprint(keys))
			s.Run("verify")
		})
	}
}
