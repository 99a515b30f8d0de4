package mailer

import (
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/gatebook/gatebook/internal/testing/testenv"
)

const clientSecret = "s3cret~Q"

func oauthSender(t *testing.T, server *testenv.SMTPServer, endpoint http.HandlerFunc) *SMTP {
	issuer := httptest.NewServer(endpoint)
	t.Cleanup(issuer.Close)
	sender, err := NewSMTP(server.URL, SMTPOptions{OAuth: OAuth{TokenURL: issuer.URL, ClientID: "app", ClientSecret: clientSecret}})
	must(t, err)
	return sender
}

func TestAnAccessTokenIsKeptUntilItExpiresOrIsRefused(t *testing.T) {
	t.Parallel()
	var issued, lifetime atomic.Int64
	var withdrawn atomic.Bool
	server := testenv.SMTP(t, testenv.STARTTLS(), testenv.AuthXOAUTH2(func(token string) bool {
		return token == fmt.Sprint("token-", issued.Load()) && !withdrawn.Swap(false)
	}))
	sender := oauthSender(t, server, func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "application/json")
		fmt.Fprintf(w, `{"token_type":"Bearer","access_token":"token-%d","expires_in":%d}`, issued.Add(1), lifetime.Load())
	})
	send := func(wantIssued int64) {
		t.Helper()
		must(t, sender.Send(t.Context(), notice(t, "ana@example.com")))
		if got := issued.Load(); got != wantIssued {
			t.Errorf("%d tokens were issued, want %d", got, wantIssued)
		}
	}
	lifetime.Store(1) // too close to its end to be used again
	send(1)
	lifetime.Store(3600)
	send(2)
	send(2)

	withdrawn.Store(true)
	if err := sender.Send(t.Context(), notice(t, "ana@example.com")); !strings.Contains(fmt.Sprint(err), "535") || errors.Is(err, ErrUndeliverable) {
		t.Errorf("with a withdrawn token: %v", err)
	}
	send(3)
}

func TestARefusalOfTheTokenEndpointIsRetriedAndQuotesNoSecret(t *testing.T) {
	t.Parallel()
	server := testenv.SMTP(t, testenv.AuthXOAUTH2(func(string) bool { return true }))
	for want, endpoint := range map[string]http.HandlerFunc{
		"401: invalid_client": func(w http.ResponseWriter, r *http.Request) {
			w.Header().Set("Content-Type", "application/json")
			w.WriteHeader(http.StatusUnauthorized)
			fmt.Fprintf(w, `{"error":"invalid_client","error_description":"%s has expired"}`, r.FormValue("client_secret"))
		},
		"502": func(w http.ResponseWriter, r *http.Request) {
			http.Error(w, "could not pass on "+r.FormValue("client_secret"), http.StatusBadGateway)
		},
		"307": func(w http.ResponseWriter, r *http.Request) {
			http.Redirect(w, r, "/elsewhere", http.StatusTemporaryRedirect)
		},
	} {
		err := oauthSender(t, server, endpoint).Send(t.Context(), notice(t, "ana@example.com"))
		if text := fmt.Sprint(err); !strings.Contains(text, "status "+want) || strings.Contains(text, clientSecret) || errors.Is(err, ErrUndeliverable) {
			t.Errorf("want %s: %v", want, err)
		}
	}
}
