// Package exportfile writes the file of `gatebook export`, and reads it back: JSON Lines, each with a type.
package exportfile

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"slices"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/commands/importer"
	"github.com/gatebook/gatebook/commands/signin"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/domain/role"
	"github.com/gatebook/gatebook/domain/user"
	"github.com/gatebook/gatebook/projections"
	"github.com/gatebook/gatebook/projections/annotations"
	"github.com/gatebook/gatebook/projections/column"
	"github.com/gatebook/gatebook/projections/orgs"
	"github.com/gatebook/gatebook/projections/passkeys"
	"github.com/gatebook/gatebook/projections/roles"
	"github.com/gatebook/gatebook/projections/users"
)

const (
	version  = 1
	pageSize = 1000

	typeHeader    = "gatebook_export"
	typeCatalogue = "catalogue"
	typeOrg       = "org"
	typeAccount   = "user"
	typeMember    = "membership"
	typeEnd       = "end"
)

type typed struct {
	Type string `json:"type"`
}

type header struct {
	typed
	Version int    `json:"version"`
	Warning string `json:"warning"`
}

// The lines embed their records, so that each is one flat object.
type (
	catalogueLine struct {
		typed
		*importer.Catalogue
	}
	orgLine struct {
		typed
		*importer.Org
	}
	accountLine struct {
		typed
		*importer.Account
	}
	memberLine struct {
		typed
		*importer.Member
	}
)

// Summary says what an export holds, and what it does not.
type Summary struct {
	importer.Counts
	Passkeys int
	// MailOnly counts the active accounts that have no password, Google link or passkey in the file.
	MailOnly   int
	LeftBehind []Left
}

// Left counts things of one kind that do not carry over.
type Left struct {
	What  string
	Count int64
}

// leftBehind has the rows of each kind, as what follows FROM.
var leftBehind = []struct{ what, rows string }{
	{"SSO connections and providers", `connections WHERE deleted IS NOT TRUE`},
	{"links to them", `identities WHERE linked`},
	{"require_sso rules", `orgs WHERE require_sso AND deleted IS NOT TRUE`},
	{"domains", `domains WHERE listed`},
	{"group-to-role mappings", `group_roles`},
	{"SCIM tokens", `directory_tokens WHERE revoked IS NOT TRUE`},
	{"SCIM users", `directory_users WHERE deleted IS NOT TRUE`},
	{"SCIM groups", `directory_groups WHERE deleted IS NOT TRUE`},
	{"API keys", `api_keys WHERE of_org IS NOT TRUE`},
	{"service accounts", `api_keys WHERE of_org`},
	{"OAuth clients and resources", `oauth_clients WHERE deleted IS NOT TRUE`},
	{"OAuth grants", `oauth_grants`},
	{"webhook endpoints", `webhooks WHERE deleted IS NOT TRUE`},
	{"pending invitations", `invitations WHERE state = 'pending' AND expires_at > now()`},
	{"pending address changes", `users WHERE pending_email IS NOT NULL`},
	{"events of history", `events`},
}

type writer struct {
	ctx      context.Context
	db       projections.DB
	secrets  commands.Secrets
	out      *json.Encoder
	progress func(done int64)
	done     int64
	// offered holds the catalogue and the operator's roles.
	offered role.Book
	Summary
}

// Write streams everything to w. The queries must all see one snapshot.
func Write(ctx context.Context, snapshot projections.DB, secrets commands.Secrets, to io.Writer, progress func(done, total int64)) (Summary, error) {
	total, err := projections.Count(ctx, snapshot, `SELECT (SELECT count(*) FROM orgs) + (SELECT count(*) FROM users) + (SELECT count(*) FROM memberships)`)
	if err != nil {
		return Summary{}, err
	}
	buffered := bufio.NewWriterSize(to, 64<<10)
	w := &writer{ctx: ctx, db: snapshot, secrets: secrets, out: json.NewEncoder(buffered), progress: func(done int64) { progress(done, total) }}
	for _, step := range []func() error{
		func() error {
			return w.out.Encode(header{typed{typeHeader}, version, "This file holds secrets: password hashes and TOTP secrets."})
		},
		w.writeCatalogue,
		func() error {
			return eachPage(w, orgs.Model, "id", func(o *org.Org) []any { return []any{[16]byte(o.ID)} }, w.writeOrgs)
		},
		func() error {
			return eachPage(w, users.Model, "id", func(u *user.User) []any { return []any{[16]byte(u.ID)} }, w.writeAccounts)
		},
		func() error {
			key := func(m *org.Membership) []any { return []any{[16]byte(m.OrgID), [16]byte(m.UserID)} }
			return eachPage(w, orgs.Memberships, "org_id, user_id", key, w.writeMembers)
		},
		w.countLeft,
		func() error { return w.out.Encode(typed{typeEnd}) },
		buffered.Flush,
	} {
		if err := step(); err != nil {
			return Summary{}, err
		}
	}
	return w.Summary, nil
}

