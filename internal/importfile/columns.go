package importfile

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
)

type column int

const (
	colEmail column = iota
	colName
	colOrgName
	colOrgID
	colID
	colRole
	colIsOrgOwner
	colPlan
	colIsActive
	colEmailVerified
	colDepartment
	colLinkedEntityID
	colPasswordHash
	colGoogleSub
	colTOTPSecret
	columnCount
)

// columns holds each name, and what other systems call the same data. Those
// names are refused, not taken: `password` may mean something else. Those for is_active
// are judged by their values, in access.go, since most mean its opposite.
var columns = [columnCount]struct{ name, elsewhere string }{
	colEmail:          {"email", "emailaddress mail"},
	colName:           {"name", "fullname displayname"},
	colOrgName:        {"org_name", "org organization organisation organizationname organisationname company tenant"},
	colOrgID:          {"org_id", "organizationid organisationid tenantid orguuid"},
	colID:             {"id", "userid uid uuid useruuid"},
	colRole:           {"role", "userrole orgrole rolename admin isadmin"},
	colIsOrgOwner:     {"is_org_owner", "owner isowner orgowner"},
	colPlan:           {"plan", "orgplan planname tier"},
	colIsActive:       {"is_active", ""},
	colEmailVerified:  {"email_verified", "verified isverified verifiedemail emailconfirmed emailconfirmedat emailverifiedat"},
	colDepartment:     {"department", "dept departmentname"},
	colLinkedEntityID: {"linked_entity_id", "linkedentity linkedid entityid externalid"},
	colPasswordHash:   {"password_hash", "password passwd pass pwd hash pwhash pwdhash passhash hashedpassword encryptedpassword passworddigest bcrypt"},
	colGoogleSub:      {"google_sub", "sub google googleid googleuid googlesubject"},
	colTOTPSecret:     {"totp_secret", "secret otpsecret mfasecret 2fasecret twofactorsecret totpkey totpseed"},
}

func (c column) String() string { return columns[c].name }

// heading is what a header cell or a JSON key stands for.
type heading struct {
	text      string
	column    column
	known     bool
	resembles bool
	bearing   bearing
}

func parseHeading(text string) heading {
	h := heading{text: strings.TrimSpace(text)}
	key := simplify(text)
	for c := range columnCount {
		if key == simplify(c.String()) {
			h.column, h.known = c, true
			return h
		}
	}
	h.bearing = bearingOf(text)
	// `inactive` and `email_unverified` are close to our names, but renaming them would invert them.
	mayBeOpposite := h.bearing == barsIfSet || strings.Contains(key, "unverified")
	for c := range columnCount {
		name := simplify(c.String())
		if slices.Contains(strings.Fields(columns[c].elsewhere), key) || !mayBeOpposite && withinEdits(key, name, min(len(name)/4, 2)) {
			h.column, h.resembles = c, true
			return h
		}
	}
	return h
}

// simplify makes `Org Name`, `orgName` and `org-name` one heading.
func simplify(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, text)
}

// withinEdits reports whether that many letters added, dropped, changed or swapped turn a into b.
func withinEdits(a, b string, edits int) bool {
	for a != "" && b != "" && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	if a == "" || b == "" || edits == 0 {
		return max(len(a), len(b)) <= edits
	}
	swapped := len(a) > 1 && len(b) > 1 && a[0] == b[1] && a[1] == b[0]
	return withinEdits(a[1:], b, edits-1) || withinEdits(a, b[1:], edits-1) || withinEdits(a[1:], b[1:], edits-1) ||
		swapped && withinEdits(a[2:], b[2:], edits-1)
}

// checkHeadings returns which columns are there, and why reading them would lose
// data. A heading that is not ours and resembles no missing one is ignored.
func checkHeadings(headings []heading) (present [columnCount]bool, causes []string) {
	for _, h := range headings {
		if h.known && present[h.column] {
			causes = append(causes, fmt.Sprintf("%s is given twice", h.column))
		}
		present[h.column] = present[h.column] || h.known
	}
	for _, h := range headings {
		if h.resembles && !present[h.column] {
			causes = append(causes, fmt.Sprintf("%.40q is unknown: rename it to %s if it is that, or to %.40q to leave it out",
				h.text, h.column, "skip_"+h.text))
		}
	}
	slices.Sort(causes)
	return present, slices.Compact(causes)
}
