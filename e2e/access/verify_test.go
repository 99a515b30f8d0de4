package access

import (
	"slices"
	"testing"

	"github.com/gatebook/gatebook/internal/testing/apitest"
)

func identity(r *apitest.Response) []string {
	return []string{r.Header.Get("X-Auth-User-Id"), r.Header.Get("X-Auth-Org-Id"), r.Header.Get("X-Auth-Role"), r.Header.Get("X-Auth-Email")}
}

func TestVerifyTellsAProxyWhoIsCalling(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	ana := n.Register("ana@example.com", "Acme")
	bo := ana.Add("bo@example.com", "manager")
	_, key := newKey(bo)
	path, want := "verify?org="+ana.OrgID, []string{bo.ID, ana.OrgID, "manager", bo.Email}

	for name, credential := range map[string]apitest.Option{
		"token": apitest.Bearer(bo.AccessToken), "key": apitest.Bearer(key), "cookie": apitest.Header("Cookie", "gatebook_access_token="+bo.AccessToken),
	} {
		for _, method := range []string{"GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS", "PROPFIND"} {
			r := n.Call(method, path, "not JSON", credential, apitest.Header("Origin", "https://elsewhere.example"), apitest.Header("X-Auth-Role", "admin"))
			if r.Status != 200 || !slices.Equal(identity(r), want) {
				t.Errorf("%s with a %s: got %d %q, want %q", method, name, r.Status, identity(r), want)
			}
		}
	}
	if got := identity(ana.Call("GET", "verify?org=any", nil).Want(200)); !slices.Equal(got, []string{ana.ID, ana.OrgID, "admin", ""}) {
		t.Errorf("an unverified account is announced as %q", got)
	}

	check := func(query, token string, want outcome) {
		t.Helper()
		r := expect(t, n, "verify?"+query, want, request{node: n, method: "GET", path: "verify", query: query, token: token}.send)
		if want.refuses() && !slices.Equal(identity(r), make([]string, 4)) {
			t.Errorf("verify?%s refuses, but announces %q", query, identity(r))
		}
	}
	for _, token := range []string{bo.AccessToken, key} {
		for query, want := range map[string]outcome{
			"org=any&role=member": ok, "org=any&role=manager": ok, "org=any&role=admin": lowRole, "org=" + unknownID: lowRole,
			"org=00000000-0000-0000-0000-000000000000": lowRole, "": invalid, "org=": invalid, "org=acme": invalid, "org=any&role=owner": invalid,
		} {
			check(query, token, want)
		}
	}
	check("org=any", bo.RefreshToken, unauthenticated)
	bo.Call("DELETE", "me", nil).Want(200)
	check("org=any", bo.AccessToken, unauthenticated)
	check("org=any", key, unauthenticated)
}
