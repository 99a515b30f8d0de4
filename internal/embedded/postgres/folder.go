package postgres

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

const (
	soleLock   = "serve.lock"
	ownerLock  = "owner.lock"
	guestsLock = "guests.lock"
	logFile    = "postgres.log"

	superuser = "gatebook"
	// maxSocketDir leaves room for "/.s.PGSQL.65535" in the 103 bytes that macOS allows.
	maxSocketDir = 88
)

// folder is the layout on disk. As root, only cluster and socketDir belong to the account.
type folder struct {
	root      string // locks, log and downloaded programs
	cluster   string // parent of the data, and of what initdb has not finished
	socketDir string
	account   account
}

func prepareFolder(dataDir string) (folder, error) {
	if dataDir == "" {
		return folder{}, errors.New("no folder given")
	}
	dataDir, err := filepath.Abs(dataDir)
	if err != nil {
		return folder{}, err
	}
	if err := os.MkdirAll(filepath.Join(dataDir, "postgres"), sharedDirMode()); err != nil {
		return folder{}, err
	}
	// Every process must arrive at the same socket, however it spells the folder.
	root, err := filepath.EvalSymlinks(filepath.Join(dataDir, "postgres"))
	if err != nil {
		return folder{}, err
	}
	f := folder{root: root, cluster: filepath.Join(root, "cluster"), socketDir: socketDirFor(root)}
	if f.account, err = chooseAccount(f.cluster, root); err != nil {
		return folder{}, err
	}
	if err := errors.Join(f.account.letThrough(dataDir), f.account.letThrough(root)); err != nil {
		return folder{}, err
	}
	for _, lock := range []string{soleLock, ownerLock, guestsLock} {
		file, err := f.create(lock, os.O_RDONLY)
		if err != nil {
			return folder{}, err
		}
		_ = file.Close() // nothing was written
	}
	return f, f.account.makePrivateDir(f.cluster)
}

// socketDirFor keeps the socket beside the data if its path fits a socket address and a host list.
func socketDirFor(root string) string {
	dir := filepath.Join(root, "socket")
	if len(dir) <= maxSocketDir && !strings.ContainsAny(dir, ",\"\n") {
		return dir
	}
	digest := sha256.Sum256([]byte(root))
	return filepath.Join(shortTempDir(), fmt.Sprintf("gatebook-%x", digest[:10]))
}

func (f folder) file(name string) string { return filepath.Join(f.root, name) }

func (f folder) data() string { return filepath.Join(f.cluster, "data") }

func (f folder) url(port int) string {
	host := strings.ReplaceAll(url.QueryEscape(f.socketDir), "+", "%20") // libpq reads + as itself
	return fmt.Sprintf("postgres://%s@/postgres?host=%s&port=%d&sslmode=disable", superuser, host, port)
}

// dataVersion is the major version that wrote the data, or 0 if there is none yet.
func (f folder) dataVersion() (int, error) {
	text, err := os.ReadFile(filepath.Join(f.data(), "PG_VERSION"))
	if errors.Is(err, fs.ErrNotExist) {
		if entries, _ := os.ReadDir(f.data()); len(entries) > 0 {
			return 0, fmt.Errorf("%s has files but no PG_VERSION: restore it from a backup, or move it away", f.data())
		}
		return 0, nil
	}
	if err != nil {
		return 0, err
	}
	major, err := strconv.Atoi(strings.TrimSpace(string(text)))
	if err != nil || major <= 0 {
		return 0, fmt.Errorf("PG_VERSION in %s is damaged", f.data())
	}
	return major, nil
}

func (f folder) removeOutsideSocketDir() {
	if filepath.Dir(f.socketDir) != f.root {
		_ = os.Remove(f.socketDir) // at worst an empty folder stays
	}
}
