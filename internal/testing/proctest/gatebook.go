//go:build linux

package proctest

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"

	"github.com/gatebook/gatebook/internal/testing/needs"
	"github.com/gatebook/gatebook/internal/testing/testenv"
)

const mainPackage = "github.com/gatebook/gatebook/cmd/gatebook"

var binaryDir string

// Main is testenv.Main for a package that runs the binary.
func Main(m *testing.M) { testenv.Main(tidyRun{m}) }

type tidyRun struct{ m *testing.M }

func (r tidyRun) Run() int {
	defer func() { os.RemoveAll(binaryDir) }()
	return r.m.Run()
}

// binary is built once, where any user can run it.
var binary = sync.OnceValues(func() (path string, err error) {
	if binaryDir, err = os.MkdirTemp("/tmp", "gatebook-binary-"); err != nil {
		return "", err
	}
	path = filepath.Join(binaryDir, "gatebook")
	if output, err := exec.Command("go", "build", "-buildvcs=false", "-ldflags=-s -w", "-o", path, mainPackage).CombinedOutput(); err != nil {
		return "", fmt.Errorf("build gatebook: %w\n%s", err, output)
	}
	// Looking at the folder makes go test's cache depend on these sources, which no test can import.
	source, err := exec.Command("go", "list", "-f", "{{.Dir}}", mainPackage).Output()
	if err == nil {
		_, err = os.ReadDir(strings.TrimSpace(string(source)))
	}
	return path, errors.Join(err, os.Chmod(binaryDir, 0o755), os.Chmod(path, 0o755))
})

// Gatebook is the binary with one set of settings.
type Gatebook struct {
	// User, if set, is who runs it.
	User *syscall.Credential
	// Program, if set, is the path of another version's binary.
	Program string

	t   testing.TB
	env []string
}

// New has a new data folder, free loopback ports, and no other setting.
func New(t testing.TB) Gatebook {
	t.Helper()
	needs.Server(t)
	g := Gatebook{t: t, env: []string{"PATH=" + os.Getenv("PATH")}}
	return g.With("DATA_DIR="+testenv.DataDir(t), "LISTEN=127.0.0.1:0", "NATS_LISTEN=127.0.0.1:0")
}

// With adds or replaces settings, each NAME=value without the prefix.
func (g Gatebook) With(settings ...string) Gatebook {
	for _, setting := range settings {
		g = g.WithVariable("GATEBOOK_" + setting)
	}
	return g
}

// WithVariable adds NAME=value to the environment as it is.
func (g Gatebook) WithVariable(variable string) Gatebook {
	g.env = append(slices.Clone(g.env), variable)
	return g
}

// Setting returns the value of a setting.
func (g Gatebook) Setting(name string) string {
	for _, variable := range slices.Backward(g.env) {
		if value, found := strings.CutPrefix(variable, "GATEBOOK_"+name+"="); found {
			return value
		}
	}
	return ""
}

// Start runs a subcommand in the background.
func (g Gatebook) Start(args ...string) *Process {
	g.t.Helper()
	path, err := binary()
	if err != nil {
		g.t.Fatal(err)
	}
	cmd := exec.Command(cmp.Or(g.Program, path), args...)
	cmd.Env, cmd.Dir, cmd.SysProcAttr = g.env, binaryDir, &syscall.SysProcAttr{Credential: g.User}
	return Start(g.t, cmd)
}

// Run returns the standard output of a subcommand that must succeed.
func (g Gatebook) Run(args ...string) string {
	g.t.Helper()
	return g.exits(0, args).Stdout.String()
}

// Fail returns all output of a subcommand that must exit with that code.
func (g Gatebook) Fail(code int, args ...string) string {
	g.t.Helper()
	return g.exits(code, args).Text()
}

func (g Gatebook) exits(code int, args []string) *Process {
	g.t.Helper()
	p := g.Start(args...)
	if got := p.Wait(); got != code {
		g.t.Fatalf("gatebook %s: exit code %d, want %d:\n%s", strings.Join(args, " "), got, code, p.Text())
	}
	return p
}

// APIURL waits until serve has announced its API.
func (p *Process) APIURL() string {
	p.t.Helper()
	return "http://" + p.Await(`listening on (\S+)\)`)
}
