package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"os"
	"strings"
)

// tailSize is ample for the last complete line and a partly written one.
const tailSize = 1 << 20

// journal is the output file. Its last line says where to go on, so the file
// and that state cannot disagree after a crash.
type journal struct {
	file   *os.File
	logger *slog.Logger
	last   event
	synced event
}

func openJournal(path string, logger *slog.Logger) (*journal, error) {
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE, 0o600)
	if err != nil {
		return nil, err
	}
	j := &journal{file: file, logger: logger}
	if err = j.resume(); err == nil {
		err = j.sync()
	}
	if err != nil {
		return nil, errors.Join(fmt.Errorf("%s: %w", path, err), file.Close())
	}
	return j, nil
}

// resume reads the last complete line and cuts off a partly written one, which was never acknowledged.
func (j *journal) resume() error {
	size, err := j.file.Seek(0, io.SeekEnd)
	if err != nil {
		return err
	}
	tail := make([]byte, min(size, tailSize))
	start := size - int64(len(tail))
	if _, err := j.file.ReadAt(tail, start); err != nil {
		return err
	}
	end := bytes.LastIndexByte(tail, '\n') + 1
	if end > 0 {
		line := tail[bytes.LastIndexByte(tail[:end-1], '\n')+1 : end]
		if j.last, err = parseEvent(line); err != nil {
			return fmt.Errorf("the last line is not a Gatebook event: %w", err)
		}
	} else if start > 0 || (size > 0 && (tail[0] != '{' || json.Valid(tail) && !isEvent(tail))) {
		return errors.New("the file does not hold Gatebook events")
	}
	if end == len(tail) {
		return nil
	}
	j.logger.Warn("removing a torn last line", "bytes", len(tail)-end)
	if err := j.file.Truncate(start + int64(end)); err != nil {
		return err
	}
	_, err = j.file.Seek(0, io.SeekEnd)
	return err
}

func isEvent(data []byte) bool {
	_, err := parseEvent(data)
	return err == nil
}

func (j *journal) isEmpty() bool { return j.last.Position == 0 }

// add appends a message, unless it is a repeat. Older releases send no previous hash.
func (j *journal) add(data []byte, previousHash string) error {
	e, err := parseEvent(data)
	if err != nil {
		j.logger.Warn("skipping a message that is not a Gatebook event", "error", err)
		return nil
	}
	if !j.isEmpty() && e.breaksWith(j.last, previousHash) {
		if err := j.keepCheckpoint(); err != nil {
			return err
		}
	}
	if !e.follows(j.last) {
		return nil
	}
	j.reportBreak(e)
	var line bytes.Buffer
	if err := json.Compact(&line, data); err != nil {
		return err
	}
	line.WriteByte('\n')
	if _, err := j.file.Write(line.Bytes()); err != nil {
		return err
	}
	j.last = e
	return nil
}

func (j *journal) reportBreak(e event) {
	if !j.isEmpty() && e.Epoch != j.last.Epoch {
		j.logger.Warn("new epoch: the database was restored", "epoch", e.Epoch, "position", e.Position, "previous_checkpoint", j.last.checkpoint())
	}
	switch {
	case e.Position > j.last.Position+1:
		j.logger.Warn("gap: the stream lacks some events", "from", j.last.Position+1, "through", e.Position-1)
	case e.Position <= j.last.Position:
		j.logger.Warn("history was rewound: positions repeat with other events", "from", e.Position, "previous_checkpoint", j.last.checkpoint())
	}
}

// sync puts the lines on disk, and then their checkpoint.
func (j *journal) sync() error {
	if j.synced == j.last {
		return nil
	}
	if err := j.file.Sync(); err != nil {
		return err
	}
	kept, err := j.keptCheckpoints()
	if err != nil {
		return err
	}
	j.synced = j.last
	return replaceFile(j.file.Name()+".checkpoint", strings.Join(append(kept, j.last.checkpoint()), ",")+"\n")
}

func (j *journal) close() error { return j.file.Close() }
