package manage

import (
	"net/http"
	"testing"
	"time"

	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/internal/testing/apitest"
)

const consoleSession = "/console/session"

func consoleCookie(value string) apitest.Option {
	return apitest.Header("Cookie", "gatebook_console="+value)
}

func (w *world) openConsole(with body) apitest.Option {
	w.t.Helper()
	c := w.Call("POST", consoleSession, with).Want(204).Cookies[0]
	if !c.HttpOnly || !c.Secure || c.SameSite != http.SameSiteStrictMode || c.Path != "/console" || c.Domain != "" {
		w.t.Errorf("the cookie is %v", c)
	}
	return consoleCookie(c.Value)
}

func (w *world) consoleLink(scope access.Scope) body {
	return body{"link": must(w.Commands.Console.Link(w.t.Context(), scope))}
}

func TestAPrintedLinkOpensTheConsoleOnceAlsoWithoutAdminTokens(t *testing.T) {
	w := start(t, "ADMIN_TOKENS=")
	link, late := w.consoleLink(access.ScopeAll), w.consoleLink(access.ScopeAll)
	cookie := w.openConsole(link)
	w.Peer().Call("POST", consoleSession, link).Want(401)
	w.Call("POST", consoleSession, body{"token": apitest.OperatorAll}).Want(401)
	w.Call("POST", consoleSession, body{}).Want(422)
	w.Call("GET", consoleSession, nil, cookie).Want(200).WantFields("name", "console", "scope", "all")
	w.Call("PATCH", "/console/api/"+w.acme+"/policy", body{"allow_api_keys": false}, cookie).Want(200)
	w.ana.Call("GET", "audit?actor_id=console", nil).Want(200).WantFields("events.0.type", "org.policy_changed")
	w.Call("GET", admin+"users", nil, cookie).WantProblem(404, "NOT_FOUND")
	w.Call("DELETE", "/console/api/"+w.acme, nil, w.openConsole(w.consoleLink(access.ScopeRead))).WantProblem(403, "INSUFFICIENT_SCOPE")
	w.Call("GET", consoleSession, nil, consoleCookie(late["link"].(string))).Want(401)

	w.Advance(11 * time.Minute)
	w.Call("POST", consoleSession, late).Want(401)
	w.Advance(8 * time.Hour)
	w.Call("GET", consoleSession, nil, cookie).Want(401)
}

func TestAConsoleSessionEndsWithSigningOutOrItsToken(t *testing.T) {
	w := start(t)
	cookie, second := w.openConsole(body{"token": apitest.OperatorSupport}), w.openConsole(body{"token": apitest.OperatorSupport})
	w.Call("GET", consoleSession, nil, cookie).Want(200).WantFields("name", "support", "scope", "support")
	w.Call("GET", admin+"users", nil, cookie).Want(401)
	w.Call("GET", "me", nil, cookie).Want(401)
	for _, tokens := range []string{"", "support:support:" + secretOf("changed"), "support:all:" + apitest.OperatorSupport} {
		w.Peer("ADMIN_TOKENS="+tokens).Call("GET", consoleSession, nil, cookie).Want(401)
	}
	equal(t, "the cookie's age", w.Call("DELETE", consoleSession, nil, cookie).Want(204).Cookies[0].MaxAge, -1)
	w.Peer().Call("GET", "/console/api/users", nil, cookie).Want(401)
	w.Call("DELETE", consoleSession, nil, cookie).Want(204)
	w.Call("GET", "/console/api/users", nil, second).Want(200)
}

func TestOnlyTheConsolesOwnOriginMayUseIt(t *testing.T) {
	const application = "https://app.example.org"
	w := start(t, "APP_URL="+application)
	cookie := w.openConsole(body{"token": apitest.OperatorAll})
	for _, from := range []apitest.Option{
		apitest.Header("Origin", application), apitest.Header("Origin", "https://elsewhere.example"), apitest.Header("Origin", "null"),
		apitest.Header("Origin", "https://auth.example"), apitest.Header("Sec-Fetch-Site", "same-site"), apitest.Header("Sec-Fetch-Site", "cross-site"),
	} {
		for _, method := range []string{"GET", "DELETE", "OPTIONS"} {
			refused := w.Call(method, "/console/api/"+w.acme, nil, cookie, from).WantProblem(403, "CROSS_SITE_REQUEST")
			equal(t, "CORS", refused.Header.Get("Access-Control-Allow-Origin"), "")
		}
		w.Call("POST", consoleSession, body{"token": apitest.OperatorAll}, from).Want(403)
	}
	w.Call("PATCH", "/console/api/"+w.acme, body{"name": "Renamed"}, cookie, apitest.Header("Origin", site)).Want(200)
	w.Call("PATCH", "/console/api/"+w.acme, `{"name":"Form"}`, cookie, apitest.Header("Content-Type", "text/plain")).Want(415)
}
