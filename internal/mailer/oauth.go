package mailer

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"strings"
	"sync"
	"time"

	"golang.org/x/oauth2"
	"golang.org/x/oauth2/clientcredentials"
)

const tokenTimeout = 15 * time.Second

// OAuth is a client that gets its own access tokens, by the client credentials grant.
type OAuth struct {
	TokenURL, ClientID, ClientSecret, Scope string
}

// accessTokens keeps one token for all connections. Unlike the library's cache, it can drop one that was refused.
type accessTokens struct {
	config clientcredentials.Config
	client *http.Client

	mu      sync.Mutex
	current *oauth2.Token
}

func newAccessTokens(o OAuth) *accessTokens {
	return &accessTokens{
		config: clientcredentials.Config{
			TokenURL: o.TokenURL, ClientID: o.ClientID, ClientSecret: o.ClientSecret, Scopes: strings.Fields(o.Scope),
			AuthStyle: oauth2.AuthStyleInParams,
		},
		// A redirect would take the secret elsewhere.
		client: &http.Client{CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }},
	}
}

func (t *accessTokens) get(ctx context.Context) (string, error) {
	// The timeout includes the wait for the lock, so that a dead endpoint delays each send only once.
	ctx, cancel := context.WithTimeout(context.WithValue(ctx, oauth2.HTTPClient, t.client), tokenTimeout)
	defer cancel()
	t.mu.Lock()
	defer t.mu.Unlock()
	if !t.current.Valid() {
		token, err := t.config.Token(ctx)
		if err != nil {
			return "", fmt.Errorf("get an OAuth token: %w", t.withoutSecrets(err))
		}
		t.current = token
	}
	return t.current.AccessToken, nil
}

// drop forgets a token that may have been withdrawn, or issued before a permission was granted.
func (t *accessTokens) drop(token string) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.current != nil && t.current.AccessToken == token {
		t.current = nil
	}
}

// withoutSecrets leaves out the answer's body, which the library would quote and which may repeat the request.
func (t *accessTokens) withoutSecrets(err error) error {
	refusal, ok := errors.AsType[*oauth2.RetrieveError](err)
	if !ok {
		return err
	}
	said := strings.ReplaceAll(refusal.ErrorCode+" "+refusal.ErrorDescription, t.config.ClientSecret, "[secret]")
	return fmt.Errorf("status %d: %s", refusal.Response.StatusCode, said)
}
