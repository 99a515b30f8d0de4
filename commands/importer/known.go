package importer

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/commands/signin"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/identity"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/domain/role"
	"github.com/gatebook/gatebook/domain/user"
)

// State looks up many things at once. Each method returns those that exist.
type State interface {
	signin.Affiliations
	commands.Annotations
	UsersWithID(ctx context.Context, ids []domain.ID) ([]user.User, error)
	UsersWithEmail(ctx context.Context, emails []domain.Email) ([]user.User, error)
	UsersImportedAs(ctx context.Context, emails []domain.Email) ([]user.User, error)
	OrgsWithID(ctx context.Context, ids []domain.ID) ([]org.Org, error)
	ImportedOrgsNamed(ctx context.Context, names []string) ([]org.Org, error)
	OrgNames(ctx context.Context) ([]org.Org, error)
	RenamedImportedOrgs(ctx context.Context) ([]org.Org, error)
	MembershipsOf(ctx context.Context, orgIDs, userIDs []domain.ID) ([]org.Membership, error)
	UsedIDs(ctx context.Context, ids []domain.ID) ([]domain.ID, error)
	Catalogue(ctx context.Context) (*role.Catalogue, error)
	RolesNamed(ctx context.Context, orgID domain.ID, slugs []string) ([]role.Role, error)
	OrgsWithRole(ctx context.Context, slug string, limit int) ([]domain.ID, error)
	Claimed(ctx context.Context, kind string, values []string) ([]string, error)
}

// importKnown is what the database holds about some rows.
type importKnown struct {
	byID    map[domain.ID]*user.User
	byEmail map[domain.Email]*user.User
	// moved holds accounts by the address that they were imported under and have left.
	moved       map[domain.Email][]*user.User
	orgs        map[domain.ID]*org.Org
	memberships map[[2]domain.ID]bool
	usedIDs     []domain.ID
	takenSubs   []string
	// holders has the account of each external id, and externalIDs the reverse.
	holders     map[string]domain.ID
	externalIDs map[domain.ID]string
}

func lookUp(ctx context.Context, state State, entries []importEntry) (k *importKnown, err error) {
	var (
		emails            []domain.Email
		userIDs, orgIDs   []domain.ID
		subs, externalIDs []string
	)
	for _, e := range entries {
		emails, userIDs = append(emails, e.Email), appendNew(userIDs, e.person.ID)
		orgIDs, subs = appendNew(orgIDs, e.org.id), appendNew(subs, e.person.GoogleSub)
		externalIDs = appendNew(externalIDs, e.person.ExternalID)
	}
	k = &importKnown{orgs: map[domain.ID]*org.Org{}}
	// The check runs without the lock. In this order, whatever another import adds
	// meanwhile is explained by a later read, and does not look like a clash.
	if k.usedIDs, err = state.UsedIDs(ctx, slices.Concat(userIDs, orgIDs)); err != nil {
		return nil, err
	}
	if k.takenSubs, err = state.Claimed(ctx, commands.IdentityClaim(identity.Identity{Connection: identity.Google}).Kind, subs); err != nil {
		return nil, err
	}
	orgs, err := state.OrgsWithID(ctx, orgIDs)
	if err != nil {
		return nil, err
	}
	for i := range orgs {
		k.orgs[orgs[i].ID] = &orgs[i]
	}
	if k.holders, err = holdersOf(ctx, state, false, externalIDs); err != nil {
		return nil, err
	}
	if err := k.loadAccounts(ctx, state, slices.AppendSeq(userIDs, maps.Values(k.holders)), emails); err != nil {
		return nil, err
	}
	if k.externalIDs = map[domain.ID]string{}; len(externalIDs) > 0 {
		notes, err := state.Annotations(ctx, slices.Collect(maps.Keys(k.byID))...)
		if err != nil {
			return nil, err
		}
		for id, a := range notes {
			k.externalIDs[id] = a.ExternalID
		}
	}
	return k, k.loadMemberships(ctx, state, entries)
}

// holdersOf returns the account, or the organisation, that has each of the external ids.
func holdersOf(ctx context.Context, state State, ofOrg bool, externalIDs []string) (map[string]domain.ID, error) {
	holders := map[string]domain.ID{}
	if len(externalIDs) == 0 {
		return holders, nil
	}
	found, err := state.WithExternalIDs(ctx, ofOrg, externalIDs...)
	for _, a := range found {
		holders[a.ExternalID] = a.ID
	}
	return holders, err
}

// appendNew leaves out an empty value, and one that repeats the last.
func appendNew[T comparable](values []T, value T) []T {
	var empty T
	if value == empty || len(values) > 0 && values[len(values)-1] == value {
		return values
	}
	return append(values, value)
}

