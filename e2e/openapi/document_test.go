package openapi_test

import (
	"net/http"
	"net/http/httptest"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"

	"github.com/gatebook/gatebook/httpapi"
	"github.com/gatebook/gatebook/internal/testing/apitest"
)

func document(t *testing.T) *openapi3.T {
	t.Helper()
	loaded, err := openapi3.NewLoader().LoadFromData([]byte(httpapi.OpenAPI()))
	if err != nil {
		t.Fatal(err)
	}
	return loaded
}

func TestTheDocumentIsValidOpenAPI(t *testing.T) {
	if err := document(t).Validate(t.Context()); err != nil {
		t.Fatal(err)
	}
}

func TestTheDocumentHasEveryRouteAndNoOther(t *testing.T) {
	documented := map[httpapi.Route]bool{}
	for path, item := range document(t).Paths.Map() {
		for method := range item.Operations() {
			documented[httpapi.Route{Method: method, Path: strings.NewReplacer("{", ":", "}", "").Replace(path)}] = true
		}
	}
	for _, route := range httpapi.Routes() {
		if !documented[route] {
			t.Errorf("%v is served but not documented", route)
		}
		delete(documented, route)
	}
	for route := range documented {
		t.Errorf("%v is documented but not served", route)
	}
}

func TestTheDocumentHasEveryErrorCode(t *testing.T) {
	source, err := os.ReadFile("../../domain/errors.go")
	if err != nil {
		t.Fatal(err)
	}
	codes := regexp.MustCompile(`"([A-Z_]{5,})"`).FindAllStringSubmatch(string(source), -1)
	if len(codes) == 0 {
		t.Fatal("found no codes")
	}
	for _, code := range codes {
		if !regexp.MustCompile(`enum: \[[^\]]*\b` + code[1] + `\b`).MatchString(httpapi.OpenAPI()) {
			t.Errorf("no route lists %s", code[1])
		}
	}
}

func TestAnExchangeThatDepartsFromTheDocumentIsCaught(t *testing.T) {
	const (
		mailed  = `{"email_id":"0199c82c-c000-7000-8000-000000000001"}`
		address = `{"email":"a@example.com"}`
		problem = `{"type":"about:blank","title":"t","status":429,"detail":"d","code":"RATE_LIMITED","request_id":"1"}`
	)
	for name, c := range map[string]struct {
		path, sent    string
		status        int
		body, without string
		want          string
	}{
		"a right answer":         {"email-verification", address, 200, mailed, "", ""},
		"a right problem":        {"email-verification", `{}`, 429, problem, "", ""},
		"a missing field":        {"email-verification", address, 200, `{}`, "", "email_id"},
		"an extra field":         {"email-verification/", address, 200, `{"hash":"x",` + mailed[1:], "", "hash"},
		"a malformed id":         {"email-verification", address, 200, `{"email_id":"7"}`, "", "uuid"},
		"another status":         {"email-verification", address, 201, mailed, "", "201"},
		"a missing header":       {"email-verification", address, 429, problem, "Retry-After", "Retry-After"},
		"a cacheable answer":     {"email-verification", address, 200, mailed, "Cache-Control", "Cache-Control"},
		"another route's code":   {"email-verification", address, 429, strings.Replace(problem, "RATE_LIMITED", "WRONG_PASSWORD", 1), "", "allowed values"},
		"two statuses":           {"email-verification", address, 429, strings.Replace(problem, "429", "400", 1), "", "status"},
		"an accepted bad body":   {"email-verification", `{"email":7}`, 200, mailed, "", "the request succeeded"},
		"success without tokens": {"change-email", address, 200, mailed, "", "security"},
	} {
		t.Run(name, func(t *testing.T) {
			request := httptest.NewRequest("POST", "/api/v1/auth/"+c.path, nil)
			request.Header.Set("Content-Type", "application/json")
			header := http.Header{"Content-Type": {"application/json"}, "Cache-Control": {"no-store"}, "X-Request-Id": {"1"}, "Retry-After": {"1"}}
			if c.status >= 400 {
				header.Set("Content-Type", "application/problem+json")
			}
			header.Del(c.without)
			err := apitest.CheckExchange(request, []byte(c.sent), &apitest.Response{Status: c.status, Header: header, Body: []byte(c.body)})
			if (err == nil) != (c.want == "") || err != nil && !strings.Contains(err.Error(), c.want) {
				t.Errorf("got %v, want %q", err, c.want)
			}
		})
	}
}

func TestTheDocsComeWholeFromTheBinary(t *testing.T) {
	n := apitest.Start(t)
	if got := n.Call("GET", "/openapi.yaml", nil).Want(200); string(got.Body) != httpapi.OpenAPI() {
		t.Error("/openapi.yaml is not the document")
	}
	page := n.Call("GET", "/docs", nil).Want(200)
	if policy := page.Header.Get("Content-Security-Policy"); !strings.HasPrefix(policy, "default-src 'none'") || strings.Contains(policy, "unsafe") {
		t.Errorf("the policy is %q", policy)
	}
	files := regexp.MustCompile(`(?:src|href)="\.(/docs/[^"]+)"`).FindAllSubmatch(page.Body, -1)
	if len(files) != 3 || strings.Contains(string(page.Body), "//") {
		t.Fatalf("want three files, all from this host, in %s", page.Body)
	}
	for _, file := range files {
		// Go's client asks for gzip, and unpacks it.
		packed := n.Call("GET", string(file[1]), nil).Want(200)
		plain := n.Call("GET", string(file[1]), nil, apitest.Header("Accept-Encoding", "identity")).Want(200)
		if len(plain.Body) == 0 || string(plain.Body) != string(packed.Body) {
			t.Errorf("%s has %d bytes plain and %d unpacked", file[1], len(plain.Body), len(packed.Body))
		}
	}
}
