package witness

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"time"

	"github.com/gofrs/flock"
)

// docs/auditors/ledgers.md describes these.
const (
	keyFile        = "key"
	latestFile     = "latest"
	metricsFile    = "witness.prom"
	journalFolder  = "checkpoints"
	forkFolder     = "fork"
	acceptedFolder = "accepted"
)

// folder is a witness's state. A crash leaves each file either as it was or as it should be.
type folder string

func (d folder) path(names ...string) string {
	return filepath.Join(string(d), filepath.Join(names...))
}

func (d folder) lock(ctx context.Context) (unlock func(), err error) {
	if err := os.MkdirAll(d.path(journalFolder), 0o755); err != nil {
		return nil, err
	}
	lock := flock.New(d.path("lock"))
	_, err = lock.TryLockContext(ctx, 50*time.Millisecond)
	return func() { _ = lock.Unlock() }, err
}

// read takes a missing file for an empty one.
func (d folder) read(name string) (string, error) {
	text, err := os.ReadFile(d.path(name))
	if errors.Is(err, fs.ErrNotExist) {
		err = nil
	}
	return string(text), err
}

func (d folder) view(key, note string) (v view, err error) {
	if v.key, err = d.read(key); err == nil {
		v.note, err = d.read(note)
	}
	return v, err
}

func writeSynced(path string, mode int, text string) error {
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|mode, 0o644)
	if err != nil {
		return err
	}
	_, err = f.WriteString(text)
	return errors.Join(err, f.Sync(), f.Close())
}

func (d folder) sync() error {
	if runtime.GOOS == "windows" {
		return nil // It cannot sync a folder.
	}
	f, err := os.Open(string(d))
	if err != nil {
		return err
	}
	return errors.Join(f.Sync(), f.Close())
}

func (d folder) rename(from, to string) error {
	if err := os.Rename(d.path(from), d.path(to)); err != nil {
		return err
	}
	return d.sync()
}

func (d folder) write(name, text string) error {
	if old, err := os.ReadFile(d.path(name)); err == nil && string(old) == text {
		return nil
	}
	if err := writeSynced(d.path(name+".new"), os.O_TRUNC, text); err != nil {
		return err
	}
	return d.rename(name+".new", name)
}

// trust dates the latest checkpoint, which is how the last success outlasts the process.
func (d folder) trust(v view) error {
	err := d.write(keyFile, v.key)
	if err == nil {
		err = d.write(latestFile, v.note)
	}
	if err != nil {
		return err
	}
	return os.Chtimes(d.path(latestFile), time.Time{}, time.Now())
}

// journal appends to the day's file. An entry begins with a line end, so one that a crash tore does not spoil the next.
func (d folder) journal(note string) error {
	now := time.Now().UTC()
	if err := writeSynced(d.path(journalFolder, now.Format(time.DateOnly)+".txt"), os.O_APPEND, "\n# "+now.Format(time.RFC3339)+"\n"+note); err != nil {
		return err
	}
	return folder(d.path(journalFolder)).sync()
}

// recordFork returns ErrFork, also if it cannot be written down.
func (d folder) recordFork(kept, offered view, cause error) error {
	draft := folder(d.path(forkFolder + ".new"))
	err := os.MkdirAll(string(draft), 0o755)
	for name, text := range map[string]string{
		"kept": kept.note, "kept.key": kept.key, "offered": offered.note, "offered.key": offered.key,
		"cause": fmt.Sprintf("%v (seen at %s)\n", cause, time.Now().UTC().Format(time.RFC3339)),
	} {
		err = errors.Join(err, draft.write(name, text))
	}
	if err == nil {
		err = d.rename(forkFolder+".new", forkFolder)
	}
	if err != nil {
		return fmt.Errorf("%w: %v. That could not be recorded: %v", ErrFork, cause, err)
	}
	return d.fork()
}

// fork returns ErrFork if one is recorded.
func (d folder) fork() error {
	if _, err := os.Stat(d.path(forkFolder)); errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return err
	}
	cause, _ := d.read(filepath.Join(forkFolder, "cause"))
	return fmt.Errorf("%w: %s. Both checkpoints are in %s. Once you know why, go on with --accept-fork REASON", ErrFork, strings.TrimSpace(cause), d.path(forkFolder))
}

func (d folder) sides() (kept, offered view, err error) {
	fork := folder(d.path(forkFolder))
	if kept, err = fork.view("kept.key", "kept"); err == nil {
		offered, err = fork.view("offered.key", "offered")
	}
	return kept, offered, err
}

// acceptFork moves the record last, so that after a crash the fork still stands.
func (d folder) acceptFork(side view, reason string) error {
	err := errors.Join(os.MkdirAll(d.path(acceptedFolder), 0o755), folder(d.path(forkFolder)).write("reason", reason+"\n"), d.trust(side))
	if err != nil {
		return err
	}
	return d.rename(forkFolder, filepath.Join(acceptedFolder, time.Now().UTC().Format("2006-01-02T150405.000000Z")))
}

// hasAccepted keeps a flag that was left in a service's definition from accepting every fork.
func (d folder) hasAccepted(reason string) bool {
	forks, _ := os.ReadDir(d.path(acceptedFolder))
	for _, fork := range forks {
		if given, _ := d.read(filepath.Join(acceptedFolder, fork.Name(), "reason")); given == reason+"\n" {
			return true
		}
	}
	return false
}
