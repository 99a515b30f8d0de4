package importfile

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
)

var errLineTooLong = fmt.Errorf("is longer than %d KiB, so the rest of the file was not read", MaxLineLength>>10)

// lines yields a file's lines as UTF-8, whatever its encoding and line ends.
type lines struct {
	scanner  *bufio.Scanner
	source   *cappedReader
	encoding legacyDetector
	// number is that of the line last returned.
	number int
	peeked string
	ended  bool
}

func newLines(text io.Reader, source *cappedReader, isUnicode bool) *lines {
	scanner := bufio.NewScanner(text)
	scanner.Buffer(make([]byte, 2*MaxLineLength), 2*MaxLineLength)
	scanner.Split(splitLine)
	return &lines{scanner: scanner, source: source, encoding: legacyDetector{unicode: isUnicode}}
}

func (l *lines) next() (line string, ok bool) {
	if l.peeked != "" {
		line, l.peeked = l.peeked, ""
		return line, true
	}
	if l.ended = l.ended || l.source.err != nil || !l.scanner.Scan(); l.ended {
		return "", false
	}
	l.number++
	// Files that were joined have a BOM in the middle, and DOS tools end theirs with Ctrl-Z.
	raw := bytes.TrimPrefix(l.scanner.Bytes(), []byte("\ufeff"))
	return l.encoding.decode(l.number, bytes.TrimSuffix(raw, []byte("\x1a"))), true
}

// peekNonBlank skips blank lines and returns the one that next will return.
func (l *lines) peekNonBlank() string {
	for line, ok := l.next(); ok; line, ok = l.next() {
		if strings.TrimSpace(line) != "" {
			l.peeked = line
			break
		}
	}
	return l.peeked
}

func (l *lines) err() error {
	if l.source.err != nil {
		return l.source.err
	}
	return l.scanner.Err()
}

// splitLine ends a line at LF, CRLF or CR.
func splitLine(data []byte, atEOF bool) (advance int, line []byte, err error) {
	end := bytes.IndexAny(data, "\r\n")
	switch {
	case end > MaxLineLength || end < 0 && len(data) > MaxLineLength:
		return 0, nil, errLineTooLong
	case end < 0 && atEOF && len(data) > 0:
		return len(data), data, nil
	case end < 0 || data[end] == '\r' && end+1 == len(data) && !atEOF:
		return 0, nil, nil
	case bytes.HasPrefix(data[end:], []byte("\r\n")):
		return end + 2, data[:end], nil
	}
	return end + 1, data[:end], nil
}

// cappedReader fails beyond MaxFileSize, and remembers any failure, which a Peek would swallow.
type cappedReader struct {
	io.Reader
	size int
	err  error
}

func (r *cappedReader) Read(p []byte) (int, error) {
	n, err := r.Reader.Read(p)
	if r.size += n; r.size > MaxFileSize {
		err = ErrTooLarge
	}
	if err != nil && !errors.Is(err, io.EOF) {
		r.err = err
	}
	return n, err
}
