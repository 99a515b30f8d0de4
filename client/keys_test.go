package client

import (
	"crypto/elliptic"
	"encoding/base64"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"
)

// keyServer publishes one key under an id, or is down. It needs no socket, so that the clock can be synctest's.
type keyServer struct {
	id      atomic.Pointer[string]
	fetches atomic.Int64
}

func (s *keyServer) RoundTrip(*http.Request) (*http.Response, error) {
	s.fetches.Add(1)
	id := s.id.Load()
	if id == nil {
		return nil, errors.New("down")
	}
	answer, curve, encode := httptest.NewRecorder(), elliptic.P256().Params(), base64.RawURLEncoding.EncodeToString
	fmt.Fprintf(answer, `{"keys":[{"kid":%q,"crv":"P-256","x":%q,"y":%q}]}`, *id, encode(curve.Gx.Bytes()), encode(curve.Gy.Bytes()))
	return answer.Result(), nil
}

func newKeyCache() (*keyCache, *keyServer) {
	server := &keyServer{}
	server.id.Store(new("first"))
	return &keyCache{client: New("http://127.0.0.1", WithHTTPClient(&http.Client{Transport: server})), path: keysPath}, server
}

func TestUnknownKeyIDsCauseOneFetchASecond(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		cache, server := newKeyCache()
		var requests sync.WaitGroup
		for i := range 1000 {
			requests.Go(func() {
				if key, err := cache.key(t.Context(), fmt.Sprint(i)); key != nil || err != nil {
					t.Errorf("got %v and %v, want neither", key, err)
				}
			})
			time.Sleep(10 * time.Millisecond)
		}
		requests.Wait()
		if got := server.fetches.Load(); got != 11 {
			t.Errorf("got %d fetches in ten seconds, want 11", got)
		}
	})
}

func TestOldKeysOutlastAnOutageButNotARevocation(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		cache, server := newKeyCache()
		known := func() bool {
			key, _ := cache.key(t.Context(), "first")
			synctest.Wait()
			return key != nil
		}
		known()
		server.id.Store(nil)
		time.Sleep(keysMaxAge + time.Second)
		if !known() || server.fetches.Load() != 2 {
			t.Fatal("an outage stopped a known key, or no refresh was tried")
		}
		server.id.Store(new("second"))
		time.Sleep(keysMinInterval)
		known()
		if known() {
			t.Error("a revoked key outlasted a refresh")
		}
	})
}
