package core

import (
	"encoding/csv"
	"io"
	"regexp"
	"strings"
	"time"

	"github.com/gatebook/gatebook/domain"
)

// MIMECSV is the content type of what WriteCSV writes.
const MIMECSV = "text/csv; charset=utf-8"

// WriteCSV writes a header and the rows that fill adds.
func WriteCSV(w io.Writer, header []string, fill func(add func(cells ...string) error) error) error {
	out := csv.NewWriter(w)
	if err := out.Write(header); err != nil {
		return err
	}
	err := fill(func(cells ...string) error {
		for i, cell := range cells {
			cells[i] = escapeFormula(cell)
		}
		return out.Write(cells)
	})
	if err != nil {
		return err
	}
	out.Flush()
	return out.Error()
}

// afterSemicolon covers spreadsheets that split a row at semicolons, even in a comma-separated file.
var afterSemicolon = regexp.MustCompile(`;(["\s]*[=+\-@＝＋－＠])`)

// escapeFormula keeps a spreadsheet from taking text for a formula.
func escapeFormula(cell string) string {
	if strings.IndexAny(cell, "=+-@\t\r＝＋－＠") == 0 {
		cell = "'" + cell
	}
	if !strings.Contains(cell, ";") {
		return cell
	}
	return afterSemicolon.ReplaceAllString(cell, ";'$1")
}

// CSVTime formats a time for a cell, which is empty for the zero time.
func CSVTime(t time.Time) string {
	if t.IsZero() {
		return ""
	}
	return t.Format(time.RFC3339Nano)
}

// CSVID formats an id for a cell, which is empty for domain.None.
func CSVID(id domain.ID) string {
	if id == domain.None {
		return ""
	}
	return id.String()
}
