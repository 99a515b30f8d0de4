package pages

import (
	"path"
	"regexp"
	"strings"
	"testing"

	"github.com/gatebook/gatebook/internal/testing/apitest"
)

var pages = []string{
	"login", "register", "signup", "forgot-password", "reset-password", "magic-link", "accept-invite", "verify-email",
	"account", "security", "team", "history",
}

var (
	loaded    = regexp.MustCompile(`<(?:script|link|img)[^>]* (?:src|href)="([^"]+)"`)
	imported  = regexp.MustCompile(`(?m)^import .* from "([^"]+)";`)
	formTag   = regexp.MustCompile(`<form[^>]*>`)
	submitTag = regexp.MustCompile(`<button[^>]*type="submit"[^>]*>`)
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

	t.Run("no form can put its fields in a URL", func(t *testing.T) {
		for _, page := range pages {
			html := string(get("/" + page).Body)
			forms := formTag.FindAllString(html, -1)
			if len(forms) == 0 {
				t.Errorf("/%s has no form", page)
			}
			for _, form := range forms {
				if !strings.Contains(form, `method="post"`) {
					t.Errorf("/%s: %s does not post", page, form)
				}
			}
			for _, button := range submitTag.FindAllString(html, -1) {
				if !strings.Contains(button, " disabled") && !strings.Contains(button, " hidden") {
					t.Errorf("/%s: %s works before its script has loaded", page, button)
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

	t.Run("nothing else is served", func(t *testing.T) {
		for _, target := range []string{"/assets/", "/assets/missing.js", "/templates/login.html", "/assets/../templates/login.html"} {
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
		{"REGISTRATION=verified", "/register", `type="password"`, true},
		{"REGISTRATION=invite", "/login", "Create an account", true},
		{"REGISTRATION=invite", "/account", `id="new-org"`, true},
		{"GOOGLE_CLIENT_ID=pages.apps.googleusercontent.com", "/login", "Continue with Google", false},
		{"PASSWORD_POLICY=strict", "/reset-password", "at least 12 characters", false},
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
