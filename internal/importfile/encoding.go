package importfile

import (
	"bufio"
	"errors"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// decodeWide turns UTF-16 and UTF-32 into UTF-8, and reports whether the file is known to be Unicode.
func decodeWide(r *bufio.Reader) (decoded io.Reader, isUnicode bool, err error) {
	start, _ := r.Peek(4) // a short file is no error, and cappedReader keeps the others
	var wide encoding.Encoding
	switch has := func(prefix string) bool { return strings.HasPrefix(string(start), prefix) }; {
	case has("PK\x03\x04"), has("\xd0\xcf\x11\xe0"):
		return nil, false, errors.New("the file is a workbook or an archive: save the sheet as CSV")
	case has("\x1f\x8b"):
		return nil, false, errors.New("the file is compressed: unpack it first")
	case has("\xff\xfe\x00\x00"), has("\x00\x00\xfe\xff"):
		wide = utf32.UTF32(utf32.LittleEndian, utf32.ExpectBOM)
	case has("\xff\xfe"), has("\xfe\xff"), len(start) > 1 && start[1] == 0:
		wide = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case has("\x00"):
		wide = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	default:
		return r, has("\ufeff"), nil
	}
	return wide.NewDecoder().Reader(r), true, nil
}

// legacyDetector reads lines that are not UTF-8 as Windows-1252. Any bytes pass
// for that, so it also gathers the signs that the guess is wrong.
type legacyDetector struct {
	unicode       bool
	otherCodePage bool
	legacyLines   []int
}

func (d *legacyDetector) decode(number int, line []byte) string {
	if utf8.Valid(line) {
		d.unicode = d.unicode || utf8.RuneCount(line) < len(line)
		return string(line)
	}
	if len(d.legacyLines) <= MaxRows {
		d.legacyLines = append(d.legacyLines, number)
	}
	d.otherCodePage = d.otherCodePage || !looksWestern(line)
	var text strings.Builder
	for _, b := range line {
		text.WriteRune(charmap.Windows1252.DecodeByte(b))
	}
	return text.String()
}

// doubts returns the lines that were probably misread, once all have been seen.
func (d *legacyDetector) doubts() []Problem {
	var cause string
	switch {
	case d.unicode:
		cause = "is not valid UTF-8, unlike the rest of the file: save all of it as UTF-8"
	case d.otherCodePage:
		cause = "is not UTF-8, and the file does not look like Windows-1252: save it as UTF-8"
	default:
		return nil
	}
	problems := make([]Problem, len(d.legacyLines))
	for i, line := range d.legacyLines {
		problems[i] = Problem{line, cause}
	}
	return problems
}

// looksWestern is false for whole words outside ASCII (Cyrillic, Greek, CJK), and
// for the symbols that the accents of Mac, DOS and Central European code pages become.
func looksWestern(line []byte) bool {
	const symbols = "\x81\x82\x83\x84\x86\x87\x88\x89\x8a\x8b\x8c\x8d\x8e\x8f\x90\x9d\x9f\xb3\xb9"
	run, afterLetter := 0, false
	for _, b := range line {
		if run++; b < utf8.RuneSelf {
			run = 0
		}
		if run == 4 || afterLetter && strings.IndexByte(symbols, b) >= 0 {
			return false
		}
		afterLetter = 'a' <= b && b <= 'z'
	}
	return true
}
