package access

import (
	"maps"
	"strings"
	"testing"

	"github.com/gatebook/gatebook/internal/testing/apitest"
)

func aUser(w *world, _ caller) JSON {
	return JSON{
		"email": newAddress("made"), "name": "Made", "org_id": w.orgID(), "role": "member", "roles": []string{},
		"password": apitest.Password, "email_verified": true, "external_id": newAddress("id"), "metadata": JSON{},
	}
}

func aMember(w *world, _ caller) JSON {
	id := w.asOperator("POST", "users", JSON{"email": newAddress("made"), "name": "Made", "org_id": w.people[outsider].OrgID}).Want(201).Text("id")
	return JSON{"user_id": id, "role": "member", "roles": []string{}}
}

func aReason(w *world, _ caller) JSON { return JSON{"org_id": w.orgID(), "reason": "Ticket 7"} }

// shapeOf leaves out the names of a route's parameters.
func shapeOf(name string) string { return pathParameter.ReplaceAllString(name, ":") }

// withRepeatedRoutes returns the rules by their shapes. It adds, for each route about an organisation
// and not about the caller, the operator's at /orgs/:id, unless that has a rule of its own.
func withRepeatedRoutes(listed map[string]rule) map[string]rule {
	all := map[string]rule{}
	for name, r := range listed {
		// A sign-off is the customer's own statement, which the operator must not be able to make.
		if name != "POST access-reviews" && (r.role > anyMember || r.keys && ofTheOrg.MatchString(name)) {
			method, path, _ := strings.Cut(name, " ")
			all[shapeOf(method+" admin/orgs/:id"+strings.TrimPrefix("/"+path, "/org"))] = r.forOperator(method)
		}
	}
	for name, r := range listed {
		all[shapeOf(name)] = r
	}
	return all
}

func (r rule) forOperator(method string) rule {
	twin := r
	if twin.role, twin.scope, twin.except = 0, "all", nil; method == "GET" {
		twin.scope = "read"
	}
	if twin.id = (*world).orgID; r.id != nil {
		twin.id = func(w *world) string { return w.orgID() + " " + r.id(w) }
	}
	if r.body != nil {
		twin.body = func(w *world, c caller) JSON {
			body := maps.Clone(r.body(w, c))
			delete(body, "allow_impersonation") // It is the one thing that the operator cannot change.
			return body
		}
	}
	return twin
}

func TestAnImpersonatorReadsTheOrgAndChangesNobodysAccess(t *testing.T) {
	t.Parallel()
	w := newWorld(apitest.Start(t, unlimitedSeats, reachesProviders, "IMPERSONATION=on"))
	const impersonator caller = "an operator who impersonates the owner"
	link := w.asOperator("POST", "users/"+w.people[owner].ID+"/impersonate", aReason(w, operator)).Want(201).Text("url")
	cookies := w.Browser().Call("GET", link, nil).Cookies
	w.people[impersonator] = &apitest.Person{}
	for _, cookie := range cookies {
		if strings.Contains(cookie.Name, "access") {
			w.people[impersonator].AccessToken = cookie.Value
		}
	}
	for _, rt := range routes(t) {
		want := rt.outcomeFor(owner)
		switch {
		case rt.scope != "":
			want = unauthenticated
		case rt.role == 0, rt.name == "POST logout":
			continue
		case !rt.staysInOrg():
			want = confined
		case rt.fresh:
			want = notFresh
		case rt.Method != "GET" && rt.name != "PATCH org":
			want = confined
		}
		expect(t, w.Node, rt.name+" by "+string(impersonator), want, w.request(rt, impersonator).send)
	}
}
