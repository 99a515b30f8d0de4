// Package seal derives a key for each purpose from the server's secret, and
// encrypts values for storage. What the previous secret sealed stays readable,
// so the secret can be rotated.
package seal

import (
	"crypto/cipher"
	"crypto/hkdf"
	"crypto/rand"
	"crypto/sha256"
	"encoding/base64"
	"encoding/hex"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/crypto/chacha20poly1305"
)

const (
	// A sealed value is "v1.<key id>.<nonce and XChaCha20-Poly1305 ciphertext>".
	version         = "v1"
	minSecretLength = 32
	keyLength       = 32
	idLength        = 6
)

var (
	// ErrUnknownKey means that neither the current nor the previous secret sealed the value.
	ErrUnknownKey = errors.New("the value was sealed with another secret key")
	// ErrCorrupt means that the value is malformed, altered, or sealed for another purpose.
	ErrCorrupt = errors.New("the sealed value is damaged or was made for another purpose")
)

var encoding = base64.RawURLEncoding.Strict()

// Keys holds the current secret and perhaps the previous one. It is safe for
// concurrent use.
type Keys struct {
	roots []root // current first
}

// New returns the keys for the two secrets; previous may be empty.
func New(current, previous string) (*Keys, error) {
	first, err := newRoot(current)
	if err != nil {
		return nil, fmt.Errorf("secret key: %w", err)
	}
	if previous == "" || previous == current {
		return &Keys{roots: []root{first}}, nil
	}
	second, err := newRoot(previous)
	if err != nil {
		return nil, fmt.Errorf("previous secret key: %w", err)
	}
	return &Keys{roots: []root{first, second}}, nil
}

// Seal encrypts plain under the current secret. It opens for the same purpose only.
func (k *Keys) Seal(purpose string, plain []byte) string {
	current := k.roots[0]
	nonce := make([]byte, chacha20poly1305.NonceSizeX)
	_, _ = rand.Read(nonce) // crypto/rand never returns an error.
	return current.prefix + encoding.EncodeToString(current.cipher(purpose).Seal(nonce, nonce, plain, nil))
}

// Open decrypts a value that Seal made under either secret.
func (k *Keys) Open(purpose, sealed string) ([]byte, error) {
	for _, r := range k.roots {
		if body, ok := strings.CutPrefix(sealed, r.prefix); ok {
			return r.open(purpose, body)
		}
	}
	if strings.HasPrefix(sealed, version+".") && strings.Count(sealed, ".") == 2 {
		return nil, ErrUnknownKey
	}
	return nil, ErrCorrupt
}

// IsCurrent reports whether the value names the current secret as its key.
func (k *Keys) IsCurrent(sealed string) bool {
	return strings.HasPrefix(sealed, k.roots[0].prefix)
}

// Derive returns a 32-byte key for the purpose from each secret, current first.
// The keys are unrelated to those that Seal uses, even for the same purpose.
func (k *Keys) Derive(purpose string) [][]byte {
	keys := make([][]byte, len(k.roots))
	for i, r := range k.roots {
		keys[i] = r.expand("derive:"+purpose, keyLength)
	}
	return keys
}

// root is what one secret yields.
type root struct {
	key    []byte
	prefix string
}

func newRoot(secret string) (root, error) {
	if utf8.RuneCountInString(secret) < minSecretLength {
		return root{}, fmt.Errorf("must be at least %d characters", minSecretLength)
	}
	key, err := hkdf.Extract(sha256.New, []byte(secret), []byte("gatebook"))
	if err != nil {
		return root{}, err
	}
	r := root{key: key}
	r.prefix = version + "." + hex.EncodeToString(r.expand("id", idLength)) + "."
	return r, nil
}

func (r root) expand(label string, length int) []byte {
	key, err := hkdf.Expand(sha256.New, r.key, label, length)
	if err != nil {
		panic(err) // Only for a length above 8160 bytes.
	}
	return key
}

func (r root) cipher(purpose string) cipher.AEAD {
	aead, err := chacha20poly1305.NewX(r.expand("seal:"+purpose, keyLength))
	if err != nil {
		panic(err) // Only for a key of another length.
	}
	return aead
}

func (r root) open(purpose, body string) ([]byte, error) {
	const nonceLength = chacha20poly1305.NonceSizeX
	raw, err := encoding.DecodeString(body)
	if err != nil || len(raw) < nonceLength {
		return nil, ErrCorrupt
	}
	plain, err := r.cipher(purpose).Open(nil, raw[:nonceLength], raw[nonceLength:], nil)
	if err != nil {
		return nil, ErrCorrupt
	}
	return plain, nil
}
