package importfile

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"
)

// errOtherKind is for a file that the preset does not recognise.
var errOtherKind = errors.New("the file is of another kind")

// Decode returns a file's text as UTF-8 if it is UTF-16 or UTF-32, and without a byte order mark.
func Decode(r io.Reader) (io.Reader, error) {
	decoded, _, err := decodeWide(bufio.NewReader(r))
	if err != nil {
		return nil, err
	}
	text := bufio.NewReader(decoded)
	if start, _ := text.Peek(3); string(start) == "\ufeff" {
		_, _ = text.Discard(3)
	}
	return text, nil
}

// document is one file of another system's export. It is kept as text and walked
// more than once, because an account's parts can be anywhere in it.
type document struct{ text []byte }

func readDocument(r io.Reader) (document, error) {
	source := &cappedReader{Reader: r}
	decoded, err := Decode(source)
	if err != nil {
		return document{}, err
	}
	text, err := io.ReadAll(decoded)
	if source.err != nil {
		err = source.err
	}
	return document{bytes.TrimRight(text, "\x1a")}, err
}

var (
	jsonStart = regexp.MustCompile(`^\s*(\{\s*["}]|\[\s*[{\]])`)
	jsonLater = regexp.MustCompile(`\n[\s\[]*\{\s*"`)
)

// visitor gets each entry, and any object around a list of users without that list.
type visitor struct{ entry, wrapper func(*entry) }

func (d document) walk(p preset, visit visitor) error {
	if !jsonStart.Match(d.text) {
		return d.walkCSV(p, visit.entry)
	}
	w := jsonWalk{text: d.text, visitor: visit, line: 1}
	if !utf8.Valid(d.text) {
		return errors.New("the JSON is not UTF-8: use the file as it was exported, or save it as UTF-8")
	}
	if err := w.values(0, len(d.text), true); err != nil {
		return d.whyUnreadable(max(w.number, 1))
	}
	return nil
}

// whyUnreadable names the line of a fault. The decoder's own message would quote the input.
func (d document) whyUnreadable(lastEntry int) error {
	var (
		value   json.RawMessage
		err     error
		decoder = json.NewDecoder(bytes.NewReader(d.text))
	)
	for err == nil {
		err = decoder.Decode(&value)
	}
	start := decoder.InputOffset()
	if syntax, broken := errors.AsType[*json.SyntaxError](json.Unmarshal(d.text[start:], &value)); broken && err != io.EOF {
		return fmt.Errorf("the JSON is broken or cut off in line %d", 1+bytes.Count(d.text[:start+syntax.Offset-1], []byte("\n")))
	}
	return fmt.Errorf("the JSON has something other than a record after line %d", lastEntry)
}

type jsonWalk struct {
	visitor
	text []byte
	// line is that of the offset counted. Where objects share a line, number gives each its own.
	counted, line, number int
}

// values walks objects, and arrays of them, that follow each other. In the top ones it looks for a list of users.
func (w *jsonWalk) values(start, end int, top bool) error {
	decoder := json.NewDecoder(bytes.NewReader(w.text[start:end]))
	for depth := 0; ; {
		before := start + int(decoder.InputOffset())
		switch token, err := decoder.Token(); {
		case err == io.EOF && depth == 0:
			return nil
		case err != nil:
			return err
		case token == json.Delim('['):
			depth++
		case token == json.Delim(']'):
			depth--
		case token == json.Delim('{'):
			if err := w.object(decoder, start, before+bytes.IndexByte(w.text[before:], '{'), top); err != nil {
				return err
			}
		default:
			return errors.New("not an object")
		}
	}
}

