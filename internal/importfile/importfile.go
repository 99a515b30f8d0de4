// Package importfile reads the file of `gatebook import`: CSV or JSON, one
// row per membership, as programs and spreadsheets save it. It checks each row
// by itself and knows nothing of the database.
package importfile

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"slices"
	"strings"

	"github.com/gatebook/gatebook/domain"
)

// The limits of one file. Sizes are in bytes.
const (
	MaxFileSize = 128 << 20
	// MaxLineLength also bounds a CSV row whose quoted cells span lines.
	MaxLineLength = 64 << 10
	MaxRows       = 500_000
)

// ErrTooLarge refuses a file beyond MaxFileSize or MaxRows.
var ErrTooLarge = fmt.Errorf("a file may have at most %d MiB and %d rows: split it", MaxFileSize>>20, MaxRows)

// Row is one person's membership of one organisation. What the file leaves out
// is zero, except IsActive. At least one of OrgName, OrgID and OwnOrg is set.
type Row struct {
	// Line is where the row starts, counted from 1.
	Line           int
	Email          domain.Email
	Name           string
	OrgName        string
	OrgID          domain.ID
	ID             domain.ID
	Role           domain.Role
	IsOrgOwner     bool
	IsActive       bool
	EmailVerified  bool
	Plan           string
	Department     string
	LinkedEntityID string
	PasswordHash   string
	GoogleSub      string
	TOTPSecret     string
	// Only another system's export gives these.
	FirstName, LastName, ExternalID string
	OrgInactive                     bool
	// OwnOrg asks for an organisation of the person's own, in place of OrgName and OrgID.
	OwnOrg bool
}

// Problem is what is wrong at one line. It quotes no cell, since a hash or a
// secret can slip into any column.
type Problem struct {
	Line  int
	Cause string
}

// BadRows lists every line that cannot be imported, in order.
type BadRows struct{ Problems []Problem }

func (e *BadRows) Error() string {
	lines := make([]string, len(e.Problems))
	for i, problem := range e.Problems {
		lines[i] = fmt.Sprintf("line %d: %s", problem.Line, problem.Cause)
	}
	return strings.Join(lines, "\n")
}

// File is what was read.
type File struct {
	Rows []Row
	// Ignored names every column or JSON key that was not read, sorted.
	Ignored []string
	// Notes say what of another system's export does not carry over as it is.
	Notes []Note
}

// Read is Parse for a caller that needs only the rows.
func Read(r io.Reader) ([]Row, error) {
	file, err := Parse(r)
	return file.Rows, err
}

// Parse returns the good rows, and a *BadRows if there are others. Any other
// error is about the file as a whole, and comes with no rows.
func Parse(r io.Reader) (File, error) { return Placement{}.Parse(r) }

// Parse reads a file in Gatebook's own columns, whose rows need no organisation if p gives one.
func (p Placement) Parse(r io.Reader) (File, error) {
	if file, ok := r.(interface{ Stat() (fs.FileInfo, error) }); ok {
		if info, err := file.Stat(); err == nil && info.Size() > MaxFileSize {
			return File{}, ErrTooLarge
		}
	}
	source := &cappedReader{Reader: r}
	decoded, isUnicode, err := decodeWide(bufio.NewReader(source))
	if err != nil {
		return File{}, err
	}
	text := bufio.NewReader(decoded)
	in, out := newLines(text, source, isUnicode), result{ignored: map[string]bool{}, placement: p}
	if isJSONDocument(text) {
		readJSONDocument(text, &out)
	} else if first := strings.TrimSpace(in.peekNonBlank()); strings.HasPrefix(first, "{") {
		readJSONLines(in, &out)
	} else if first != "" {
		readCSV(in, &out)
	}
	rows, err := out.finish(in)
	return File{Rows: rows, Ignored: slices.Sorted(maps.Keys(out.ignored))}, err
}

type result struct {
	placement Placement
	rows      []packedRow
	problems  []Problem
	ignored   map[string]bool
	// unprotected holds the rows that had MFA and give no secret. Another row of the person still may.
	unprotected []unprotectedRow
}

type unprotectedRow struct {
	line  int
	email domain.Email
	cell  unreadCell
}

func (r *result) noteIfIgnored(h heading) {
	if !h.known && h.text != "" {
		r.ignored[h.text] = true
	}
}

func (r *result) refuse(line int, causes ...string) {
	r.problems = append(r.problems, Problem{line, strings.Join(causes, "; ")})
}

func (r *result) add(line int, picked *record, causes []string) {
	row, more := r.placement.parseRow(line, &picked.values)
	if causes = append(causes, more...); len(causes) == 0 {
		causes = picked.objections(row)
	}
	if len(causes) > 0 {
		r.refuse(line, causes...)
		return
	}
	if i := slices.IndexFunc(picked.unread, unreadCell.needsSecret); i >= 0 && row.TOTPSecret == "" {
		r.unprotected = append(r.unprotected, unprotectedRow{line, row.Email, picked.unread[i]})
	}
	r.rows = append(r.rows, pack(row))
}

// lostSecondFactors returns the rows of people who would get in with a password alone.
func (r *result) lostSecondFactors() (problems []Problem) {
	if len(r.unprotected) == 0 {
		return nil
	}
	hasSecret := map[domain.Email]bool{}
	for _, packed := range r.rows {
		if row := packed.unpack(); row.TOTPSecret != "" {
			hasSecret[row.Email] = true
		}
	}
	for _, row := range r.unprotected {
		if !hasSecret[row.email] {
			problems = append(problems, Problem{row.line, row.cell.advise("points to a second factor, which would be lost: give totp_secret")})
		}
	}
	return problems
}

func (r *result) overflows() bool { return len(r.rows)+len(r.problems) > MaxRows }

func (r *result) finish(in *lines) ([]Row, error) {
	switch err := in.err(); {
	case r.overflows() || errors.Is(err, ErrTooLarge):
		return nil, ErrTooLarge
	case errors.Is(err, errLineTooLong):
		r.refuse(in.number+1, err.Error())
	case err != nil:
		return nil, fmt.Errorf("read the file: %w", err)
	}
	r.takeBack(r.lostSecondFactors())
	r.takeBack(in.encoding.doubts())
	rows := make([]Row, len(r.rows))
	for i, packed := range r.rows {
		rows[i] = packed.unpack()
	}
	switch {
	case len(r.problems) > 0:
		return rows, &BadRows{r.problems}
	case len(r.rows) == 0:
		return nil, errors.New("the file has no rows")
	}
	return rows, nil
}

// takeBack refuses rows that were accepted earlier, and that the rest of the file has put in doubt.
func (r *result) takeBack(doubts []Problem) {
	byLine := func(a, b Problem) int { return cmp.Compare(a.Line, b.Line) }
	r.rows = slices.DeleteFunc(r.rows, func(row packedRow) bool {
		_, doubted := slices.BinarySearchFunc(doubts, Problem{Line: row.line}, byLine)
		return doubted
	})
	r.problems = append(doubts, r.problems...)
	slices.SortStableFunc(r.problems, byLine)
	r.problems = slices.CompactFunc(r.problems, func(a, b Problem) bool { return a.Line == b.Line })
}
