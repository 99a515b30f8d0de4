package access

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/gatebook/gatebook/internal/testing/apitest"
	"github.com/gatebook/gatebook/internal/testing/ssotest"
)

// callers are in an order in which one's success takes nothing from the next.
var callers = []caller{
	anonymous, operator, directory, removed, adminsKey, ssoKey, recruitingKey, stewardingKey, recruitingBot, stewardingBot,
	stale, outsider, owner, admin, bySSO, manager, recruiter, steward, member,
}

// kin gives a delegate the exceptions of the caller whom it is most like.
var kin = map[caller]caller{
	recruiter: manager, steward: manager, recruitingKey: adminsKey, stewardingKey: adminsKey, recruitingBot: adminsKey, stewardingBot: adminsKey,
	directory: operator, bySSO: admin, ssoKey: adminsKey,
}

var ranks = map[caller]rank{
	member: anyMember, manager: managers, admin: admins, adminsKey: admins, bySSO: admins, ssoKey: admins, owner: ownerOnly, stale: ownerOnly, outsider: ownerOnly,
}

func (r route) outcomeFor(c caller) outcome {
	switch like, isScoped := cmp.Or(kin[c], c), kin[c] == adminsKey && c != ssoKey; {
	case (c == bySSO || c == ssoKey) && r.role != 0 && !r.staysInOrg(), c == bySSO && r.name == "DELETE sessions/:id":
		return confined
	case r.except[like] != "":
		return r.except[like]
	case r.role == 0:
	case c == anonymous || like == operator:
		return unauthenticated
	case c == removed:
		return notAMember
	case like == adminsKey && !r.keys, isScoped && r.personal:
		return notForKeys
	case max(ranks[c], anyMember) < r.role && !slices.Contains(delegated[c], r.permission):
		return lowRole
	case c == stale && r.fresh:
		return notFresh
	}
	return cmp.Or(r.want, ok)
}

