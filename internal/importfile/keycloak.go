package importfile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// keycloak reads what `kc.sh export` writes: a realm with its users, or a file of users.
type keycloak struct {
	realms []string
	// orgs is by user name, and providers gives the kind of each identity provider's alias.
	orgs      map[string][]foreignOrg
	providers map[string]string
	sawRealm  bool
	sawSecret bool
	warnings  []string
}

func (*keycloak) fits(e *entry) bool {
	return e.has("username") && e.has("enabled", "credentials", "createdTimestamp", "realmRoles") && !e.has("org_name")
}

func (*keycloak) index(*entry) bool { return false }

func (k *keycloak) wrapper(e *entry) bool {
	name := e.text("realm")
	if name == "" {
		return false
	}
	if !slices.Contains(k.realms, name) {
		k.realms = append(k.realms, name)
	}
	k.sawRealm = k.sawRealm || e.has("enabled", "clients", "organizations")
	if e.has("enabled") && !e.flag("enabled") {
		k.warnings = append(k.warnings, "The realm is disabled, but its enabled users can sign in here.")
	}
	if n := len(e.list("federatedUsers")); n > 0 {
		k.warnings = append(k.warnings, fmt.Sprintf("Users who are stored outside Keycloak (federatedUsers) are left out: %d.", n))
	}
	for _, provider := range e.list("identityProviders") {
		k.providers[textAt(provider, "alias")] = textAt(provider, "providerId")
	}
	for _, o := range e.list("organizations") {
		found := foreignOrg{id: textAt(o, "id"), name: textAt(o, "name"), inactive: textAt(o, "enabled") == "false"}
		members := listAt(o, "members")
		if len(members) == 0 {
			k.warnings = append(k.warnings, fmt.Sprintf("The organisation %.60q has no members, and is left out.", found.name))
		}
		for _, member := range members {
			username := strings.ToLower(textAt(member, "username"))
			k.orgs[username] = append(k.orgs[username], found)
		}
	}
	return true
}

func (k *keycloak) check() error {
	if len(k.realms) > 1 {
		return errors.New("the export holds several realms, whose users must not be mixed: export one with --realm")
	}
	return nil
}

func (k *keycloak) read(e *entry, p *person) string {
	if e.text("serviceAccountClientId") != "" {
		return "a client's service account"
	}
	username := e.text("username")
	p.id, p.email, p.orgs = cmp.Or(e.text("id"), username), e.cell(colEmail, "email"), k.orgs[strings.ToLower(username)]
	delete(k.orgs, strings.ToLower(username))
	p.firstName, p.lastName, p.verified, p.banned = e.text("firstName"), e.text("lastName"), e.flag("emailVerified"), !e.flag("enabled")
	if !e.has("enabled") {
		p.note("deactivated, since the entry does not say that it is enabled")
	}
	if !strings.EqualFold(username, p.email) {
		p.note("the user name is dropped: the person signs in with their address")
	}
	for _, credential := range e.list("credentials") {
		k.sawSecret = k.sawSecret || at(credential, "secretData") != nil
		readKeycloakCredential(credential, p)
	}
	if e.flag("totp") && p.totp == "" {
		p.lostFactor = cmp.Or(p.lostFactor, "the export lacks its secret")
	}
	for _, action := range e.list("requiredActions") {
		if textOf(action) == "UPDATE_PASSWORD" {
			p.voidPassword()
		} else {
			p.note(fmt.Sprintf("the required action %.40q is dropped", textOf(action)))
		}
	}
	for _, identity := range e.list("federatedIdentities") {
		alias := textAt(identity, "identityProvider")
		p.link(alias, cmp.Or(k.providers[alias], alias) == "google", textAt(identity, "userId"))
	}
	if e.text("federationLink") != "" {
		p.note("the link to LDAP or another user store is dropped, with the password and any ban kept there")
	}
	p.dropRights("realmRoles", slices.DeleteFunc(e.list("realmRoles"), func(role any) bool {
		name := textOf(role)
		return strings.HasPrefix(name, "default-roles-") || name == "offline_access" || name == "uma_authorization"
	}))
	p.dropRights("clientRoles", e.take("clientRoles"))
	p.dropRights("groups", e.take("groups"))
	return ""
}

func readKeycloakCredential(credential any, p *person) {
	secret, data := unwrap(at(credential, "secretData")), unwrap(at(credential, "credentialData"))
	switch kind := strings.ToLower(textAt(credential, "type")); kind {
	case "password":
		readKeycloakPassword(secret, data, p)
		if textAt(credential, "temporary") == "true" {
			p.voidPassword()
		}
	case "otp":
		value, _ := at(secret, "value").(string)
		switch encoding := textAt(data, "secretEncoding"); {
		case textAt(data, "subType") != "totp" || textAt(data, "digits") != "6" || textAt(data, "period") != "30" || textAt(data, "algorithm") != "HmacSHA1":
			p.lostFactor = unusualTOTP
		case encoding == "":
			p.setRawTOTP([]byte(value))
		case strings.EqualFold(encoding, "base32"):
			p.setTOTP(strings.ToUpper(value))
		default:
			p.lostFactor = "its secretEncoding is unknown"
		}
	case "password-history":
	case "webauthn-passwordless", "recovery-authn-codes":
		p.note(fmt.Sprintf("the credential %q is dropped", kind))
	default:
		p.lostFactor = fmt.Sprintf("it is of the type %.40q", kind)
	}
}

func readKeycloakPassword(secret, data any, p *person) {
	salt, digest, iterations := textAt(secret, "salt"), textAt(secret, "value"), textAt(data, "hashIterations")
	parameter := func(name, usual string) string {
		if values := listAt(data, "additionalParameters", name); len(values) > 0 {
			return textOf(values[0])
		}
		return usual
	}
	switch algorithm := textAt(data, "algorithm"); {
	case digest == "":
		p.lostPassword = errors.New("the credential has no secretData, which kc.sh export writes")
	case algorithm == "pbkdf2":
		p.setHash(pbkdf2PHC("sha1", iterations, salt, digest))
	case algorithm == "pbkdf2-sha256", algorithm == "pbkdf2-sha512":
		p.setHash(pbkdf2PHC(strings.TrimPrefix(algorithm, "pbkdf2-"), iterations, salt, digest))
	case algorithm == "argon2" && parameter("version", "1.3") == "1.3":
		p.setHash(fmt.Sprintf("$argon2%s$v=19$m=%s,t=%s,p=%s$%s$%s",
			parameter("type", "id"), parameter("memory", ""), iterations, parameter("parallelism", ""), salt, digest))
	case algorithm == "bcrypt":
		p.setHash(digest)
	default:
		p.lostPassword = errors.New("its algorithm or version is not supported")
	}
}

func (k *keycloak) caveats() []string {
	all := k.warnings
	if len(k.orgs) > 0 {
		all = append(all, fmt.Sprintf("Members of organisations who are not in this file: %d.", len(k.orgs)))
	}
	if !k.sawSecret {
		all = append(all, "The file has no passwords or second factors, and a later run adds none. Only kc.sh export writes them.")
	}
	if !k.sawRealm {
		all = append(all, "Organisations are in the realm's own file. If there are any, give it as --with.")
	}
	return append(all, "The realm's flows, identity providers and domains do not carry over, nor does a second factor that a flow requires.")
}
