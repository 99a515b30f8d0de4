package importfile

import (
	"strings"

	"github.com/gatebook/gatebook/domain"
)

// packedRow is a Row while the file is still being read. The collector lets the
// heap grow to twice what is live, so small rows lower the peak.
type packedRow struct {
	// text joins the strings with NUL, which none of them may contain.
	text                                        string
	line                                        int
	orgID, id                                   domain.ID
	isOrgOwner, isActive, emailVerified, ownOrg bool
}

func pack(r Row) packedRow {
	text := strings.Join([]string{
		string(r.Email), r.Name, r.OrgName, string(r.Role), r.Plan,
		r.Department, r.LinkedEntityID, r.PasswordHash, r.GoogleSub, r.TOTPSecret,
	}, "\x00")
	return packedRow{text, r.Line, r.OrgID, r.ID, r.IsOrgOwner, r.IsActive, r.EmailVerified, r.OwnOrg}
}

func (p packedRow) unpack() Row {
	next := func() (field string) {
		field, p.text, _ = strings.Cut(p.text, "\x00")
		return field
	}
	return Row{
		Email: domain.Email(next()), Name: next(), OrgName: next(), Role: domain.Role(next()), Plan: next(),
		Department: next(), LinkedEntityID: next(), PasswordHash: next(), GoogleSub: next(), TOTPSecret: next(),
		Line: p.line, OrgID: p.orgID, ID: p.id, IsOrgOwner: p.isOrgOwner, IsActive: p.isActive, EmailVerified: p.emailVerified, OwnOrg: p.ownOrg,
	}
}
