package access

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/gatebook/gatebook/httpapi"
	"github.com/gatebook/gatebook/internal/testing/apitest"
)

// rule is what the API promises of one route. It is kept apart from the route
// table on purpose: a mistake has to be made twice to pass.
type rule struct {
	// role is the least role on a signed-in route, and scope the least on the operator's. Others are public.
	role  rank
	scope string
	// permission lets a caller in whatever their role.
	permission string
	// keys lets API keys and service accounts in, and with personal only a key that has no scope.
	keys, personal, fresh bool
	// want is what a caller who is let in gets, 200 if empty. Except overrides everything.
	want   outcome
	except map[caller]outcome

	// id makes the things that the path names, with spaces between, and body a request with every field that the route reads.
	id   func(*world) string
	body func(*world, caller) JSON
	// prepare makes room for what the route creates.
	prepare func(*world)
	// query is always sent. Options are the parameters that may be added.
	query   func(*world) string
	options []string
	// redirects marks a step of a browser's sign-in at a provider, which is outside the JSON API.
	redirects bool
	// spoils marks a route that leaves the world unfit for another.
	spoils bool
}

type rank int

const (
	anyMember rank = iota + 1
	managers
	admins
	ownerOnly
)

var (
	paging      = []string{"page[offset]", "page[limit]"}
	auditFilter = []string{"type", "actor_id", "subject_id", "since", "until", "after", "cursor", "limit", "format"}
)

func pagingAnd(options ...string) []string { return append(options, paging...) }

func fixed(body JSON) func(*world, caller) JSON { return func(*world, caller) JSON { return body } }

func anyAddress(*world, caller) JSON { return JSON{"email": newAddress("someone")} }

func aDomain(*world, caller) JSON { return JSON{"domain": newDomain()} }

func invitee(*world, caller) JSON {
	return JSON{"email": newAddress("guest"), "name": "Guest", "role": "member", "roles": []string{}, "department": "Ops"}
}

func only(c caller, want outcome) map[caller]outcome { return map[caller]outcome{c: want} }

var anyCode = fixed(JSON{"code": "000000", "recovery": false})

var (
	aRobot    = fixed(JSON{"name": "Robot", "permissions": []string{"audit:read"}})
	aProvider = fixed(JSON{"type": "github", "name": "GitHub", "client_id": "id", "client_secret": "secret"})
	aRole     = fixed(JSON{"name": "Helper", "permissions": []string{"audit:read"}})
)

var aSignOff = fixed(JSON{"position": 1, "note": "All as it should be"})

func (w *world) newSignOff() string {
	return w.people[owner].Call("POST", "access-reviews", aSignOff(w, owner)).Want(201).Text("id")
}

func firstLeaves(*world) string { return "from=1&to=2" }

func (w *world) orgsFirstLeaf() string {
	first := w.Call("GET", "/api/v1/admin/audit?after=0&limit=1&org_id="+w.orgID(), nil, apitest.Bearer(apitest.OperatorRead))
	return "size=1&position=" + first.Want(200).Text("events.0.position")
}

