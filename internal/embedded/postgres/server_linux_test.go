package postgres

import "testing"

func TestPostgresEndsWithAKilledOwner(t *testing.T) {
	dir := dataDir(t)
	child, _ := startChild(t, dir, nil)
	pid := serverPID(dir)
	if !servesFolder(pid, dataOf(dir)) {
		t.Fatalf("process %d is not the server", pid)
	}
	must(0, child.Process.Kill())
	eventually(t, "Postgres to end", func() bool { return !servesFolder(pid, dataOf(dir)) })
}
