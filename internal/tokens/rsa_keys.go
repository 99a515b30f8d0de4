package tokens

import (
	"context"
	"crypto"
	"crypto/rand"
	"crypto/rsa"
	"crypto/x509"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"strconv"
	"time"

	"github.com/go-jose/go-jose/v4"
	"github.com/golang-jwt/jwt/v5"
)

const (
	purposeRSAKey = "id-token-key"
	rsaBits       = 2048
)

// rsaKey signs ID tokens, since RS256 is the one algorithm that every OpenID client has. It shares its row with a signing key,
// and so is published, rotated and revoked with it.
type rsaKey struct {
	Key
	kid     string
	private *rsa.PrivateKey
}

func (k rsaKey) sign(tokenType string, claims jwt.Claims) (string, error) {
	token := jwt.NewWithClaims(jwt.SigningMethodRS256, claims)
	token.Header["kid"], token.Header["typ"] = k.kid, tokenType
	return token.SignedString(k.private)
}

// rsaKeysOf returns the keys that are not revoked, the current one first.
func (t *Tokens) rsaKeysOf(ctx context.Context, era int64) ([]rsaKey, error) {
	ring, err := t.keysOf(ctx, era)
	if err != nil {
		return nil, err
	}
	if keys := ring.rsa.Load(); keys != nil {
		return *keys, nil
	}
	loaded, err, _ := t.loading.Do("rsa "+strconv.FormatInt(ring.era, 10), func() (any, error) { return t.loadRSAKeys(ctx) })
	keys, _ := loaded.([]rsaKey)
	if err == nil {
		ring.rsa.Store(&keys)
	}
	return keys, err
}

// loadRSAKeys makes those of the current and the next key if they are missing. An installation that is no provider never pays for that.
func (t *Tokens) loadRSAKeys(ctx context.Context) (keys []rsaKey, err error) {
	stored, err := ListKeys(ctx, t.options.DB)
	if err != nil {
		return nil, err
	}
	for _, k := range stored {
		if k.SealedRSA == "" && k.RetiredAt.IsZero() {
			if k.SealedRSA, err = t.addRSAKey(ctx, k); err != nil {
				return nil, fmt.Errorf("make a key for ID tokens: %w", err)
			}
		}
		if k.SealedRSA == "" || k.Revoked {
			continue
		}
		opened, err := t.openRSAKey(k)
		if err != nil {
			return nil, fmt.Errorf("open the key for ID tokens of %s: %w", k.ID, err)
		}
		keys = append(keys, opened)
	}
	if len(keys) == 0 {
		return nil, errNoKey
	}
	return keys, nil
}

// addRSAKey returns another node's key if that came first.
func (t *Tokens) addRSAKey(ctx context.Context, k Key) (sealed string, err error) {
	private, err := rsa.GenerateKey(rand.Reader, rsaBits)
	if err != nil {
		return "", err
	}
	err = t.options.DB.QueryRow(ctx, `UPDATE signing_keys SET sealed_rsa_key = coalesce(sealed_rsa_key, $2) WHERE id = $1 RETURNING sealed_rsa_key`,
		k.ID, t.options.Secrets.Seal(purposeRSAKey, x509.MarshalPKCS1PrivateKey(private))).Scan(&sealed)
	return sealed, err
}

// openRSAKey names the key by its thumbprint, because a restore can give one row another key.
func (t *Tokens) openRSAKey(k Key) (rsaKey, error) {
	raw, err := t.options.Secrets.Open(purposeRSAKey, k.SealedRSA)
	if err != nil {
		return rsaKey{}, err
	}
	private, err := x509.ParsePKCS1PrivateKey(raw)
	if err != nil {
		return rsaKey{}, err
	}
	thumbprint, err := (&jose.JSONWebKey{Key: &private.PublicKey}).Thumbprint(crypto.SHA256)
	return rsaKey{Key: k, kid: base64.RawURLEncoding.EncodeToString(thumbprint), private: private}, err
}

// AllKeys returns every public key that a token in force can have, and the next ones: also in HS256 mode.
func (t *Tokens) AllKeys(ctx context.Context, era int64, now time.Time) (json.RawMessage, error) {
	ring, err := t.keysOf(ctx, era)
	if err != nil {
		return nil, err
	}
	forIDTokens, err := t.rsaKeysOf(ctx, era)
	if err != nil {
		return nil, err
	}
	var set jose.JSONWebKeySet
	add := func(k Key, kid string, algorithm jose.SignatureAlgorithm, public crypto.PublicKey) {
		if k.Verifies(t.options.AccessTTL, now) {
			set.Keys = append(set.Keys, jose.JSONWebKey{Key: public, KeyID: kid, Algorithm: string(algorithm), Use: "sig"})
		}
	}
	for _, k := range forIDTokens {
		add(k.Key, k.kid, jose.RS256, &k.private.PublicKey)
	}
	for _, k := range ring.keys {
		add(k.Key, k.kid, jose.ES256, &k.private.PublicKey)
	}
	return json.Marshal(set)
}
