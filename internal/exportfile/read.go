package exportfile

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"iter"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/gatebook/gatebook/commands/importer"
	"github.com/gatebook/gatebook/internal/importfile"
)

// maxLineLength fits a full catalogue.
const maxLineLength = 32 << 20

var (
	headerStart = regexp.MustCompile(`^[\s\[]*\{[^{}]*"type"\s*:\s*"` + typeHeader + `"`)
	errCutOff   = errors.New(`the export is cut off: its last line must be {"type":"end"}`)
)

// Is reports whether a file that starts with this text is an export.
func Is(start []byte) bool { return headerStart.Match(start) }

// Records reads an export from its start each time it is ranged over. It stops yielding records
// at the first bad one, and then ends with an *importer.BadRows that lists them all.
func Records(file io.ReadSeeker) iter.Seq2[importer.Record, error] {
	return func(yield func(importer.Record, error) bool) {
		if err := read(file, func(r importer.Record) bool { return yield(r, nil) }); err != nil {
			yield(importer.Record{}, err)
		}
	}
}

func read(file io.ReadSeeker, yield func(importer.Record) bool) error {
	if _, err := file.Seek(0, io.SeekStart); err != nil {
		return err
	}
	text, err := importfile.Decode(file)
	if err != nil {
		return err
	}
	lines := bufio.NewScanner(text)
	lines.Buffer(nil, maxLineLength)
	var (
		problems       []importer.Problem
		started, ended bool
	)
	seen := newChecker()
	for number := 1; lines.Scan(); number++ {
		line := bytes.Trim(lines.Bytes(), " \t\r\x1a")
		switch {
		case len(line) == 0:
			continue
		case ended:
			return fmt.Errorf("line %d stands after the end of the export: import each file by itself", number)
		case !started:
			if err := checkHeader(line); err != nil {
				return err
			}
			started = true
			continue
		}
		r, isEnd, err := decode(line)
		if r.Line, ended = number, isEnd; err == nil && !ended {
			err = seen.check(r)
		}
		if err != nil {
			problems = append(problems, importer.Problem{Line: number, Cause: err.Error()})
		} else if !ended && problems == nil && !yield(r) {
			return nil
		}
	}
	switch {
	case lines.Err() != nil:
		return fmt.Errorf("read the export: %w", lines.Err())
	case !ended:
		return errCutOff
	case problems != nil:
		return &importer.BadRows{Problems: problems}
	}
	return nil
}

func checkHeader(line []byte) error {
	var h header
	if json.Unmarshal(line, &h) != nil || h.Type != typeHeader {
		return errors.New("an export has one JSON object on each line, as `jq -c` writes them")
	}
	if h.Version != version {
		return fmt.Errorf("the export is of version %d, and this Gatebook reads version %d", h.Version, version)
	}
	return nil
}

// decode refuses a key that it does not know, which may bear on access.
func decode(line []byte) (r importer.Record, isEnd bool, err error) {
	var kind typed
	if !utf8.Valid(line) {
		return r, false, errors.New("is not UTF-8")
	}
	if json.Unmarshal(line, &kind) != nil {
		return r, false, errors.New("is not one whole JSON object")
	}
	var into any
	switch kind.Type {
	case typeCatalogue:
		r.Catalogue = &importer.Catalogue{}
		into = &catalogueLine{Catalogue: r.Catalogue}
	case typeOrg:
		r.Org = &importer.Org{}
		into = &orgLine{Org: r.Org}
	case typeAccount:
		r.Account = &importer.Account{}
		into = &accountLine{Account: r.Account}
	case typeMember:
		r.Member = &importer.Member{}
		into = &memberLine{Member: r.Member}
	case typeEnd:
		return r, true, nil
	default:
		return r, false, errors.New("has no type that this version knows")
	}
	decoder := json.NewDecoder(bytes.NewReader(line))
	decoder.DisallowUnknownFields()
	if err = decoder.Decode(into); err == nil {
		return r, false, nil
	}
	// Other messages of the decoder quote values.
	if name, unknown := strings.CutPrefix(err.Error(), "json: unknown field "); unknown {
		return r, false, fmt.Errorf("has the unknown key %.60s", name)
	}
	return r, false, errors.New("has a value of the wrong type or form")
}
