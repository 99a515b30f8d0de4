//go:build unix

package postgres

import (
	"os"
	"strings"
	"syscall"
)

// shortTempDir ignores TMPDIR, which can be long and differs between processes.
func shortTempDir() string { return "/tmp" }

func interrupt(_ string, pid int) error { return syscall.Kill(pid, syscall.SIGINT) }

func killGroup(leader *os.Process) {
	_ = syscall.Kill(-leader.Pid, syscall.SIGKILL) // fails only if it has gone
}

// servesFolder reports whether the process is a live server on that data.
func servesFolder(pid int, data string) bool {
	return strings.Contains(commandLine(pid)+" ", "postgres -D "+data+" ")
}

func syncDir(dir string) error {
	file, err := os.Open(dir)
	if err != nil {
		return err
	}
	defer file.Close()
	return file.Sync()
}
