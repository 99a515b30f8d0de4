package importfile

import (
	"cmp"
	"strings"
	"time"
)

// supabase reads the table auth.users, and beside it auth.identities and auth.mfa_factors.
type supabase struct {
	// parts holds the rows of the other two tables by user id.
	parts                            map[string][]*entry
	sawHashes, sawBans, sawDeletions bool
	sawFactors                       bool
}

func isSupabasePart(e *entry) bool {
	return e.has("user_id") && (e.has("factor_type") || e.has("provider") && e.has("identity_data", "provider_id"))
}

func (*supabase) fits(e *entry) bool {
	return isSupabasePart(e) || e.has("id") && e.has("email") && e.has("encrypted_password", "raw_app_meta_data", "email_confirmed_at")
}

func (s *supabase) index(e *entry) bool {
	if !isSupabasePart(e) {
		s.sawHashes, s.sawBans, s.sawDeletions = e.has("encrypted_password"), e.has("banned_until"), e.has("deleted_at")
		return false
	}
	id := strings.ToLower(e.text("user_id"))
	s.parts[id], s.sawFactors = append(s.parts[id], e), s.sawFactors || e.has("factor_type")
	return true
}

func (s *supabase) read(e *entry, p *person) string {
	if isSupabasePart(e) {
		return notAnAccount
	}
	if deleted := e.text("deleted_at"); deleted != "" && isSet(deleted) {
		return "a deleted account"
	}
	p.id, p.email = e.text("id"), e.cell(colEmail, "email")
	if _, err := parseID(p.id); err != nil {
		e.refuse("id %v", err)
	}
	// confirmed_at is also set by a phone number.
	if confirmed := e.text("email_confirmed_at"); confirmed != "" {
		var err error
		if p.verified, err = parseVerified(confirmed); err != nil {
			e.refuse("email_confirmed_at %v", err)
		}
	}
	if p.banned = isStillBanned(e.text("banned_until")); p.banned {
		p.note("banned until some time, and deactivated here until you reactivate the account")
	}
	// People can write their own user metadata, so nothing but a name is taken from it.
	profile := e.peek("raw_user_meta_data")
	p.name = cmp.Or(textAt(profile, "full_name"), textAt(profile, "name"), textAt(profile, "display_name"))
	p.firstName, p.lastName = textAt(profile, "first_name"), textAt(profile, "last_name")
	p.setHash(e.text("encrypted_password"))
	for _, part := range s.parts[strings.ToLower(p.id)] {
		readSupabasePart(part, p)
		e.causes = append(e.causes, part.causes...)
	}
	for _, provider := range listAt(e.peek("raw_app_meta_data"), "providers") {
		if name := textOf(provider); name == "google" && p.googleSub == "" {
			p.note("the link to Google is dropped: give auth.identities as --with")
		} else if name != "google" && name != "email" {
			p.link(name, false, "")
		}
	}
	if role := e.text("role"); role != "authenticated" {
		p.dropRights("role", role)
	}
	p.dropRights("is_super_admin", e.take("is_super_admin"))
	return ""
}

func readSupabasePart(e *entry, p *person) {
	if !e.has("factor_type") {
		if strings.EqualFold(e.text("provider"), "google") {
			p.link("google", true, cmp.Or(textAt(e.take("identity_data"), "sub"), e.cell(colGoogleSub, "provider_id")))
		}
		return
	}
	switch secret := e.text("secret"); {
	case strings.EqualFold(e.text("status"), "unverified"):
	case !strings.EqualFold(e.text("factor_type"), "totp"):
		p.lostFactor = "it is not TOTP"
	case secret == "" || strings.HasPrefix(secret, "{"):
		p.lostFactor = "its secret is missing, or encrypted with Supabase's key"
	default:
		p.setTOTP(secret)
	}
}

// isStillBanned takes a time that it cannot read for a ban.
func isStillBanned(until string) bool {
	for _, layout := range []string{time.RFC3339, "2006-01-02 15:04:05Z07", "2006-01-02 15:04:05Z07:00"} {
		if end, err := time.Parse(layout, until); err == nil {
			return end.After(time.Now())
		}
	}
	if day, isDate := parseDay(until); isDate {
		// Two days cover any time of day in any zone.
		return day.AddDate(0, 0, 2).After(time.Now())
	}
	return until != ""
}

func (s *supabase) caveats() (all []string) {
	if !s.sawHashes {
		all = append(all, "The file has no column encrypted_password, and a later run adds no passwords.")
	}
	if !s.sawBans || !s.sawDeletions {
		all = append(all, "The file lacks banned_until or deleted_at, so banned or deleted people may be able to sign in here.")
	}
	if !s.sawFactors {
		all = append(all, "No second factors were given. If anyone has one, give auth.mfa_factors as --with: a later run adds none.")
	}
	return all
}
