package importfile

import (
	"cmp"
	"encoding/base32"
	"fmt"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/internal/password"
	"github.com/gatebook/gatebook/internal/totp"
)

// person is what a preset finds out about one account.
type person struct {
	id, email                 string
	name, firstName, lastName string
	verified, banned          bool
	hash, totp, googleSub     string
	orgs                      []foreignOrg
	// lostPassword and lostFactor say why one that the account had cannot carry over.
	lostPassword error
	lostFactor   string
	notes        []string
}

type foreignOrg struct {
	id, name string
	inactive bool
}

func (p *person) note(text string) { p.notes = append(p.notes, text) }

func cleanName(text string) string { return domain.CleanName(norm.NFC.String(text)) }

// displayName passes over a name that only repeats the address, as Auth0's do.
func (p *person) displayName() string {
	name := cleanName(p.name)
	if strings.EqualFold(name, p.email) {
		name = ""
	}
	email, _ := domain.ParseEmail(p.email)
	return cmp.Or(name, cleanName(p.firstName+" "+p.lastName), cleanName(domain.NameFromEmail(email)))
}

func (p *person) setHash(hash string) {
	if hash != "" {
		p.hash, p.lostPassword = password.Import(hash)
	}
}

func (p *person) voidPassword() {
	if p.hash != "" || p.lostPassword != nil {
		p.hash, p.lostPassword = "", nil
		p.note("the password had to be replaced, so it is dropped and the person has to reset it")
	}
}

// setTOTP takes a secret in base32.
func (p *person) setTOTP(secret string) {
	switch secret, err := totp.NormalizeSecret(secret); {
	case err != nil:
		p.lostFactor = err.Error()
	case p.totp == "":
		p.totp = secret
	case p.totp != secret:
		p.note("of several authenticators only the first carries over")
	}
}

func (p *person) setRawTOTP(secret []byte) { p.setTOTP(base32.StdEncoding.EncodeToString(secret)) }

const unusualTOTP = "its codes are not TOTP with SHA-1, 6 digits and 30 s"

// link takes an account at another provider. Only Google's can be kept.
func (p *person) link(provider string, isGoogle bool, subject string) {
	switch {
	case !isGoogle || subject == "":
		p.note(fmt.Sprintf("sign-in through %.40q is dropped; a mailed link works in its place", provider))
	case p.googleSub == "":
		p.googleSub = subject
	case p.googleSub != subject:
		p.note("of several Google accounts only the first carries over")
	}
}

// dropRights notes that what the person may do in the application is not ours to decide.
func (p *person) dropRights(name string, value any) {
	if !isEmpty(value) && isSet(cmp.Or(textOf(value), "yes")) {
		p.note(fmt.Sprintf("%q is dropped, and gives no role here", name))
	}
}
