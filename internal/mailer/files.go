package mailer

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"sync"

	gomail "github.com/wneessen/go-mail"
)

// Files keeps each message as an .eml file that only its owner can read.
type Files struct {
	dir string

	mu         sync.Mutex
	printLinks io.Writer
}

// NewFiles writes into dir, which it makes when needed. Unless printLinks is
// nil, each mail's link is printed there too.
func NewFiles(dir string, printLinks io.Writer) *Files {
	return &Files{dir: dir, printLinks: printLinks}
}

// Send writes the file. Names sort by time, and a repeat replaces its first copy.
func (f *Files) Send(_ context.Context, message Message) error {
	name := fmt.Sprintf("%s-%s-%s.eml", message.Date.UTC().Format("20060102T150405.000000"), message.Kind, message.ID)
	// Unencoded, so that the link can be copied out of the file.
	if err := f.write(name, message.mime(gomail.NoEncoding)); err != nil {
		return fmt.Errorf("write the mail file: %w", err)
	}
	if f.printLinks != nil && message.Link != "" {
		f.mu.Lock()
		defer f.mu.Unlock()
		_, _ = fmt.Fprintf(f.printLinks, "Mail to %s (%s): %s\n", message.To, message.Kind, message.Link)
	}
	return nil
}

// write makes the file appear whole or not at all.
func (f *Files) write(name string, content io.WriterTo) error {
	if err := os.MkdirAll(f.dir, 0o700); err != nil {
		return err
	}
	file, err := os.CreateTemp(f.dir, ".writing-*")
	if err != nil {
		return err
	}
	_, err = content.WriteTo(file)
	if err = errors.Join(err, file.Sync(), file.Close()); err == nil {
		err = os.Rename(file.Name(), filepath.Join(f.dir, name))
	}
	if err != nil {
		_ = os.Remove(file.Name())
	}
	return err
}
