package testenv

import "golang.org/x/sys/unix"

// memoryDir returns a folder whose files are kept in memory, or "" if there is none with enough room.
// Every test database is hundreds of files, and creating those on a disk is a large part of a test's time.
func memoryDir() string {
	const dir, enough = "/dev/shm", 4 << 30
	var fs unix.Statfs_t
	if unix.Statfs(dir, &fs) != nil || unix.Access(dir, unix.W_OK) != nil || fs.Bavail*uint64(fs.Bsize) < enough {
		return ""
	}
	return dir
}
