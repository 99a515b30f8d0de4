package importer

import (
	"fmt"

	"github.com/gatebook/gatebook/domain"
)

// Notice is a choice that the file left to the import.
type Notice struct {
	Line int
	Text string
}

// noteOwner reports what the operator may not expect when a row gives an organisation its owner.
func (r *Result) noteOwner(e importEntry, step importStep) {
	name := e.org.name
	if step.org != nil {
		name = step.org.Name
	}
	if !e.IsOrgOwner {
		text := fmt.Sprintf("%s is not marked is_org_owner, but is chosen as the owner of %q", e.Email, name)
		if e.Role != domain.Admin {
			text += ", and so becomes an admin"
		}
		if step.account == nil && !e.IsActive || step.account != nil && !step.account.IsActive() {
			text += "; the account is deactivated"
		}
		r.Notices = append(r.Notices, Notice{e.Line, text})
	}
	if step.org == nil && e.org.namesake != domain.None {
		r.Notices = append(r.Notices, Notice{e.Line,
			fmt.Sprintf("%q is a new organisation, apart from one with a like name that was not imported (org_id %s)", name, e.org.namesake)})
	}
}

// noteKeptAccount reports that another system's credentials are not used, because the address already has an account.
func (r *Result) noteKeptAccount(e importEntry, step importStep) {
	if p := e.person; step.account != nil && !step.recognised && p.ExternalID != "" && p.PasswordHash+p.TOTPSecret+p.GoogleSub != "" {
		r.Notices = append(r.Notices, Notice{e.Line, fmt.Sprintf("%s has an account here, which keeps its own password, second factor and Google link", e.Email)})
	}
}