var rules = map[string]rule{
	"GET /healthz": {}, "GET /readyz": {}, "GET /.well-known/jwks.json": {}, "GET /.well-known/webauthn": {want: "404 NOT_FOUND"},

	"POST register": {want: created, body: func(*world, caller) JSON {
		return JSON{"email": newAddress("new"), "password": apitest.Password, "name": "New", "org_name": "New", "department": "Ops"}
	}},
	"POST login": {body: func(w *world, _ caller) JSON {
		return JSON{"email": w.people[member].Email, "password": apitest.Password, "org_id": w.orgID()}
	}},
	"POST google":             {want: "400 GOOGLE_OAUTH_DISABLED", body: fixed(JSON{"id_token": "x", "org_name": "New"})},
	"POST email-verification": {body: anyAddress},
	"POST signup": {want: badLink, body: fixed(JSON{
		"email_token": "x", "password": apitest.Password, "name": "A B", "first_name": "A", "last_name": "B", "org_name": "New",
	})},
	"POST magic-link":          {body: anyAddress},
	"POST magic-link/verify":   {want: badLink, body: fixed(JSON{"token": "x"})},
	"POST forgot-password":     {body: anyAddress},
	"POST reset-password":      {want: "400 INVALID_RESET_TOKEN", body: fixed(JSON{"token": "x", "password": apitest.Password})},
	"POST accept-invite":       {want: "400 INVALID_INVITE_TOKEN", body: fixed(JSON{"token": "x", "password": apitest.Password, "name": "A"})},
	"POST invitations/preview": {want: "400 INVALID_INVITE_TOKEN", body: fixed(JSON{"token": "x"})},
	"POST links/preview":       {want: badLink, body: fixed(JSON{"token": "x", "page": "signup"})},
	"POST mfa/authenticate":    {want: "401 INVALID_MFA_TOKEN", body: fixed(JSON{"mfa_token": "x", "code": "000000", "recovery": false})},

	"POST refresh": {
		except: map[caller]outcome{
			anonymous: unauthenticated, operator: unauthenticated, adminsKey: unauthenticated,
			removed: "404 ORG_NOT_FOUND", outsider: "404 ORG_NOT_FOUND",
		},
		body: func(w *world, c caller) JSON {
			return JSON{"refresh_token": w.people[c].RefreshToken, "org_id": w.orgID()}
		},
	},
	"POST logout":     {role: anyMember, except: only(removed, ok), body: fixed(JSON{"refresh_token": "x"}), spoils: true},
	"GET sessions":    {role: anyMember, options: paging},
	"DELETE sessions": {role: anyMember, except: only(owner, unauthenticated), spoils: true}, // The owner's stale session has just done it.
	"DELETE sessions/:id": {
		role: anyMember, want: "404 SESSION_NOT_FOUND", except: only(member, ok), id: (*world).membersSession,
	},
	"GET verify": {
		role: anyMember, keys: true, except: only(outsider, lowRole), options: []string{"role", "mfa"},
		query: func(w *world) string { return "org=" + w.orgID() },
	},

	"GET me": {role: anyMember, keys: true},
	"PUT me": {role: anyMember, keys: true, personal: true, body: fixed(JSON{
		"name": "A B", "first_name": "A", "last_name": "B", "department": "Ops", "default_org_id": nil, "locale": "de",
	})},
	"DELETE me":           {role: anyMember, fresh: true, except: only(owner, "409 OWNS_ORGANIZATION"), spoils: true},
	"GET me/activity":     {role: anyMember, options: auditFilter},
	"GET me/export":       {role: anyMember, fresh: true},
	"POST verify-email":   {role: anyMember, want: badLink, body: fixed(JSON{"token": "x"})},
	"POST change-email":   {role: anyMember, fresh: true, body: anyAddress},
	"DELETE change-email": {role: anyMember},
	"POST change-password": {
		role: anyMember, want: "400 WRONG_PASSWORD", body: fixed(JSON{"old_password": "wrong", "new_password": apitest.Password}),
	},
	"POST reauthenticate": {
		role: anyMember, want: "400 WRONG_PASSWORD", body: fixed(JSON{"password": "wrong", "code": "000000", "recovery": false}),
	},

	"POST mfa/verify":         {role: anyMember, want: "400 MFA_NOT_SET_UP", body: fixed(JSON{"code": "000000"})},
	"POST mfa/setup":          {role: anyMember, fresh: true, spoils: true},
	"POST mfa/disable":        {role: anyMember, want: "400 MFA_NOT_ENABLED", body: anyCode},
	"POST mfa/recovery-codes": {role: anyMember, want: "400 MFA_NOT_ENABLED", body: anyCode},

	"POST passkeys/register/begin": {role: anyMember, fresh: true},
	"POST passkeys/register/finish": {
		role: anyMember, fresh: true, want: badCeremony, except: only(member, created),
		body: func(w *world, _ caller) JSON {
			body := newAuthenticator(w.Node).create(beginRegistration(w.people[member]))
			body["name"] = "Laptop"
			return body
		},
	},
	"POST passkeys/login/begin":  {},
	"POST passkeys/login/finish": {body: func(w *world, _ caller) JSON { return w.passkey.get(beginLogin(w.Node)) }},
	"GET passkeys":               {role: anyMember, options: paging},
	"PATCH passkeys/:id": {
		role: anyMember, want: "404 PASSKEY_NOT_FOUND", except: only(member, ok),
		id: func(w *world) string { return w.passkeyID }, body: fixed(JSON{"name": "Phone"}),
	},
	"DELETE passkeys/:id": {role: anyMember, fresh: true, want: "404 PASSKEY_NOT_FOUND", except: only(member, ok), id: (*world).membersPasskey},

	"POST api-keys":       {role: anyMember, fresh: true, want: created, body: fixed(JSON{"name": "CI", "expires_at": "2999-01-01T00:00:00Z", "permissions": []string{}})},
	"GET api-keys":        {role: anyMember, options: paging},
	"DELETE api-keys/:id": {role: anyMember, want: "404 API_KEY_NOT_FOUND", except: only(member, ok), id: (*world).membersKey},

	"POST org/webhooks":            {role: admins, fresh: true, want: created, prepare: (*world).freeWebhooks, body: aWebhook},
	"GET org/webhooks":             {role: admins, keys: true, options: paging},
	"GET org/webhooks/:id":         {role: admins, keys: true, except: only(outsider, noSuchWebhook), id: (*world).newWebhook},
	"PATCH org/webhooks/:id":       {role: admins, fresh: true, except: only(outsider, noSuchWebhook), id: (*world).newWebhook, body: aWebhookChange},
	"POST org/webhooks/:id/rotate": {role: admins, fresh: true, except: only(outsider, noSuchWebhook), id: (*world).newWebhook},
	"POST org/webhooks/:id/test":   {role: admins, fresh: true, except: only(outsider, noSuchWebhook), id: (*world).newWebhook},
	"DELETE org/webhooks/:id":      {role: admins, fresh: true, except: only(outsider, noSuchWebhook), id: (*world).newWebhook},

	"POST org/service-accounts":            {role: admins, fresh: true, want: created, body: aRobot},
	"GET org/service-accounts":             {role: admins, keys: true, options: paging},
	"GET org/service-accounts/:id":         {role: admins, keys: true, except: only(outsider, noSuchRobot), id: (*world).newServiceAccount},
	"PATCH org/service-accounts/:id":       {role: admins, fresh: true, except: only(outsider, noSuchRobot), id: (*world).newServiceAccount, body: aRobot},
	"POST org/service-accounts/:id/rotate": {role: admins, fresh: true, except: only(outsider, noSuchRobot), id: (*world).newServiceAccount},
	"DELETE org/service-accounts/:id":      {role: admins, fresh: true, except: only(outsider, noSuchRobot), id: (*world).newServiceAccount},

	"GET members":          {role: anyMember, keys: true, options: pagingAnd("as_of", "permission", "search", "sort", "status")},
	"GET members/:user_id": {role: anyMember, keys: true, except: only(outsider, noSuchUser), id: (*world).memberID},
	"PATCH members/:user_id": {
		role: admins, permission: "members:manage", keys: true, except: only(outsider, noSuchUser),
		id: (*world).memberID, body: fixed(JSON{"role": "member", "roles": []string{}, "linked_entity_id": "e-1"}),
	},
	"DELETE members/:user_id": {role: admins, permission: "members:manage", keys: true, except: only(outsider, noSuchUser), id: (*world).newMember},

	"POST invite":                 {role: managers, permission: "members:invite", keys: true, want: created, body: invitee},
	"POST invitations":            {role: managers, permission: "members:invite", keys: true, want: created, body: invitee},
	"GET invitations":             {role: managers, permission: "members:invite", keys: true, options: pagingAnd("status", "search", "invited_by", "role")},
	"GET invitations/:id":         {role: managers, permission: "members:invite", keys: true, except: only(outsider, "404 INVITATION_NOT_FOUND"), id: (*world).newInvitation},
	"DELETE invitations/:id":      {role: managers, permission: "members:invite", keys: true, except: only(outsider, "404 INVITATION_NOT_FOUND"), id: (*world).newInvitation},
	"POST invitations/:id/resend": {role: managers, permission: "members:invite", keys: true, except: only(outsider, "404 INVITATION_NOT_FOUND"), id: (*world).newInvitation},

	"GET orgs":  {role: anyMember, options: paging},
	"POST orgs": {role: anyMember, want: created, body: fixed(JSON{"name": "Side project"})},
	"POST org/switch": {
		role: anyMember, except: only(outsider, "404 ORG_NOT_FOUND"), body: func(w *world, _ caller) JSON { return JSON{"org_id": w.orgID()} },
	},
	"GET org":   {role: anyMember, keys: true},
	"PATCH org": {role: admins, permission: "org:manage", keys: true, body: fixed(JSON{"name": "Renamed"})},
	"POST org/transfer-ownership": {
		role: ownerOnly, fresh: true, except: only(outsider, noSuchUser), spoils: true,
		body: func(w *world, _ caller) JSON { return JSON{"user_id": w.memberID()} },
	},
	"POST org/leave": {
		role: anyMember, want: "400 OWNER_CANNOT_LEAVE", except: map[caller]outcome{member: ok, manager: ok, admin: ok}, spoils: true,
	},
	"DELETE org": {role: ownerOnly, fresh: true, spoils: true},
	"GET audit":  {role: admins, permission: "audit:read", keys: true, options: append([]string{"include"}, auditFilter...)},

	"GET access-review":      {role: admins, permission: "audit:read", keys: true, options: pagingAnd("format")},
	"POST access-reviews":    {role: admins, keys: true, want: created, body: aSignOff},
	"GET access-reviews":     {role: admins, permission: "audit:read", keys: true, options: paging},
	"GET access-reviews/:id": {role: admins, permission: "audit:read", keys: true, except: only(outsider, "404 NOT_FOUND"), id: (*world).newSignOff},

	"GET /.well-known/gatebook-ledger-key": {},
	"GET evidence":                         {role: admins, permission: "audit:read", keys: true},
	"GET ledger/checkpoint":                {role: admins, permission: "audit:read", keys: true},
	"GET ledger/consistency":               {role: admins, permission: "audit:read", keys: true, query: firstLeaves},
	"GET ledger/inclusion":                 {role: admins, permission: "audit:read", keys: true, except: only(outsider, "404 NOT_FOUND"), query: (*world).orgsFirstLeaf},
	"GET admin/ledger/checkpoint":          {scope: "read"},
	"GET admin/ledger/consistency":         {scope: "read", query: firstLeaves},
	"GET admin/ledger/inclusion":           {scope: "read", query: func(*world) string { return "position=1&size=2" }},
	"POST admin/orgs/:id/audit": {scope: "audit", want: created, id: (*world).orgID, body: func(w *world, _ caller) JSON {
		return JSON{"events": []JSON{{"action": "invoice.exported", "actor_id": w.memberID(), "target": "Invoice 7", "metadata": JSON{"rows": 3}}}}
	}},

	"GET permissions":    {role: anyMember, keys: true, options: paging},
	"GET roles":          {role: anyMember, keys: true, options: paging},
	"GET roles/:slug":    {role: anyMember, keys: true, except: only(outsider, "404 ROLE_NOT_FOUND"), id: (*world).orgsRole},
	"PUT roles/:slug":    {role: admins, fresh: true, id: func(*world) string { return "sales" }, body: aRole},
	"DELETE roles/:slug": {role: admins, fresh: true, except: only(outsider, "404 ROLE_NOT_FOUND"), id: (*world).orgsRole},

	"GET org/policy": {role: admins, keys: true},
	"PATCH org/policy": {role: admins, fresh: true, body: fixed(JSON{
		"require_mfa": false, "require_sso": false, "allow_api_keys": true, "allow_impersonation": false,
	})},
	"GET org/policy/affected": {role: admins, keys: true, options: pagingAnd("seconds"), query: func(*world) string { return "rule=require_mfa" }},

	"POST org/domains":            {role: admins, fresh: true, want: created, body: aDomain},
	"GET org/domains":             {role: admins, keys: true, options: paging},
	"GET org/domains/:id":         {role: admins, keys: true, except: only(outsider, notFound), id: (*world).verifiedDomain},
	"POST org/domains/:id/verify": {role: admins, fresh: true, except: only(outsider, notFound), id: (*world).verifiedDomain},
	"DELETE org/domains/:id":      {role: admins, fresh: true, except: only(outsider, notFound), id: (*world).newPendingDomain},
	"GET org/group-roles":         {role: admins, keys: true},
	"PUT org/group-roles":         {role: admins, fresh: true, body: fixed(JSON{"groups": JSON{}})},

	"POST org/connections":    {role: admins, fresh: true, want: created, body: (*world).aConnection},
	"GET org/connections":     {role: admins, keys: true, options: paging},
	"GET org/connections/:id": {role: admins, keys: true, except: only(outsider, noSuchConnection), id: (*world).newConnection},
	"PATCH org/connections/:id": {
		role: admins, fresh: true, except: only(outsider, noSuchConnection), id: (*world).newConnection,
		body: fixed(JSON{"name": "Staff", "jit": false, "default_role": "member"}),
	},
	"DELETE org/connections/:id":       {role: admins, fresh: true, except: only(outsider, noSuchConnection), id: (*world).newConnection},
	"GET org/connections/:id/attempts": {role: admins, keys: true, except: only(outsider, noSuchConnection), id: (*world).newConnection, options: paging},
	"POST org/connections/:id/test": {
		role: admins, keys: true, want: "409 CONNECTION_INCOMPLETE", except: only(outsider, noSuchConnection), id: (*world).newConnection,
	},
	"GET org/connections/:id/identities": {
		role: admins, keys: true, except: only(outsider, noSuchConnection), id: (*world).newConnection, options: pagingAnd("search"),
	},
	"DELETE org/connections/:id/identities/:user_id": {
		role: admins, fresh: true, want: "404 IDENTITY_NOT_FOUND", except: only(outsider, noSuchConnection),
		id: func(w *world) string { return w.newConnection() + " " + w.memberID() },
	},
	"GET providers":         {},
	"POST sso/discover":     {body: anyAddress},
	"POST sso/continue":     {want: "401 INVALID_MFA_TOKEN"},
	"POST sso/link/preview": {want: badLink, body: fixed(JSON{"token": "x"})},
	"POST sso/link":         {want: badLink, body: fixed(JSON{"token": "x"})},
	"GET /sso/:id/start":    {redirects: true}, "GET /sso/:id/callback": {redirects: true}, "POST /sso/:id/acs": {redirects: true},
	"GET /sso/:id/finish": {redirects: true}, "GET /sso/:id/metadata": {redirects: true},

	"GET org/directory":               {role: admins, keys: true},
	"GET org/directory/groups":        {role: admins, keys: true, options: paging},
	"POST org/directory/tokens":       {role: admins, fresh: true, want: created, prepare: (*world).freeDirectoryToken},
	"GET org/directory/tokens":        {role: admins, keys: true, options: paging},
	"GET org/directory/tokens/:id":    {role: admins, keys: true, except: only(outsider, "404 DIRECTORY_TOKEN_NOT_FOUND"), id: (*world).newDirectoryToken},
	"DELETE org/directory/tokens/:id": {role: admins, fresh: true, except: only(outsider, "404 DIRECTORY_TOKEN_NOT_FOUND"), id: (*world).newDirectoryToken},

	"GET grants":        {role: anyMember, options: paging},
	"DELETE grants/:id": {role: anyMember, want: "404 GRANT_NOT_FOUND", except: only(member, ok), id: (*world).membersGrant},

	"POST admin/webhooks":            {scope: "all", want: created, body: aWebhook},
	"GET admin/webhooks":             {scope: "read", options: paging},
	"GET admin/webhooks/:id":         {scope: "read", id: (*world).operatorsWebhook},
	"PATCH admin/webhooks/:id":       {scope: "all", id: (*world).operatorsWebhook, body: aWebhookChange},
	"POST admin/webhooks/:id/rotate": {scope: "all", id: (*world).operatorsWebhook},
	"POST admin/webhooks/:id/test":   {scope: "all", id: (*world).operatorsWebhook},
	"DELETE admin/webhooks/:id":      {scope: "all", id: (*world).operatorsWebhook},

	"POST admin/clients":              {scope: "all", want: created, body: aClient},
	"GET admin/clients":               {scope: "read", options: paging},
	"GET admin/clients/:id":           {scope: "read", id: (*world).newClient},
	"PATCH admin/clients/:id":         {scope: "all", id: (*world).newClient, body: aClient},
	"POST admin/clients/:id/rotate":   {scope: "all", id: (*world).newClient},
	"DELETE admin/clients/:id":        {scope: "all", id: (*world).newClient},
	"POST admin/resources":            {scope: "all", want: created, body: aResource},
	"GET admin/resources":             {scope: "read", options: paging},
	"GET admin/resources/:id":         {scope: "read", id: (*world).newResource},
	"PATCH admin/resources/:id":       {scope: "all", id: (*world).newResource, body: fixed(JSON{"name": "API", "orgs": "any", "scopes": []string{}})},
	"POST admin/resources/:id/rotate": {scope: "all", id: (*world).newResource},
	"DELETE admin/resources/:id":      {scope: "all", id: (*world).newResource},

	"GET admin/providers":          {scope: "read", options: paging},
	"GET admin/providers/:slug":    {scope: "read", id: (*world).operatorsProvider},
	"PUT admin/providers/:slug":    {scope: "all", id: (*world).operatorsProvider, body: aProvider},
	"DELETE admin/providers/:slug": {scope: "all", id: (*world).operatorsProvider},

	"POST admin/orgs/:id/domains":              {scope: "all", want: created, id: (*world).orgID, body: aDomain},
	"GET admin/orgs/:id/domains":               {scope: "read", id: (*world).orgID, options: paging},
	"DELETE admin/orgs/:id/domains/:domain_id": {scope: "all", id: func(w *world) string { return w.orgID() + " " + w.newPendingDomain() }},

	"GET admin/permissions":             {scope: "read", options: paging},
	"GET admin/permissions/:name":       {scope: "read", id: (*world).appsPermission},
	"PUT admin/permissions/:name":       {scope: "all", id: (*world).appsPermission, body: fixed(JSON{"description": "Export invoices", "roles": []string{"manager"}})},
	"DELETE admin/permissions/:name":    {scope: "all", id: (*world).appsPermission},
	"GET admin/roles":                   {scope: "read", options: paging},
	"GET admin/roles/:slug":             {scope: "read", id: (*world).operatorsRole},
	"PUT admin/roles/:slug":             {scope: "all", id: (*world).operatorsRole, body: aRole},
	"DELETE admin/orgs/:id/roles/:slug": {scope: "all", id: func(w *world) string { return w.orgID() + " " + w.orgsRole() }},
	"DELETE admin/roles/:slug":          {scope: "all", id: (*world).operatorsRole},

	"POST admin/users":                 {scope: "all", want: created, body: aUser},
	"POST admin/orgs/:id/members":      {scope: "all", want: created, id: (*world).orgID, body: aMember},
	"POST admin/users/:id/impersonate": {scope: "support", want: "403 IMPERSONATION_NOT_ALLOWED", id: (*world).memberID, body: aReason},
	"GET impersonation":                {redirects: true},
	"GET admin/overview":               {scope: "read"},

	"GET admin/users":                 {scope: "read", options: pagingAnd("email", "search", "external_id")},
	"GET admin/users/:id":             {scope: "read", id: (*world).memberID},
	"GET admin/users/:id/export":      {scope: "read", id: (*world).memberID},
	"GET admin/orgs":                  {scope: "read", options: pagingAnd("search", "external_id")},
	"GET admin/orgs/:id":              {scope: "read", id: (*world).orgID},
	"GET admin/members":               {scope: "read", options: pagingAnd("org_id", "as_of", "permission", "format")},
	"GET admin/audit":                 {scope: "read", options: append([]string{"org_id"}, auditFilter...)},
	"GET admin/events":                {scope: "read", options: []string{"after", "limit", "after_hash", "type", "wait", "expand"}},
	"GET admin/mail":                  {scope: "read", options: pagingAnd("status", "search")},
	"PATCH admin/orgs/:id":            {scope: "billing", id: (*world).orgID, body: fixed(JSON{"plan": "team", "trial_ends_at": nil, "is_active": true})},
	"PATCH admin/users/:id":           {scope: "support", id: (*world).memberID, body: fixed(JSON{"is_active": true})},
	"DELETE admin/users/:id/mfa":      {scope: "support", id: (*world).memberID},
	"DELETE admin/users/:id/sessions": {scope: "support", id: (*world).removedID},
	"DELETE admin/users/:id/throttle": {scope: "support", id: (*world).memberID},
	"POST admin/mail/:id/retry":       {scope: "support", want: "404 MAIL_NOT_FOUND", id: func(*world) string { return unknownID }},
	"POST admin/orgs":                 {scope: "all", want: created, body: fixed(JSON{"name": "Provisioned", "owner_email": "first@example.com"})},
	"DELETE admin/orgs/:id":           {scope: "all", id: (*world).newOrg},
	"DELETE admin/users/:id":          {scope: "all", id: (*world).newMember},
}

