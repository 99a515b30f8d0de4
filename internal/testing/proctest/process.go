//go:build linux

// Package proctest runs the built gatebook binary, and other programs, as real processes for a test.
package proctest

import (
	"bytes"
	"os/exec"
	"regexp"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/gatebook/gatebook/internal/testing/needs"
)

// patience bounds every wait. Only a failing test uses it up.
const patience = 2 * time.Minute

// Process is a program that ends with its test at the latest.
type Process struct {
	Stdout, Stderr Output

	t      testing.TB
	cmd    *exec.Cmd
	exited chan struct{}
}

// Start runs the command in a process group of its own, as a shell would.
func Start(t testing.TB, cmd *exec.Cmd) *Process {
	t.Helper()
	needs.Server(t)
	p := &Process{t: t, cmd: cmd, exited: make(chan struct{})}
	if cmd.SysProcAttr == nil {
		cmd.SysProcAttr = &syscall.SysProcAttr{}
	}
	cmd.SysProcAttr.Setpgid, cmd.SysProcAttr.Pdeathsig = true, syscall.SIGKILL
	cmd.Stdout, cmd.Stderr, cmd.WaitDelay = &p.Stdout, &p.Stderr, 10*time.Second
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	go func() {
		_ = cmd.Wait() // Wait of Process gives the exit code.
		close(p.exited)
	}()
	t.Cleanup(func() {
		p.Signal(syscall.SIGCONT)
		p.Stop()
	})
	return p
}

// Signal sends a signal, unless the process has ended.
func (p *Process) Signal(signal syscall.Signal) { _ = p.cmd.Process.Signal(signal) }

// PressCtrlC interrupts the whole process group, as a terminal does.
func (p *Process) PressCtrlC() { _ = syscall.Kill(-p.cmd.Process.Pid, syscall.SIGINT) }

// Kill is kill -9.
func (p *Process) Kill() {
	p.Signal(syscall.SIGKILL)
	<-p.exited
}

// Stop asks the process to end, and returns its exit code.
func (p *Process) Stop() int {
	p.Signal(syscall.SIGTERM)
	return p.Wait()
}

// Exited reports whether the process has ended.
func (p *Process) Exited() bool {
	select {
	case <-p.exited:
		return true
	default:
		return false
	}
}

// Wait returns the exit code, which is -1 after a fatal signal.
func (p *Process) Wait() int {
	select {
	case <-p.exited:
	case <-time.After(patience):
		p.t.Errorf("%s did not end within %s", p.cmd, patience)
		p.Kill()
	}
	return p.cmd.ProcessState.ExitCode()
}

// Text is all that the process has written.
func (p *Process) Text() string { return p.Stdout.String() + p.Stderr.String() }

// Await waits until the output matches, and returns the pattern's last group.
func (p *Process) Await(pattern string) string {
	p.t.Helper()
	wanted := regexp.MustCompile(pattern)
	for deadline := time.Now().Add(patience); ; time.Sleep(10 * time.Millisecond) {
		over := p.Exited() || time.Now().After(deadline)
		if found := wanted.FindStringSubmatch(p.Text()); found != nil {
			return found[len(found)-1]
		}
		if over {
			p.t.Fatalf("%s never printed %q:\n%s", p.cmd, pattern, p.Text())
		}
	}
}

// Output collects what a process writes, and can be read meanwhile.
type Output struct {
	mu   sync.Mutex
	text bytes.Buffer
}

func (o *Output) Write(p []byte) (int, error) {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.text.Write(p)
}

func (o *Output) String() string {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.text.String()
}
