package password

import (
	"errors"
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

// CheckImported returns an error unless Verify can work with the hash. The
// message says what is wrong without quoting the salt or the digest.
func CheckImported(hash string) error {
	_, err := parse(hash)
	return err
}

func parse(hash string) (storedHash, error) {
	switch {
	case strings.HasPrefix(hash, "$argon2id$"):
		return parseArgon2(hash)
	case strings.HasPrefix(hash, "$2a$"), strings.HasPrefix(hash, "$2b$"), strings.HasPrefix(hash, "$2y$"):
		return parseBcrypt(hash)
	default:
		return nil, errors.New("unsupported hash: it must start with $argon2id$, $2a$, $2b$ or $2y$")
	}
}
