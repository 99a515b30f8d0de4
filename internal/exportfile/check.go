package exportfile

import (
	"cmp"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"slices"

	"github.com/gatebook/gatebook/commands/importer"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/annotation"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/domain/passkey"
	"github.com/gatebook/gatebook/domain/role"
	"github.com/gatebook/gatebook/domain/user"
	"github.com/gatebook/gatebook/internal/password"
	"github.com/gatebook/gatebook/internal/totp"
)

// maxRecoveryCodes is what user.MFA can mark as used.
const maxRecoveryCodes = 63

var (
	slugShape   = regexp.MustCompile(`^[a-z0-9][a-z0-9_-]{0,99}$`)
	digestShape = regexp.MustCompile(`^[0-9a-f]{64}$`)
	tokenShape  = regexp.MustCompile(`^[!-~]+$`)
	knownIDPs   = []string{user.IDPPassword, user.IDPGoogle, user.IDPTenant, user.IDPProvider}
)

// checker checks each record by itself and against the earlier ones, since people edit these files.
type checker struct {
	rank      int
	catalogue *role.Catalogue
	// seen holds a digest of each value that is unique or referred to, which takes less room than the values.
	seen map[[16]byte]struct{}
}

func newChecker() *checker { return &checker{seen: map[[16]byte]struct{}{}} }

func digest(kind string, parts ...any) [16]byte {
	sum := sha256.Sum256(fmt.Appendln([]byte(kind+" "), parts...))
	return [16]byte(sum[:])
}

func (c *checker) has(kind string, parts ...any) bool {
	_, seen := c.seen[digest(kind, parts...)]
	return seen
}

func (c *checker) once(kind string, parts ...any) error {
	key := digest(kind, parts...)
	if _, seen := c.seen[key]; seen {
		return fmt.Errorf("repeats the %s of an earlier line", kind)
	}
	c.seen[key] = struct{}{}
	return nil
}

func must(holds bool, cause string) error {
	if holds {
		return nil
	}
	return errors.New(cause)
}

func field(name string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", name, err)
}

func errorOf[T any](_ T, err error) error { return err }

// checkText takes any name that the API could have stored.
func checkText(name, text string, minimum int) error {
	return field(name, errorOf(domain.ParseName(text, minimum)))
}

func sortedSet[S ~string](items []S) []S { return slices.Compact(slices.Sorted(slices.Values(items))) }

func (c *checker) check(r importer.Record) error {
	if r.Rank() < c.rank {
		return errors.New("is out of order: the catalogue comes first, then organisations, users and memberships")
	}
	switch c.rank = r.Rank(); {
	case r.Catalogue != nil:
		return cmp.Or(c.once(typeCatalogue), c.checkCatalogue(r.Catalogue))
	case r.Org != nil:
		return c.checkOrg(r.Org)
	case r.Account != nil:
		return c.checkAccount(r.Account)
	}
	return c.checkMember(r.Member)
}

func (c *checker) checkCatalogue(all *importer.Catalogue) (err error) {
	var defined []role.Permission
	for _, p := range all.Permissions {
		err = cmp.Or(err, field("permission", role.CheckPermissionName(p.Name)), c.once("permission", p.Name),
			must(!access.Permission(p.Name).IsReserved(), "a permission has a reserved name"),
			must(!slices.ContainsFunc(p.Roles, func(r domain.Role) bool { return r != domain.Member && r != domain.Manager }), "a permission's roles must be member or manager"))
		defined = append(defined, role.Permission{Name: p.Name})
	}
	c.catalogue = role.NewCatalogue(0, defined)
	return cmp.Or(err, must(len(defined) <= role.MaxPermissions, "has too many permissions"), c.checkRoles(role.Installation, all.Roles, role.MaxPerInstallation))
}

func (c *checker) checkRoles(scope domain.ID, roles []importer.Role, limit int) (err error) {
	for i := range roles {
		r := &roles[i]
		r.Permissions = sortedSet(r.Permissions)
		isTaken := errorOf(domain.ParseRole(r.Slug)) == nil || c.has("role", role.Installation, r.Slug)
		err = cmp.Or(err, c.once("role", scope, r.Slug), field("role", role.CheckSlug(r.Slug)), must(!isTaken, "a role's slug is taken"), checkText("role", r.Name, 0),
			must(c.catalogue.Check(r.Permissions) == nil, "a role has a permission that the catalogue lacks"))
	}
	return cmp.Or(err, must(len(roles) <= limit, "has too many roles"))
}

func (c *checker) checkID(kind string, id domain.ID) error {
	return cmp.Or(must(id != domain.None && id != role.Installation, "id is missing"), c.once("id", id), c.once(kind, id))
}

