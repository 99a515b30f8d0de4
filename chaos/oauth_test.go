//go:build chaos && linux

package chaos

import (
	"math/rand/v2"
	"net/http"
	"net/url"
	"regexp"

	"golang.org/x/oauth2"
)

const (
	authorizePath = "/oauth/authorize"
	accessCookie  = "gatebook_access_token"
	// redirectURI is never visited: the client reads the code from the Location header.
	redirectURI = "http://127.0.0.1/callback"
)

func (w *world) registerApplication() {
	printed := w.gatebook.Run("clients", "add", "App", "--redirect-uri", redirectURI, "--orgs", "any", "--public", "--first-party")
	w.application = regexp.MustCompile(`[0-9a-f]{8}-[0-9a-f-]{27}`).FindString(printed)
}

// grant takes a session through the code flow. It returns no token if it met an outage.
func (c *clients) grant(random *rand.Rand, session string) (token string) {
	verifier := oauth2.GenerateVerifier()
	query := url.Values{
		"response_type": {"code"}, "client_id": {c.world.application}, "redirect_uri": {redirectURI}, "scope": {"openid"},
		"code_challenge": {oauth2.S256ChallengeFromVerifier(verifier)}, "code_challenge_method": {"S256"},
	}
	a := c.exchange(random, message{method: "GET", path: authorizePath + "?" + query.Encode(), header: http.Header{"Cookie": {accessCookie + "=" + session}}})
	if a.inDoubt() || a.Code == neverRead {
		return ""
	}
	back, err := url.Parse(a.header.Get("Location"))
	if err != nil || !back.Query().Has("code") {
		if err != nil || back.Query().Get("error") != "temporarily_unavailable" {
			c.world.t.Errorf("authorize: %d, to %q", a.status, a.header.Get("Location"))
		}
		return ""
	}
	a = c.asApplication(random, "/oauth/token", url.Values{"grant_type": {"authorization_code"}, "code": {back.Query().Get("code")}, "code_verifier": {verifier}})
	c.succeeded("redeem a code", a)
	return a.AccessToken
}

func (c *clients) asApplication(random *rand.Rand, path string, form url.Values) answer {
	form.Set("client_id", c.world.application)
	return c.exchange(random, message{method: "POST", path: path, body: form.Encode(), header: http.Header{"Content-Type": {"application/x-www-form-urlencoded"}}})
}
