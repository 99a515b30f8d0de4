package postgres

import (
	"fmt"
	"os"
	"strings"
	"syscall"
)

// processAttributes also makes our death, even by SIGKILL, a fast shutdown of Postgres.
func (a account) processAttributes() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{Setsid: true, Credential: a.credential, Pdeathsig: syscall.SIGINT}
}

// commandLine is empty for a process that has ended, reaped or not.
func commandLine(pid int) string {
	text, _ := os.ReadFile(fmt.Sprintf("/proc/%d/cmdline", pid))
	return strings.ReplaceAll(string(text), "\x00", " ")
}
