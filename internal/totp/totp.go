// Package totp enrols authenticator apps and checks their codes (RFC 6238 with
// SHA-1, six digits and steps of 30 seconds).
package totp

import (
	"crypto/subtle"
	"encoding/base32"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/pquerna/otp/hotp"
)

const (
	stepSeconds = 30
	driftSteps  = 1

	// RFC 4226 asks for 16 bytes, but many systems have issued 10.
	minSecretBytes = 10
	maxSecretBytes = 128
)

var secretEncoding = base32.StdEncoding.WithPadding(base32.NoPadding)

// Code returns the code that an authenticator shows at that time.
func Code(secret string, at time.Time) (string, error) {
	return codeAt(secret, at.Unix()/stepSeconds)
}

// Match reports whether the code is right for the present step or one next to
// it, and for which. Only steps greater than after count: a caller that stores
// the step and passes it next time accepts each code once.
func Match(secret, code string, now time.Time, after int64) (step int64, ok bool) {
	typed := []byte(withoutSpaces(code))
	present := now.Unix() / stepSeconds
	// No early exit: every step is compared, and should two share a code the
	// later one is spent.
	for candidate := present - driftSteps; candidate <= present+driftSteps; candidate++ {
		expected, err := codeAt(secret, candidate)
		if err == nil && subtle.ConstantTimeCompare(typed, []byte(expected)) == 1 && candidate > after {
			step, ok = candidate, true
		}
	}
	return step, ok
}

// NormalizeSecret returns an imported base32 secret in upper case, without
// spaces, hyphens or padding. Its errors never quote the secret.
func NormalizeSecret(secret string) (string, error) {
	// Base32 has one case. Letters of both are some other form, which can still decode, to the wrong key.
	if secret != strings.ToUpper(secret) && secret != strings.ToLower(secret) {
		return "", errors.New("the TOTP secret mixes upper and lower case, so it may be raw bytes, as Keycloak's are, or base64: " +
			"encode its bytes as base32, or write it in one case if it is base32 already")
	}
	text := strings.ToUpper(strings.TrimRight(strings.ReplaceAll(withoutSpaces(secret), "-", ""), "="))
	raw, err := secretEncoding.DecodeString(text)
	// The decoder silently drops a last group of impossible length.
	if err != nil || secretEncoding.EncodedLen(len(raw)) != len(text) {
		return "", errors.New("the TOTP secret is not valid base32")
	}
	if len(raw) < minSecretBytes || len(raw) > maxSecretBytes {
		return "", fmt.Errorf("the TOTP secret must hold %d to %d bytes, not %d", minSecretBytes, maxSecretBytes, len(raw))
	}
	return secretEncoding.EncodeToString(raw), nil
}

func codeAt(secret string, step int64) (string, error) {
	// An empty key is valid for HMAC, and anyone can compute its codes.
	if strings.TrimSpace(secret) == "" {
		return "", errors.New("the TOTP secret is empty")
	}
	if step < 0 {
		return "", errors.New("there is no TOTP code before 1970")
	}
	return hotp.GenerateCode(secret, uint64(step))
}

func withoutSpaces(text string) string { return strings.Join(strings.Fields(text), "") }
