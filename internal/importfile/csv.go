package importfile

import (
	"errors"
	"fmt"
	"strings"
)

var (
	errOpenQuote  = fmt.Errorf("has a quote that is not closed by the end of the file, or within %d KiB", MaxLineLength>>10)
	errAfterQuote = errors.New(`has text after a closing quote: write a quote inside a quoted cell as ""`)
)

func readCSV(in *lines, out *result) {
	h, ok := findHeader(in, out)
	if !ok {
		return
	}
	for _, heading := range h.headings {
		out.noteIfIgnored(heading)
	}
	nested := headingCache{}
	for !out.overflows() && in.peekNonBlank() != "" {
		line, _ := in.next()
		start := in.number
		row, err := splitRow(line, h.separator, in.next)
		switch {
		case err != nil:
			out.refuse(start, err.Error())
		case countFilled(row) == 0 || h.isRepeatedBy(row):
		case len(row) < h.named || len(row) > len(h.headings):
			// Even spare cells that are empty: an unquoted separator shifts the row into them.
			out.refuse(start, fmt.Sprintf("has %d cells, but the header has %d: quote any value that holds %q, and keep empty cells",
				len(row), len(h.headings), h.separator))
		default:
			picked, causes := h.pick(row, nested)
			out.add(start, &picked, causes)
		}
	}
}

func (h header) pick(row []string, nested headingCache) (picked record, causes []string) {
	escaped := h.escapesEveryCell(row)
	for i, cell := range row {
		cell = unescape(cell, escaped)
		switch heading := h.headings[i]; {
		case heading.known:
			var err error
			if picked.values[heading.column], err = cleanCell(heading.column, cell); err != nil {
				causes = append(causes, heading.column.String()+": "+err.Error())
			}
		case heading.text != "":
			if !isNull(cell) {
				picked.keepUnread(heading, cell, nested)
			}
		case cell == "":
		case i == 0 && strings.Trim(cell, "0123456789 ") == "": // the row numbers of pandas and R
		default:
			causes = append(causes, fmt.Sprintf("cell %d has a value, but its column has no heading", i+1))
		}
	}
	return picked, causes
}

// splitRow splits a row as RFC 4180 does, calling more while a quoted cell spans
// lines. It also takes spaces around quotes and quotes inside a bare cell, which
// encoding/csv allows only in modes that misread tabs and swallow unclosed quotes.
func splitRow(line, separator string, more func() (string, bool)) ([]string, error) {
	row := make([]string, 0, columnCount)
	padding := strings.ReplaceAll(" \t\u00a0", separator, "")
	length := len(line)
	for found := true; found; {
		var cell string
		rest, quoted := strings.CutPrefix(strings.TrimLeft(line, padding), `"`)
		if !quoted {
			cell, line, found = strings.Cut(line, separator)
			row = append(row, cell)
			continue
		}
		var text strings.Builder
		for {
			cell, rest, found = strings.Cut(rest, `"`)
			text.WriteString(cell)
			if !found {
				rest, found = more()
				if length += 1 + len(rest); !found || length > MaxLineLength {
					return nil, errOpenQuote
				}
				text.WriteByte('\n')
			} else if rest, found = strings.CutPrefix(rest, `"`); found {
				text.WriteByte('"')
			} else {
				break
			}
		}
		if cell, line, found = strings.Cut(rest, separator); strings.TrimSpace(cell) != "" {
			return nil, errAfterQuote
		}
		row = append(row, text.String())
	}
	return row, nil
}
