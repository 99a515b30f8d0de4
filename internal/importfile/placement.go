package importfile

import (
	"slices"

	"github.com/gatebook/gatebook/domain"
)

// Placement says where people go for whom the file names no organisation, and who owns one.
type Placement struct {
	Org        string
	OrgPerUser bool
	// Owners own every organisation that they are in.
	Owners []domain.Email
}

// ParseOrgName reads a name as the column org_name is read.
func ParseOrgName(text string) (string, error) {
	var row Row
	err := row.set(colOrgName, text)
	return row.OrgName, err
}

func (p Placement) places() bool { return p.Org != "" || p.OrgPerUser }

func (p Placement) place(row *Row) {
	if row.OrgName == "" && row.OrgID == domain.None {
		row.OrgName, row.OwnOrg = p.Org, p.OrgPerUser
	}
	row.IsOrgOwner = row.IsOrgOwner || row.OwnOrg || slices.Contains(p.Owners, row.Email)
}
