package password

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"regexp"
	"strings"

	"golang.org/x/crypto/bcrypt"
)

const (
	// Cost 15 holds a worker for about two seconds, and each step doubles that.
	maxBcryptCost    = 15
	bcryptInputLimit = 72
	bcryptMemoryKiB  = 4
)

var bcryptForm = regexp.MustCompile(`^\$2[aby]\$\d\d\$[./A-Za-z0-9]{53}$`)

type bcryptHash []byte

// matches compares the first 72 bytes, which is all that the hash ever held.
// Refusing longer passwords would lock out their owners and protect nobody, as
// the prefix alone matches anyway.
func (h bcryptHash) matches(password string) bool {
	seen := password[:min(len(password), bcryptInputLimit)]
	equal := bcrypt.CompareHashAndPassword(h, []byte(seen)) == nil
	// bcrypt repeats its input with NUL between, so "a\x00a" would pass for "a".
	return equal && !strings.Contains(seen, "\x00")
}

// A match at the limit or beyond says nothing of the rest: the real password may go on differently.
func (bcryptHash) checksAllOf(password string) bool { return len(password) < bcryptInputLimit }

func (bcryptHash) isCurrent() bool { return false }

func (bcryptHash) memoryKiB() uint32 { return bcryptMemoryKiB }

func parseBcrypt(hash string) (storedHash, error) {
	if !bcryptForm.MatchString(hash) {
		return nil, errors.New("malformed bcrypt hash: expected 60 characters, with a two-digit cost")
	}
	cost, err := bcrypt.Cost([]byte(hash))
	if err != nil || cost > maxBcryptCost {
		return nil, fmt.Errorf("the bcrypt cost must be between %d and %d", bcrypt.MinCost, maxBcryptCost)
	}
	return bcryptHash(hash), nil
}

// prehashedBcrypt is Django's bcrypt_sha256, which hashes the password's SHA-256 in hex.
type prehashedBcrypt struct{ storedHash }

func (h prehashedBcrypt) matches(password string) bool {
	sum := sha256.Sum256([]byte(password))
	return h.storedHash.matches(hex.EncodeToString(sum[:]))
}

func (prehashedBcrypt) checksAllOf(string) bool { return true }
