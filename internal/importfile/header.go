package importfile

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/gatebook/gatebook/domain"
)

// maxTitleLines is how many lines with text may stand above the header.
const maxTitleLines = 50

type header struct {
	line      int
	separator string
	headings  []heading
	// known counts our columns, and named the cells up to the last that has a heading.
	known, named int
	incomplete   bool
	causes       []string
}

// findHeader reads up to the first line that names the required columns. If there is none, its error
// is about the line that came closest.
func findHeader(in *lines, out *result) (header, bool) {
	separators := []string{",", ";", "\t", "|"}
	best := header{line: in.number, incomplete: true, causes: []string{
		"the file needs a header with email, name, and org_name or org_id, separated by commas, semicolons or tabs",
	}}
	var strayRows []int
	for seen := 0; seen <= maxTitleLines && best.incomplete && in.peekNonBlank() != ""; seen++ {
		line, _ := in.next()
		if declared, ok := declaredSeparator(line); ok {
			separators = append([]string{declared}, separators...)
			continue
		}
		for _, separator := range separators {
			cells, err := splitRow(line, separator, func() (string, bool) { return "", false })
			if err != nil {
				continue
			}
			if slices.ContainsFunc(cells, isAddress) && (countFilled(cells) > 2 || countFilled(cells) == 2 && out.placement.places()) {
				strayRows = append(strayRows, in.number)
			} else if h := parseHeader(in.number, separator, cells, out.placement); best.incomplete && (!h.incomplete || h.known > best.known) {
				best = h
			}
		}
	}
	if !best.incomplete {
		for _, line := range strayRows {
			out.refuse(line, fmt.Sprintf("looks like a row, but stands above the header on line %d", best.line))
		}
	}
	if len(best.causes) > 0 {
		out.refuse(best.line, best.causes...)
	}
	return best, len(best.causes) == 0
}

// declaredSeparator reads Excel's `sep=;` line.
func declaredSeparator(line string) (string, bool) {
	rest, found := strings.CutPrefix(strings.ToLower(strings.Trim(line, `"`)), "sep=")
	first, size := utf8.DecodeRuneInString(rest)
	return rest[:size], found && size > 0 && first != '"'
}

func parseHeader(line int, separator string, cells []string, placement Placement) header {
	h := header{line: line, separator: separator}
	for i, cell := range cells {
		heading := parseHeading(cell)
		h.headings = append(h.headings, heading)
		if heading.known {
			h.known++
		}
		if heading.text != "" {
			h.named = i + 1
		}
	}
	present, causes := checkHeadings(h.headings)
	var missing []string
	for _, c := range []column{colEmail, colName} {
		if !present[c] {
			missing = append(missing, "the header has no column "+c.String())
		}
	}
	if !present[colOrgName] && !present[colOrgID] && !placement.places() {
		missing = append(missing, "the header has no column org_name or org_id")
	}
	h.incomplete, h.causes = len(missing) > 0, append(missing, causes...)
	return h
}

// isRepeatedBy is true for the second header of two files that were joined.
func (h header) isRepeatedBy(cells []string) bool {
	return slices.EqualFunc(h.headings, cells, func(h heading, cell string) bool { return h.text == strings.TrimSpace(cell) })
}

func isAddress(cell string) bool {
	_, err := domain.ParseEmail(cell)
	return err == nil
}

func countFilled(cells []string) (filled int) {
	for _, cell := range cells {
		if strings.TrimSpace(cell) != "" {
			filled++
		}
	}
	return filled
}
