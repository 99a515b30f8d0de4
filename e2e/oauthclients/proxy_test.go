//go:build oauthclients && linux

package oauthclients_test

import (
	"fmt"
	"net"
	"net/http"
	"net/http/httptest"
	"os/exec"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/gatebook/gatebook/client"
	"github.com/gatebook/gatebook/internal/testing/testenv"
)

func TestOAuth2ProxySignsInAndRefreshes(t *testing.T) {
	t.Parallel()
	w, address := start(t), testenv.FreeAddress(t)
	site := "http://" + address
	var token atomic.Value
	upstream := httptest.NewServer(http.HandlerFunc(func(answer http.ResponseWriter, r *http.Request) {
		token.Store(r.Header.Get("X-Forwarded-Access-Token"))
		fmt.Fprintln(answer, r.URL, r.Header.Get("X-Forwarded-User"), r.Header.Get("X-Forwarded-Email"))
	}))
	defer upstream.Close()
	app := w.addClient(client.OAuthClientRequest{FirstParty: true, RedirectURIs: client.NamesOf(site + "/oauth2/callback")})
	proxy := w.launch(exec.Command("oauth2-proxy",
		// These are the flags in docs/building/integrating.md.
		"--provider=oidc", "--oidc-issuer-url="+w.issuer, "--client-id="+app.ClientID, "--client-secret="+app.ClientSecret,
		"--redirect-url="+site+"/oauth2/callback", "--code-challenge-method=S256", "--email-domain=*",
		"--cookie-secret="+strings.Repeat("s", 32), "--upstream="+upstream.URL,

		"--http-address="+address, "--cookie-secure=false", "--skip-provider-button", "--cookie-refresh=1s", "--pass-access-token",
	))
	testenv.Eventually(t, "oauth2-proxy listens", func() bool {
		connection, err := net.Dial("tcp", address)
		return err == nil && connection.Close() == nil || proxy.Exited()
	})

	b := w.signedInBrowser()
	wantText(t, b.open(site+"/orders?from=1&to=2").text, "/orders?from=1&to=2", w.ana.ID, w.ana.Email)
	first := token.Load()
	// With no redirect to Gatebook, only a refresh can bring a new token.
	b.http.CheckRedirect = func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	testenv.Eventually(t, "oauth2-proxy refreshes", func() bool {
		wantText(t, b.open(site).text, w.ana.ID)
		return token.Load() != first
	})
}
