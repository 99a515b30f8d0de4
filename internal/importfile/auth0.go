package importfile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// auth0 reads the user export, and the file of password hashes that Auth0's support sends.
type auth0 struct {
	// hashes holds the entries of the second kind by user id, until each is used.
	hashes              map[string]*entry
	sawHash, sawBlocked bool
	sawMFA              bool
}

func (*auth0) fits(e *entry) bool {
	if e.has("_id") {
		return e.has("email", "identifiers", "username")
	}
	id := cmp.Or(textOf(e.peek("user_id")), textOf(e.peek("id")))
	return e.has("user_id", "id") && (id == "" && e.has("email") || strings.Contains(id, "|")) && !e.has("org_name", "encrypted_password", "raw_app_meta_data")
}

func auth0ID(e *entry) string {
	if !e.has("_id") {
		return e.text("user_id", "id")
	}
	oid := e.take("_id")
	if id := cmp.Or(e.text("alt_id"), textAt(oid, "$oid"), textOf(oid)); id != "" {
		return "auth0|" + strings.TrimPrefix(id, "auth0|")
	}
	return ""
}

func (a *auth0) index(e *entry) bool {
	a.sawHash = a.sawHash || e.has("passwordHash", "custom_password_hash")
	a.sawBlocked = a.sawBlocked || e.has("blocked")
	a.sawMFA = a.sawMFA || e.has("multifactor", "multifactor[0]", "mfa_factors")
	if e.has("_id") {
		a.hashes[auth0ID(e)] = e
	}
	return e.has("_id")
}

func (a *auth0) read(e *entry, p *person) string {
	p.id, p.email, p.verified, p.banned = auth0ID(e), e.cell(colEmail, "email"), e.flag("email_verified"), e.flag("blocked")
	p.name, p.firstName, p.lastName = e.text("name"), e.text("given_name"), e.text("family_name")
	if !strings.Contains(p.id, "|") {
		e.refuse("user_id must be like auth0|…")
	}
	for _, identifier := range e.list("identifiers") {
		if value := textAt(identifier, "value"); textAt(identifier, "type") == "email" && strings.EqualFold(cmp.Or(p.email, value), value) {
			p.email = value
			p.verified = p.verified || !e.has("email_verified") && textAt(identifier, "verified") == "true"
		}
	}
	a.readCredentials(e, p)
	for _, id := range auth0Identities(e, p.id) {
		provider, subject, _ := strings.Cut(id, "|")
		if hashed := a.hashes[id]; hashed != nil && p.hash == "" && !e.has("_id") {
			a.readCredentials(hashed, p)
			p.banned = hashed.flag("blocked") || p.banned
			e.causes = append(e.causes, hashed.causes...)
		}
		if delete(a.hashes, id); provider != "auth0" && provider != "email" {
			p.link(provider, provider == "google-oauth2", subject)
		} else if provider == "auth0" && a.sawHash && p.hash == "" && p.lostPassword == nil {
			p.note("the files have no hash for this password, so the person has to reset it")
		}
	}
	if !isEmpty(e.take("multifactor")) || e.text("multifactor[0]") != "" {
		p.lostFactor = cmp.Or(p.lostFactor, "the export names it in multifactor, without its secret")
	}
	e.take("multifactor_last_modified")
	if !isEmpty(e.take("blocked_for")) {
		p.note("a block after wrong passwords is dropped")
	}
	p.dropRights("app_metadata", e.peek("app_metadata"))
	return ""
}

// auth0Identities returns the account's own id and those linked to it. A CSV has a column for each part.
func auth0Identities(e *entry, own string) []string {
	ids := []string{own}
	add := func(provider, subject string) {
		if id := provider + "|" + subject; provider != "" && !slices.Contains(ids, id) && (subject != "" || !strings.HasPrefix(own, id)) {
			ids = append(ids, id)
		}
	}
	for _, identity := range e.list("identities") {
		add(textAt(identity, "provider"), textAt(identity, "user_id"))
	}
	for i := 0; e.has(fmt.Sprintf("identities[%d].provider", i)); i++ {
		add(e.text(fmt.Sprintf("identities[%d].provider", i)), e.cell(colGoogleSub, fmt.Sprintf("identities[%d].user_id", i)))
	}
	return ids
}

func (*auth0) readCredentials(e *entry, p *person) {
	p.setHash(e.text("passwordHash"))
	// People who were imported to Auth0 keep this until they sign in there.
	if custom := e.take("custom_password_hash"); !isEmpty(custom) && p.hash == "" {
		plain := at(custom, "salt") == nil && cmp.Or(textAt(custom, "password", "encoding"), "utf8") == "utf8"
		if value := textAt(custom, "hash", "value"); plain && strings.HasPrefix(value, "$") {
			p.setHash(value)
		} else {
			p.lostPassword = errors.New("custom_password_hash is not plain bcrypt, Argon2 or PBKDF2")
		}
	}
	for _, factor := range e.list("mfa_factors") {
		if secret := textAt(factor, "totp", "secret"); secret != "" {
			p.setTOTP(secret)
		} else {
			p.lostFactor = "it is a phone or a mailbox"
		}
	}
}

func (a *auth0) caveats() (all []string) {
	if !a.sawHash {
		all = append(all, "The file has no passwords, and a later run adds none. Ask Auth0's support for the hashes, and give them as --with.")
	}
	if !a.sawBlocked {
		all = append(all, "No entry has the field blocked. Unless it was exported, blocked people can sign in here.")
	}
	if !a.sawMFA {
		all = append(all, "No entry has the field multifactor. Unless it was exported, people lose their second factor unnoticed.")
	}
	if len(a.hashes) > 0 {
		all = append(all, fmt.Sprintf("Password hashes that belong to nobody in the file are left out: %d.", len(a.hashes)))
	}
	return append(all, "Auth0's export has no organisations or roles.")
}
