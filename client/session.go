package client

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"sync"
	"time"
)

// refreshAhead is how long before its end an access token is replaced, unless that is most of its life.
const refreshAhead = 30 * time.Second

// Session acts as one member of one organisation.
type Session struct {
	client *Client
	store  func(context.Context, Tokens) error
	// standIn sends the calls of a session from [Operator.InOrg], which has no tokens.
	standIn sender

	mu        sync.Mutex
	tokens    Tokens
	refreshAt time.Time
	unstored  bool
	// renewing is the change of tokens that is under way.
	renewing *renewal
}

type renewal struct {
	done chan struct{}
	err  error
}

// Session returns a session that refreshes its tokens when they near their end
// or are refused. Calls that need a refresh at the same time share one.
//
// A refresh replaces the refresh token, and a later use of the old one ends the
// session. So if the tokens outlive the process, pass a store function: it gets
// each new set, one at a time, and must not call the session. If it fails, so
// does the call, and the next call tries it again. It may be nil.
func (c *Client) Session(tokens Tokens, store func(context.Context, Tokens) error) *Session {
	return &Session{client: c, store: store, tokens: tokens, refreshAt: tokens.ExpiresAt.Add(-refreshAhead)}
}

// APIKey returns a session that uses an API key. It cannot manage credentials, sessions or other organisations.
func (c *Client) APIKey(key string) *Session { return c.Session(Tokens{AccessToken: key}, nil) }

// Tokens returns the current tokens.
func (s *Session) Tokens() Tokens {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.tokens
}

// AccessToken returns a token for your own services, refreshed if need be. While
// Gatebook cannot answer a refresh, the current token serves until it expires.
func (s *Session) AccessToken(ctx context.Context) (string, error) {
	due := func() bool {
		return s.tokens.RefreshToken != "" && (s.tokens.AccessToken == "" || !time.Now().Before(s.refreshAt))
	}
	if err := s.renew(ctx, due, ""); err != nil && (ctx.Err() != nil || !s.outlasts(err)) {
		return "", err
	}
	return s.Tokens().AccessToken, nil
}

// outlasts reports whether the current token can still be used after a refresh failed with that error.
func (s *Session) outlasts(err error) bool {
	if problem, answered := errors.AsType[*Problem](err); answered && problem.Status != http.StatusTooManyRequests && problem.Status < 500 {
		return false
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	return !s.unstored && s.tokens.AccessToken != "" && time.Now().Before(s.tokens.ExpiresAt)
}

// Refresh replaces the tokens now, so that they show a changed role. With an
// orgID it moves the session there, also after its organisation has refused it.
func (s *Session) Refresh(ctx context.Context, orgID string) error {
	return s.renew(ctx, nil, orgID)
}

// SwitchOrg moves the session to another of the user's organisations.
func (s *Session) SwitchOrg(ctx context.Context, orgID string) (*User, error) {
	there, err := signIn(ctx, s, post(authPath+"/org/switch", text{"org_id": orgID}))
	if err != nil {
		return nil, err
	}
	err = s.change(ctx, nil, func(_ context.Context, current Tokens) (Tokens, error) {
		there.Tokens.RefreshToken = current.RefreshToken
		return there.Tokens, nil
	})
	if err != nil {
		return nil, err
	}
	return &there.User, nil
}

// Logout ends the session on the server. Forget its stored tokens afterwards.
func (s *Session) Logout(ctx context.Context) error {
	tokens := s.Tokens()
	c := post(authPath+"/logout", text{"refresh_token": tokens.RefreshToken})
	c.bearer = tokens.AccessToken
	return do(ctx, s.client, c)
}

func (s *Session) send(ctx context.Context, c call) (answer *http.Response, err error) {
	if s.standIn != nil {
		return s.standIn.send(ctx, c)
	}
	if c.bearer, err = s.AccessToken(ctx); err != nil {
		return nil, err
	}
	answer, err = s.client.send(ctx, c)
	if ErrorCode(err) != "AUTHENTICATION_FAILED" || s.Tokens().RefreshToken == "" {
		return answer, err
	}
	// The server refuses a token before it changes anything, so any call can be repeated.
	if err := s.renew(ctx, func() bool { return s.tokens.AccessToken == c.bearer }, ""); err != nil {
		return nil, err
	}
	c.bearer = s.Tokens().AccessToken
	return s.client.send(ctx, c)
}

func (s *Session) renew(ctx context.Context, due func() bool, orgID string) error {
	return s.change(ctx, due, func(ctx context.Context, current Tokens) (Tokens, error) {
		if current.RefreshToken == "" {
			return current, errors.New("gatebook: the session has no refresh token")
		}
		renewed, err := signIn(ctx, s.client, post(authPath+"/refresh", text{"refresh_token": current.RefreshToken, "org_id": orgID}))
		if err != nil {
			return current, err
		}
		if renewed.Tokens.RefreshToken == "" {
			return current, errors.New("gatebook: the session was not started with Token-Delivery: body")
		}
		return renewed.Tokens, nil
	})
}

// change replaces the tokens, one change at a time. If due is given, it runs under the lock and says
// whether a change is still needed, and a change that is already under way counts as this one.
func (s *Session) change(ctx context.Context, due func() bool, next func(context.Context, Tokens) (Tokens, error)) error {
	for {
		s.mu.Lock()
		needed := due == nil || due()
		if !needed && !s.unstored {
			s.mu.Unlock()
			return nil
		}
		r, ours := s.renewing, s.renewing == nil
		if ours {
			r = &renewal{done: make(chan struct{})}
			s.renewing = r
			// A caller who gives up must not lose the only copy of the new refresh token.
			go s.run(context.WithoutCancel(ctx), r, needed, next)
		}
		s.mu.Unlock()
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-r.done:
		}
		if ours || due != nil && r.err != nil {
			return r.err
		}
	}
}

func (s *Session) run(ctx context.Context, r *renewal, needed bool, next func(context.Context, Tokens) (Tokens, error)) {
	defer func() {
		s.mu.Lock()
		s.renewing = nil
		s.mu.Unlock()
		close(r.done)
	}()
	tokens := s.Tokens()
	if needed {
		if tokens, r.err = next(ctx, tokens); r.err != nil {
			return
		}
		s.mu.Lock()
		s.tokens, s.unstored = tokens, s.store != nil
		s.refreshAt = tokens.ExpiresAt.Add(-min(refreshAhead, time.Until(tokens.ExpiresAt)/2))
		s.mu.Unlock()
	}
	if s.store == nil {
		return
	}
	ctx, cancel := context.WithTimeout(ctx, answerTimeout)
	defer cancel()
	if err := s.store(ctx, tokens); err != nil {
		r.err = fmt.Errorf("gatebook: store the tokens: %w", err)
		return
	}
	s.mu.Lock()
	s.unstored = false
	s.mu.Unlock()
}
