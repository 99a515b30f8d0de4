package password

import (
	"crypto/subtle"
	"encoding/base64"
	"errors"
	"fmt"
	"strings"

	"golang.org/x/crypto/argon2"
)

const (
	saltLength = 16
	keyLength  = 32

	currentMemoryKiB = 19 * 1024

	// Anyone who knows an address can make the server compute its hash, so an
	// imported cost is bounded. The defaults of common libraries fit.
	maxMemoryKiB = 128 * 1024
	maxWorkKiB   = 1024 * 1024 // memory times passes
	maxPasses    = 64
	maxLanes     = 64

	minSaltLength = 8
	minKeyLength  = 16
	maxPartLength = 128
)

var currentCost = argon2Cost{memoryKiB: currentMemoryKiB, passes: 2, lanes: 1}

type argon2Cost struct {
	memoryKiB uint32
	passes    uint32
	lanes     uint8
	// independent selects Argon2i.
	independent bool
}

func (c argon2Cost) derive(password string, salt []byte, length uint32) []byte {
	if c == currentCost {
		return workspaces.derive([]byte(password), salt, length)
	}
	if c.independent {
		return argon2.Key([]byte(password), salt, c.passes, c.memoryKiB, c.lanes, length)
	}
	return argon2.IDKey([]byte(password), salt, c.passes, c.memoryKiB, c.lanes, length)
}

type argon2Hash struct {
	cost      argon2Cost
	salt, key []byte
}

func (h argon2Hash) matches(password string) bool {
	length := uint32(len(h.key)) //nolint:gosec // At most maxPartLength.
	return subtle.ConstantTimeCompare(h.cost.derive(password, h.salt, length), h.key) == 1
}

func (argon2Hash) checksAllOf(string) bool { return true }

func (h argon2Hash) isCurrent() bool { return h.cost == currentCost }

func (h argon2Hash) memoryKiB() uint32 { return h.cost.memoryKiB }

// String returns the PHC form of a hash that Hash made.
func (h argon2Hash) String() string {
	return fmt.Sprintf("$argon2id$v=%d$m=%d,t=%d,p=%d$%s$%s",
		argon2.Version, h.cost.memoryKiB, h.cost.passes, h.cost.lanes,
		base64.RawStdEncoding.EncodeToString(h.salt), base64.RawStdEncoding.EncodeToString(h.key))
}

func parseArgon2(hash string) (storedHash, error) {
	variant, rest, _ := strings.Cut(hash[1:], "$")
	parts := strings.Split(rest, "$")
	if len(parts) != 4 {
		return nil, errors.New("malformed Argon2 hash: expected $argon2id$v=19$m=…,t=…,p=…$salt$digest")
	}
	if parts[0] != "v=19" {
		return nil, errors.New("unsupported Argon2 version: only v=19 is read")
	}
	cost, err := parseArgon2Cost(parts[1])
	if err != nil {
		return nil, err
	}
	cost.independent = variant == "argon2i"
	salt, err := decodePart("Argon2", "salt", parts[2], minSaltLength)
	if err != nil {
		return nil, err
	}
	key, err := decodePart("Argon2", "digest", parts[3], minKeyLength)
	if err != nil {
		return nil, err
	}
	return argon2Hash{cost: cost, salt: salt, key: key}, nil
}

// parseArgon2Cost takes m, t and p in any order, because libraries differ.
func parseArgon2Cost(text string) (argon2Cost, error) {
	malformed := errors.New("malformed Argon2 hash: m, t and p must each be given once, as positive numbers")
	values := parseNumbers(text)
	memory, passes, lanes := values["m"], values["t"], values["p"]
	switch {
	case len(values) != 3 || memory == 0 || passes == 0 || lanes == 0:
		return argon2Cost{}, malformed
	case memory > maxMemoryKiB:
		return argon2Cost{}, fmt.Errorf("the Argon2 memory cost of %d KiB is above the limit of %d", memory, maxMemoryKiB)
	case passes > maxPasses || memory*passes > maxWorkKiB:
		return argon2Cost{}, fmt.Errorf("the Argon2 time cost of %d is above the limit of %d for that memory cost",
			passes, min(maxPasses, maxWorkKiB/memory))
	case lanes > maxLanes:
		return argon2Cost{}, fmt.Errorf("the Argon2 parallelism of %d is above the limit of %d", lanes, maxLanes)
	case memory < 8*lanes:
		return argon2Cost{}, errors.New("malformed Argon2 hash: m must be at least 8 times p")
	}
	return argon2Cost{memoryKiB: uint32(memory), passes: uint32(passes), lanes: uint8(lanes)}, nil
}
