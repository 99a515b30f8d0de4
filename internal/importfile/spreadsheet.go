package importfile

import (
	"errors"
	"regexp"
	"strings"
)

var (
	scientific = regexp.MustCompile(`^\d([.,]\d+)?[eE]\+\d+$`)
	// rounded is a long number of which a spreadsheet kept its 15 digits.
	rounded     = regexp.MustCompile(`^\d{15}0{5,}$`)
	placeholder = regexp.MustCompile(`(?i)^(#?n/?a|nan|none|null|nil|-+|#[a-z/0]+[!?]|#+)$`)
)

// escapesEveryCell is true for a row as Auth0 exports it, with an apostrophe before each
// text. A name alone proves nothing, since 't Hart and 'Iolani are real.
func (h header) escapesEveryCell(row []string) bool {
	marked := 0
	for i, cell := range row {
		if c := h.headings[i]; c.known && (c.column == colEmail || c.column == colName) && strings.HasPrefix(strings.TrimSpace(cell), "'") {
			marked++
		}
	}
	return marked == 2
}

// unescape removes the apostrophe by which an export keeps a cell from being run as a formula.
func unescape(cell string, everyCell bool) string {
	cell = strings.TrimSpace(cell)
	if rest, marked := strings.CutPrefix(cell, "'"); marked && (everyCell || strings.IndexAny(rest, "=+-@") == 0) {
		return strings.TrimSpace(rest)
	}
	return cell
}

func isNull(cell string) bool { return cell == "NULL" || cell == "null" || cell == `\N` }

// cleanCell undoes what spreadsheets and database dumps do to a CSV cell, and
// refuses what cannot be undone. JSON has types, and needs none of this.
func cleanCell(c column, cell string) (string, error) {
	if len(cell) > 2 && strings.HasPrefix(cell, `="`) && strings.Count(cell, `"`) == 2 && strings.HasSuffix(cell, `"`) {
		return cell[2 : len(cell)-1], nil
	}
	if isNull(cell) {
		return "", nil
	}
	if c == colEmail && strings.HasPrefix(cell, "'") {
		return cell, errors.New(`starts with an apostrophe, which an export may have added: remove it, or write ="…" around the address if it is right`)
	}
	if c != colGoogleSub && c != colLinkedEntityID {
		return cell, nil
	}
	// These two are opaque, so nothing later would notice a wrong one.
	switch digits, marked := strings.CutPrefix(cell, "'"); {
	case marked && strings.Trim(digits, "0123456789") == "":
		return digits, nil
	case scientific.MatchString(cell):
		return "", errReformatted
	case rounded.MatchString(cell):
		return "", errors.New(`looks rounded to 15 digits by a spreadsheet: export it again as text, or write ="…" around it if it is right`)
	case placeholder.MatchString(cell):
		return "", errors.New("holds a placeholder such as N/A: leave it empty")
	}
	return cell, nil
}
