package importfile

import (
	"cmp"
	"encoding/hex"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
)

// django reads the JSON of dumpdata: the user model, and what django-otp and django-allauth keep beside it.
type django struct {
	userModels []string
	// parts holds other objects by the user whom they refer to, and others counts those that are not read.
	parts        map[string][]*entry
	others       map[string]int
	sawAddresses bool
	sawFactors   bool
}

var djangoFactor = regexp.MustCompile(`otp|mfa|two_?factor|2fa|webauthn|yubikey`)

func (*django) fits(e *entry) bool { return e.has("model") && e.has("fields") }

// isDjangoUser goes by the fields of AbstractBaseUser, since a project names its own model.
func isDjangoUser(e *entry) bool {
	fields, _ := e.peek("fields").(map[string]any)
	_, hasPassword := fields["password"]
	_, hasLastLogin := fields["last_login"]
	model := strings.ToLower(textOf(e.peek("model")))
	return hasPassword && (hasLastLogin || strings.HasSuffix(model, "user")) && !strings.Contains(model, ".historical")
}

func (d *django) index(e *entry) bool {
	model := strings.ToLower(e.text("model"))
	if isDjangoUser(e) {
		if !slices.Contains(d.userModels, model) {
			d.userModels = append(d.userModels, model)
		}
		return false
	}
	owner := at(e.peek("fields"), "user")
	key := "pk " + textOf(owner)
	if natural := listAt(owner); len(natural) > 0 {
		key = "name " + textOf(natural[0])
	}
	isFactor := djangoFactor.MatchString(model)
	d.sawAddresses, d.sawFactors = d.sawAddresses || model == "account.emailaddress", d.sawFactors || isFactor
	if owner != nil && (isFactor || model == "account.emailaddress" || model == "socialaccount.socialaccount") {
		d.parts[key] = append(d.parts[key], e)
	} else {
		d.others[model]++
	}
	return true
}

func (d *django) check() error {
	if len(d.userModels) > 1 {
		return fmt.Errorf("the file has several user models (%.200s): dump only the one that people sign in with", strings.Join(d.userModels, ", "))
	}
	if len(d.userModels) == 0 {
		return errors.New("the file has no users: dump auth.user, or the model that AUTH_USER_MODEL names")
	}
	return nil
}

func (d *django) read(e *entry, p *person) string {
	if !isDjangoUser(e) {
		return notAnAccount
	}
	pk := e.text("pk")
	e.take("model")
	fields, _ := e.take("fields").(map[string]any)
	for name, value := range fields {
		e.put(name, value)
	}
	p.email, p.name, p.firstName, p.lastName = e.text("email"), e.text("name", "full_name"), e.text("first_name"), e.text("last_name")
	username := cmp.Or(e.text("username"), p.email)
	p.id, p.banned, p.verified = cmp.Or(pk, username), e.has("is_active") && !e.flag("is_active"), e.flag("email_verified")
	if !strings.EqualFold(username, p.email) {
		p.note("the user name is dropped: the person signs in with their address")
	}
	if hash := e.text("password"); hash == "" || hash[0] == '!' {
		p.note("the password is unusable in Django, but here the person can set one through a mailed link")
	} else {
		p.setHash(hash)
	}
	for _, key := range []string{"pk " + pk, "name " + username, "name " + p.email} {
		for _, part := range d.parts[key] {
			readDjangoPart(strings.ToLower(part.text("model")), part.peek("fields"), p)
		}
		delete(d.parts, key)
	}
	for _, name := range []string{"is_superuser", "is_staff", "groups", "user_permissions"} {
		p.dropRights(name, e.take(name))
	}
	return ""
}

func readDjangoPart(model string, fields any, p *person) {
	switch {
	case model == "account.emailaddress":
		p.verified = p.verified || strings.EqualFold(textAt(fields, "email"), p.email) && textAt(fields, "verified") == "true"
	case model == "socialaccount.socialaccount":
		p.link(textAt(fields, "provider"), strings.EqualFold(textAt(fields, "provider"), "google"), textAt(fields, "uid"))
	case textAt(fields, "confirmed") == "false":
	case model == "otp_static.staticdevice" || textAt(fields, "type") == "recovery_codes":
		p.note("recovery codes are dropped")
	case model != "otp_totp.totpdevice":
		p.lostFactor = fmt.Sprintf("it is a %.60q", model)
	default:
		key, err := hex.DecodeString(textAt(fields, "key"))
		// A device that has drifted shows the codes of another time.
		if err != nil || textAt(fields, "step") != "30" || textAt(fields, "digits") != "6" || textAt(fields, "t0") != "0" ||
			!slices.Contains([]string{"", "-1", "0", "1"}, textAt(fields, "drift")) {
			p.lostFactor = unusualTOTP + ", on time"
		} else {
			p.setRawTOTP(key)
		}
	}
}

func (d *django) caveats() (all []string) {
	if !d.sawAddresses {
		all = append(all, "Django does not say which addresses are verified. Without account.emailaddress or a field email_verified, none is.")
	}
	if !d.sawFactors {
		all = append(all, "The dump has no second factors. If the project uses django-otp, dump otp_totp too: a later run adds none.")
	}
	if len(d.parts) > 0 {
		all = append(all, fmt.Sprintf("Users whose second factors, addresses or social accounts are given, but who are not in the file: %d.", len(d.parts)))
	}
	var models []string
	for _, model := range slices.Sorted(maps.Keys(d.others)) {
		models = append(models, fmt.Sprintf("%.60q (%d)", model, d.others[model]))
	}
	if models != nil {
		all = append(all, "Ignored models: "+strings.Join(models, ", ")+".")
	}
	return all
}
