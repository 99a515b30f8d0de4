package ratelimit_test

import (
	"os"
	"testing"
	"time"

	"github.com/gatebook/gatebook/internal/ratelimit"
)

func TestNetworksThatWereKnownAmongTheCountersStayKnownAfterMigrating(t *testing.T) {
	f := newFixture(t, ratelimit.Options{})
	f.pass(time.Since(time.Date(2026, 3, 3, 12, 0, 0, 0, time.UTC))) // The migration reads Postgres's clock.
	f.logIn("home")
	f.wantAllowed(30, 30, f.fromEverywhere)
	migration, err := os.ReadFile("../database/migrations/00004_known_networks.sql")
	f.must(err)
	_, err = f.pool.Exec(t.Context(), `INSERT INTO counters SELECT key, owner, 1, expires_at FROM known_networks; DROP TABLE known_networks;`+string(migration))
	f.must(err)

	f.wantAllowed(0, 1, f.from("hotel"))
	f.logIn("home")
}

func TestClearingAThrottleKeepsKnownNetworksUntilTheyAreSwept(t *testing.T) {
	f := newFixture(t, ratelimit.Options{})
	f.must(f.RememberNetwork(t.Context(), ana, "home"))
	f.must(f.Clear(t.Context(), ana))
	f.wantAllowed(30, 31, f.fromEverywhere)
	f.logIn("home")

	f.pass(91 * 24 * time.Hour)
	f.must(f.Sweep(t.Context()))
	f.wantRows(0, "true")
}
