// Package testenv gives tests real servers: Postgres, NATS with JetStream, and SMTP.
// Whatever it starts for a test ends with that test. Under -short, a test that asks for Postgres or NATS is skipped.
package testenv

import (
	"flag"
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"strconv"
	"testing"
	"time"
)

// patience bounds every wait. It is generous because only a failing test uses it up.
const patience = 30 * time.Second

// maxParallel keeps the tests of a package within the shared server's max_connections.
const maxParallel = 16

// Main runs the tests and then stops their shared Postgres. Call it from TestMain.
func Main(m interface{ Run() int }) {
	shared.allowed = true
	// These tests often wait for a timer or a server, so more run at once than there are cores.
	// The command line is parsed later, and so -parallel still overrides this.
	cores := runtime.GOMAXPROCS(0)
	if err := flag.Set("test.parallel", strconv.Itoa(min(3*cores, maxParallel))); err != nil {
		panic(err)
	}
	// With Go's default, a small test process collects after every password hash.
	debug.SetGCPercent(300)
	code := m.Run()
	if err := shared.stop(); err != nil {
		fmt.Fprintln(os.Stderr, "testenv:", err)
		code = 1
	}
	os.Exit(code)
}

// Eventually waits until the condition holds, or fails the test.
func Eventually(t testing.TB, what string, condition func() bool) {
	t.Helper()
	deadline := time.Now().Add(patience)
	for pause := time.Millisecond; !condition(); pause = min(2*pause, 50*time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("waited %s in vain for: %s", patience, what)
		}
		time.Sleep(pause)
	}
}

// DataDir returns a temporary folder that embedded Postgres can reach, also when tests run as root.
func DataDir(t testing.TB) string {
	t.Helper()
	dir, err := reachableTempDir()
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := os.RemoveAll(dir); err != nil {
			t.Error(err)
		}
	})
	return dir
}

func reachableTempDir() (string, error) {
	parent := memoryDir()
	if parent == "" && os.Geteuid() == 0 {
		parent = "/tmp" // root's TMPDIR may be closed to others
	}
	dir, err := os.MkdirTemp(parent, "gatebook-test-")
	if err != nil {
		return "", err
	}
	return dir, os.Chmod(dir, 0o711)
}
