package importfile

import (
	"encoding/base64"
	"encoding/hex"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/gatebook/gatebook/internal/password"
)

// clerk reads the CSV of Clerk's dashboard.
type clerk struct{}

func (clerk) fits(e *entry) bool { return e.has("id") && e.has("primary_email_address") }

func (clerk) index(*entry) bool { return false }

func (clerk) read(e *entry, p *person) string {
	p.id, p.email = e.cell(colLinkedEntityID, "id"), e.cell(colEmail, "primary_email_address")
	p.firstName, p.lastName = e.text("first_name"), e.text("last_name")
	addresses := func(name string) []string {
		return strings.FieldsFunc(strings.ToLower(e.text(name)), func(r rune) bool { return strings.ContainsRune("|,; ", r) })
	}
	verified, primary := addresses("verified_email_addresses"), strings.ToLower(p.email)
	p.verified = slices.Contains(verified, primary)
	if slices.ContainsFunc(append(verified, addresses("unverified_email_addresses")...), func(address string) bool { return address != primary }) {
		p.note("addresses other than the primary one are dropped")
	}
	if !isEmpty(e.peek("verified_phone_numbers")) {
		p.note("the phone number is dropped, also as a second factor")
	}
	p.banned = e.flag("banned")
	if secret := e.text("totp_secret"); secret != "" {
		p.setTOTP(secret)
	}
	if digest, hasher := e.text("password_digest"), strings.ToLower(e.text("password_hasher")); digest != "" {
		p.hash, p.lostPassword = clerkHash(hasher, digest)
	}
	return ""
}

// clerkHash needs the hasher, because three of them spell salt and digest differently behind the prefix that Django uses.
func clerkHash(hasher, digest string) (string, error) {
	parts := strings.Split(digest, "$")
	switch hasher {
	case "bcrypt", "bcrypt_sha256_django", "argon2i", "argon2id", "pbkdf2_sha256_django":
		return password.Import(digest)
	case "scrypt_werkzeug":
		return password.Import(strings.TrimPrefix(digest, "$"))
	case "pbkdf2_sha256":
		if len(parts) == 4 {
			return password.Import(pbkdf2PHC("sha256", parts[1], parts[2], parts[3]))
		}
	case "pbkdf2_sha1":
		if key, err := hex.DecodeString(parts[len(parts)-1]); err == nil && len(parts) == 4 {
			encode := base64.RawStdEncoding.EncodeToString
			return password.Import(pbkdf2PHC("sha1", parts[1], encode([]byte(parts[2])), encode(key)))
		}
	case "scrypt_firebase":
		if len(parts) == 6 {
			return password.Firebase{SignerKey: parts[2], SaltSeparator: parts[3], Rounds: parts[4], MemCost: parts[5]}.Import(parts[1], parts[0])
		}
	default:
		return "", errors.New("its password_hasher is not supported")
	}
	return "", errors.New("password_digest does not have the form of its password_hasher")
}

func pbkdf2PHC(function, iterations, salt, digest string) string {
	return fmt.Sprintf("$pbkdf2-%s$i=%s$%s$%s", function, iterations, salt, digest)
}

func (clerk) caveats() []string {
	return []string{"Clerk's export has no organisations, social sign-ins, passkeys or backup codes, and no bans unless you add a column banned."}
}
