package manage

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/gatebook/gatebook/httpapi"
	"github.com/gatebook/gatebook/internal/testing/apitest"
)

// narrowScopes has the writes that a scope other than all may make.
var narrowScopes = map[string]string{
	"PATCH orgs/:id": "billing", "POST orgs/:id/audit": "audit",
	"PATCH users/:id": "support", "DELETE users/:id/mfa": "support", "DELETE users/:id/sessions": "support", "DELETE users/:id/throttle": "support",
	"POST users/:id/impersonate": "support", "POST mail/:id/retry": "support",
}

func secretOf(scope string) string { return scope + "-0123456789abcdef0123456789abcdef" }

func TestEachScopeMeetsEachRouteAlikeByBearerAndInTheConsole(t *testing.T) {
	scopes := []string{"read", "billing", "support", "audit", "all"}
	var tokens []string
	for _, scope := range scopes {
		tokens = append(tokens, scope+":"+scope+":"+secretOf(scope))
	}
	w := start(t, "ADMIN_TOKENS="+strings.Join(tokens, ","))
	bearers := map[string]apitest.Option{"a member": apitest.Bearer(w.ana.AccessToken), "nobody": apitest.Header("Accept", "*/*")}
	cookies := map[string]apitest.Option{"a member": consoleCookie(w.ana.AccessToken), "nobody": apitest.Bearer(apitest.OperatorAll)}
	for _, scope := range scopes {
		bearers[scope], cookies[scope] = apitest.Bearer(secretOf(scope)), w.openConsole(body{"token": secretOf(scope)})
	}
	before, parameter, tried := w.head(), regexp.MustCompile(`:\w+`), 0
	for _, route := range httpapi.Routes() {
		pattern, ofOperator := strings.CutPrefix(route.Path, admin)
		if !ofOperator {
			continue
		}
		tried++
		path := parameter.ReplaceAllString(strings.Replace(pattern, "orgs/:id", w.acme, 1), unknownID)
		for prefix, callers := range map[string]map[string]apitest.Option{admin: bearers, "/console/api/": cookies} {
			for who, credential := range callers {
				// A broken body keeps a write from acting, and is refused only after the scope has passed.
				r := w.Call(route.Method, prefix+path, "{", credential)
				got, what := fmt.Sprint(r.Status, " ", r.Header.Get("Content-Type")), route.Method+" "+prefix+pattern+" by "+who
				switch {
				case who == "a member" || who == "nobody":
					equal(t, what, r.Text("code"), "AUTHENTICATION_FAILED")
				case route.Method == "GET":
					equal(t, what+" is served, with "+got, r.Status == 200 || r.Status == 422 || r.Status == 404 && r.Text("code") != "", true)
				case who == "all" || who == narrowScopes[route.Method+" "+pattern]:
					equal(t, what, r.Text("code"), "VALIDATION_ERROR")
				default:
					equal(t, what, r.Text("code"), "INSUFFICIENT_SCOPE")
				}
			}
		}
	}
	equal(t, "routes were found", tried > 90, true)
	equal(t, "the head", w.head(), before)
}

func TestAFieldCanNeedMoreThanItsRoute(t *testing.T) {
	w := start(t)
	w.as(apitest.OperatorBilling, "PATCH", w.acme, body{"seat_limit": 3, "plan": "team"}).Want(200)
	for field, value := range (body{"name": "Other", "external_id": "x", "metadata": body{}, "owner_id": w.ana.ID}) {
		w.as(apitest.OperatorBilling, "PATCH", w.acme, body{"seat_limit": 4, field: value}).WantProblem(403, "INSUFFICIENT_SCOPE")
	}
	for field, value := range (body{"name": "Other", "email": "x@example.com", "email_verified": true, "external_id": nil, "metadata": nil}) {
		w.as(apitest.OperatorSupport, "PATCH", "users/"+w.ana.ID, body{"is_active": true, field: value}).WantProblem(403, "INSUFFICIENT_SCOPE")
	}
}
