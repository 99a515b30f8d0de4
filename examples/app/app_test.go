package main

import (
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/gatebook/gatebook/internal/testing/apitest"
	"github.com/gatebook/gatebook/internal/testing/testenv"
)

func TestMain(m *testing.M) { testenv.Main(m) }

func TestEachOrganisationHasItsOwnBoard(t *testing.T) {
	address := testenv.FreeAddress(t)
	n := apitest.Start(t, "LISTEN="+address, "PUBLIC_URL=http://"+address)
	admin, stranger := n.Register("ana@example.com", "Acme"), n.Register("eve@example.com", "Other")
	member := admin.Add("ben@example.com", "member")
	app := routes("http://localhost:3000", n.URL)

	want := func(status int, text, method, path string, options ...apitest.Option) {
		t.Helper()
		request, answer := httptest.NewRequest(method, path, strings.NewReader("text=<b>Lunch")), httptest.NewRecorder()
		request.Header.Set("Content-Type", "application/x-www-form-urlencoded")
		for _, option := range options {
			option(request)
		}
		app.ServeHTTP(answer, request)
		if got := answer.Header().Get("Location") + answer.Body.String(); answer.Code != status || !strings.Contains(got, text) {
			t.Errorf("%s %s: got %d %s, want %d %s", method, path, answer.Code, got, status, text)
		}
	}
	cookie := func(p *apitest.Person) apitest.Option {
		return apitest.Header("Cookie", "gatebook_access_token="+p.AccessToken)
	}
	signIn, list := n.URL+"/login?return_to=http%3A%2F%2Flocalhost%3A3000%2F", "/api/orgs/"+admin.OrgID+"/notices"

	want(http.StatusSeeOther, signIn, "GET", "/")
	want(http.StatusForbidden, "role", "POST", "/notices", cookie(member))
	want(http.StatusForbidden, "cross-origin", "POST", "/notices", cookie(admin), apitest.Header("Sec-Fetch-Site", "same-site"))
	want(http.StatusSeeOther, "/", "POST", "/notices", cookie(admin))
	want(http.StatusOK, "<ul><li>&lt;b&gt;Lunch</li></ul>", "GET", "/", cookie(member))
	want(http.StatusOK, "<ul></ul>", "GET", "/", cookie(stranger))

	want(http.StatusOK, "Lunch", "GET", list, apitest.Bearer(member.AccessToken))
	want(http.StatusForbidden, "INSUFFICIENT_ROLE", "GET", list, apitest.Bearer(stranger.AccessToken))
	want(http.StatusUnauthorized, "AUTHENTICATION_FAILED", "GET", list)

	admin.Call("DELETE", "members/"+member.ID, nil).Want(200)
	want(http.StatusSeeOther, signIn, "GET", "/", cookie(member))
}
