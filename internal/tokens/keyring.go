package tokens

import (
	"context"
	"crypto/ecdsa"
	"encoding/base64"
	"encoding/json"
	"errors"
	"strconv"
	"sync/atomic"
	"time"
)

// keyring is the signing keys as loaded at one time. It is reloaded after a rotation, a restore or a
// replay. The current key is first.
type keyring struct {
	era  int64
	keys []openKey
	// rsa is loaded when it is first needed.
	rsa atomic.Pointer[[]rsaKey]
}

var errNoKey = errors.New("the database has no signing key: run `gatebook keys rotate`")

type openKey struct {
	Key
	kid     string
	private *ecdsa.PrivateKey
}

// keysOf reloads the keys whenever the log says that they may have changed, so
// that a rotation or revocation holds on the next request on every node.
func (t *Tokens) keysOf(ctx context.Context, era int64) (*keyring, error) {
	if ring := t.ring.Load(); ring != nil && ring.era >= era {
		return ring, nil
	}
	loaded, err, _ := t.loading.Do(strconv.FormatInt(era, 10), func() (any, error) { return t.loadKeys(ctx, era) })
	ring, _ := loaded.(*keyring)
	return ring, err
}

func (t *Tokens) loadKeys(ctx context.Context, era int64) (*keyring, error) {
	stored, err := ListKeys(ctx, t.options.DB)
	if err != nil {
		return nil, err
	}
	if len(stored) == 0 || stored[0].Next {
		return nil, errNoKey
	}
	ring := &keyring{era: era}
	for _, k := range stored {
		private, err := k.Open(t.options.Secrets)
		if err != nil {
			return nil, err
		}
		ring.keys = append(ring.keys, openKey{Key: k, kid: k.ID.String(), private: private})
	}
	t.ring.Store(ring)
	return ring, nil
}

func (t *Tokens) verifier(ring *keyring, kid string, now time.Time) *ecdsa.PublicKey {
	for i := range ring.keys {
		if k := &ring.keys[i]; k.kid == kid && k.Verifies(t.options.AccessTTL, now) {
			return &k.private.PublicKey
		}
	}
	return nil
}

type jwk struct {
	Type      string `json:"kty"`
	Curve     string `json:"crv"`
	Use       string `json:"use"`
	Algorithm string `json:"alg"`
	ID        string `json:"kid"`
	X         string `json:"x"`
	Y         string `json:"y"`
}

// JWKS returns the public keys that verify access tokens, and the next one: none in HS256 mode.
func (t *Tokens) JWKS(ctx context.Context, era int64, now time.Time) (json.RawMessage, error) {
	ring, err := t.keysOf(ctx, era)
	if err != nil {
		return nil, err
	}
	set := struct {
		Keys []jwk `json:"keys"`
	}{Keys: []jwk{}}
	for _, k := range ring.keys {
		if t.options.SharedSecret != "" || !k.Verifies(t.options.AccessTTL, now) {
			continue
		}
		point, err := k.private.PublicKey.Bytes()
		if err != nil {
			return nil, err
		}
		encode := base64.RawURLEncoding.EncodeToString
		set.Keys = append(set.Keys, jwk{Type: "EC", Curve: "P-256", Use: "sig", Algorithm: "ES256", ID: k.kid, X: encode(point[1:33]), Y: encode(point[33:])})
	}
	return json.Marshal(set)
}
