package access

import (
	"net/url"
	"testing"

	"github.com/gatebook/gatebook/internal/testing/apitest"
)

const appCallback = "https://app.example/callback"

var aClient = fixed(JSON{
	"name": "Wiki", "orgs": "any", "redirect_uris": []string{appCallback}, "first_party": true, "api_access": true,
	"grant_types": []string{"authorization_code"}, "post_logout_redirect_uris": []string{},
})

func aResource(*world, caller) JSON {
	return JSON{"uri": "https://" + newDomain(), "name": "API", "orgs": "any", "scopes": []string{"audit:read"}}
}

func (w *world) newClient() string {
	return w.asOperator("POST", "clients", aClient(w, operator)).Want(201).Text("id")
}

func (w *world) newResource() string {
	return w.asOperator("POST", "resources", aResource(w, operator)).Want(201).Text("id")
}

func postForm(n *apitest.Node, path string, form url.Values) *apitest.Response {
	return n.Call("POST", path, form.Encode(), apitest.Header("Content-Type", "application/x-www-form-urlencoded"))
}

// letIn returns the access token of a new application: for the resource, or without one for this API.
func (w *world) letIn(p *apitest.Person, resource string) string {
	client, b := w.asOperator("POST", "clients", aClient(w, operator)).Want(201), w.Browser()
	b.Call("POST", "login", JSON{"email": p.Email, "password": apitest.Password, "org_id": p.OrgID}, apitest.Header("Token-Delivery", "cookie")).Want(200)
	form := url.Values{"client_id": {client.Text("id")}, "redirect_uri": {appCallback}, "response_type": {"code"}, "scope": {"openid audit:read"}, "resource": {resource}}
	answer := must(url.Parse(b.Call("GET", "/oauth/authorize?"+form.Encode(), nil).Want(302).Header.Get("Location")))
	form["grant_type"], form["code"], form["client_secret"] = []string{"authorization_code"}, answer.Query()["code"], []string{client.Text("client_secret")}
	return postForm(w.Node, "/oauth/token", form).Want(200).Text("access_token")
}

func (w *world) membersGrant() string {
	newest := func() string { return w.people[member].Call("GET", "grants", nil).Want(200).Text("grants.0.id") }
	if newest() == "" {
		w.letIn(w.people[member], "")
	}
	return newest()
}

func TestAnApplicationIsConfinedAndNeverFreshAndATokenForAResourceReachesNoRoute(t *testing.T) {
	t.Parallel()
	w := newWorld(apitest.Start(t, unlimitedSeats, reachesProviders))
	resource := w.asOperator("POST", "resources", aResource(w, operator)).Want(201).Text("uri")
	const withAccess, forResource caller = "a token with api_access", "a token for a resource"
	w.people[withAccess], w.people[forResource] = &apitest.Person{AccessToken: w.letIn(w.people[owner], "")}, &apitest.Person{AccessToken: w.letIn(w.people[owner], resource)}
	for _, rt := range routes(t) {
		if rt.role == 0 && rt.scope == "" {
			continue
		}
		expect(t, w.Node, rt.name+" by "+string(forResource), unauthenticated, w.request(rt, forResource).send)
		want := rt.outcomeFor(admin)
		switch {
		case rt.name == "POST logout":
			continue
		case rt.scope != "":
			want = unauthenticated
		case !rt.staysInOrg(), !rt.keys && !rt.fresh, rt.name == "POST access-reviews":
			want = confined
		case rt.fresh:
			want = notFresh
		}
		expect(t, w.Node, rt.name+" by "+string(withAccess), want, w.request(rt, withAccess).send)
	}

	// Accepting an invitation while signed in starts a session.
	w.people[outsider].Call("POST", "invitations", JSON{"email": w.people[owner].Email}).Want(201)
	accept := JSON{"token": w.MailedToken(w.people[owner].Email, "accept-invite")}
	for _, c := range []caller{withAccess, forResource} {
		if r := w.Call("POST", "accept-invite", accept, apitest.Bearer(w.people[c].AccessToken)); !outcomeOf(r).refuses() {
			t.Errorf("%s accepts an invitation: %s", c, r.Body)
		}
	}
}
