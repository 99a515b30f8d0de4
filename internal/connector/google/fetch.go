package google

import (
	"context"
	"crypto/rsa"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math/big"
	"net/http"
	"strconv"
	"strings"
	"time"
)

const (
	fetchTimeout = 5 * time.Second
	maxKeySet    = 1 << 20
	minKeyBits   = 2048

	// The longest lifetime bounds how long a withdrawn key is still believed.
	minLifetime = time.Minute
	maxLifetime = time.Hour
)

type jsonWebKey struct {
	ID        string `json:"kid"`
	Type      string `json:"kty"`
	Use       string `json:"use"`
	Algorithm string `json:"alg"`
	Modulus   string `json:"n"`
	Exponent  string `json:"e"`
}

// fetchKeys returns the RS256 keys at url by id, and how long they may be cached.
func fetchKeys(url string) (map[string]*rsa.PublicKey, time.Duration, error) {
	ctx, cancel := context.WithTimeout(context.Background(), fetchTimeout)
	defer cancel()
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, url, nil)
	if err != nil {
		return nil, 0, err
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return nil, 0, err
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		return nil, 0, fmt.Errorf("the key server answered %d", response.StatusCode)
	}
	var set struct {
		Keys []jsonWebKey `json:"keys"`
	}
	if err := json.NewDecoder(io.LimitReader(response.Body, maxKeySet)).Decode(&set); err != nil {
		return nil, 0, fmt.Errorf("read the key set: %w", err)
	}
	keys := map[string]*rsa.PublicKey{}
	for _, listed := range set.Keys {
		if key := listed.forRS256(); key != nil {
			keys[listed.ID] = key
		}
	}
	if len(keys) == 0 {
		return nil, 0, errors.New("the key set holds no RS256 key")
	}
	return keys, lifetime(response.Header), nil
}

// forRS256 returns nil for a key that is broken, weak or meant for something else.
func (k jsonWebKey) forRS256() *rsa.PublicKey {
	if k.Type != "RSA" || k.Use != "" && k.Use != "sig" || k.Algorithm != "" && k.Algorithm != "RS256" {
		return nil
	}
	modulus, exponent := decodeNumber(k.Modulus), decodeNumber(k.Exponent)
	if modulus.BitLen() < minKeyBits || exponent.BitLen() < 2 || exponent.BitLen() > 31 {
		return nil
	}
	return &rsa.PublicKey{N: modulus, E: int(exponent.Int64())}
}

// decodeNumber returns zero for text that is not base64url.
func decodeNumber(text string) *big.Int {
	raw, err := base64.RawURLEncoding.DecodeString(strings.TrimRight(text, "="))
	if err != nil {
		return new(big.Int)
	}
	return new(big.Int).SetBytes(raw)
}

// lifetime is what remains of the response's max-age, within our bounds.
func lifetime(header http.Header) time.Duration {
	var remaining time.Duration
	for directive := range strings.SplitSeq(header.Get("Cache-Control"), ",") {
		if maxAge, found := strings.CutPrefix(strings.TrimSpace(directive), "max-age="); found {
			remaining = seconds(maxAge) - seconds(header.Get("Age"))
		}
	}
	return min(max(remaining, minLifetime), maxLifetime)
}

func seconds(text string) time.Duration {
	count, _ := strconv.ParseUint(text, 10, 31) // 0 if malformed, the maximum if too large
	return time.Duration(count) * time.Second
}
