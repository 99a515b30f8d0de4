package commands

import (
	"cmp"
	"errors"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/domain/user"
	"github.com/gatebook/gatebook/eventstore"
)

// errImportClash is for a claim that the read models do not explain.
var errImportClash = errors.New("an address, slug or google_sub is claimed but in no read model: run `gatebook replay --check`")

// write records what some rows lack. It needs the append lock.
func (p *importPlan) write(c *change, entries []importEntry) (added ImportResult, err error) {
	if err := p.adoptNewOrgs(c, entries); err != nil {
		return added, err
	}
	known, err := lookUp(c.ctx, c.state, entries)
	if err != nil {
		return added, err
	}
	slugs, err := takenSlugs(c, entries, known)
	if err != nil {
		return added, err
	}
	for _, e := range entries {
		step, cause := known.decide(e)
		if cause != "" {
			p.refuse(e.ImportRow, "%s", cause)
			return added, p.badRows()
		}
		if step.skip {
			added.Skipped++
			continue
		}
		if step.lacksOwner() {
			added.noteOwner(e, step)
		}
		u, o := step.account, step.org
		if u == nil {
			u = c.importAccount(e.person)
			known.byID[u.ID], known.byEmail[u.Email] = u, u
			added.Users++
		} else if !u.LastLogin.IsZero() {
			// Deleting an organisation leaves its members' sessions idle. They must not come alive again.
			if err := c.endSessionsIfNoOrgLeft(u, domain.None); err != nil {
				return added, err
			}
		}
		if o == nil {
			o = c.importOrg(e.org, u.ID, slugs)
			known.orgs[o.ID] = o
			added.Orgs++
		}
		c.importMembership(o, u.ID, e.ImportRow)
		known.memberships[[2]domain.ID{o.ID, u.ID}] = true
		added.Memberships++
	}
	return added, nil
}

// adoptNewOrgs takes the organisations that another import has made since the plan.
func (p *importPlan) adoptNewOrgs(c *change, entries []importEntry) error {
	var names []string
	planned := map[string]*importOrg{}
	for _, e := range entries {
		if e.org.madeUp && e.org.owner == e.ImportRow {
			names, planned[e.org.name] = append(names, e.org.name), e.org
		}
	}
	found, err := c.state.ImportedOrgsNamed(c.ctx, names)
	for i := range found {
		if o := &found[i]; wasNamed(o, o.Name) {
			planned[o.Name].id = o.ID
		}
	}
	return err
}

func takenSlugs(c *change, entries []importEntry, known *importKnown) (map[string]bool, error) {
	var wanted []string
	for _, e := range entries {
		if e.org.owner == e.ImportRow && known.orgs[e.org.id] == nil {
			plain, suffixed := org.Slugs(e.org.name, e.org.id)
			wanted = append(wanted, plain, suffixed)
		}
	}
	claimed, err := c.state.Claimed(c.ctx, claimSlug, wanted)
	taken := make(map[string]bool, len(claimed))
	for _, slug := range claimed {
		taken[slug] = true
	}
	return taken, err
}

func (c *change) importAccount(person *ImportRow) *user.User {
	u, idp := &user.User{ID: cmp.Or(person.ID, newID())}, user.IDPPassword
	if person.GoogleSub != "" && person.PasswordHash == "" {
		idp = user.IDPGoogle
	}
	c.record(u, &user.Registered{
		Method: user.MethodImport, IDP: idp, Verified: person.EmailVerified, Email: person.Email,
		Profile: user.Profile{Name: person.Name}, PasswordHash: person.PasswordHash, GoogleSub: person.GoogleSub,
	})
	c.claim(eventstore.Claim{Kind: claimEmail, Value: string(person.Email)}, errImportClash)
	if person.GoogleSub != "" {
		c.claim(eventstore.Claim{Kind: claimGoogle, Value: person.GoogleSub}, errImportClash)
	}
	if person.TOTPSecret != "" {
		c.record(u, &user.MFASetUp{SealedSecret: c.service.deps.Secrets.Seal(purposeTOTP, []byte(person.TOTPSecret))})
		c.record(u, &user.MFAEnabled{})
	}
	if !person.IsActive {
		c.record(u, &user.Deactivated{})
	}
	return u
}

func (c *change) importOrg(planned *importOrg, owner domain.ID, taken map[string]bool) *org.Org {
	slug, suffixed := org.Slugs(planned.name, planned.id)
	if taken[slug] {
		slug = suffixed
	}
	if taken[slug] {
		// The ids in a file need not be random, so their suffixes can meet.
		_, slug = org.Slugs(planned.name, newID())
	}
	taken[slug] = true
	c.claim(eventstore.Claim{Kind: claimSlug, Value: slug}, errImportClash)
	o, plan := &org.Org{ID: planned.id}, cmp.Or(planned.plan, c.service.policy.DefaultPlan)
	c.record(o, &org.Created{OwnerID: owner, Name: planned.name, Slug: slug, Plan: plan, TrialEndsAt: org.TrialEnd(plan, c.now), Imported: true})
	return o
}

// importMembership makes the first member of an organisation its owner, if it has none.
func (c *change) importMembership(o *org.Org, userID domain.ID, row *ImportRow) {
	m, role := &org.Membership{OrgID: o.ID, UserID: userID}, cmp.Or(row.Role, domain.Member)
	owns := o.OwnerID == userID || o.OwnerID == domain.None
	if owns {
		role = domain.Admin
	}
	c.record(m, &org.MemberAdded{Role: role, Details: org.Details{Department: row.Department, LinkedEntityID: row.LinkedEntityID}})
	if owns {
		c.makeOwner(o, m)
	}
}
