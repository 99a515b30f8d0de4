package pages

import (
	"path"
	"regexp"
	"strings"
	"testing"

	"github.com/gatebook/gatebook/internal/testing/apitest"
)

var pages = []string{
	"login", "logout", "register", "signup", "forgot-password", "reset-password", "magic-link", "accept-invite", "verify-email",
	"account", "security", "team", "access", "single-sign-on", "sso-link", "history", "access-review", "webhooks", "console",
}

var (
	loaded    = regexp.MustCompile(`<(?:script|link|img)[^>]* (?:src|href)="([^"]+)"`)
	imported  = regexp.MustCompile(`(?m)^import .* from "([^"]+)";`)
	markupUse = regexp.MustCompile(`innerHTML|outerHTML|insertAdjacentHTML|document\.write|eval\(`)
)

func TestServedPages(t *testing.T) {
	t.Parallel()
	node := apitest.Start(t, `APP_NAME=<b>"Acme"</b>`)
	get := func(target string, options ...apitest.Option) *apitest.Response {
		return node.Call("GET", target, nil, options...)
	}

	t.Run("every page has the protective headers", func(t *testing.T) {
		for _, page := range pages {
			header := get("/" + page).Want(200).Header
			for name, want := range map[string]string{
				"Content-Type": "text/html; charset=utf-8", "Cache-Control": "no-store", "Referrer-Policy": "no-referrer",
				"X-Frame-Options": "DENY", "X-Content-Type-Options": "nosniff", "Set-Cookie": "",
			} {
				if got := header.Get(name); got != want {
					t.Errorf("/%s: %s is %q, want %q", page, name, got, want)
				}
			}
			policy := header.Get("Content-Security-Policy")
			for _, want := range []string{"default-src 'none';", "script-src 'self';", "frame-ancestors 'none'", "form-action 'none'", "base-uri 'none'"} {
				if !strings.Contains(policy, want) || strings.Contains(policy, "unsafe") {
					t.Errorf("/%s: the policy is %q, want %s and nothing unsafe", page, policy, want)
				}
			}
		}
	})

	t.Run("all that a page loads comes from this server, and makes no markup", func(t *testing.T) {
		seen := map[string]bool{}
		var load func(asset string)
		load = func(asset string) {
			if seen[asset] {
				return
			}
			seen[asset] = true
			answer := get("/" + asset)
			if answer.Status != 200 || answer.Header.Get("Content-Type") == "" || markupUse.Match(answer.Body) {
				t.Errorf("%s: status %d, type %q, uses %q", asset, answer.Status, answer.Header.Get("Content-Type"), markupUse.Find(answer.Body))
			}
			for _, found := range imported.FindAllStringSubmatch(string(answer.Body), -1) {
				load(path.Join(path.Dir(asset), found[1]))
			}
		}
		for _, page := range pages {
			load("assets/pages/" + page + ".js")
			for _, found := range loaded.FindAllStringSubmatch(string(get("/"+page).Body), -1) {
				load(found[1])
			}
		}
		if !seen["assets/style.css"] || !seen["assets/lib/api.js"] {
			t.Errorf("followed only %v", seen)
		}
	})

	t.Run("an asset is sent again only if it changed", func(t *testing.T) {
		tag := get("/assets/style.css").Want(200).Header.Get("ETag")
		get("/assets/style.css", apitest.Header("If-None-Match", tag)).Want(304)
		get("/assets/start.js", apitest.Header("If-None-Match", tag)).Want(200)
	})

	t.Run("the application's name stays text", func(t *testing.T) {
		for _, page := range pages {
			if html := string(get("/" + page).Body); strings.Contains(html, "<b>") || !strings.Contains(html, "&lt;b&gt;&#34;Acme") {
				t.Errorf("/%s does not show the name as text", page)
			}
		}
	})

	t.Run("the root and a trailing slash lead to a page, with the query", func(t *testing.T) {
		for from, want := range map[string]string{
			"/": "login", "/?return_to=%2Fteam": "login?return_to=%2Fteam", "/signup/?token=a.b": "../signup?token=a.b",
		} {
			if got := get(from).Want(302).Header.Get("Location"); got != want {
				t.Errorf("%s leads to %q, want %q", from, got, want)
			}
		}
	})

	t.Run("a page is in the language of its cookie, else of the browser, else the first", func(t *testing.T) {
		for _, c := range []struct{ cookie, browser, want, title string }{
			{"", "", "en", "Sign in"},
			{"", "fr-CH, de-AT;q=0.8, en;q=0.5", "de", "Anmelden"},
			{"es", "de", "es", "Iniciar sesión"},
			{"<nonsense>", "de", "de", "Anmelden"},
		} {
			answer := get("/login", apitest.Header("Cookie", "gatebook_language="+c.cookie), apitest.Header("Accept-Language", c.browser)).Want(200)
			if answer.Header.Get("Content-Language") != c.want || !strings.Contains(string(answer.Body), "<title>"+c.title) {
				t.Errorf("%+v: the page is in %q", c, answer.Header.Get("Content-Language"))
			}
		}
	})

	t.Run("a browser gets a page for an unknown path, but never for one of the API", func(t *testing.T) {
		browser := apitest.Header("Accept", "text/html,*/*")
		answer := get("/no/such/page", browser).Want(404)
		if !strings.Contains(string(answer.Body), `href="../../account"`) || answer.Header.Get("Content-Security-Policy") == "" {
			t.Errorf("the page is %s", answer.Body)
		}
		get("/api/v1/auth/nothing", browser).WantProblem(404, "NOT_FOUND")
	})

	t.Run("nothing else is served", func(t *testing.T) {
		for _, target := range []string{"/assets/", "/assets/missing.js", "/assets/logo", "/templates/document.html", "/assets/../templates/document.html"} {
			get(target).WantProblem(404, "NOT_FOUND")
		}
		node.Call("POST", "/login", "password=secret").WantProblem(405, "METHOD_NOT_ALLOWED")
	})
}

func TestPagesOfferWhatTheSettingsAllow(t *testing.T) {
	t.Parallel()
	node := apitest.Start(t)
	for _, c := range []struct {
		setting, page, text string
		byDefault           bool
	}{
		{"REGISTRATION=verified", "/register", `"registration":"open"`, true},
		{"GOOGLE_CLIENT_ID=pages.apps.googleusercontent.com", "/login", `"googleClientID":"pages.`, false},
		{"PASSWORD_POLICY=strict", "/reset-password", `"passwordMinLength":12`, false},
		{"HOME_URL=https://app.example.com/start", "/login", `href="https://app.example.com/start"`, false},
		{"APP_URL=https://app.example.com", "/account", `href="https://app.example.com"`, false},
	} {
		has := func(n *apitest.Node) bool {
			return strings.Contains(string(n.Call("GET", c.page, nil).Want(200).Body), c.text)
		}
		if without, with := has(node), has(node.Peer(c.setting)); without != c.byDefault || with == c.byDefault {
			t.Errorf("%s has %q: %t by default, %t with %s", c.page, c.text, without, with, c.setting)
		}
	}
}
