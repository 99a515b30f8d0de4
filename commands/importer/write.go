package importer

import (
	"cmp"
	"errors"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/commands/signin"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/annotation"
	"github.com/gatebook/gatebook/domain/identity"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/domain/user"
)

// errImportClash is for a claim that the read models do not explain.
var errImportClash = errors.New("an address, slug or google_sub is claimed but in no read model: run `gatebook replay --check`")

// writer records within one append, under the append lock.
type writer struct {
	*Service
	plan *importPlan
	*commands.Change
	state State
}

// write records what some rows lack.
func (w writer) write(entries []importEntry) (added Result, err error) {
	if err := w.adoptNewOrgs(entries); err != nil {
		return added, err
	}
	known, err := lookUp(w.Ctx, w.state, entries)
	if err != nil {
		return added, err
	}
	slugs, err := w.takenSlugs(entries, known)
	if err != nil {
		return added, err
	}
	for _, e := range entries {
		step, cause := known.decide(e)
		if cause != "" {
			w.plan.refuse(e.Row, "%s", cause)
			return added, w.plan.badRows()
		}
		if step.skip {
			added.Skipped++
			continue
		}
		if step.lacksOwner() {
			added.noteOwner(e, step)
		}
		added.noteKeptAccount(e, step)
		u, o := step.account, step.org
		if u == nil {
			u = w.importAccount(e.person)
			known.byID[u.ID], known.byEmail[u.Email] = u, u
			added.Users++
		} else if !u.LastLogin.IsZero() {
			if err := signin.EndSessionsIfNoOrgLeft(w.Change, w.state, u, domain.None); err != nil {
				return added, err
			}
		}
		if id := e.person.ExternalID; id != "" && known.externalIDs[u.ID] == "" {
			// The lookups above were made under the lock, for all rows at once.
			if step.account == nil {
				w.annotateNew(u.ID, false, annotation.Notes{ExternalID: id})
			} else if err := commands.Annotate(w.Change, w.state, u.ID, false, annotation.Change{ExternalID: &id}); err != nil {
				return added, err
			}
			known.externalIDs[u.ID] = id
		}
		if o == nil {
			o = w.importOrg(e.org, u.ID, slugs)
			known.orgs[o.ID] = o
			added.Orgs++
		}
		w.importMembership(o, u.ID, e.Row)
		known.memberships[[2]domain.ID{o.ID, u.ID}] = true
		added.Memberships++
	}
	return added, nil
}

// adoptNewOrgs takes the organisations that another import has made since the plan.
func (w writer) adoptNewOrgs(entries []importEntry) error {
	var names []string
	planned := map[string]*importOrg{}
	for _, e := range entries {
		if e.org.madeUp && e.org.owner == e.Row {
			names, planned[e.org.name] = append(names, e.org.name), e.org
		}
	}
	found, err := w.state.ImportedOrgsNamed(w.Ctx, names)
	for i := range found {
		if o := &found[i]; wasNamed(o, o.Name) {
			planned[o.Name].id = o.ID
		}
	}
	return err
}

func (w writer) takenSlugs(entries []importEntry, known *importKnown) (map[string]bool, error) {
	var wanted []string
	for _, e := range entries {
		if e.org.owner == e.Row && known.orgs[e.org.id] == nil {
			plain, suffixed := org.Slugs(e.org.name, e.org.id)
			wanted = append(wanted, plain, suffixed)
		}
	}
	claimed, err := w.state.Claimed(w.Ctx, commands.SlugClaim("").Kind, wanted)
	taken := make(map[string]bool, len(claimed))
	for _, slug := range claimed {
		taken[slug] = true
	}
	return taken, err
}

func (w writer) importAccount(person *Row) *user.User {
	u, google := &user.User{ID: cmp.Or(person.ID, commands.NewID())}, identity.Identity{Connection: identity.Google, Subject: person.GoogleSub}
	registered := user.Import(person.Email, person.EmailVerified, person.Name, person.PasswordHash, google)
	registered.Profile.FirstName, registered.Profile.LastName = person.FirstName, person.LastName
	w.Record(u, registered)
	w.Claim(commands.EmailClaim(u.Email), errImportClash)
	for _, id := range u.Identities() {
		w.Claim(commands.IdentityClaim(id), errImportClash)
	}
	if person.TOTPSecret != "" {
		w.Record(u, &user.MFASetUp{SealedSecret: w.Secrets.Seal(signin.PurposeTOTP, []byte(person.TOTPSecret))})
		w.Record(u, &user.MFAEnabled{})
	}
	w.Record(u, u.SetActive(person.IsActive))
	return u
}

// annotateNew gives its first notes to an account or an organisation that this append makes.
func (w writer) annotateNew(id domain.ID, ofOrg bool, notes annotation.Notes) {
	a := &annotation.Annotation{ID: id, OfOrg: ofOrg}
	w.Record(a, a.With(annotation.Change{ExternalID: &notes.ExternalID, Metadata: &notes.Metadata}))
}

func (w writer) importOrg(planned *importOrg, owner domain.ID, taken map[string]bool) *org.Org {
	slug, suffixed := org.Slugs(planned.name, planned.id)
	if taken[slug] {
		slug = suffixed
	}
	if taken[slug] {
		// The ids in a file need not be random, so their suffixes can meet.
		_, slug = org.Slugs(planned.name, commands.NewID())
	}
	taken[slug] = true
	w.Claim(commands.SlugClaim(slug), errImportClash)
	o, created := &org.Org{ID: planned.id}, org.Found(owner, planned.name, slug, cmp.Or(planned.plan, w.Plans.Default), w.Now)
	// People choose their own names, so such an organisation must not attract the rows of a later import.
	created.Imported = !planned.own
	w.Record(o, created)
	w.Record(o, o.SetActive(!planned.inactive))
	return o
}

// importMembership makes the first member of an organisation its owner, if it has none.
func (w writer) importMembership(o *org.Org, userID domain.ID, row *Row) {
	m, role := &org.Membership{OrgID: o.ID, UserID: userID}, cmp.Or(row.Role, domain.Member)
	owns := o.OwnerID == userID || o.OwnerID == domain.None
	if owns {
		role = domain.Admin
	}
	w.Record(m, m.Join(role, domain.None, org.Details{Department: row.Department, LinkedEntityID: row.LinkedEntityID}))
	if owns {
		w.Record(o, o.HandTo(userID))
	}
}
