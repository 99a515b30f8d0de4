package main

import (
	"errors"
	"io/fs"
	"os"
	"slices"
	"strings"
)

// A newer checkpoint vouches for an older one only if the chain leads from one to
// the other. Where we did not see it do so, the older one is kept until a person removes it.

func (j *journal) keptPath() string { return j.file.Name() + ".kept" }

func (j *journal) keptCheckpoints() ([]string, error) {
	text, err := os.ReadFile(j.keptPath())
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	return strings.Fields(string(text)), err
}

// keepCheckpoint is on disk before the event that would replace that checkpoint.
func (j *journal) keepCheckpoint() error {
	kept, err := j.keptCheckpoints()
	if err != nil || slices.Contains(kept, j.last.checkpoint()) {
		return err
	}
	j.logger.Warn("the stream does not go on from our checkpoint, which is kept: run gatebook verify", "checkpoint", j.last.checkpoint(), "file", j.keptPath())
	return replaceFile(j.keptPath(), strings.Join(append(kept, j.last.checkpoint()), "\n")+"\n")
}

func replaceFile(path, content string) error {
	next, err := os.OpenFile(path+".new", os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o600)
	if err != nil {
		return err
	}
	_, err = next.WriteString(content)
	if err := errors.Join(err, next.Sync(), next.Close()); err != nil {
		return err
	}
	return os.Rename(next.Name(), path)
}
