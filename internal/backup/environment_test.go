package backup

import (
	"slices"
	"strings"
	"testing"
)

func TestBothFormsOfAConnectionStringReachLibpqWithoutOurSecrets(t *testing.T) {
	t.Setenv("GATEBOOK_SECRET_KEY", "not for Postgres")
	for _, connection := range []string{
		"postgres://ana:it%27s%20x@one:5433,two:5434/auth?sslmode=require&pool_max_conns=3&options=-c%20role%3Downer",
		`host=one,two port=5433,5434 user=ana password='it\'s x' dbname=auth sslmode = require pool_max_conns=3 options='-c role=owner'`,
	} {
		env, err := environment(connection)
		if err != nil {
			t.Fatal(err)
		}
		for _, want := range []string{
			"PGHOST=one,two", "PGPORT=5433,5434", "PGUSER=ana", "PGPASSWORD=it's x", "PGDATABASE=auth", "PGSSLMODE=require", "PGOPTIONS=-c role=owner",
			"PGTARGETSESSIONATTRS=primary",
		} {
			if !slices.Contains(env, want) {
				t.Errorf("%s: the environment lacks %s", connection, want)
			}
		}
		if all := strings.Join(env, "\n"); strings.Contains(all, "not for Postgres") || strings.Contains(all, "pool_max_conns") {
			t.Errorf("%s: the environment holds what is not for libpq", connection)
		}
	}
}
