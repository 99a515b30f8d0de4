package importer

import (
	"slices"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/commands/signin"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/annotation"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/domain/role"
)

func (r Role) definition() role.Definition {
	return role.Definition{Slug: r.Slug, Name: r.Name, Permissions: append([]string{}, r.Permissions...)}
}

func slugsOf(roles []Role) (slugs []string) {
	for _, r := range roles {
		slugs = append(slugs, r.Slug)
	}
	return slugs
}

// loadCatalogue defines all or nothing. Where something is defined already, adding to it would
// change the rights of the people who are there, or bring back what was deleted since the last run.
func (l *loader) loadCatalogue(r Record) (err error) {
	var book role.Book
	if book.Catalogue, err = l.state.Catalogue(l.ctx); err != nil {
		return err
	}
	if stream := book.Catalogue.Stream(); stream.Version == 0 {
		return l.defineCatalogue(r, stream)
	}
	if book.Roles, err = l.state.RolesNamed(l.ctx, role.Installation, slugsOf(r.Catalogue.Roles)); err != nil {
		return err
	}
	for _, p := range r.Catalogue.Permissions {
		if have := book.Catalogue.Find(p.Name); have == nil || !slices.Equal(have.Roles, p.Roles) {
			l.refuse(r, "this installation has permissions of its own, and %q is missing or differs: define it as the file does", p.Name)
		}
	}
	for _, wanted := range r.Catalogue.Roles {
		if have := book.Find(wanted.Slug); have == nil || !slices.Equal(book.PermissionsOf(have), wanted.Permissions) {
			l.refuse(r, "this installation has roles of its own, and %q is missing or differs: define it as the file does", wanted.Slug)
		}
	}
	l.added.Skipped++
	return nil
}

func (l *loader) defineCatalogue(r Record, stream *role.Stream) error {
	for _, wanted := range r.Catalogue.Roles {
		if holders, err := l.state.OrgsWithRole(l.ctx, wanted.Slug, 1); err != nil {
			return err
		} else if len(holders) > 0 {
			l.refuse(r, "an organisation here has a role %q of its own", wanted.Slug)
		}
	}
	if !l.writes() {
		return nil
	}
	for _, p := range r.Catalogue.Permissions {
		l.Record(stream, &role.PermissionDefined{Name: p.Name, Description: p.Description, Roles: append([]domain.Role{}, p.Roles...)})
	}
	for _, wanted := range r.Catalogue.Roles {
		l.Record(stream, &role.Defined{Definition: wanted.definition()})
	}
	return nil
}

func (l *loader) orgsWithID(ids []domain.ID) (map[domain.ID]*org.Org, error) {
	found, err := l.state.OrgsWithID(l.ctx, ids)
	byID := make(map[domain.ID]*org.Org, len(found))
	for i := range found {
		byID[found[i].ID] = &found[i]
	}
	return byID, err
}

func (l *loader) loadOrgs(chunk []Record) error {
	var (
		ids                           []domain.ID
		slugs, externalIDs, roleSlugs []string
	)
	for _, r := range chunk {
		ids, slugs, externalIDs = append(ids, r.Org.ID), append(slugs, r.Org.Slug), appendNew(externalIDs, r.Org.ExternalID)
		roleSlugs = append(roleSlugs, slugsOf(r.Org.Roles)...)
	}
	used, err := l.state.UsedIDs(l.ctx, ids)
	if err != nil {
		return err
	}
	taken, err := l.state.Claimed(l.ctx, commands.SlugClaim("").Kind, slugs)
	if err != nil {
		return err
	}
	holders, err := holdersOf(l.ctx, l.state, true, externalIDs)
	if err != nil {
		return err
	}
	offered, err := l.state.RolesNamed(l.ctx, role.Installation, roleSlugs)
	if err != nil {
		return err
	}
	existing, err := l.orgsWithID(ids)
	if err != nil {
		return err
	}
	for _, r := range chunk {
		plan, planErr := l.Plans.Find(r.Org.Plan)
		switch o := existing[r.Org.ID]; {
		case o != nil && o.Exists():
			l.added.Skipped++
		case o != nil || slices.Contains(used, r.Org.ID):
			l.refuse(r, "id is that of a deleted organisation, or of something else")
		case planErr != nil:
			l.refuse(r, "plan %v: add %.60q to GATEBOOK_PLANS", planErr, r.Org.Plan)
		case holders[r.Org.ExternalID] != domain.None:
			l.refuse(r, "external_id is that of another organisation")
		case slices.ContainsFunc(offered, func(o role.Role) bool { return slices.Contains(slugsOf(r.Org.Roles), o.Slug) }):
			l.refuse(r, "one of its roles has the slug of one of this installation's")
		default:
			l.addOrg(r, plan, slices.Contains(taken, r.Org.Slug))
		}
	}
	return nil
}

