package postgres

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"

	embeddedpostgres "github.com/fergusstrange/embedded-postgres/v2"
)

const (
	oldestMajor   = 15
	downloadMajor = 17
	downloadsDir  = "programs"
)

var downloadable = map[int]embeddedpostgres.PostgresVersion{
	15: embeddedpostgres.V15, 16: embeddedpostgres.V16, 17: embeddedpostgres.V17, 18: embeddedpostgres.V18,
}

// installPatterns are where packages put Postgres, mostly off the PATH.
var installPatterns = []string{
	"/usr/lib/postgresql/*/bin", "/usr/pgsql-*/bin", "/usr/libexec/postgresql*", "/usr/local/pgsql/bin",
	"/opt/homebrew/opt/postgresql*/bin", "/usr/local/opt/postgresql*/bin", "/opt/local/lib/postgresql*/bin",
	"/Applications/Postgres.app/Contents/Versions/*/bin", `C:\Program Files\PostgreSQL\*\bin`,
}

var versionPattern = regexp.MustCompile(`\(PostgreSQL\) (\d+)`)

// FindClient returns the path of a program such as pg_dump for a server of that
// major version: the same version if possible, else the nearest later one. It
// also looks among the programs that were downloaded into dataDir, which may be empty.
func FindClient(ctx context.Context, program string, serverMajor int, dataDir string) (string, error) {
	clients, err := FindClients(ctx, program, serverMajor, ClientDirs(dataDir))
	if err != nil {
		return "", err
	}
	return clients[0], nil
}

// ClientDirs returns where programs may be installed, or may have been downloaded into dataDir.
func ClientDirs(dataDir string) []string {
	dirs := installDirs()
	if dataDir != "" {
		downloads := filepath.Join(dataDir, "postgres", downloadsDir)
		found, _ := filepath.Glob(filepath.Join(downloads, "*", "*", "bin")) // an odd path finds nothing
		dirs = append(dirs, found...)
	}
	return dirs
}

// FindClients returns the program's path in each version that suits the server, oldest first. None is an error.
func FindClients(ctx context.Context, program string, serverMajor int, dirs []string) (paths []string, err error) {
	byMajor := map[int]string{}
	for _, dir := range dirs {
		path := programPath(dir, program)
		if major := (account{}).majorVersion(ctx, path); major >= serverMajor && byMajor[major] == "" {
			byMajor[major] = path
		}
	}
	for _, major := range slices.Sorted(maps.Keys(byMajor)) {
		paths = append(paths, byMajor[major])
	}
	if len(paths) == 0 {
		return nil, fmt.Errorf("%s of Postgres %d or later is not installed: %s", program, serverMajor, installHint(serverMajor))
	}
	return paths, nil
}

// findServer returns the folder of the programs of that major version; for 0, the newest.
func (s *Server) findServer(ctx context.Context, major int) (string, error) {
	dirs := s.options.SearchDirs
	if dirs == nil {
		dirs = installDirs()
	}
	newest, newestMajor := "", oldestMajor-1
	for _, dir := range dirs {
		found := s.folder.account.majorVersion(ctx, programPath(dir, "postgres"))
		if major != 0 && found == major {
			return dir, nil
		}
		if _, err := os.Stat(programPath(dir, "initdb")); err == nil && major == 0 && found > newestMajor {
			newest, newestMajor = dir, found
		}
	}
	if newest != "" {
		return newest, nil
	}
	if ctx.Err() != nil {
		return "", ctx.Err()
	}
	missing := fmt.Sprintf("Postgres %d or later is not installed", oldestMajor)
	if major != 0 {
		missing = fmt.Sprintf("the data in %s needs Postgres %d, which is not installed", s.folder.data(), major)
	}
	version, known := downloadable[cmp.Or(major, downloadMajor)]
	if !known || s.options.Throwaway {
		return "", fmt.Errorf("%s: %s", missing, installHint(major))
	}
	bin, err := s.download(ctx, version)
	if err != nil {
		return "", fmt.Errorf("%s: %s, or set GATEBOOK_DATABASE_URL (a download failed too: %w)", missing, installHint(major), err)
	}
	return bin, nil
}

func (s *Server) download(ctx context.Context, version embeddedpostgres.PostgresVersion) (string, error) {
	cache, provider := s.folder.file(downloadsDir), s.options.download
	if provider == nil {
		provider = embeddedpostgres.DownloadProvider{CacheDir: cache}
	}
	if complete, _ := filepath.Glob(filepath.Join(cache, "*", ".complete")); len(complete) == 0 {
		s.options.Logger.Info("Postgres is not installed; downloading it", "version", version, "dir", cache)
	}
	request := embeddedpostgres.BinaryRequest{Version: version, GOOS: runtime.GOOS, GOARCH: runtime.GOARCH}
	installation, err := provider.Acquire(ctx, request)
	if err != nil {
		return "", err
	}
	if installation.Release != nil {
		_ = installation.Release() // the lease guards against pruning, which nobody does here
	}
	bin := filepath.Join(installation.Dir, "bin")
	if err := s.folder.account.share(cache); err != nil {
		return "", err
	}
	if s.folder.account.majorVersion(ctx, programPath(bin, "postgres")) == 0 {
		return "", fmt.Errorf("%s does not run on this system", programPath(bin, "postgres"))
	}
	return bin, nil
}

func installDirs() []string {
	var dirs []string
	for _, pattern := range installPatterns {
		found, _ := filepath.Glob(pattern) // the patterns are well-formed
		dirs = append(dirs, found...)
	}
	for _, dir := range filepath.SplitList(os.Getenv("PATH")) {
		if filepath.IsAbs(dir) {
			dirs = append(dirs, dir)
		}
	}
	return dirs
}

// majorVersion is 0 for a program that the account cannot run.
func (a account) majorVersion(ctx context.Context, path string) int {
	if _, err := exec.LookPath(path); err != nil {
		return 0
	}
	cmd := a.command(ctx, path, "--version")
	cmd.Dir = string(filepath.Separator)
	output, _ := cmd.Output() // a failure prints no version
	match := versionPattern.FindSubmatch(output)
	if match == nil {
		return 0
	}
	major, _ := strconv.Atoi(string(match[1]))
	return major
}

func programPath(dir, program string) string {
	if runtime.GOOS == "windows" {
		program += ".exe"
	}
	return filepath.Join(dir, program)
}

func installHint(major int) string {
	switch {
	case runtime.GOOS == "darwin":
		return fmt.Sprintf("run `brew install postgresql@%d`", cmp.Or(major, downloadMajor))
	case runtime.GOOS == "windows":
		return fmt.Sprintf("run `winget install PostgreSQL.PostgreSQL.%d`", cmp.Or(major, downloadMajor))
	case major == 0:
		return "run `apt install postgresql` or `dnf install postgresql-server`"
	}
	return fmt.Sprintf("run `apt install postgresql-%d` or your system's equivalent", major)
}