// eachPage reads a table in the order of its primary key.
func eachPage[Row any](w *writer, model *projections.Model[Row], columns string, key func(*Row) []any, visit func([]Row) error) error {
	after := map[int]string{1: "$1::uuid", 2: "$1::uuid, $2::uuid"}[model.KeyColumns]
	rest := fmt.Sprintf(`WHERE (%[1]s) > (%[2]s) ORDER BY %[1]s LIMIT %[3]d`, columns, after, pageSize)
	for last := key(new(Row)); ; {
		page, err := model.All(w.ctx, w.db, rest, last...)
		if err != nil || len(page) == 0 {
			return err
		}
		last, w.done = key(&page[len(page)-1]), w.done+int64(len(page))
		if err := visit(page); err != nil {
			return err
		}
		w.progress(w.done)
	}
}

func idsOf[Row any](rows []Row, id func(*Row) domain.ID) []domain.ID {
	ids := make([]domain.ID, len(rows))
	for i := range rows {
		ids[i] = id(&rows[i])
	}
	return slices.Compact(ids)
}

func (w *writer) rolesOf(scopes ...domain.ID) (map[domain.ID][]role.Role, error) {
	found, err := roles.Model.All(w.ctx, w.db, `WHERE scope_id = ANY($1) ORDER BY slug COLLATE "C"`, column.Args(scopes))
	byScope := map[domain.ID][]role.Role{}
	for _, r := range found {
		byScope[r.ScopeID] = append(byScope[r.ScopeID], r)
	}
	return byScope, err
}

// describe leaves out the permissions that were deleted after a role was given them.
func (w *writer) describe(all []role.Role) (described []importer.Role) {
	for _, r := range all {
		described = append(described, importer.Role{Slug: r.Slug, Name: r.Name, Permissions: w.offered.PermissionsOf(&r)})
	}
	return described
}

func (w *writer) writeCatalogue() (err error) {
	if w.offered.Catalogue, err = roles.NewQueries(w.db).Catalogue(w.ctx); err != nil {
		return err
	}
	offered, err := w.rolesOf(role.Installation)
	w.offered.Roles = offered[role.Installation]
	c := importer.Catalogue{Roles: w.describe(w.offered.Roles)}
	for _, p := range w.offered.Catalogue.All() {
		if !p.IsBuiltIn() {
			c.Permissions = append(c.Permissions, importer.Permission{Name: p.Name, Description: p.Description, Roles: p.Roles})
		}
	}
	if err != nil || c.Roles == nil && c.Permissions == nil {
		return err
	}
	return w.out.Encode(catalogueLine{typed{typeCatalogue}, &c})
}

func (w *writer) writeOrgs(page []org.Org) error {
	ids := idsOf(page, func(o *org.Org) domain.ID { return o.ID })
	notes, err := annotations.NewQueries(w.db).Annotations(w.ctx, ids...)
	if err != nil {
		return err
	}
	own, err := w.rolesOf(ids...)
	if err != nil {
		return err
	}
	for _, o := range page {
		if !o.Exists() {
			continue
		}
		out := importer.Org{
			ID: o.ID, Name: o.Name, Slug: o.Slug, Plan: o.Plan, TrialEndsAt: o.TrialEndsAt.UTC(), Deactivated: o.Deactivated, Imported: o.Imported,
			Roles: w.describe(own[o.ID]), Notes: importer.Notes(notes[o.ID].Notes),
		}
		if o.Seats.Set {
			out.SeatLimit = &o.Seats.Limit
		}
		if o.Policy != (org.Policy{}) {
			out.Policy = new(o.Policy.Facts())
		}
		if err := w.out.Encode(orgLine{typed{typeOrg}, &out}); err != nil {
			return err
		}
		w.Orgs++
	}
	return nil
}