func (l *loader) addOrg(r Record, plan string, slugIsTaken bool) {
	from, slug := r.Org, r.Org.Slug
	if slugIsTaken {
		_, slug = org.Slugs(from.Name, commands.NewID())
		l.added.Notices = append(l.added.Notices, Notice{r.Line, "the slug " + from.Slug + " is taken, so the organisation gets another"})
	}
	var policy org.Policy
	if from.Policy != nil {
		policy = org.PolicyOf(*from.Policy)
	}
	if policy.RequireSSO {
		policy.RequireSSO = false
		l.added.Notices = append(l.added.Notices, Notice{r.Line, slug + " required single sign-on, and does not until its connection is set up and the rule turned on again"})
	}
	if l.added.Orgs++; !l.writes() {
		return
	}
	o := &org.Org{ID: from.ID}
	l.Claim(commands.SlugClaim(slug), errImportClash)
	l.Record(o, &org.Created{Name: from.Name, Slug: slug, Plan: plan, TrialEndsAt: from.TrialEndsAt, Imported: from.Imported})
	if from.SeatLimit != nil {
		l.Record(o, o.LimitSeats(org.Seats{Set: true, Limit: *from.SeatLimit}))
	}
	l.Record(o, o.SetPolicy(policy))
	for _, own := range from.Roles {
		l.Record(o, &org.RoleDefined{Definition: own.definition()})
	}
	l.Record(o, o.SetActive(!from.Deactivated))
	l.annotateNew(o.ID, true, annotation.Notes(from.Notes))
}

func (l *loader) loadMembers(chunk []Record) error {
	var orgIDs, userIDs []domain.ID
	for _, r := range chunk {
		orgIDs, userIDs = append(orgIDs, r.Member.OrgID), append(userIDs, r.Member.UserID)
	}
	orgs, err := l.orgsWithID(slices.Compact(slices.Clone(orgIDs)))
	if err != nil {
		return err
	}
	accounts, err := l.usersWithID(userIDs)
	if err != nil {
		return err
	}
	found, err := l.state.MembershipsOf(l.ctx, orgIDs, userIDs)
	if err != nil {
		return err
	}
	known := map[[2]domain.ID]bool{}
	for _, m := range found {
		known[[2]domain.ID{m.OrgID, m.UserID}] = true
	}
	for _, r := range chunk {
		// While checking, the organisation and the account may be still to come.
		switch m, o, u := r.Member, orgs[r.Member.OrgID], accounts[r.Member.UserID]; {
		case known[[2]domain.ID{m.OrgID, m.UserID}]:
			l.added.Skipped++
		case l.writes() && (o == nil || !o.Exists() || u == nil || !u.Exists()):
			l.refuse(r, "its organisation or its account is gone")
		case m.IsOrgOwner && o != nil && o.OwnerID != domain.None:
			l.refuse(r, "the organisation has another owner")
		default:
			if l.writes() && !u.LastLogin.IsZero() {
				err = signin.EndSessionsIfNoOrgLeft(l.Change, l.state, u, domain.None)
			}
			if err == nil {
				err = l.addMember(r, o)
			}
			if err != nil {
				return err
			}
		}
	}
	return nil
}

func (l *loader) addMember(r Record, o *org.Org) error {
	from := r.Member
	if o != nil {
		roles, err := l.state.RolesNamed(l.ctx, o.ID, from.Roles)
		if err != nil {
			return err
		}
		if len(roles) != len(from.Roles) {
			l.refuse(r, "the organisation here lacks one of these roles")
		}
	}
	if l.added.Memberships++; !l.writes() {
		return nil
	}
	m := &org.Membership{OrgID: from.OrgID, UserID: from.UserID}
	l.Record(m, m.Join(from.Role, domain.None, org.Details{Department: from.Department, LinkedEntityID: from.LinkedEntityID}))
	l.Record(m, m.SetRoles(role.Book{}, from.Roles))
	if from.Guest {
		l.Record(m, &org.MemberGuestChanged{Guest: true})
	}
	if from.IsOrgOwner {
		l.Record(o, o.HandTo(from.UserID))
	}
	return nil
}