// route is a route of the server with its rule.
type route struct {
	httpapi.Route
	rule
	name string
}

var (
	ofTheOrg     = regexp.MustCompile(`^\w+ (org|members|invite|invitations|roles|permissions|audit|api-keys|grants|access-reviews?|ledger|evidence)($|/)`)
	beyondTheOrg = []string{"DELETE org", "POST org/transfer-ownership", "POST org/switch"}
	ofOneSession = []string{"GET me", "GET verify", "GET sessions", "DELETE sessions/:id", "POST logout"}
)

// staysInOrg reports whether a confined session is promised a signed-in route.
func (r route) staysInOrg() bool {
	return ofTheOrg.MatchString(r.name) && !slices.Contains(beyondTheOrg, r.name) || slices.Contains(ofOneSession, r.name)
}

// routes lists the JSON API.
func routes(t testing.TB) []route {
	t.Helper()
	return where(allRoutes(t), func(r route) bool { return !r.redirects })
}

// allRoutes fails the test unless the server's routes and the rules match one to one.
func allRoutes(t testing.TB) (all []route) {
	t.Helper()
	promised := withRepeatedRoutes(rules)
	for _, served := range httpapi.Routes() {
		name := served.Method + " " + strings.TrimPrefix(strings.TrimPrefix(served.Path, "/api/v1/auth/"), "/api/v1/")
		rule, known := promised[shapeOf(name)]
		if !known {
			t.Fatalf("%s has no rule: say in rules_test.go who may call it", name)
		}
		all = append(all, route{served, rule, name})
	}
	if len(all) != len(promised) {
		t.Fatalf("%d rules for %d routes: one names a route that is not served", len(promised), len(all))
	}
	return all
}
