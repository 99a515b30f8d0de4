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

// cleanCell undoes what spreadsheets and database dumps do to a CSV cell, and
// refuses what cannot be undone. JSON has types, and needs none of this.
func cleanCell(c column, cell string) (string, error) {
	cell = strings.TrimSpace(cell)
	if len(cell) > 2 && strings.HasPrefix(cell, `="`) && strings.Count(cell, `"`) == 2 && strings.HasSuffix(cell, `"`) {
		return cell[2 : len(cell)-1], nil
	}
	if cell == "NULL" || cell == "null" || cell == `\N` {
		return "", nil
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
