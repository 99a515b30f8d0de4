package password

import (
	"encoding/base64"
	"encoding/hex"
	"errors"
	"fmt"
	"strconv"
	"strings"
)

// storedHash is a parsed hash whose cost is within the limits.
type storedHash interface {
	matches(password string) bool
	// checksAllOf reports whether a match proves that this is the very password that was hashed.
	checksAllOf(password string) bool
	// isCurrent reports whether Hash would make a hash of this kind and cost.
	isCurrent() bool
	memoryKiB() uint32
}

// Import returns another system's hash as it is to be stored, or an error unless Verify can work
// with it. The message says what is wrong without quoting the salt or the digest.
func Import(hash string) (stored string, err error) {
	if strings.HasPrefix(hash, keyedFirebasePrefix) {
		return importKeyedFirebase(hash)
	}
	if _, err := parse(hash); err != nil {
		return "", err
	}
	return hash, nil
}

var errUnsupported = errors.New("unsupported hash: it must be Argon2id, Argon2i, bcrypt, PBKDF2 or scrypt, in a form that docs/building/passwords.md lists")

func parse(hash string) (storedHash, error) {
	has := func(prefix string) bool { return strings.HasPrefix(hash, prefix) }
	switch {
	case has("$argon2id$"), has("$argon2i$"):
		return parseArgon2(hash)
	case has("argon2$argon2id$"), has("argon2$argon2i$"):
		return parseArgon2(strings.TrimPrefix(hash, "argon2"))
	case has("$2a$"), has("$2b$"), has("$2y$"), has("bcrypt$"):
		return parseBcrypt(strings.TrimPrefix(hash, "bcrypt$"))
	case has("bcrypt_sha256$"):
		inner, err := parseBcrypt(strings.TrimPrefix(hash, "bcrypt_sha256$"))
		return prehashedBcrypt{inner}, err
	case has("$pbkdf2"), has("pbkdf2_"), has("pbkdf2:"):
		return parsePBKDF2(hash)
	case has("$scrypt$"), has("scrypt$"), has("scrypt:"), has(firebasePrefix):
		return parseScrypt(hash)
	}
	return nil, errUnsupported
}

// parseNumbers reads "m=1,t=2". It returns nil if a name is repeated or a value is no number.
func parseNumbers(text string) map[string]uint64 {
	values := map[string]uint64{}
	for field := range strings.SplitSeq(text, ",") {
		name, digits, _ := strings.Cut(field, "=")
		value, err := strconv.ParseUint(digits, 10, 32)
		if _, repeated := values[name]; err != nil || repeated {
			return nil
		}
		values[name] = value
	}
	return values
}

// number returns 0 for anything but a number of 32 bits.
func number(digits string) uint64 {
	value, err := strconv.ParseUint(digits, 10, 32)
	if err != nil {
		return 0
	}
	return value
}

// otherAlphabets turns URL-safe base64, and passlib's, into the standard one.
var otherAlphabets = strings.NewReplacer("-", "+", "_", "/", ".", "+")

func decodeBase64(text string) ([]byte, error) {
	return base64.RawStdEncoding.DecodeString(otherAlphabets.Replace(strings.TrimRight(text, "=")))
}

func decodePart(kind, name, text string, minLength int) ([]byte, error) {
	part, err := decodeBase64(text)
	if err != nil || len(part) < minLength || len(part) > maxPartLength {
		return nil, fmt.Errorf("malformed %s hash: the %s must be %d to %d bytes in base64", kind, name, minLength, maxPartLength)
	}
	return part, nil
}

// spelling is how a form writes salt and digest.
type spelling int

const (
	bothBase64 spelling = iota
	// textAndBase64 is Django's, and textAndHex is Werkzeug's. The salt is the text itself.
	textAndBase64
	textAndHex
)

func (s spelling) decode(kind, saltText, digestText string) (salt, digest []byte, err error) {
	if s == bothBase64 {
		if salt, err = decodePart(kind, "salt", saltText, 1); err != nil {
			return nil, nil, err
		}
	} else if salt = []byte(saltText); len(salt) == 0 || len(salt) > maxPartLength || strings.ContainsFunc(saltText, func(r rune) bool { return r <= ' ' || r > '~' }) {
		return nil, nil, fmt.Errorf("malformed %s hash: the salt must be 1 to %d ASCII characters", kind, maxPartLength)
	}
	if s != textAndHex {
		digest, err = decodePart(kind, "digest", digestText, minKeyLength)
	} else if digest, err = hex.DecodeString(digestText); err != nil || len(digest) < minKeyLength || len(digest) > maxPartLength {
		err = fmt.Errorf("malformed %s hash: the digest must be %d to %d bytes in hex", kind, minKeyLength, maxPartLength)
	}
	return salt, digest, err
}

// isPaddedKey is true for a password that HMAC cannot tell from a shorter one, since it pads its key with NUL.
// Such a password must not match, or the upgrade would make the real one fail.
func isPaddedKey(password string) bool { return strings.HasSuffix(password, "\x00") }
