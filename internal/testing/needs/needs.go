// Package needs decides which tests `go test -short` leaves out. It is the only place
// where a test is skipped. It imports nothing from this module, so that the packages
// that testenv is built on can use it too.
package needs

import "testing"

// Server marks a test that runs Postgres, NATS or another program.
// The helpers of testenv and proctest call it, so few tests have to.
func Server(t testing.TB) {
	t.Helper()
	if testing.Short() {
		t.Skip("-short leaves out tests that need a server or another program")
	}
}

// Seconds marks a test that has to wait or hash for several seconds.
func Seconds(t testing.TB) {
	t.Helper()
	if testing.Short() {
		t.Skip("-short leaves out tests that take seconds")
	}
}