func (w *jsonWalk) object(decoder *json.Decoder, base, offset int, top bool) error {
	w.line += bytes.Count(w.text[w.counted:offset], []byte("\n"))
	w.counted = offset
	e := newEntry(max(w.line, w.number+1))
	var users [2]int
	for decoder.More() {
		var raw json.RawMessage
		token, err := decoder.Token()
		if err == nil {
			err = decoder.Decode(&raw)
		}
		if err != nil {
			return err
		}
		name, _ := token.(string)
		if end := base + int(decoder.InputOffset()); top && name == "users" && raw[0] == '[' && users[1] == 0 {
			users = [2]int{end - len(raw), end}
			continue
		}
		value, err := decodeValue(string(raw))
		if err != nil {
			return err
		}
		e.put(name, value)
	}
	if _, err := decoder.Token(); err != nil {
		return err
	}
	if users[1] == 0 && (!top || !e.has("realm")) {
		w.number = e.line
		w.entry(e)
		return nil
	}
	w.wrapper(e)
	return w.values(users[0], users[1], false)
}

var separators = []string{",", ";", "\t", "|"}

func (d document) walkCSV(p preset, visit func(*entry)) error {
	in := newLines(bytes.NewReader(d.text), &cappedReader{}, false)
	var err error
	if headerless, ok := p.(interface {
		walkCSV(*lines, func(*entry)) error
	}); ok {
		err = headerless.walkCSV(in, visit)
	} else {
		err = walkTable(in, p, visit)
	}
	if failure := in.err(); failure != nil {
		return fmt.Errorf("line %d %w", in.number+1, failure)
	}
	if doubts := in.encoding.doubts(); err == nil && len(doubts) > 0 {
		return fmt.Errorf("line %d %s", doubts[0].Line, doubts[0].Cause)
	}
	return err
}

func noMoreLines() (string, bool) { return "", false }

// findTable reads up to the first line whose cells name the fields of the preset.
func findTable(in *lines, p preset) (names []string, separator string, err error) {
	stray := 0
	for seen := 0; seen <= maxTitleLines && in.peekNonBlank() != ""; seen++ {
		line, _ := in.next()
		for _, separator := range separators {
			names, _ := splitRow(line, separator, noMoreLines)
			e := newEntry(in.number)
			for i := range names {
				names[i] = unescape(names[i], true)
				e.put(names[i], nil)
			}
			if countFilled(names) > 2 && slices.ContainsFunc(names, isAddress) {
				stray = in.number
			} else if p.fits(e) && stray > 0 {
				return nil, "", fmt.Errorf("line %d looks like a row, but stands above the header", stray)
			} else if p.fits(e) {
				return names, separator, nil
			}
		}
	}
	return nil, "", errOtherKind
}

func walkTable(in *lines, p preset, visit func(*entry)) error {
	names, separator, err := findTable(in, p)
	if err != nil {
		return err
	}
	named := len(names)
	for names[named-1] == "" {
		named--
	}
	for in.peekNonBlank() != "" {
		line, _ := in.next()
		e := newEntry(in.number)
		row, err := splitRow(line, separator, in.next)
		switch {
		case err != nil:
			e.refuse("%v", err)
		case countFilled(row) == 0 || slices.EqualFunc(row, names, func(cell, name string) bool { return unescape(cell, true) == name }):
			continue
		case len(row) < named || len(row) > len(names):
			e.refuse("has %d cells, but the header has %d: quote any value that holds %q, and keep empty cells", len(row), len(names), separator)
		default:
			e.putCells(names, row)
		}
		visit(e)
	}
	return nil
}

func (e *entry) putCells(names, row []string) {
	e.isCSV = true
	// Auth0 puts an apostrophe before every text, and no id starts with one.
	escaped := false
	for i, name := range names {
		key := keyOf(name)
		escaped = escaped || (key == "id" || key == "userid") && strings.HasPrefix(strings.TrimSpace(row[i]), "'")
	}
	for i, cell := range row {
		if cell = unescape(cell, escaped); isNull(cell) {
			cell = ""
		} else if inner, found := strings.CutPrefix(cell, `="`); found && strings.Count(inner, `"`) == 1 && strings.HasSuffix(inner, `"`) {
			cell = strings.TrimSuffix(inner, `"`)
		}
		if names[i] != "" {
			e.put(names[i], cell)
		} else if cell != "" && (i > 0 || strings.Trim(cell, "0123456789") != "") {
			e.refuse("cell %d has a value, but its column has no heading", i+1)
		}
	}
}