func TestEveryRouteAnswersEachKindOfCallerAsPromised(t *testing.T) {
	t.Parallel()
	n, idp := apitest.Start(t, unlimitedSeats, reachesProviders), ssotest.NewOIDC(t)
	var w *world
	for _, rt := range routes(t) {
		if rt.scope != "" {
			continue
		}
		if w == nil {
			w = newWorld(n).withDelegates().withEnterprise(idp)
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

func TestNoRouteServesACredentialThatThePolicyRefuses(t *testing.T) {
	t.Parallel()
	w := newWorld(apitest.Start(t, unlimitedSeats)).withDelegates()
	enableMFA(t, w.Node, w.people[owner])
	for _, c := range []struct {
		policy  JSON
		refused []caller
		want    outcome
		spared  []caller
	}{
		{JSON{"require_mfa": true}, []caller{admin, recruiter}, mfaRequired, []caller{owner, adminsKey, recruitingKey, recruitingBot}},
		{JSON{"allow_api_keys": false}, []caller{adminsKey, recruitingKey}, notForKeys, []caller{admin, recruitingBot}},
		{JSON{"session_max_age": 600}, []caller{stale}, unauthenticated, []caller{admin, recruitingKey, recruitingBot}},
		{JSON{"session_idle_timeout": 600}, []caller{stale}, unauthenticated, []caller{admin, recruitingKey, recruitingBot}},
	} {
		policy := JSON{"require_mfa": false, "allow_api_keys": true, "session_max_age": nil, "session_idle_timeout": nil}
		maps.Copy(policy, c.policy)
		w.people[owner].Call("PATCH", "org/policy", policy).Want(200)
		for _, rt := range routes(t) {
			// A session that is refused can still be ended.
			if rt.role == 0 || rt.name == "POST logout" {
				continue
			}
			for _, who := range c.refused {
				r := request{node: w.Node, method: rt.Method, path: pathParameter.ReplaceAllString(rt.Path, unknownID), token: w.people[who].AccessToken}
				if rt.query != nil {
					r.query = rt.query(w)
				}
				expect(t, w.Node, fmt.Sprint(rt.name, " by ", who, " under ", c.policy), c.want, r.send)
			}
		}
		for _, who := range c.spared {
			expect(t, w.Node, fmt.Sprint(who, " under ", c.policy), ok, getMe(w.Node, w.people[who].AccessToken))
		}
	}
}

func TestADelegateReachesNobodyWhoHoldsMoreOrRanksHigher(t *testing.T) {
	t.Parallel()
	w := newWorld(apitest.Start(t, unlimitedSeats)).withDelegates()
	try := func(c caller, want outcome, method, path string, body any) {
		t.Helper()
		expect(t, w.Node, fmt.Sprint(method, " ", path, " ", body, " by ", c), want,
			request{node: w.Node, method: method, path: path, token: w.people[c].AccessToken, body: body}.send)
	}
	ofManager := w.people[owner].Call("POST", "invitations", JSON{"email": newAddress("guest"), "role": "manager"}).Want(201).Text("id")
	ofSteward := w.people[owner].Call("POST", "invitations", JSON{"email": newAddress("guest"), "roles": []string{"steward"}}).Want(201).Text("id")
	for _, c := range []caller{recruiter, recruitingKey, recruitingBot} {
		for _, path := range []string{"invite", "invitations"} {
			try(c, lowRole, "POST", path, JSON{"email": newAddress("guest"), "name": "Guest", "role": "manager"})
			try(c, lowRole, "POST", path, JSON{"email": newAddress("guest"), "name": "Guest", "role": "member", "roles": []string{"steward"}})
			try(c, created, "POST", path, JSON{"email": newAddress("guest"), "name": "Guest", "role": "member", "roles": []string{"recruiter"}})
		}
		for _, id := range []string{ofManager, ofSteward} {
			try(c, lowRole, "POST", "invitations/"+id+"/resend", nil)
			try(c, lowRole, "DELETE", "invitations/"+id, nil)
		}
		try(c, ok, "GET", "members?as_of=1&permission=org:manage", nil)
		try(c, ok, "GET", "verify?org=any&permission=audit:read&permission=members:invite", nil)
		try(c, lowRole, "GET", "verify?org=any&permission=audit:read&permission=org:manage", nil)
		try(c, lowRole, "GET", "verify?org=any&role=manager", nil)
	}
	for _, c := range []caller{steward, stewardingKey, stewardingBot} {
		try(c, lowRole, "GET", "members?permission=org:manage", nil)
		try(c, lowRole, "PATCH", "members/"+w.memberID(), JSON{"role": "manager"})
		try(c, lowRole, "PATCH", "members/"+w.memberID(), JSON{"roles": []string{"recruiter"}})
		try(c, ok, "PATCH", "members/"+w.memberID(), JSON{"roles": []string{"steward"}})
		try(c, ok, "PATCH", "members/"+w.memberID(), JSON{"roles": []string{}})
		for _, id := range []string{w.people[admin].ID, w.people[manager].ID, w.people[recruiter].ID, ofManager} {
			try(c, lowRole, "PATCH", "members/"+id, JSON{"role": "member", "roles": []string{}})
			try(c, lowRole, "PATCH", "members/"+id, JSON{"linked_entity_id": "e-1"})
			try(c, lowRole, "DELETE", "members/"+id, nil)
		}
	}
	try(steward, "400 CANNOT_CHANGE_OWN_ROLE", "PATCH", "members/"+w.people[steward].ID, JSON{"roles": []string{}})
}

func TestEveryOperatorRouteAnswersEachTokenAsPromised(t *testing.T) {
	t.Parallel()
	w := newWorld(apitest.Start(t, unlimitedSeats, reachesProviders)).withEnterprise(ssotest.NewOIDC(t))
	scopes := map[string]string{
		"read": apitest.OperatorRead, "billing": apitest.OperatorBilling, "support": apitest.OperatorSupport,
		"audit": apitest.OperatorAudit, "all": apitest.OperatorAll,
	}
	strangers := map[string]string{
		"no token": "", "an owner's token": w.people[owner].AccessToken, "an API key": w.people[adminsKey].AccessToken,
		"a wrong secret": altered(apitest.OperatorAll), "half a secret": apitest.OperatorAll[:20], "the secret key": apitest.SecretKey,
		"an SSO session": w.people[bySSO].AccessToken, "a directory's token": w.people[directory].AccessToken,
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
		if rt.spoils {
			w = newWorld(w.Node)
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
			if rt.name == "GET access-review" {
				r.query = strings.Replace(r.query, "ndjson", "csv", 1) // Its only download.
			}
			body := string(r.send().Want(200).Body)
			if i := slices.IndexFunc(secrets, func(secret string) bool { return strings.Contains(body, secret) }); i >= 0 {
				t.Errorf("%s?%s shows %s", rt.name, r.query, secrets[i])
			}
		}
	}
}

func TestNoCredentialCountsOnTheWayThroughAProvider(t *testing.T) {
	t.Parallel()
	w := newWorld(apitest.Start(t, unlimitedSeats, reachesProviders)).withDelegates().withEnterprise(ssotest.NewOIDC(t))
	for _, rt := range where(allRoutes(t), func(r route) bool { return r.redirects }) {
		r := request{node: w.Node, method: rt.Method, path: pathParameter.ReplaceAllString(rt.Path, w.needed[0])}
		want, before := outcomeOf(r.send()), stored(t, w.Node)
		for _, c := range callers {
			r.token = w.people[c].AccessToken
			if got := r.send(); outcomeOf(got) != want || sessionIn(got)["access_token"] != nil || stored(t, w.Node) != before {
				t.Errorf("%s by %s: got %s with %v, and a visitor gets %s", rt.name, c, outcomeOf(got), got.Cookies, want)
			}
		}
	}
}

func TestOnlyAnOrgsOwnDirectoryTokenReachesItsDirectory(t *testing.T) {
	t.Parallel()
	w := newWorld(apitest.Start(t, unlimitedSeats, reachesProviders)).withDelegates().withEnterprise(ssotest.NewOIDC(t))
	own, foreign := w.people[directory].AccessToken, w.people[outsider].Call("POST", "org/directory/tokens", nil).Want(201).Text("token")
	person, group := JSON{"userName": newAddress("listed")}, JSON{"displayName": "Finance"}
	for kind, body := range map[string]JSON{"Users": person, "Groups": group} {
		id := scimCall(w.Node, own, "POST", kind, body).Want(201).Text("id")
		rename := scimPatch(JSON{"op": "replace", "path": "displayName", "value": "Renamed"})
		for _, call := range []struct {
			method, path string
			body         any
		}{{"GET", kind, nil}, {"POST", kind, body}, {"GET", kind + "/" + id, nil}, {"PUT", kind + "/" + id, body}, {"PATCH", kind + "/" + id, rename}, {"DELETE", kind + "/" + id, nil}} {
			try := func(by caller, token string, want outcome) {
				expect(t, w.Node, fmt.Sprint(call.method, " ", call.path, " by ", by), want, func() *apitest.Response { return scimCall(w.Node, token, call.method, call.path, call.body) })
			}
			for _, c := range where(callers, func(c caller) bool { return c != directory }) {
				try(c, w.people[c].AccessToken, "401 ")
			}
			if call.path != kind {
				try("another org's directory", foreign, "404 ")
			}
		}
		scimCall(w.Node, foreign, "GET", kind, nil).Want(200).WantFields("totalResults", "0")
		scimCall(w.Node, own, "DELETE", kind+"/"+id, nil).Want(204)
	}
}
