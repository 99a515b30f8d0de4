package access

import (
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/getkin/kin-openapi/openapi3"

	"github.com/gatebook/gatebook/httpapi"
	"github.com/gatebook/gatebook/internal/testing/apitest"
	"github.com/gatebook/gatebook/internal/testing/googletest"
)

// issuance is one way in which a route gives a member something to act with.
type issuance struct {
	// prepare runs before the rule is on, and returns the request that is made afterwards.
	prepare func(o *strictOrg, member *apitest.Person) func() *apitest.Response
	// These say which rules the request meets, or are not about it.
	provesMFA, usesOldSession, makesKey, ofServiceAccount, foundsOrg, bySSO bool
}

func posting(o *strictOrg, path string, body JSON, options ...apitest.Option) func() *apitest.Response {
	return func() *apitest.Response { return o.Call("POST", path, body, options...) }
}

var issuances = map[string]map[string]issuance{
	"POST /login": {
		"to the default organisation": {prepare: func(o *strictOrg, m *apitest.Person) func() *apitest.Response {
			return posting(o, "login", JSON{"email": m.Email, "password": apitest.Password}, apitest.Header("Token-Delivery", "cookie"))
		}},
		"to a named organisation": {prepare: func(o *strictOrg, m *apitest.Person) func() *apitest.Response {
			o.moveElsewhere(m)
			return posting(o, "login", JSON{"email": m.Email, "password": apitest.Password, "org_id": o.id})
		}},
	},
	"POST /google": {"linking": {prepare: func(o *strictOrg, m *apitest.Person) func() *apitest.Response {
		claims := googletest.Claims{Subject: m.ID, Email: m.Email, EmailVerified: true, ExpiresAt: o.Now().Add(time.Hour)}
		return posting(o, "google", JSON{"id_token": o.google.Token(claims)})
	}}},
	"POST /magic-link/verify": {"a link": {prepare: func(o *strictOrg, m *apitest.Person) func() *apitest.Response {
		return posting(o, "magic-link/verify", JSON{"token": magicLink(o.Node, m.Email)})
	}}},
	"POST /passkeys/login/finish": {"a passkey": {provesMFA: true, prepare: func(o *strictOrg, m *apitest.Person) func() *apitest.Response {
		passkey, _ := addPasskey(o.Node, m)
		return func() *apitest.Response { return passkey.login(o.Node)() }
	}}},
	"POST /mfa/authenticate": {"a challenge": {provesMFA: true, prepare: func(o *strictOrg, m *apitest.Person) func() *apitest.Response {
		codes := enableMFA(o.t, o.Node, m)
		return posting(o, "mfa/authenticate", JSON{"mfa_token": o.login(m.Email).Want(200).Text("mfa_token"), "code": codes[0], "recovery": true})
	}}},
	"POST /mfa/verify": {"a setup token": {provesMFA: true, prepare: func(o *strictOrg, m *apitest.Person) func() *apitest.Response {
		o.set(JSON{"require_mfa": true})
		token := o.setupToken(o.login(m.Email))
		o.set(JSON{"require_mfa": false})
		return func() *apitest.Response { return o.finishSetup(token) }
	}}},
	"POST /accept-invite": {
		"by a new address": {prepare: func(o *strictOrg, _ *apitest.Person) func() *apitest.Response {
			return posting(o, "accept-invite", JSON{"token": o.invite(newAddress("new")), "password": apitest.Password})
		}},
		"with the account's password": {prepare: func(o *strictOrg, _ *apitest.Person) func() *apitest.Response {
			return posting(o, "accept-invite", JSON{"token": o.invite(o.Register(newAddress("guest"), "Own").Email), "password": apitest.Password})
		}},
		"while signed in": {usesOldSession: true, prepare: func(o *strictOrg, _ *apitest.Person) func() *apitest.Response {
			guest := o.Register(newAddress("guest"), "Own")
			return posting(o, "accept-invite", JSON{"token": o.invite(guest.Email)}, apitest.Bearer(guest.AccessToken))
		}},
	},
	"POST /refresh": {
		"in the organisation": {usesOldSession: true, prepare: func(o *strictOrg, m *apitest.Person) func() *apitest.Response {
			return posting(o, "refresh", JSON{"refresh_token": m.RefreshToken})
		}},
		"into the organisation": {usesOldSession: true, prepare: func(o *strictOrg, m *apitest.Person) func() *apitest.Response {
			o.moveElsewhere(m)
			return posting(o, "refresh", JSON{"refresh_token": m.RefreshToken, "org_id": o.id})
		}},
	},
	"POST /org/switch": {"into the organisation": {usesOldSession: true, prepare: func(o *strictOrg, m *apitest.Person) func() *apitest.Response {
		return posting(o, "org/switch", JSON{"org_id": o.id}, apitest.Bearer(o.moveElsewhere(m).AccessToken))
	}}},
	"POST /api-keys": {"a member's key": {usesOldSession: true, makesKey: true, prepare: func(o *strictOrg, m *apitest.Person) func() *apitest.Response {
		return posting(o, "api-keys", JSON{"name": "Script"}, apitest.Bearer(m.AccessToken))
	}}},
	"POST /org/service-accounts": {"by an admin": {usesOldSession: true, makesKey: true, ofServiceAccount: true, prepare: func(o *strictOrg, m *apitest.Person) func() *apitest.Response {
		o.owner().Call("PATCH", "members/"+m.ID, JSON{"role": "admin"}).Want(200)
		return posting(o, "org/service-accounts", JSON{"name": "SIEM", "permissions": []string{"audit:read"}}, apitest.Bearer(m.AccessToken))
	}}},
	"POST /org/service-accounts/:id/rotate": {"by an admin": {usesOldSession: true, makesKey: true, ofServiceAccount: true, prepare: func(o *strictOrg, m *apitest.Person) func() *apitest.Response {
		o.owner().Call("PATCH", "members/"+m.ID, JSON{"role": "admin"}).Want(200)
		id := m.Call("POST", "org/service-accounts", JSON{"name": "SIEM", "permissions": []string{"audit:read"}}).Want(201).Text("id")
		return posting(o, "org/service-accounts/"+id+"/rotate", JSON{}, apitest.Bearer(m.AccessToken))
	}}},
	"POST /org/directory/tokens": {"by an admin": {usesOldSession: true, makesKey: true, ofServiceAccount: true, prepare: func(o *strictOrg, m *apitest.Person) func() *apitest.Response {
		o.owner().Call("PATCH", "members/"+m.ID, JSON{"role": "admin"}).Want(200)
		return posting(o, "org/directory/tokens", JSON{}, apitest.Bearer(m.AccessToken))
	}}},
	"POST /sso/link": {
		"to the installation's provider": {prepare: func(o *strictOrg, m *apitest.Person) func() *apitest.Response {
			return offerProvider(o.Node, o.idp).linking(m.Email)
		}},
		"to the organisation's provider": {bySSO: true, prepare: func(o *strictOrg, m *apitest.Person) func() *apitest.Response {
			own := o.useSSO()
			own.signIn(o.t, m.Email)
			return own.linking(m.Email)
		}},
	},
	"POST /register": {"by an invited address": {foundsOrg: true, prepare: func(o *strictOrg, _ *apitest.Person) func() *apitest.Response {
		email := newAddress("new")
		o.invite(email)
		return posting(o, "register", JSON{"email": email, "password": apitest.Password, "name": "New", "org_name": "Own"})
	}}},
	"POST /signup": {"by an invited address": {foundsOrg: true, prepare: func(o *strictOrg, _ *apitest.Person) func() *apitest.Response {
		email := newAddress("new")
		o.invite(email)
		o.Call("POST", "email-verification", JSON{"email": email}).Want(200)
		return posting(o, "signup", JSON{"email_token": o.MailedToken(email, "signup"), "password": apitest.Password})
	}}},
}