func (c *checker) checkNotes(kind string, notes *importer.Notes) error {
	if notes.ExternalID != "" {
		if err := cmp.Or(checkText("external_id", notes.ExternalID, 1), c.once("external_id", kind, notes.ExternalID)); err != nil {
			return err
		}
	}
	if notes.Metadata == nil {
		return nil
	}
	compact, err := json.Marshal(notes.Metadata)
	if notes.Metadata = compact; string(compact) == "null" || string(compact) == "{}" {
		notes.Metadata = nil
		return nil
	}
	// The limit holds before escaping, which can make six bytes of one.
	return must(err == nil && compact[0] == '{' && len(compact) <= 6*annotation.MaxMetadata, "metadata must be a JSON object of at most 8 KB")
}

func (c *checker) checkOrg(o *importer.Org) error {
	isLimit := func(s org.Seconds) bool { return 0 <= s && s <= org.MaxSessionLimit }
	return cmp.Or(c.checkID(typeOrg, o.ID), c.checkRoles(o.ID, o.Roles, role.MaxPerOrg), checkText("name", o.Name, 1), c.checkNotes(typeOrg, &o.Notes),
		must(slugShape.MatchString(o.Slug), "slug must be lower-case letters, digits, - and _"), c.once("slug", o.Slug),
		must(o.SeatLimit == nil || *o.SeatLimit >= 0, "seat_limit must not be negative"),
		must(o.Policy == nil || isLimit(o.Policy.SessionMaxAge) && isLimit(o.Policy.SessionIdleTimeout), "policy has a session limit out of range"))
}

func (c *checker) checkAccount(a *importer.Account) error {
	email, err := domain.ParseEmail(string(a.Email))
	a.Email = email
	err = cmp.Or(c.checkID(typeAccount, a.ID), field("email", err), c.checkNotes(typeAccount, &a.Notes),
		checkText("name", a.Name, 0), checkText("first_name", a.FirstName, 0), checkText("last_name", a.LastName, 0),
		must(slices.Contains(knownIDPs, a.IDP), "idp is missing or unknown"),
		must(a.GoogleSub == "" || len(a.GoogleSub) <= domain.MaxName && tokenShape.MatchString(a.GoogleSub), "google_sub is malformed"),
		must(len(a.RecoveryHashes) <= maxRecoveryCodes && !slices.ContainsFunc(a.RecoveryHashes, func(h string) bool { return !digestShape.MatchString(h) }), "recovery_hashes are malformed"),
		must(len(a.Passkeys) <= passkey.MaxPerUser, "has too many passkeys"))
	for _, optional := range []struct {
		name  string
		value *string
		parse func(string) (string, error)
	}{{"locale", &a.Locale, domain.ParseLocale}, {"password_hash", &a.PasswordHash, password.Import}, {"totp_secret", &a.TOTPSecret, totp.NormalizeSecret}} {
		if *optional.value != "" && err == nil {
			*optional.value, err = optional.parse(*optional.value)
			err = field(optional.name, err)
		}
	}
	for _, p := range a.Passkeys {
		err = cmp.Or(err, checkText("passkey", p.Name, 0), must(tokenShape.MatchString(p.CredentialID) && tokenShape.MatchString(p.PublicKey) && p.SignCount >= 0, "a passkey is malformed"))
	}
	for _, claim := range a.Claims() {
		err = cmp.Or(err, c.once(claim.Kind, claim.Value))
	}
	if !c.has(typeOrg, a.DefaultOrgID) {
		a.DefaultOrgID = domain.None
	}
	return err
}

func (c *checker) checkMember(m *importer.Member) error {
	m.Roles = sortedSet(m.Roles)
	isUnknown := func(slug string) bool {
		return !c.has("role", m.OrgID, slug) && !c.has("role", role.Installation, slug)
	}
	builtIn, err := domain.ParseRole(string(m.Role))
	m.Role = builtIn
	err = cmp.Or(field("role", err), must(c.has(typeOrg, m.OrgID), "org_id is that of no earlier line"), must(c.has(typeAccount, m.UserID), "user_id is that of no earlier line"),
		c.once(typeMember, m.OrgID, m.UserID), must(!slices.ContainsFunc(m.Roles, isUnknown), "roles names one that no earlier line defines"),
		must(len(m.Roles) <= role.MaxPerMember, "has too many roles"), checkText("department", m.Department, 0), checkText("linked_entity_id", m.LinkedEntityID, 0))
	if m.IsOrgOwner {
		return cmp.Or(err, must(m.Role == domain.Admin, "an owner must be an admin"), c.once("is_org_owner", m.OrgID))
	}
	return err
}
