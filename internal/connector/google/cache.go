package google

import (
	"context"
	"crypto/rsa"
	"errors"
	"fmt"
	"sync"
	"time"

	"golang.org/x/time/rate"
)

const (
	// Anyone can send a token that names an unknown key, so fetches are rationed.
	fetchEvery = 5 * time.Second
	fetchBurst = 3
	// outageGrace is how long keys outlive their lifetime while no fetch succeeds.
	outageGrace = time.Hour
)

var errUnknownKey = errors.New("its key is not one of Google's")

// keyCache holds the last key set. Each fetch replaces all of it, which drops withdrawn keys.
type keyCache struct {
	url     string
	now     func() time.Time
	fetches *rate.Limiter

	mu       sync.Mutex
	keys     map[string]*rsa.PublicKey
	expires  time.Time
	failure  error         // of the last fetch
	fetching chan struct{} // closes when the fetch under way ends
}

func newKeyCache(url string, now func() time.Time) *keyCache {
	return &keyCache{url: url, now: now, fetches: rate.NewLimiter(rate.Every(fetchEvery), fetchBurst)}
}

func (c *keyCache) get(ctx context.Context, id string) (*rsa.PublicKey, error) {
	if fetched := c.fetchIfNeeded(id); fetched != nil {
		select {
		case <-fetched:
		case <-ctx.Done():
			return nil, fmt.Errorf("%w: %w", ErrKeysUnavailable, ctx.Err())
		}
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	switch key := c.keys[id]; {
	case key != nil && c.now().Before(c.expires.Add(outageGrace)):
		return key, nil
	case c.failure != nil:
		return nil, fmt.Errorf("%w: %w", ErrKeysUnavailable, c.failure)
	default:
		return nil, errUnknownKey
	}
}

// fetchIfNeeded returns the fetch to wait for, or nil if the cache must answer as it is.
func (c *keyCache) fetchIfNeeded(id string) <-chan struct{} {
	c.mu.Lock()
	defer c.mu.Unlock()
	now := c.now()
	if c.keys[id] != nil && now.Before(c.expires) {
		return nil
	}
	if c.fetching == nil && c.fetches.AllowN(now, 1) {
		c.fetching = make(chan struct{})
		go c.refresh()
	}
	return c.fetching
}

// refresh has no caller's context: one who hangs up must not fail the others who wait.
func (c *keyCache) refresh() {
	keys, lifetime, err := fetchKeys(c.url)
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.failure = err; err == nil {
		c.keys, c.expires = keys, c.now().Add(lifetime)
	}
	close(c.fetching)
	c.fetching = nil
}
