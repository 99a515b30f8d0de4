package client_test

import (
	"context"
	"errors"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/gatebook/gatebook/client"
	"github.com/gatebook/gatebook/internal/testing/apitest"
)

const refreshRoute = "POST /api/v1/auth/refresh"

// Without a grace period, a second use of a refresh token ends the session.
const noGrace = "REFRESH_GRACE=0s"

func TestCallsShareOneRefresh(t *testing.T) {
	t.Parallel()
	for name, age := range map[string]func(*world, *client.Tokens){
		"when the token nears its end": func(_ *world, tokens *client.Tokens) { tokens.ExpiresAt = time.Now().Add(time.Second) },
		"when the server refuses it":   func(w *world, _ *client.Tokens) { w.Advance(2 * time.Hour) },
		"with a refresh token alone":   func(_ *world, tokens *client.Tokens) { *tokens = client.Tokens{RefreshToken: tokens.RefreshToken} },
	} {
		t.Run(name, func(t *testing.T) {
			w := start(t, noGrace)
			first, _ := w.register("ana@example.com")
			tokens := first.Tokens()
			age(w, &tokens)
			var stored []client.Tokens
			s := w.client.Session(tokens, func(_ context.Context, next client.Tokens) error { stored = append(stored, next); return nil })
			var calls sync.WaitGroup
			for range 20 {
				calls.Go(func() { equal(t, errorOf(s.Me(t.Context())), nil) })
			}
			calls.Wait()
			equal(t, w.count(refreshRoute), 1)
			if len(stored) != 1 || stored[0] != s.Tokens() || stored[0].RefreshToken == tokens.RefreshToken {
				t.Fatalf("stored %d sets of tokens, want the new one", len(stored))
			}
			ok(w.client.Session(stored[0], nil).Refresh(t.Context(), ""))
		})
	}
}

func TestNewTokensAreNeverLost(t *testing.T) {
	t.Parallel()
	w := start(t, noGrace)

	t.Run("when the caller gives up", func(t *testing.T) {
		s, _ := w.register("ana@example.com")
		ctx, cancel := context.WithCancel(t.Context())
		gaveUp := make(chan struct{})
		w.setIntercept(func(r *http.Request) error { cancel(); <-gaveUp; return r.Context().Err() })
		equal(t, s.Refresh(ctx, ""), context.Canceled)
		close(gaveUp)
		equal(t, s.Refresh(t.Context(), ""), nil)
	})

	t.Run("when the store fails", func(t *testing.T) {
		first, _ := w.register("ben@example.com")
		var stored client.Tokens
		failure := errors.New("the disk is full")
		s := w.client.Session(first.Tokens(), func(_ context.Context, next client.Tokens) error {
			if failure == nil {
				stored = next
			}
			return failure
		})
		equal(t, errors.Is(s.Refresh(t.Context(), ""), failure), true)
		failure = nil
		refreshes := w.count(refreshRoute)
		must(s.Me(t.Context()))
		equal(t, stored, s.Tokens())
		equal(t, w.count(refreshRoute), refreshes)
	})

	t.Run("when the organisation changes", func(t *testing.T) {
		s, _ := w.register("cy@example.com")
		second := must(s.CreateOrg(t.Context(), "Second"))
		must(s.SwitchOrg(t.Context(), second.ID))
		w.Advance(2 * time.Hour)
		equal(t, must(s.Me(t.Context())).OrgID, second.ID)
	})
}

func TestATokenServesUntilItsEndWhileRefreshingIsOutOfReach(t *testing.T) {
	t.Parallel()
	w := start(t)
	first, _ := w.register("ana@example.com")
	endingIn := func(left time.Duration) (string, error) {
		tokens := first.Tokens()
		tokens.ExpiresAt = time.Now().Add(left)
		return w.client.Session(tokens, nil).AccessToken(t.Context())
	}
	ok(first.Logout(t.Context()))
	problem(t, errorOf(endingIn(25*time.Second)), 401, "AUTHENTICATION_FAILED")

	down := errors.New("the network is down")
	w.setIntercept(func(*http.Request) error { return down })
	equal(t, must(endingIn(25*time.Second)), first.Tokens().AccessToken)
	equal(t, errors.Is(errorOf(endingIn(-time.Second)), down), true)
}

func TestRefusalsAreProblems(t *testing.T) {
	t.Parallel()
	w, ctx := start(t, "RATE_LIMITS=login=1"), t.Context()
	invalid := problem(t, errorOf(w.client.Register(ctx, client.RegisterRequest{Email: "ana", Password: apitest.Password, Name: "Ana", OrgName: "Acme"})), 422, "VALIDATION_ERROR")
	equal(t, invalid.Errors[0].Field, "email")
	equal(t, invalid.RequestID != "" && strings.Contains(invalid.Error(), "email"), true)
	problem(t, errorOf(w.login("ana@example.com")), 401, "INVALID_CREDENTIALS")
	_, _ = w.login("ana@example.com") // A new minute may have begun since the first.
	equal(t, problem(t, errorOf(w.login("ana@example.com")), 429, "RATE_LIMITED").RetryAfter >= time.Second, true)

	s, user := w.register("ben@example.com")
	for _, id := range []string{"..", "../org", "?x", user.ID + "#"} {
		problem(t, s.RemoveMember(ctx, id), 422, "VALIDATION_ERROR")
	}
}

func TestAProxysRedirectIsAProblemWithoutACode(t *testing.T) {
	proxy := httptest.NewServer(http.RedirectHandler("/elsewhere", http.StatusTemporaryRedirect))
	defer proxy.Close()
	problem(t, errorOf(client.New(proxy.URL).Login(t.Context(), client.LoginRequest{})), 307, "")
}
