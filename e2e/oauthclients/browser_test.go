//go:build oauthclients && linux

package oauthclients_test

import (
	"bytes"
	"encoding/json"
	"io"
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/gatebook/gatebook/internal/testing/apitest"
)

// browser keeps cookies by host and follows redirects. It runs no script, and makes the pages' calls itself.
type browser struct {
	t      *testing.T
	issuer string
	http   *http.Client
}

// page is where a visit has ended.
type page struct {
	url  *url.URL
	text string
}

func (w *world) signedInBrowser() *browser {
	w.t.Helper()
	b := &browser{t: w.t, issuer: w.issuer, http: &http.Client{Jar: must(cookiejar.New(nil)), Timeout: 30 * time.Second}}
	b.post(w.issuer+"/api/v1/auth/login", apitest.JSON{"email": w.ana.Email, "password": apitest.Password})
	return b
}

// open visits a URL, and gives consent if it is asked for.
func (b *browser) open(target string) page {
	b.t.Helper()
	p := b.send(must(http.NewRequest("GET", target, nil)))
	if p.url.Path == "/consent" {
		return b.open(b.allow("ticket", p.url.Query().Get("ticket")))
	}
	return p
}

// allow gives consent for a ticket or a user_code, and returns where a ticket leads.
func (b *browser) allow(kind, value string) string {
	b.t.Helper()
	var answer struct {
		RedirectTo string `json:"redirect_to"`
	}
	if err := json.Unmarshal([]byte(b.post(b.issuer+"/oauth/consent", apitest.JSON{kind: value, "allow": true}).text), &answer); err != nil {
		b.t.Fatal(err)
	}
	return answer.RedirectTo
}

func (b *browser) post(target string, body apitest.JSON) page {
	b.t.Helper()
	request := must(http.NewRequest("POST", target, bytes.NewReader(must(json.Marshal(body)))))
	request.Header.Set("Content-Type", "application/json")
	request.Header.Set("Token-Delivery", "cookie")
	return b.send(request)
}

func (b *browser) send(request *http.Request) page {
	b.t.Helper()
	request.Close = true // An idle connection would keep a script from ending.
	answer, err := b.http.Do(request)
	if err != nil {
		b.t.Fatal(err)
	}
	defer answer.Body.Close()
	p := page{answer.Request.URL, string(must(io.ReadAll(answer.Body)))}
	if answer.StatusCode != http.StatusOK {
		b.t.Fatalf("%s answered %d: %s", p.url, answer.StatusCode, p.text)
	}
	return p
}

func wantText(t *testing.T, got string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(got, part) {
			t.Fatalf("%q is not in: %s", part, got)
		}
	}
}
