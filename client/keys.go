package client

import (
	"context"
	"crypto/ecdsa"
	"crypto/elliptic"
	"encoding/base64"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/golang-jwt/jwt/v5"
)

const (
	keysPath = "/.well-known/jwks.json"
	// keysMaxAge is how long a revoked key can go on verifying, while Gatebook is reachable.
	keysMaxAge = 5 * time.Minute
	// keysMinInterval keeps tokens with made-up key ids from becoming requests to Gatebook.
	keysMinInterval = time.Second
	keysTimeout     = 5 * time.Second
)

// Keys returns the public keys that verify access tokens, by key id. In HS256 mode there are none.
func (c *Client) Keys(ctx context.Context) (map[string]*ecdsa.PublicKey, error) {
	return c.keysAt(ctx, keysPath)
}

// keysAt returns the ES256 keys of a key set.
func (c *Client) keysAt(ctx context.Context, path string) (map[string]*ecdsa.PublicKey, error) {
	set, err := fetch[struct {
		Keys []struct{ Kid, Crv, X, Y string }
	}](ctx, c, get(path, nil))
	if err != nil {
		return nil, err
	}
	if set.Keys == nil {
		return nil, errors.New("gatebook: the answer is not a key set")
	}
	keys := map[string]*ecdsa.PublicKey{}
	for _, k := range set.Keys {
		if k.Crv != "P-256" {
			continue
		}
		x, xErr := base64.RawURLEncoding.DecodeString(k.X)
		y, yErr := base64.RawURLEncoding.DecodeString(k.Y)
		const uncompressed = 4
		keys[k.Kid], err = ecdsa.ParseUncompressedPublicKey(elliptic.P256(), slices.Concat([]byte{uncompressed}, x, y))
		if err := errors.Join(xErr, yErr, err); err != nil {
			return nil, fmt.Errorf("gatebook: key %q: %w", k.Kid, err)
		}
	}
	return keys, nil
}

// keyCache holds the last key set that could be fetched, so an outage stops no known key.
type keyCache struct {
	client *Client
	path   string

	mu                 sync.Mutex
	keys               map[string]*ecdsa.PublicKey
	fetchedAt, triedAt time.Time
	// next is the fetch that has not been sent yet, and busy counts those that wait or are under way.
	next *keyFetch
	busy int
}

type keyFetch struct {
	done chan struct{}
	keys map[string]*ecdsa.PublicKey
	err  error
}

// key returns nil for an id that Gatebook does not know either. A new key signs
// at once, so an unknown id waits for the next fetch rather than being refused.
func (k *keyCache) key(ctx context.Context, id string) (*ecdsa.PublicKey, error) {
	k.mu.Lock()
	key := k.keys[id]
	if k.next == nil && (key == nil || k.busy == 0 && time.Since(k.fetchedAt) > keysMaxAge) {
		k.next = &keyFetch{done: make(chan struct{})}
		k.busy++
		go k.fetch(k.next, time.Until(k.triedAt.Add(keysMinInterval)))
	}
	next := k.next
	k.mu.Unlock()
	if key != nil {
		return key, nil
	}
	select {
	case <-ctx.Done():
		return nil, ctx.Err()
	case <-next.done:
		return next.keys[id], next.err
	}
}

// parse checks a token with the key that it names, and fills in the claims. An outage leaves open whether it is valid.
func (k *keyCache) parse(ctx context.Context, parser *jwt.Parser, token string, claims jwt.Claims) (invalid, outage error) {
	_, invalid = parser.ParseWithClaims(token, claims, func(unverified *jwt.Token) (any, error) {
		kid, _ := unverified.Header["kid"].(string)
		// An expired token is not worth a fetch: its key may be retired.
		if expiry, _ := claims.GetExpirationTime(); kid == "" || expiry == nil || expiry.Before(time.Now()) {
			return nil, jwt.ErrTokenUnverifiable
		}
		key, err := k.key(ctx, kid)
		if err != nil {
			outage = fmt.Errorf("fetch the signing keys: %v", err)
		}
		if key == nil {
			return nil, jwt.ErrTokenUnverifiable
		}
		return key, nil
	})
	return invalid, outage
}

func (k *keyCache) fetch(f *keyFetch, wait time.Duration) {
	defer close(f.done)
	time.Sleep(wait)
	k.mu.Lock()
	sent := time.Now()
	k.next, k.triedAt = nil, sent
	k.mu.Unlock()

	ctx, cancel := context.WithTimeout(context.Background(), keysTimeout)
	defer cancel()
	f.keys, f.err = k.client.keysAt(ctx, k.path)

	k.mu.Lock()
	defer k.mu.Unlock()
	if k.busy--; f.err == nil && sent.After(k.fetchedAt) {
		k.keys, k.fetchedAt = f.keys, sent
	}
}