func (w *writer) writeAccounts(page []user.User) error {
	ids := idsOf(page, func(u *user.User) domain.ID { return u.ID })
	notes, err := annotations.NewQueries(w.db).Annotations(w.ctx, ids...)
	if err != nil {
		return err
	}
	found, err := passkeys.Model.All(w.ctx, w.db, `WHERE user_id = ANY($1) ORDER BY id`, column.Args(ids))
	if err != nil {
		return err
	}
	keys := map[domain.ID][]importer.Passkey{}
	for _, p := range found {
		keys[p.UserID] = append(keys[p.UserID], importer.Passkey{Credential: p.Credential, SignCount: p.SignCount})
	}
	for _, u := range page {
		if !u.Exists() {
			continue
		}
		out := importer.Account{
			ID: u.ID, Email: u.Email, EmailVerified: u.EmailVerified, Name: u.Name, FirstName: u.FirstName, LastName: u.LastName, Locale: u.Locale,
			DefaultOrgID: u.DefaultOrgID, IDP: u.IDP, Deactivated: u.Deactivated, Imported: u.Imported,
			PasswordHash: u.PasswordHash, GoogleSub: u.GoogleSub, Passkeys: keys[u.ID], Notes: importer.Notes(notes[u.ID].Notes),
		}
		if err := w.openMFA(u.MFA, &out); err != nil {
			return fmt.Errorf("open the TOTP secret of user %s: %w", u.ID, err)
		}
		if err := w.out.Encode(accountLine{typed{typeAccount}, &out}); err != nil {
			return err
		}
		w.Users++
		if w.Passkeys += len(out.Passkeys); u.IsActive() && u.PasswordHash == "" && u.GoogleSub == "" && out.Passkeys == nil {
			w.MailOnly++
		}
	}
	return nil
}

func (w *writer) openMFA(mfa user.MFA, into *importer.Account) error {
	if !mfa.Enabled {
		return nil
	}
	secret, err := w.secrets.Open(signin.PurposeTOTP, mfa.SealedSecret)
	into.TOTPSecret, into.TOTPStep = string(secret), mfa.LastStep
	for i, hash := range mfa.RecoveryHashes {
		if mfa.UsedRecovery&(1<<i) == 0 {
			into.RecoveryHashes = append(into.RecoveryHashes, hash)
		}
	}
	return err
}

func (w *writer) writeMembers(page []org.Membership) error {
	ids := idsOf(page, func(m *org.Membership) domain.ID { return m.OrgID })
	found, err := orgs.NewQueries(w.db).OrgsWithID(w.ctx, ids)
	if err != nil {
		return err
	}
	owners := map[domain.ID]domain.ID{}
	for _, o := range found {
		if o.Exists() {
			owners[o.ID] = o.OwnerID
		}
	}
	own, err := w.rolesOf(ids...)
	if err != nil {
		return err
	}
	for _, m := range page {
		owner, exists := owners[m.OrgID]
		if !exists || !m.Active {
			continue
		}
		out := importer.Member{
			OrgID: m.OrgID, UserID: m.UserID, Role: m.Role, IsOrgOwner: owner == m.UserID, Guest: m.Guest,
			Department: m.Department, LinkedEntityID: m.LinkedEntityID,
		}
		if len(m.Custom.Slugs) > 0 {
			book := role.Book{Catalogue: w.offered.Catalogue, Roles: slices.Concat(w.offered.Roles, own[m.OrgID])}
			out.Roles = slices.Sorted(slices.Values(book.Held(m.Custom).Slugs))
		}
		if err := w.out.Encode(memberLine{typed{typeMember}, &out}); err != nil {
			return err
		}
		w.Memberships++
	}
	return nil
}

func (w *writer) countLeft() error {
	for _, kind := range leftBehind {
		count, err := projections.Count(w.ctx, w.db, `SELECT count(*) FROM `+kind.rows)
		if err != nil {
			return fmt.Errorf("count the %s: %w", kind.what, err)
		}
		if count > 0 {
			w.LeftBehind = append(w.LeftBehind, Left{kind.what, count})
		}
	}
	return nil
}
