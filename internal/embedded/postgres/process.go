package postgres

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"time"
)

const (
	stopTimeout = time.Minute
	maxLogSize  = 1 << 20
)

// process is a running Postgres program, whose output goes to the folder's log.
type process struct {
	cmd       *exec.Cmd
	bin       string
	log       string
	logOffset int64
	exited    chan struct{}
	err       error // set once exited is closed
}

// command runs as the account, in a process group that the terminal's Ctrl-C does not reach.
func (a account) command(ctx context.Context, program string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.SysProcAttr = a.processAttributes()
	// Our own environment holds secrets, and perhaps PG* variables meant for another server.
	cmd.Env = []string{"LC_ALL=C"}
	for _, name := range []string{"PATH", "LD_LIBRARY_PATH", "DYLD_LIBRARY_PATH", "SystemRoot", "COMSPEC"} {
		if value, set := os.LookupEnv(name); set {
			cmd.Env = append(cmd.Env, name+"="+value)
		}
	}
	return cmd
}

func (s *Server) spawn(bin, program string, args ...string) (*process, error) {
	p := &process{bin: bin, log: s.folder.file(logFile), exited: make(chan struct{})}
	if info, err := os.Stat(p.log); err == nil {
		p.logOffset = info.Size()
	}
	if p.logOffset > maxLogSize && os.Rename(p.log, p.log+".old") == nil {
		p.logOffset = 0
	}
	log, err := s.folder.create(logFile, os.O_WRONLY|os.O_APPEND)
	if err != nil {
		return nil, err
	}
	defer log.Close()
	p.cmd = s.folder.account.command(context.Background(), programPath(bin, program), args...)
	p.cmd.Dir, p.cmd.Stdout, p.cmd.Stderr = s.folder.cluster, log, log
	started := make(chan error)
	go func() {
		// Linux sends the parent-death signal when the starting thread ends, so keep that thread.
		runtime.LockOSThread()
		defer runtime.UnlockOSThread()
		err := p.cmd.Start()
		started <- err
		if err == nil {
			p.err = p.cmd.Wait()
		}
		close(p.exited)
	}()
	if err := <-started; err != nil {
		return nil, fmt.Errorf("start %s: %w", program, err)
	}
	return p, nil
}

// shutDown asks for a fast shutdown: sessions end, and a checkpoint is written.
func (p *process) shutDown() error {
	select {
	case <-p.exited:
		return nil
	default:
	}
	_ = interrupt(p.bin, p.cmd.Process.Pid) // if that fails, it has gone or is killed below
	select {
	case <-p.exited:
		if p.err != nil {
			return fmt.Errorf("stop embedded Postgres: %w\n%s", p.err, p.lastWords())
		}
		return nil
	case <-time.After(stopTimeout):
		p.kill()
		return fmt.Errorf("embedded Postgres did not stop within %s and was killed; it recovers at the next start", stopTimeout)
	}
}

func (p *process) kill() {
	killGroup(p.cmd.Process)
	<-p.exited
}

// lastWords returns the end of the process's output.
func (p *process) lastWords() string {
	file, err := os.Open(p.log)
	if err != nil {
		return err.Error()
	}
	defer file.Close()
	text, _ := io.ReadAll(io.NewSectionReader(file, p.logOffset, maxLogSize)) // a part is better than nothing
	lines := strings.Split(strings.TrimSpace(string(text)), "\n")
	return strings.Join(lines[max(0, len(lines)-10):], "\n")
}