const ofAClient = "The secret proves a client, whose tokens need a member's grant. Package oauth tries those against each rule."

const ofAWebhook = "The secret verifies deliveries, and signs nobody in."

// opensNoOrg says why a route whose answer looks like a credential needs no scenario.
var opensNoOrg = map[string]string{
	"POST /api/v1/admin/webhooks": ofAWebhook, "POST /api/v1/admin/webhooks/:id/rotate": ofAWebhook,
	"POST /org/webhooks": ofAWebhook, "POST /org/webhooks/:id/rotate": ofAWebhook,
	"POST /api/v1/admin/clients": ofAClient, "POST /api/v1/admin/clients/:id/rotate": ofAClient,
	"POST /api/v1/admin/resources": ofAClient, "POST /api/v1/admin/resources/:id/rotate": ofAClient,

	"GET /impersonation":            "The session is exempt from some rules. Package manage tries it against each.",
	"POST /sso/continue":            "The challenge is finished by /mfa/authenticate.",
	"POST /mfa/setup":               "The secret is a factor, and signs nobody in.",
	"POST /passkeys/register/begin": "The token only finishes the ceremony.",
	"POST /passkeys/login/begin":    "The token only finishes the ceremony.",
}

// repeatsAnUnboundRoute reports whether a route is the operator's for one whose credential no rule binds.
func repeatsAnUnboundRoute(name string) bool {
	ofAdmins := regexp.MustCompile(`:\w+`).ReplaceAllString(strings.Replace(name, "/api/v1/admin/orgs/:id/", "/org/", 1), ":id")
	return opensNoOrg[ofAdmins] != "" || issuances[ofAdmins]["by an admin"].ofServiceAccount
}

