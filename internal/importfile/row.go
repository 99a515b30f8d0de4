package importfile

import (
	"errors"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/google/uuid"
	"golang.org/x/text/unicode/norm"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/internal/password"
	"github.com/gatebook/gatebook/internal/totp"
)

// cells are one row's values by column; an absent one is empty.
type cells [columnCount]string

var (
	// reformattedNumber matches 1.08E+20, 108000.0 and 108,000,000.
	reformattedNumber = regexp.MustCompile(`^\d+(([.,]\d+)?[eE][+-]?\d+|([.,' \x{a0}\x{202f}]\d+)+)$`)
	googleSubject     = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9._-]*$`)
	plainSpaces       = strings.NewReplacer("\u00a0", " ", "\u202f", " ")

	errReformatted = errors.New("was rewritten as a number and may have lost digits: export it again, as text")
)

func (p Placement) parseRow(line int, values *cells) (Row, []string) {
	row := Row{Line: line, IsActive: true}
	var causes []string
	for c := range columnCount {
		value := strings.TrimSpace(values[c])
		switch {
		case value == "" && (c == colEmail || c == colName):
			causes = append(causes, c.String()+" is missing")
		case value == "" && c == colOrgName && strings.TrimSpace(values[colOrgID]) == "" && !p.places():
			causes = append(causes, "org_name or org_id is needed")
		case strings.ContainsRune(value, utf8.RuneError):
			causes = append(causes, c.String()+" has a character that was lost in a change of encoding")
		case strings.ContainsRune(value, 0):
			causes = append(causes, c.String()+": must not contain control characters")
		case value != "":
			if err := row.set(c, value); err != nil {
				causes = append(causes, c.String()+": "+err.Error())
			}
		}
	}
	p.place(&row)
	return row, causes
}

func (r *Row) set(c column, value string) (err error) {
	switch c {
	case colEmail:
		r.Email, err = domain.ParseEmail(value)
	case colName:
		r.Name, err = domain.ParseName(norm.NFC.String(value), 1)
	case colOrgName:
		// Two spellings that look the same would make two organisations.
		r.OrgName, err = domain.ParseName(plainSpaces.Replace(norm.NFC.String(value)), 2)
	case colOrgID:
		r.OrgID, err = parseID(value)
	case colID:
		r.ID, err = parseID(value)
	case colRole:
		r.Role, err = domain.ParseRole(strings.ToLower(value))
	case colIsOrgOwner:
		r.IsOrgOwner, err = parseBool(value)
	case colPlan:
		r.Plan, err = domain.ParseName(value, 0)
	case colIsActive:
		r.IsActive, err = parseBool(value)
	case colEmailVerified:
		r.EmailVerified, err = parseVerified(value)
	case colDepartment:
		r.Department, err = domain.ParseName(norm.NFC.String(value), 0)
	case colLinkedEntityID:
		r.LinkedEntityID, err = domain.ParseName(value, 0)
	case colPasswordHash:
		r.PasswordHash, err = password.Import(value)
	case colGoogleSub:
		r.GoogleSub, err = value, checkGoogleSub(value)
	case colTOTPSecret:
		r.TOTPSecret, err = totp.NormalizeSecret(value)
	}
	return err
}

func parseID(text string) (domain.ID, error) {
	id, err := uuid.Parse(text)
	// Parse takes any two characters for the braces of {…}.
	if err != nil || id == domain.None || len(text) == 38 && (text[0] != '{' || text[37] != '}') {
		return domain.None, errors.New("must be a UUID, and not all zeros")
	}
	return id, nil
}

func parseBool(text string) (bool, error) {
	switch strings.ToLower(text) {
	case "true", "t", "yes", "y", "1", "1.0", "on":
		return true, nil
	case "false", "f", "no", "n", "0", "0.0", "off":
		return false, nil
	}
	return false, errors.New("must be true or false, yes or no, 1 or 0")
}

func checkGoogleSub(text string) error {
	switch {
	case reformattedNumber.MatchString(text):
		return errReformatted
	case len(text) > 255 || !googleSubject.MatchString(text):
		return errors.New("must be the sub claim of a Google ID token, such as 108234567890123456789")
	}
	return nil
}
