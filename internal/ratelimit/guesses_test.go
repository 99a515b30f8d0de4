package ratelimit_test

import (
	"context"
	"fmt"
	"testing"
	"time"

	"github.com/gatebook/gatebook/internal/ratelimit"
)

func (f *fixture) from(network string) func(*ratelimit.Limiter, int) error {
	return func(l *ratelimit.Limiter, _ int) error { return l.BeginPassword(f.t.Context(), ana, network) }
}

func (f *fixture) fromEverywhere(l *ratelimit.Limiter, i int) error {
	return l.BeginPassword(f.t.Context(), ana, fmt.Sprint("network ", i))
}

func (f *fixture) code(l *ratelimit.Limiter, _ int) error { return l.BeginCode(f.t.Context(), ana) }

func (f *fixture) logIn(network string) {
	f.t.Helper()
	f.must(f.BeginPassword(f.t.Context(), ana, network))
	f.must(f.PasswordRight(f.t.Context(), ana, network))
}

func TestParallelGuessesFromOneNetworkStopAtTen(t *testing.T) {
	f := newFixture(t, ratelimit.Options{})
	f.wantAllowed(10, 50, f.from("stranger"))
	f.logIn("home")
	f.must(f.BeginPassword(t.Context(), bo, "stranger"))

	f.pass(14 * time.Minute)
	f.wantRetryAfter(time.Minute, f.BeginPassword(t.Context(), ana, "stranger"))
	f.pass(time.Minute)
	f.wantAllowed(10, 50, f.from("stranger"))
}

func TestStrangersOnManyNetworksCannotLockTheOwnerOut(t *testing.T) {
	f := newFixture(t, ratelimit.Options{})
	f.logIn("home")
	f.pass(30 * 24 * time.Hour)
	f.wantAllowed(30, 80, f.fromEverywhere)
	f.logIn("home")
	f.wantAllowed(0, 5, f.fromEverywhere)
	f.wantAllowed(10, 20, f.from("home"))

	f.pass(91 * 24 * time.Hour)
	f.wantAllowed(30, 80, f.fromEverywhere)
	f.wantAllowed(0, 1, f.from("home"))
}

func TestRefusalByOneLimitCostsNothingOfTheOther(t *testing.T) {
	f := newFixture(t, ratelimit.Options{})
	f.wantAllowed(30, 30, f.fromEverywhere)
	f.pass(10 * time.Minute)
	for range 15 {
		f.wantRetryAfter(5*time.Minute, f.BeginPassword(t.Context(), ana, "hotel"))
	}
	f.pass(5 * time.Minute)
	f.wantAllowed(10, 20, f.from("hotel"))
	f.wantRetryAfter(15*time.Minute, f.BeginPassword(t.Context(), ana, "hotel"))
}

func TestRightAndUncheckedPasswordsGiveBackOnlyThemselves(t *testing.T) {
	f := newFixture(t, ratelimit.Options{})
	gone, cancel := context.WithCancel(t.Context())
	cancel()
	f.wantAllowed(4, 4, f.from("office"))
	for range 35 {
		f.logIn("office")
		f.must(f.BeginPassword(t.Context(), ana, "busy"))
		f.must(f.PasswordUnchecked(gone, ana, "busy"))
	}
	f.wantAllowed(6, 20, f.from("office"))
	f.wantAllowed(20, 40, f.fromEverywhere)
	f.wantAllowed(0, 1, f.from("busy")) // an unchecked password made no network known
}

func TestResetClearsPasswordsButNotCodesOrKnownNetworks(t *testing.T) {
	f := newFixture(t, ratelimit.Options{})
	f.logIn("home")
	f.wantAllowed(10, 10, f.from("hotel"))
	f.wantAllowed(20, 30, f.fromEverywhere)
	f.wantAllowed(10, 10, f.code)
	f.must(f.ClearPasswords(t.Context(), ana))

	f.wantAllowed(10, 20, f.from("hotel"))
	f.wantAllowed(20, 30, f.fromEverywhere)
	f.wantAllowed(0, 1, f.code)
	f.logIn("home")
}

func TestTenCodesAQuarterHourAndFiftyADay(t *testing.T) {
	f := newFixture(t, ratelimit.Options{})
	for range 60 {
		f.must(f.BeginCode(t.Context(), ana))
		f.must(f.CodeRight(t.Context(), ana))
	}
	for range 5 {
		f.wantAllowed(10, 25, f.code)
		f.pass(15 * time.Minute)
	}
	f.wantRetryAfter(24*time.Hour-75*time.Minute, f.BeginCode(t.Context(), ana))
	f.pass(24*time.Hour - 75*time.Minute)
	f.wantAllowed(10, 25, f.code)
}