var credentialName = regexp.MustCompile(`(^|_)(token|key|secret)$`)

func holdsCredential(schema *openapi3.SchemaRef) bool {
	if schema == nil {
		return false
	}
	s := schema.Value
	for name, property := range s.Properties {
		if credentialName.MatchString(name) || holdsCredential(property) {
			return true
		}
	}
	return holdsCredential(s.Items) || slices.ContainsFunc(slices.Concat(s.OneOf, s.AnyOf, s.AllOf), holdsCredential)
}

func canCarryCredential(operation *openapi3.Operation) bool {
	for status, answer := range operation.Responses.Map() {
		if status >= "400" {
			continue
		}
		if answer.Value.Headers["Set-Cookie"] != nil {
			return true
		}
		for _, content := range answer.Value.Content {
			if holdsCredential(content.Schema) {
				return true
			}
		}
	}
	return false
}

func TestEveryRouteThatCanIssueATokenIsTriedAgainstThePolicy(t *testing.T) {
	t.Parallel()
	documented, issuing := must(apitest.Contract()), map[string]bool{}
	for _, served := range httpapi.Routes() {
		path := regexp.MustCompile(`:(\w+)`).ReplaceAllString(served.Path, "{$1}")
		name := served.Method + " " + strings.TrimPrefix(served.Path, "/api/v1/auth")
		issuing[name] = canCarryCredential(documented.Paths.Value(path).GetOperation(served.Method))
		if issuing[name] && len(issuances[name]) == 0 && opensNoOrg[name] == "" && !repeatsAnUnboundRoute(name) {
			t.Errorf("%s can answer with a credential, and has no scenario in issuances", name)
		}
	}
	for _, name := range slices.AppendSeq(slices.Collect(maps.Keys(issuances)), maps.Keys(opensNoOrg)) {
		if !issuing[name] {
			t.Errorf("%s is listed, but is no route that answers with a credential", name)
		}
	}
	for rule := range documented.Components.Schemas["Policy"].Value.Properties {
		// This one binds only impersonation.
		if _, tried := trials[rule]; !tried && rule != "allow_impersonation" {
			t.Errorf("the rule %s is not in trials", rule)
		}
	}
}

const trialLimit = 120

// trials has, for each rule, its strict value and its refusal of the requests that do not meet it.
var trials = map[string]struct {
	value   any
	refusal outcome
	refuses func(issuance) bool
}{
	"require_mfa":          {true, mfaRequired, func(i issuance) bool { return !i.provesMFA && !i.foundsOrg && !i.bySSO }},
	"require_sso":          {true, ssoRequired, func(i issuance) bool { return !i.foundsOrg && !i.bySSO }},
	"allow_api_keys":       {false, notForKeys, func(i issuance) bool { return i.makesKey && !i.ofServiceAccount }},
	"session_max_age":      {trialLimit, unauthenticated, func(i issuance) bool { return i.usesOldSession }},
	"session_idle_timeout": {trialLimit, unauthenticated, func(i issuance) bool { return i.usesOldSession }},
}

func TestNoRouteIssuesATokenWithoutMeetingThePolicy(t *testing.T) {
	t.Parallel()
	for rule, trial := range trials {
		t.Run(rule, func(t *testing.T) {
			site := startStrictOrg(t)
			for route, ways := range issuances {
				for way, i := range ways {
					what, o := route+" "+way, site.another()
					if rule == "require_sso" {
						o.useSSO()
					}
					request := i.prepare(o, o.member())
					o.Advance((trialLimit + 1) * time.Second)
					o.set(JSON{rule: trial.value})
					if trial.refuses(i) {
						r := expect(t, o.Node, what, trial.refusal, request)
						if len(r.Cookies) > 0 || r.Text("access_token")+r.Text("refresh_token")+r.Text("key") != "" {
							t.Errorf("%s was refused, but sent %v %s", what, r.Cookies, r.Body)
						}
						continue
					}
					r := request()
					lasts, _ := strconv.Atoi(r.Text("expires_in"))
					switch {
					case outcomeOf(r).refuses() || !i.makesKey && (r.Text("org.id") == o.id) == i.foundsOrg:
						t.Errorf("%s meets the rule, but got %d %s", what, r.Status, r.Body)
					case trial.value == trialLimit && !i.foundsOrg && lasts > trialLimit:
						t.Errorf("%s got a token for %d seconds", what, lasts)
					}
				}
			}
		})
	}
}
