package access

import (
	"cmp"
	"slices"
	"strings"
	"testing"

	"github.com/gatebook/gatebook/internal/testing/apitest"
)

// callers are in an order in which one's success takes nothing from the next.
var callers = []caller{anonymous, operator, removed, adminsKey, stale, outsider, owner, admin, manager, member}

var ranks = map[caller]rank{member: anyMember, manager: managers, admin: admins, adminsKey: admins, owner: ownerOnly, stale: ownerOnly, outsider: ownerOnly}

func (r rule) outcomeFor(c caller) outcome {
	switch {
	case r.except[c] != "":
		return r.except[c]
	case r.role == 0:
	case c == anonymous || c == operator:
		return unauthenticated
	case c == removed:
		return notAMember
	case c == adminsKey && !r.keys:
		return notForKeys
	case ranks[c] < r.role:
		return lowRole
	case c == stale && r.fresh:
		return notFresh
	}
	return cmp.Or(r.want, ok)
}

func TestEveryRouteAnswersEachKindOfCallerAsPromised(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t, unlimitedSeats)
	var w *world
	for _, rt := range routes(t) {
		if rt.scope != "" {
			continue
		}
		if w == nil {
			w = newWorld(n)
		}
		order := callers
		if rt.role == ownerOnly {
			order = append(slices.DeleteFunc(slices.Clone(callers), func(c caller) bool { return c == owner }), owner)
		}
		for _, c := range order {
			expect(t, n, rt.name+" by "+string(c), rt.outcomeFor(c), w.request(rt, c).send)
		}
		if rt.spoils {
			w = nil
		}
	}
}

func TestEveryOperatorRouteAnswersEachTokenAsPromised(t *testing.T) {
	t.Parallel()
	w := newWorld(apitest.Start(t, unlimitedSeats))
	scopes := map[string]string{
		"read": apitest.OperatorRead, "billing": apitest.OperatorBilling, "support": apitest.OperatorSupport, "all": apitest.OperatorAll,
	}
	strangers := map[string]string{
		"no token": "", "an owner's token": w.people[owner].AccessToken, "an API key": w.people[adminsKey].AccessToken,
		"a wrong secret": altered(apitest.OperatorAll), "half a secret": apitest.OperatorAll[:20], "the secret key": apitest.SecretKey,
	}
	for _, rt := range routes(t) {
		if rt.scope == "" {
			continue
		}
		r := w.permitted(rt)
		for name, token := range strangers {
			r.token = token
			expect(t, w.Node, rt.name+" with "+name, unauthenticated, r.send)
		}
		for scope, token := range scopes {
			want := outcome("403 INSUFFICIENT_SCOPE")
			if rt.scope == "read" || rt.scope == scope || scope == "all" {
				want, r = cmp.Or(rt.want, ok), w.permitted(rt)
			}
			r.token = token
			expect(t, w.Node, rt.name+" with scope "+scope, want, r.send)
		}
	}

	for scope, token := range scopes {
		want := outcome("403 INSUFFICIENT_SCOPE")
		if scope == "all" {
			want = ok
		}
		handOver := request{node: w.Node, method: "PATCH", path: "/api/v1/admin/orgs/" + w.orgID(), token: token, body: JSON{"owner_id": w.memberID()}}
		expect(t, w.Node, "a new owner with scope "+scope, want, handOver.send)
	}
}

func TestWithoutAdminTokensTheOperatorRoutesDoNotExist(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t, "ADMIN_TOKENS=")
	for _, rt := range routes(t) {
		if !strings.HasPrefix(rt.Path, "/api/v1/admin") {
			continue
		}
		for _, token := range []string{"", apitest.OperatorAll} {
			r := request{node: n, method: rt.Method, path: pathParameter.ReplaceAllString(rt.Path, unknownID), token: token}
			expect(t, n, rt.name, "404 NOT_FOUND", r.send)
		}
	}
}

func TestWhatARequestAsksForCanNeedAHigherRoleThanItsRoute(t *testing.T) {
	t.Parallel()
	w := newWorld(apitest.Start(t))
	call := func(c caller, method, path string, body any) func() *apitest.Response {
		return request{node: w.Node, method: method, path: path, token: w.people[c].AccessToken, body: body}.send
	}
	expect(t, w.Node, "past members, by a manager", lowRole, call(manager, "GET", "members?as_of=1", nil))
	expect(t, w.Node, "past members, by an admin", ok, call(admin, "GET", "members?as_of=1", nil))
	anAdmin := JSON{"email": newAddress("boss"), "name": "Boss", "role": "admin"}
	expect(t, w.Node, "a manager invites an admin", lowRole, call(manager, "POST", "invite", anAdmin))
	expect(t, w.Node, "a manager invites an admin", lowRole, call(manager, "POST", "invitations", anAdmin))
	id := expect(t, w.Node, "an admin invites an admin", created, call(admin, "POST", "invitations", anAdmin)).Text("id")
	expect(t, w.Node, "a manager renews an admin's invitation", lowRole, call(manager, "POST", "invitations/"+id+"/resend", nil))
	expect(t, w.Node, "an outsider revokes it as a member", noSuchUser, call(outsider, "DELETE", "members/"+id, nil))
	expect(t, w.Node, "a key picks the default org", notForKeys, call(adminsKey, "PUT", "me", JSON{"default_org_id": w.orgID()}))
}

func TestAnotherOrgsAdminReadsNothingOfThisOne(t *testing.T) {
	t.Parallel()
	w := newWorld(apitest.Start(t))
	secrets := []string{w.orgID(), w.memberID(), w.people[member].Email, w.people[owner].ID, w.newInvitation(), w.passkeyID}
	aims := []string{"", "org_id=" + w.orgID(), "subject_id=" + w.memberID(), "actor_id=" + w.people[owner].ID, "as_of=99999", "format=ndjson"}
	for _, rt := range routes(t) {
		if rt.Method != "GET" || rt.role == 0 || rt.id != nil || rt.query != nil {
			continue
		}
		r := w.request(rt, outsider)
		for _, r.query = range aims {
			body := string(r.send().Want(200).Body)
			if i := slices.IndexFunc(secrets, func(secret string) bool { return strings.Contains(body, secret) }); i >= 0 {
				t.Errorf("%s?%s shows %s", rt.name, r.query, secrets[i])
			}
		}
	}
}
