package password

import (
	"crypto/subtle"
	"errors"
	"fmt"
	"strings"

	"golang.org/x/crypto/scrypt"
)

const (
	maxScryptWorkKiB = 512 * 1024 // memory times p
	maxScryptBlock   = 32
	maxScryptLanes   = 16
	// textScryptLength is that of Django's and Werkzeug's digests.
	textScryptLength = 64
)

type scryptCost struct{ n, r, p uint64 }

func (c scryptCost) memoryKiB() uint32 { return uint32(c.n * c.r / 8) }

func (c scryptCost) check() error {
	switch {
	case c.n < 2 || c.n&(c.n-1) != 0 || c.r == 0 || c.p == 0:
		return errors.New("malformed scrypt hash: N must be a power of two, and r and p positive numbers")
	case c.r > maxScryptBlock || c.p > maxScryptLanes:
		return fmt.Errorf("the scrypt r or p is above the limit of %d and %d", maxScryptBlock, maxScryptLanes)
	case c.n*c.r/8 > maxMemoryKiB:
		return fmt.Errorf("the scrypt memory cost is above the limit of %d KiB", maxMemoryKiB)
	case c.n*c.r/8*c.p > maxScryptWorkKiB:
		return fmt.Errorf("the scrypt memory cost times p is above the limit of %d KiB", maxScryptWorkKiB)
	}
	return nil
}

// powerOfTwo stays within 33 bits, so that no product of a cost overflows.
func powerOfTwo(exponent uint64) uint64 { return 1 << min(exponent, 32) }

type scryptHash struct {
	scryptCost
	salt, key []byte
	firebase  bool
}

func (h scryptHash) matches(password string) bool {
	key, err := scrypt.Key([]byte(password), h.salt, int(h.n), int(h.r), int(h.p), len(h.key))
	if err == nil && h.firebase {
		key, err = firebaseDigest(key)
	}
	return err == nil && subtle.ConstantTimeCompare(key, h.key) == 1 && !isPaddedKey(password)
}

func (scryptHash) checksAllOf(string) bool { return true }

func (scryptHash) isCurrent() bool { return false }

func parseScrypt(text string) (storedHash, error) {
	var (
		h     = scryptHash{firebase: strings.HasPrefix(text, firebasePrefix)}
		salt  string
		spelt spelling
	)
	parts := strings.Split(text, "$")
	switch method := strings.Split(parts[0], ":"); {
	case len(parts) == 5 && parts[0] == "":
		values := parseNumbers(parts[2])
		h.scryptCost, salt = scryptCost{powerOfTwo(values["ln"]), values["r"], values["p"]}, parts[3]
	case len(parts) == 6 && parts[0] == "scrypt":
		h.scryptCost, salt, spelt = scryptCost{number(parts[1]), number(parts[3]), number(parts[4])}, parts[2], textAndBase64
	case len(parts) == 3 && len(method) == 4:
		h.scryptCost, salt, spelt = scryptCost{number(method[1]), number(method[2]), number(method[3])}, parts[1], textAndHex
	default:
		return nil, errors.New("malformed scrypt hash: expected $scrypt$ln=…,r=…,p=…$salt$digest, or Django's or Werkzeug's form")
	}
	err := h.check()
	if err != nil {
		return nil, err
	}
	if h.salt, h.key, err = spelt.decode("scrypt", salt, parts[len(parts)-1]); err != nil {
		return nil, err
	}
	if h.firebase && len(h.key) != firebaseLength || spelt != bothBase64 && len(h.key) != textScryptLength {
		return nil, errors.New("malformed scrypt hash: the digest has the wrong length for this form")
	}
	return h, nil
}
