package importer

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/org"
)

// importOrg is what the rows of one organisation say about it.
type importOrg struct {
	id         domain.ID
	name, plan string
	// madeUp means that neither the file nor the database gave the id.
	madeUp bool
	// own means that it is made for one person, and named after them.
	own      bool
	inactive bool
	// namesake is an organisation with a like name that no import made.
	namesake domain.ID
	line     int
	owner    *Row
}

// joinOrgs gives each row its organisation: by id, else by name.
func (p *importPlan) joinOrgs(ctx context.Context, state State) error {
	byName := map[string][]*importEntry{}
	named := map[string][]domain.ID{}
	own := map[*Row]*importOrg{}
	for i := range p.entries {
		e := &p.entries[i]
		if e.OwnOrg {
			if own[e.person] == nil {
				own[e.person] = &importOrg{id: commands.NewID(), name: ownOrgName(e.person), own: true}
			}
			e.org = own[e.person]
			continue
		}
		if e.OrgID == domain.None {
			byName[e.OrgName] = append(byName[e.OrgName], e)
			continue
		}
		e.org = p.orgWithID(e.OrgID)
		if e.OrgName != "" && e.org.name == "" {
			named[e.OrgName] = append(named[e.OrgName], e.OrgID)
		}
		if !agree(&e.org.name, e.OrgName) {
			p.refuse(e.Row, "org_name differs from that of an earlier row with this org_id")
		}
	}
	if err := p.matchNames(ctx, state, byName, named); err != nil {
		return err
	}
	for _, e := range p.entries {
		p.describeOrg(e.org, e.Row)
	}
	return p.refuseLookAlikes(ctx, state)
}

func ownOrgName(person *Row) string {
	if name, err := domain.ParseName(person.Name, 2); err == nil {
		return name
	}
	return person.Name + "'s organisation"
}

func (p *importPlan) orgWithID(id domain.ID) *importOrg {
	if p.orgsByID[id] == nil {
		p.orgsByID[id] = &importOrg{id: id}
	}
	return p.orgsByID[id]
}

func (p *importPlan) describeOrg(o *importOrg, row *Row) {
	if o.owner == nil {
		o.line, o.owner = row.Line, row
	} else if row.IsOrgOwner && o.owner.IsOrgOwner {
		p.refuse(row, "the organisation has its owner on line %d", o.owner.Line)
	} else if isBetterOwner(row, o.owner) {
		o.owner = row
	}
	o.inactive = o.inactive || row.OrgInactive
	if !agree(&o.plan, row.Plan) {
		p.refuse(row, "plan differs from that of an earlier row of this organisation (first on line %d)", o.line)
	}
}

// matchNames finds the organisations of rows without an org_id. Named holds the ids that each name may stand for.
func (p *importPlan) matchNames(ctx context.Context, state State, byName map[string][]*importEntry, named map[string][]domain.ID) error {
	renamed, err := state.RenamedImportedOrgs(ctx)
	if err != nil {
		return err
	}
	// An admin can rename an organisation to anything, to catch the people of a later import.
	adopted := map[string]domain.ID{}
	for _, o := range renamed {
		if !wasNamed(&o, o.Name) {
			adopted[o.Name] = o.ID
		}
	}
	// New ids rise with time and lists follow them, so they are made in the file's order.
	names := slices.SortedFunc(maps.Keys(byName), func(a, b string) int { return cmp.Compare(byName[a][0].Line, byName[b][0].Line) })
	for part := range slices.Chunk(names, 5*importChunk) {
		found, err := state.ImportedOrgsNamed(ctx, part)
		if err != nil {
			return err
		}
		for _, o := range found {
			named[o.Name] = append(named[o.Name], o.ID)
		}
	}
	if err := matchFormerNames(ctx, state, renamed, byName, named); err != nil {
		return err
	}
	for _, name := range names {
		ids := named[name]
		o, cause := &importOrg{id: commands.NewID(), name: name, madeUp: true}, ""
		switch {
		case slices.ContainsFunc(ids, func(id domain.ID) bool { return id != ids[0] }):
			cause = "org_name fits several organisations: give org_id"
		case adopted[name] != domain.None:
			cause = "org_name is what an organisation was renamed to: give org_id " + adopted[name].String() + " for that one, or a new org_id"
		case len(ids) > 0:
			o = p.orgWithID(ids[0])
		}
		for _, e := range byName[name] {
			if e.org = o; cause != "" {
				p.refuse(e.Row, "%s", cause)
			}
		}
	}
	return nil
}

// matchFormerNames keeps a second run from making a renamed organisation again. The
// old name is erased, so the slug must fit it and one of its people must be known there.
func matchFormerNames(ctx context.Context, state State, renamed []org.Org, byName map[string][]*importEntry, named map[string][]domain.ID) error {
	if len(renamed) == 0 {
		return nil
	}
	bySlug := map[string][]string{}
	for name := range byName {
		plain, _ := org.Slugs(name, domain.None)
		bySlug[plain] = append(bySlug[plain], name)
	}
	for _, o := range renamed {
		unsuffixed := o.Slug[:max(0, len(o.Slug)-len("-01234567"))]
		for _, name := range slices.Concat(bySlug[o.Slug], bySlug[unsuffixed]) {
			// Names that differ only in case or punctuation share a slug, so an exact match goes first.
			if !wasNamed(&o, name) || len(named[name]) > 0 {
				continue
			}
			known, err := knowsAnyOf(ctx, state, o.ID, byName[name])
			if err != nil {
				return err
			}
			if known {
				named[name] = append(named[name], o.ID)
			}
		}
	}
	return nil
}

// wasNamed reports whether the name gives the slug that the organisation got when it was made.
func wasNamed(o *org.Org, name string) bool {
	plain, suffixed := org.Slugs(name, o.ID)
	return o.Slug == plain || o.Slug == suffixed
}

func knowsAnyOf(ctx context.Context, state State, orgID domain.ID, people []*importEntry) (bool, error) {
	for part := range slices.Chunk(people, importChunk) {
		entries := make([]importEntry, len(part))
		for i, e := range part {
			entries[i] = importEntry{e.Row, e.person, &importOrg{id: orgID}}
		}
		if known, err := lookUp(ctx, state, entries); err != nil || len(known.memberships) > 0 {
			return err == nil, err
		}
	}
	return false, nil
}

// isBetterOwner puts the mark before the role, and the role before being able to sign in. Of equals, the earlier row stays.
func isBetterOwner(row, chosen *Row) bool {
	if row.IsOrgOwner != chosen.IsOrgOwner {
		return row.IsOrgOwner
	}
	if isAdmin := row.Role == domain.Admin; isAdmin != (chosen.Role == domain.Admin) {
		return isAdmin
	}
	return row.IsActive && !chosen.IsActive
}
