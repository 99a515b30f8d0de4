//go:build oauthclients && linux

package oauthclients_test

import (
	"net/http"
	"net/url"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gatebook/gatebook/client"
	"github.com/gatebook/gatebook/internal/testing/apitest"
	"github.com/gatebook/gatebook/internal/testing/testenv"
)

func TestOpenIDClientSignsInRefreshesIntrospectsAndRevokes(t *testing.T) {
	t.Parallel()
	w := start(t)
	app := w.addClient(client.OAuthClientRequest{RedirectURIs: client.NamesOf(loopbackCallback)})
	w.attend(w.node(credentials(app.ClientID, app.ClientSecret), "openid-client.mjs", "confidential"))
}

func TestOpenIDClientSignsInAndOutWithoutASecret(t *testing.T) {
	t.Parallel()
	w, callback := start(t), client.NamesOf(loopbackCallback)
	app := w.addClient(client.OAuthClientRequest{Public: true, RedirectURIs: callback, PostLogoutRedirectURIs: callback})
	w.attend(w.node(credentials(app.ClientID, ""), "openid-client.mjs", "public"))
}

func TestOpenIDClientSignsADeviceIn(t *testing.T) {
	t.Parallel()
	w := start(t)
	w.attend(w.node(credentials(w.addDeviceClient().ClientID, ""), "openid-client.mjs", "device"))
}

func TestOpenIDClientGetsAServiceAccountsToken(t *testing.T) {
	t.Parallel()
	w := start(t)
	api := w.addResource("https://notes.example/api")
	robot := must(w.session().CreateServiceAccount(t.Context(), "Robot", "notes:read"))
	variables := append(credentials(robot.ClientID, robot.ClientSecret), "RESOURCE="+api.URI, "RESOURCE_ID="+api.ClientID, "RESOURCE_SECRET="+api.ClientSecret)
	w.attend(w.node(variables, "openid-client.mjs", "machine"))
}

func TestTheCLIExampleSignsIn(t *testing.T) {
	t.Parallel()
	w, binary := start(t), filepath.Join(t.TempDir(), "cli-login")
	if output, err := exec.Command("go", "build", "-buildvcs=false", "-o", binary, "../../examples/cli-login").CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	said := w.attend(w.launch(exec.Command(binary, "--gatebook", w.issuer, "--client-id", w.addDeviceClient().ClientID)))
	wantText(t, said, `Signed in as "ana`, w.ana.OrgID)
}

func TestTheExpressExampleSignsInAndOut(t *testing.T) {
	t.Parallel()
	// The example refreshes a token that has less than a minute left, and so every one of these.
	w, site := start(t, "ACCESS_TTL=1m"), "http://"+testenv.FreeAddress(t)
	app := w.addClient(client.OAuthClientRequest{
		FirstParty: true, RedirectURIs: client.NamesOf(site + "/callback"),
		PostLogoutRedirectURIs: client.NamesOf(site + "/"), BackchannelLogoutURI: site + "/backchannel-logout",
	})
	w.node(append(credentials(app.ClientID, app.ClientSecret), "APP_URL="+site), "../../examples/express-oidc/app.js").Await("Listening")
	leaving, told, staying := w.signedInBrowser(), w.signedInBrowser(), w.signedInBrowser()
	for _, b := range []*browser{leaving, told, staying} {
		wantText(t, b.open(site+"/login").text, w.ana.ID, w.ana.Email)
	}

	wantText(t, leaving.post(site+"/logout", nil).text, `href="/login"`)
	if at := leaving.open(site + "/login").url; at.Path != "/login" {
		t.Errorf("the session at Gatebook outlasted the logout: a new sign-in ended at %s", at)
	}

	// The home page asks Gatebook nothing, so only the back channel can change it.
	wantText(t, told.open(site).text, "Sign out")
	told.post(w.issuer+"/api/v1/auth/logout", apitest.JSON{})
	testenv.Eventually(t, "the application hears of the logout", func() bool { return strings.Contains(told.open(site).text, "Sign in") })

	refused := must(http.PostForm(site+"/backchannel-logout", url.Values{"logout_token": {w.ana.AccessToken}}))
	defer refused.Body.Close()
	wantText(t, refused.Status, "400")
	wantText(t, staying.open(site+"/profile").text, w.ana.ID)
}
