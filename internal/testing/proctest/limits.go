//go:build linux

package proctest

import "golang.org/x/sys/unix"

// LimitFileSize makes every write beyond that offset of a file fail, as on a full disk.
func (p *Process) LimitFileSize(bytes uint64) {
	p.t.Helper()
	if err := unix.Prlimit(p.cmd.Process.Pid, unix.RLIMIT_FSIZE, &unix.Rlimit{Cur: bytes, Max: unix.RLIM_INFINITY}, nil); err != nil {
		p.t.Fatal(err)
	}
}

// LiftFileSizeLimit undoes LimitFileSize.
func (p *Process) LiftFileSizeLimit() { p.LimitFileSize(unix.RLIM_INFINITY) }
