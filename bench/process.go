//go:build bench

package main

import (
	"bytes"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"time"
)

const startTimeout = 3 * time.Minute

// process is a server that the benchmark started. A nil one has no memory and no profile.
type process struct {
	pid           int
	addr, metrics string
}

// serve starts a command on a free port, with its output in a file, and waits until it listens.
func (l *lab) serve(name string, command func(port int) *exec.Cmd) (*process, error) {
	port, err := freePort()
	if err != nil {
		return nil, err
	}
	logFile, err := os.Create(filepath.Join(l.dir, name+".log"))
	if err != nil {
		return nil, err
	}
	defer logFile.Close()
	cmd := command(port)
	cmd.Stdout, cmd.Stderr = logFile, logFile
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	exited := make(chan struct{})
	go func() {
		_ = cmd.Wait() // It ends by our signal.
		close(exited)
	}()
	l.closers = append(l.closers, func() error {
		_ = cmd.Process.Kill() // It may have ended already.
		<-exited
		return nil
	})
	p := &process{pid: cmd.Process.Pid, addr: loopback(port)}
	for deadline := time.After(startTimeout); ; {
		if conn, err := net.Dial("tcp", p.addr); err == nil {
			return p, conn.Close()
		}
		select {
		case <-time.After(20 * time.Millisecond):
			continue
		case <-exited:
		case <-deadline:
		}
		logged, _ := os.ReadFile(logFile.Name())
		return nil, fmt.Errorf("%s did not start:\n%s", name, logged)
	}
}

// residentMiB reads Linux's count of the process's resident memory.
func (p *process) residentMiB() float64 { return p.statusMiB("VmRSS") }

func (p *process) statusMiB(field string) float64 {
	if p == nil {
		return 0
	}
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", p.pid))
	_, rest, _ := bytes.Cut(status, []byte(field+":"))
	number, _, _ := bytes.Cut(rest, []byte("kB"))
	kiB, _ := strconv.ParseFloat(string(bytes.TrimSpace(number)), 64)
	return kiB / 1024
}

// cpuTime reads Linux's count of the process's user and system time.
func (p *process) cpuTime() time.Duration {
	const tick, userField, systemField = 10 * time.Millisecond, 11, 12
	stat, _ := os.ReadFile(fmt.Sprintf("/proc/%d/stat", p.pid))
	_, afterName, _ := strings.Cut(string(stat), ") ")
	fields := strings.Fields(afterName)
	if len(fields) <= systemField {
		return 0
	}
	user, _ := strconv.Atoi(fields[userField])
	system, _ := strconv.Atoi(fields[systemField])
	return time.Duration(user+system) * tick
}

// threadCPUTime is exact where cpuTime counts ticks, but is only that of the first thread. A process of Postgres has no other.
func (p *process) threadCPUTime() time.Duration {
	stat, _ := os.ReadFile(fmt.Sprintf("/proc/%d/schedstat", p.pid))
	first, _, _ := strings.Cut(string(stat), " ")
	nanoseconds, err := strconv.ParseInt(first, 10, 64)
	if err != nil {
		return p.cpuTime()
	}
	return time.Duration(nanoseconds)
}

func ownCPUTime() time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // Its arguments are valid.
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

// countingCPU adds to a run the process's time for one request, which other work on the machine changes less than the rate.
func (p *process) countingCPU(run func(time.Duration) (sample, error)) func(time.Duration) (sample, error) {
	return func(length time.Duration) (sample, error) {
		started, before := time.Now(), p.cpuTime()
		measured, err := run(length)
		if requests := measured.rate * time.Since(started).Seconds(); requests > 0 {
			measured.cpu = time.Duration(float64(p.cpuTime()-before) / requests)
		}
		return measured, err
	}
}

// watchMemory samples until the function that it returns is called for the peak.
func (p *process) watchMemory() (peak func() float64) {
	stop, highest := make(chan struct{}), make(chan float64)
	go func() {
		var most float64
		for tick := time.Tick(25 * time.Millisecond); ; {
			most = max(most, p.residentMiB())
			select {
			case <-tick:
			case <-stop:
				highest <- most
				return
			}
		}
	}()
	return func() float64 {
		close(stop)
		return <-highest
	}
}

func (p *process) profile(name string, length time.Duration) (wait func() error) {
	if p == nil || p.metrics == "" || length < time.Second {
		return func() error { return nil }
	}
	done := make(chan error, 1)
	go func() {
		response, err := http.Get(fmt.Sprintf("http://%s/debug/pprof/profile?seconds=%d", p.metrics, length/time.Second))
		if err != nil {
			done <- err
			return
		}
		defer response.Body.Close()
		profile, err := io.ReadAll(response.Body)
		if err == nil {
			err = os.WriteFile(filepath.Join(*profiles, strings.ReplaceAll(name, "/", "-")+".prof"), profile, 0o644)
		}
		done <- err
	}()
	return func() error { return <-done }
}

// timeCommand runs a command to its end, and measures its time and memory.
func timeCommand(cmd *exec.Cmd) (sample, error) {
	var out bytes.Buffer
	cmd.Stdout, cmd.Stderr = &out, &out
	started := time.Now()
	if err := cmd.Start(); err != nil {
		return sample{}, err
	}
	peak := (&process{pid: cmd.Process.Pid}).watchMemory()
	err := cmd.Wait()
	measured := sample{took: time.Since(started), peakMiB: peak()}
	if err != nil {
		return measured, fmt.Errorf("%s: %w\n%s", cmd, err, &out)
	}
	return measured, nil
}
