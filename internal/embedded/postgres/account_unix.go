//go:build unix

package postgres

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/user"
	"path/filepath"
	"strconv"
	"syscall"
)

// account is the user that Postgres runs as, since it refuses root. The zero value is ourselves.
type account struct {
	name       string
	credential *syscall.Credential
}

// chooseAccount prefers the owner of the first of the folders that is not root's.
func chooseAccount(folders ...string) (account, error) {
	if os.Geteuid() != 0 {
		return account{}, nil
	}
	for _, folder := range folders {
		if info, err := os.Stat(folder); err == nil && ownerOf(info).Uid != 0 {
			owner := ownerOf(info)
			name := strconv.Itoa(int(owner.Uid))
			if known, err := user.LookupId(name); err == nil {
				name = known.Username
			}
			return account{name, owner}, nil
		}
	}
	for _, name := range []string{"gatebook", "postgres", "nobody"} {
		known, err := user.Lookup(name)
		if err != nil {
			continue
		}
		uid, uidErr := strconv.ParseUint(known.Uid, 10, 32)
		gid, gidErr := strconv.ParseUint(known.Gid, 10, 32)
		if uidErr == nil && gidErr == nil && uid != 0 {
			return account{name, &syscall.Credential{Uid: uint32(uid), Gid: uint32(gid)}}, nil
		}
	}
	return account{}, errors.New("embedded Postgres cannot run as root: create a user named gatebook, or run as another user")
}

func ownerOf(info fs.FileInfo) *syscall.Credential {
	stat := info.Sys().(*syscall.Stat_t)
	return &syscall.Credential{Uid: stat.Uid, Gid: stat.Gid}
}

// sharedDirMode lets the account pass through root's folders without listing them.
func sharedDirMode() fs.FileMode {
	if os.Geteuid() == 0 {
		return 0o711
	}
	return 0o700
}

// letThrough lets the account traverse one of Gatebook's own folders. It never changes root's home.
func (a account) letThrough(dir string) error {
	info, err := os.Stat(dir)
	if err != nil || a.credential == nil || a.passes(info) {
		return err
	}
	if root, err := user.LookupId("0"); err == nil {
		if home, err := os.Stat(root.HomeDir); err == nil && os.SameFile(info, home) {
			return nil
		}
	}
	return os.Chmod(dir, info.Mode()|0o011)
}

func (a account) passes(dir fs.FileInfo) bool {
	switch owner := ownerOf(dir); {
	case owner.Uid == a.credential.Uid:
		return dir.Mode()&0o100 != 0
	case owner.Gid == a.credential.Gid:
		return dir.Mode()&0o010 != 0
	}
	return dir.Mode()&0o001 != 0
}

// checkReach returns an error that names the folder which the account cannot traverse to reach the data.
func (f folder) checkReach(ctx context.Context) error {
	if f.account.credential == nil {
		return nil
	}
	for dir := f.root; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if info, err := os.Stat(dir); err != nil || f.account.passes(info) {
			continue
		}
		// An access control list may grant what the mode does not.
		probe := f.account.command(ctx, "/bin/sh", "-c", ":")
		probe.Dir = f.cluster
		if probe.Run() == nil {
			return nil
		}
		return fmt.Errorf("embedded Postgres cannot run as root, and user %s cannot enter %s: "+
			"set GATEBOOK_DATA_DIR to a folder such as /var/lib/gatebook, or run as another user", f.account.name, dir)
	}
	return nil
}

// makePrivateDir makes a folder that only the account can enter. One that
// belongs to somebody else is refused: whoever reaches the socket is superuser.
func (a account) makePrivateDir(dir string) error {
	if err := os.Mkdir(dir, 0o700); err != nil && !errors.Is(err, fs.ErrExist) {
		return err
	}
	file, err := os.OpenFile(dir, os.O_RDONLY|syscall.O_NOFOLLOW|syscall.O_DIRECTORY, 0)
	if err != nil {
		return err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return err
	}
	switch owner := ownerOf(info).Uid; {
	case a.credential != nil && owner == 0:
		if err := file.Chown(int(a.credential.Uid), int(a.credential.Gid)); err != nil {
			return err
		}
	case a.credential != nil && owner != a.credential.Uid, a.credential == nil && int(owner) != os.Geteuid():
		return fmt.Errorf("%s belongs to another user", dir)
	}
	return file.Chmod(0o700)
}

// create opens a file in the folder. What root makes in a user's folder is that user's.
func (f folder) create(name string, flags int) (*os.File, error) {
	file, err := os.OpenFile(f.file(name), flags|os.O_CREATE|os.O_EXCL, 0o600)
	if errors.Is(err, fs.ErrExist) {
		return os.OpenFile(f.file(name), flags|syscall.O_NOFOLLOW, 0)
	}
	if err != nil || f.account.credential == nil {
		return file, err
	}
	info, err := os.Stat(f.root)
	if err == nil {
		err = file.Chown(int(ownerOf(info).Uid), int(ownerOf(info).Gid))
	}
	if err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return file, nil
}

// share lets the account read and run downloaded programs, which are unpacked for their owner only.
func (a account) share(dir string) error {
	if a.credential == nil {
		return nil
	}
	root, err := os.OpenRoot(dir)
	if err != nil {
		return err
	}
	defer root.Close()
	return fs.WalkDir(root.FS(), ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.Type() == fs.ModeSymlink {
			return err
		}
		info, err := entry.Info()
		if err != nil {
			return err
		}
		mode := info.Mode().Perm()
		if shared := mode | mode&0o500>>3 | mode&0o500>>6; shared != mode {
			return root.Chmod(path, shared)
		}
		return nil
	})
}
