package postgres

import (
	"context"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"time"

	"golang.org/x/sys/windows"
)

// account is always ourselves, and folders inherit the access rights of their parent.
type account struct{}

func chooseAccount(...string) (account, error)  { return account{}, nil }
func (account) letThrough(string) error         { return nil }
func (account) share(string) error              { return nil }
func (account) makePrivateDir(dir string) error { return os.MkdirAll(dir, 0o700) }
func (folder) checkReach(context.Context) error { return nil }
func sharedDirMode() fs.FileMode                { return 0o700 }
func shortTempDir() string                      { return os.TempDir() }
func syncDir(string) error                      { return nil }
func killGroup(leader *os.Process)              { _ = leader.Kill() }

func (f folder) create(name string, flags int) (*os.File, error) {
	return os.OpenFile(f.file(name), flags|os.O_CREATE, 0o600)
}

func (account) processAttributes() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{CreationFlags: windows.CREATE_NEW_PROCESS_GROUP | windows.CREATE_NO_WINDOW}
}

// interrupt goes through pg_ctl, since Postgres emulates signals on Windows.
func interrupt(bin string, pid int) error {
	return exec.Command(programPath(bin, "pg_ctl"), "kill", "INT", strconv.Itoa(pid)).Run()
}

// servesFolder reports whether the process is a live Postgres that is older than
// the folder's pid file, and so has not merely inherited the number.
func servesFolder(pid int, data string) bool {
	pidFile, err := os.Stat(filepath.Join(data, "postmaster.pid"))
	if err != nil {
		return false
	}
	handle, err := windows.OpenProcess(windows.PROCESS_QUERY_LIMITED_INFORMATION|windows.SYNCHRONIZE, false, uint32(pid))
	if err != nil {
		return false
	}
	defer windows.CloseHandle(handle)
	if state, _ := windows.WaitForSingleObject(handle, 0); state == windows.WAIT_OBJECT_0 {
		return false
	}
	var created, exited, kernel, user windows.Filetime
	image := make([]uint16, windows.MAX_LONG_PATH)
	size := uint32(len(image))
	return windows.GetProcessTimes(handle, &created, &exited, &kernel, &user) == nil &&
		time.Unix(0, created.Nanoseconds()).Before(pidFile.ModTime()) &&
		windows.QueryFullProcessImageName(handle, 0, &image[0], &size) == nil &&
		strings.EqualFold(filepath.Base(windows.UTF16ToString(image[:size])), "postgres.exe")
}
