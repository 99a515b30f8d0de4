package password

import (
	"crypto/pbkdf2"
	"crypto/sha1"
	"crypto/sha256"
	"crypto/sha512"
	"crypto/subtle"
	"errors"
	"fmt"
	"hash"
	"strings"
)

// pbkdf2Functions has limits that hold a worker for about as long as bcrypt's does.
var pbkdf2Functions = map[string]struct {
	new           func() hash.Hash
	size          int
	maxIterations uint64
}{
	"sha1":   {sha1.New, sha1.Size, 5_000_000},
	"sha256": {sha256.New, sha256.Size, 5_000_000},
	"sha512": {sha512.New, sha512.Size, 2_000_000},
}

type pbkdf2Hash struct {
	function   func() hash.Hash
	iterations int
	salt, key  []byte
}

func (h pbkdf2Hash) matches(password string) bool {
	key, err := pbkdf2.Key(h.function, password, h.salt, h.iterations, len(h.key))
	return err == nil && subtle.ConstantTimeCompare(key, h.key) == 1 && !isPaddedKey(password)
}

func (pbkdf2Hash) checksAllOf(string) bool { return true }

func (pbkdf2Hash) isCurrent() bool { return false }

func (pbkdf2Hash) memoryKiB() uint32 { return 1 }

func parsePBKDF2(text string) (storedHash, error) {
	var (
		name       string
		iterations uint64
		spelt      spelling
	)
	parts := strings.Split(text, "$")
	switch method := strings.Split(parts[0], ":"); {
	case len(parts) == 5 && parts[0] == "": // PHC, or passlib with a bare count
		if name = strings.TrimPrefix(parts[1], "pbkdf2-"); name == "pbkdf2" {
			name = "sha1"
		}
		iterations = max(number(parts[2]), parseNumbers(parts[2])["i"])
	case len(parts) == 4 && strings.HasPrefix(text, "pbkdf2_"):
		name, iterations, spelt = strings.TrimPrefix(parts[0], "pbkdf2_"), number(parts[1]), textAndBase64
	case len(parts) == 3 && len(method) == 3:
		name, iterations, spelt = method[1], number(method[2]), textAndHex
	default:
		return nil, errors.New("malformed PBKDF2 hash: expected $pbkdf2-sha256$i=…$salt$digest, or Django's or Werkzeug's form")
	}
	function, known := pbkdf2Functions[name]
	if !known {
		return nil, errors.New("unsupported hash: PBKDF2 must use SHA-1, SHA-256 or SHA-512")
	}
	if iterations == 0 || iterations > function.maxIterations {
		return nil, fmt.Errorf("the PBKDF2 iterations must be between 1 and the limit of %d", function.maxIterations)
	}
	salt, key, err := spelt.decode("PBKDF2", parts[len(parts)-2], parts[len(parts)-1])
	if err != nil {
		return nil, err
	}
	// Other programs put hex behind Django's prefix, which also decodes as base64.
	if spelt != bothBase64 && len(key) != function.size {
		return nil, fmt.Errorf("malformed PBKDF2 hash: in this form the digest has %d bytes", function.size)
	}
	// Each further block costs all the iterations again, and proves nothing that the first does not.
	return pbkdf2Hash{function.new, int(iterations), salt, key[:min(len(key), function.size)]}, nil
}