func (k *importKnown) loadAccounts(ctx context.Context, state State, ids []domain.ID, emails []domain.Email) error {
	current, err := state.UsersWithEmail(ctx, emails)
	if err != nil {
		return err
	}
	moved, err := state.UsersImportedAs(ctx, emails)
	if err != nil {
		return err
	}
	identified, err := state.UsersWithID(ctx, ids)
	k.byID, k.byEmail, k.moved = map[domain.ID]*user.User{}, map[domain.Email]*user.User{}, map[domain.Email][]*user.User{}
	for _, found := range [][]user.User{identified, moved, current} {
		for i := range found {
			k.byID[found[i].ID] = &found[i]
		}
	}
	for i := range current {
		k.byEmail[current[i].Email] = k.byID[current[i].ID]
	}
	for i := range moved {
		k.moved[moved[i].HeldEmails[0]] = append(k.moved[moved[i].HeldEmails[0]], k.byID[moved[i].ID])
	}
	return err
}

func (k *importKnown) loadMemberships(ctx context.Context, state State, entries []importEntry) error {
	var orgIDs, userIDs []domain.ID
	for _, e := range entries {
		for _, u := range append([]*user.User{k.byID[k.idOf(e.person)], k.byEmail[e.Email]}, k.moved[e.Email]...) {
			if u != nil {
				orgIDs, userIDs = append(orgIDs, e.org.id), append(userIDs, u.ID)
			}
		}
	}
	found, err := state.MembershipsOf(ctx, orgIDs, userIDs)
	k.memberships = make(map[[2]domain.ID]bool, len(found))
	for i := range found {
		k.memberships[[2]domain.ID{found[i].OrgID, found[i].UserID}] = true
	}
	return err
}

// importStep is what a row needs. An account or organisation that is nil has to be made.
type importStep struct {
	skip bool
	// recognised means that the account has an external id.
	recognised bool
	account    *user.User
	org        *org.Org
}

// lacksOwner is also true for an organisation whose invited owner has not accepted.
func (s importStep) lacksOwner() bool { return s.org == nil || s.org.OwnerID == domain.None }

// decide returns a step, or why the row is bad.
func (k *importKnown) decide(e importEntry) (step importStep, cause string) {
	step.org = k.orgs[e.org.id]
	switch {
	case step.org != nil && step.org.Deleted:
		return step, "org_id is that of a deleted organisation"
	case step.org == nil && slices.Contains(k.usedIDs, e.org.id):
		return step, "org_id is the id of something that is no organisation"
	case step.org == nil && e.org.name == "":
		return step, "no organisation has this org_id: add org_name to make it"
	}
	if step.account, cause = k.accountOf(e); cause != "" {
		return step, cause
	}
	u := step.account
	step.recognised = u != nil && k.externalIDs[u.ID] != ""
	switch {
	case u != nil && !u.Imported && !u.EmailVerified:
		return step, "someone registered this address and has not verified it: have them verify it, or erase that account"
	case u != nil && e.person.ExternalID != "" && cmp.Or(k.externalIDs[u.ID], e.person.ExternalID) != e.person.ExternalID:
		return step, "the address has an account with another external_id"
	case u != nil && k.memberships[[2]domain.ID{e.org.id, u.ID}], u != nil && u.Imported && k.isPlaced(e, u):
		step.skip = true
	case u != nil && u.IsActive() && !e.IsActive:
		return step, "is_active is false, but the address has an active account: deactivate it, or leave the row out"
	case u != nil && k.isPlaced(e, u):
		step.skip = true
	case e.IsOrgOwner && step.org != nil && step.org.OwnerID != domain.None && e.org.owner == e.Row:
		return step, "the organisation has another owner"
	}
	return step, ""
}

// isPlaced keeps a second run from giving an account another organisation of its own.
func (k *importKnown) isPlaced(e importEntry, u *user.User) bool {
	return e.org.own && (e.person.ExternalID == "" || k.externalIDs[u.ID] != "")
}

// idOf returns the id that the file gives a person, or else that of the account with their external id.
func (k *importKnown) idOf(person *Row) domain.ID {
	return cmp.Or(person.ID, k.holders[person.ExternalID])
}

func (k *importKnown) accountOf(e importEntry) (u *user.User, cause string) {
	id, moved := k.idOf(e.person), k.moved[e.Email]
	if holder, held := k.holders[e.person.ExternalID]; held && (holder != id || k.byID[id] == nil || !slices.Contains(k.byID[id].HeldEmails, e.Email)) {
		return nil, "external_id is that of another account"
	}
	if u = k.byID[id]; u != nil {
		if u.Erased {
			return nil, "id is that of an erased account"
		}
		if !slices.Contains(u.HeldEmails, e.Email) {
			return nil, "id is that of another account"
		}
		return u, ""
	}
	for _, former := range moved {
		if id == domain.None && (k.memberships[[2]domain.ID{e.org.id, former.ID}] || e.org.own && e.person.ExternalID == "") {
			return former, ""
		}
	}
	switch u = k.byEmail[e.Email]; {
	case u != nil && id != domain.None:
		return nil, "the address has an account with another id"
	case u != nil:
		return u, ""
	case id == domain.None && moved != nil:
		return nil, "an imported account has moved from this address: give its new address, or a new id for another person"
	case slices.Contains(k.usedIDs, id):
		return nil, "id is that of an organisation, an invitation or another record"
	case slices.Contains(k.takenSubs, e.person.GoogleSub):
		return nil, "google_sub is linked to another account"
	}
	return nil, ""
}
