package httpapi

import (
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
)

const (
	auth  = "/api/v1/auth"
	admin = "/api/v1/admin"
	// anyMethod is for forward-auth, where a proxy may pass on the client's method.
	anyMethod = "*"
)

// route says who may call a handler, and how often.
type route struct {
	method, path string
	handle       func(*request) error
	// need is set on signed-in routes, and scope on the operator's. Others are public.
	need  *access.Need
	scope Scope
	// limit is a key of ratelimit.DefaultPerMinute, which every route that writes must name.
	// It counts per user, operator's token or network, unless per says otherwise.
	limit string
	per   func(*request) string
	form  bool
	// cached routes skip the wait for the caller's share of the node. One that goes on to query calls awaitShare itself.
	cached bool
	// hashes marks the public routes that hash a password.
	hashes bool
}

func (rt *route) writes() bool { return rt.method != "GET" && rt.method != anyMethod }

var (
	anyMember  = &access.Need{}
	managers   = &access.Need{Role: domain.Manager}
	admins     = &access.Need{Role: domain.Admin}
	inSession  = &access.Need{Session: true}
	fresh      = &access.Need{Fresh: true}
	freshOwner = &access.Need{Owner: true, Fresh: true}
)

var routes = []route{
	{method: "GET", path: "/healthz", handle: healthz},
	{method: "GET", path: "/readyz", handle: readyz},
	{method: "GET", path: "/.well-known/jwks.json", handle: jwks},
	{method: "GET", path: "/.well-known/webauthn", handle: relatedOrigins},

	{method: "POST", path: auth + "/register", handle: register, limit: "register", hashes: true},
	{method: "POST", path: auth + "/login", handle: login, limit: "login", form: true, hashes: true},
	{method: "POST", path: auth + "/google", handle: loginWithGoogle, limit: "google"},
	{method: "POST", path: auth + "/email-verification", handle: requestVerification, limit: "email-verification"},
	{method: "POST", path: auth + "/signup", handle: signUp, limit: "signup", hashes: true},
	{method: "POST", path: auth + "/magic-link", handle: requestMagicLink, limit: "magic-link"},
	{method: "POST", path: auth + "/magic-link/verify", handle: loginWithMagicLink, limit: "magic-link-verify"},
	{method: "POST", path: auth + "/forgot-password", handle: forgotPassword, limit: "forgot-password", form: true},
	{method: "POST", path: auth + "/reset-password", handle: resetPassword, limit: "reset-password", form: true, hashes: true},

	{method: "POST", path: auth + "/refresh", handle: refresh, form: true, limit: "refresh", per: perRefreshToken},
	{method: "POST", path: auth + "/logout", handle: logout, form: true, limit: "revoke", per: perEitherToken},
	{method: "GET", path: auth + "/sessions", handle: listSessions, need: inSession},
	{method: "DELETE", path: auth + "/sessions", handle: endOtherSessions, need: inSession, limit: "revoke", per: perSession},
	{method: "DELETE", path: auth + "/sessions/:id", handle: endSession, need: inSession, limit: "revoke", per: perSession},
	{method: anyMethod, path: auth + "/verify", handle: forwardAuth},

	{method: "GET", path: auth + "/me", handle: me, need: anyMember, cached: true},
	{method: "PUT", path: auth + "/me", handle: updateMe, need: anyMember, limit: "write"},
	{method: "DELETE", path: auth + "/me", handle: eraseMe, need: fresh, limit: "write"},
	{method: "GET", path: auth + "/me/activity", handle: ownActivity, need: inSession},
	{method: "GET", path: auth + "/me/export", handle: exportMe, need: fresh},
	{method: "POST", path: auth + "/verify-email", handle: verifyEmail, need: inSession, limit: "write"},
	{method: "POST", path: auth + "/change-email", handle: changeEmail, need: fresh, limit: "change-email"},
	{method: "POST", path: auth + "/change-password", handle: changePassword, need: inSession, limit: "change-password"},

	{method: "POST", path: auth + "/mfa/setup", handle: setUpMFA, need: fresh, limit: "write"},
	{method: "POST", path: auth + "/mfa/verify", handle: enableMFA, need: inSession, limit: "mfa-change"},
	{method: "POST", path: auth + "/mfa/authenticate", handle: passChallenge, limit: "mfa-authenticate"},
	{method: "POST", path: auth + "/mfa/disable", handle: disableMFA, need: inSession, limit: "mfa-change"},
	{method: "POST", path: auth + "/mfa/recovery-codes", handle: replaceRecoveryCodes, need: inSession, limit: "mfa-change"},

	{method: "POST", path: auth + "/passkeys/register/begin", handle: beginPasskeyRegistration, need: fresh, limit: "write"},
	{method: "POST", path: auth + "/passkeys/register/finish", handle: finishPasskeyRegistration, need: fresh, limit: "passkeys-register"},
	{method: "POST", path: auth + "/passkeys/login/begin", handle: beginPasskeyLogin, limit: "passkeys-login"},
	{method: "POST", path: auth + "/passkeys/login/finish", handle: loginWithPasskey, limit: "passkeys-login"},
	{method: "GET", path: auth + "/passkeys", handle: listPasskeys, need: inSession},
	{method: "PATCH", path: auth + "/passkeys/:id", handle: renamePasskey, need: inSession, limit: "write"},
	{method: "DELETE", path: auth + "/passkeys/:id", handle: removePasskey, need: fresh, limit: "revoke", per: perSession},

	{method: "POST", path: auth + "/api-keys", handle: createAPIKey, need: fresh, limit: "api-keys"},
	{method: "GET", path: auth + "/api-keys", handle: listAPIKeys, need: inSession},
	{method: "DELETE", path: auth + "/api-keys/:id", handle: revokeAPIKey, need: inSession, limit: "revoke", per: perSession},

	{method: "GET", path: auth + "/members", handle: listMembers, need: anyMember, cached: true},
	{method: "PATCH", path: auth + "/members/:user_id", handle: updateMember, need: admins, limit: "write"},
	{method: "DELETE", path: auth + "/members/:user_id", handle: removeMember, need: admins, limit: "write"},

	{method: "POST", path: auth + "/invite", handle: inviteNewPerson, need: managers, limit: "invite"},
	{method: "POST", path: auth + "/accept-invite", handle: acceptInvite, limit: "accept-invite", hashes: true},
	{method: "POST", path: auth + "/invitations", handle: createInvitation, need: managers, limit: "invite"},
	{method: "GET", path: auth + "/invitations", handle: listInvitations, need: managers},
	{method: "POST", path: auth + "/invitations/preview", handle: previewInvitation, limit: "invitations-preview"},
	{method: "GET", path: auth + "/invitations/:id", handle: readInvitation, need: managers},
	{method: "DELETE", path: auth + "/invitations/:id", handle: revokeInvitation, need: managers, limit: "write"},
	{method: "POST", path: auth + "/invitations/:id/resend", handle: resendInvitation, need: managers, limit: "invite"},

	{method: "GET", path: auth + "/orgs", handle: listOwnOrgs, need: inSession},
	{method: "POST", path: auth + "/orgs", handle: createOrg, need: inSession, limit: "write"},
	{method: "POST", path: auth + "/org/switch", handle: switchOrg, need: inSession, limit: "write"},
	{method: "PATCH", path: auth + "/org", handle: renameOrg, need: admins, limit: "write"},
	{method: "POST", path: auth + "/org/transfer-ownership", handle: transferOwnership, need: freshOwner, limit: "write"},
	{method: "POST", path: auth + "/org/leave", handle: leaveOrg, need: inSession, limit: "write"},
	{method: "DELETE", path: auth + "/org", handle: deleteOrg, need: freshOwner, limit: "write"},
	{method: "GET", path: auth + "/audit", handle: orgAudit, need: admins},

	{method: "GET", path: admin + "/users", handle: listUsers, scope: ScopeRead},
	{method: "GET", path: admin + "/users/:id", handle: readUser, scope: ScopeRead},
	{method: "GET", path: admin + "/users/:id/export", handle: exportUser, scope: ScopeRead},
	{method: "PATCH", path: admin + "/users/:id", handle: updateUser, scope: ScopeSupport, limit: "operator-write"},
	{method: "DELETE", path: admin + "/users/:id/mfa", handle: clearMFA, scope: ScopeSupport, limit: "operator-write"},
	{method: "DELETE", path: admin + "/users/:id/sessions", handle: endAllSessions, scope: ScopeSupport, limit: "operator-write"},
	{method: "DELETE", path: admin + "/users/:id/throttle", handle: clearThrottle, scope: ScopeSupport, limit: "operator-write"},
	{method: "DELETE", path: admin + "/users/:id", handle: eraseUser, scope: ScopeAll, limit: "operator-write"},
	{method: "GET", path: admin + "/orgs", handle: listOrgs, scope: ScopeRead},
	{method: "GET", path: admin + "/orgs/:id", handle: readOrg, scope: ScopeRead},
	{method: "POST", path: admin + "/orgs", handle: provisionOrg, scope: ScopeAll, limit: "operator-write"},
	{method: "PATCH", path: admin + "/orgs/:id", handle: updateOrg, scope: ScopeBilling, limit: "operator-write"},
	{method: "DELETE", path: admin + "/orgs/:id", handle: removeOrg, scope: ScopeAll, limit: "operator-write"},
	{method: "GET", path: admin + "/members", handle: reviewAccess, scope: ScopeRead},
	{method: "GET", path: admin + "/audit", handle: fullAudit, scope: ScopeRead},
	{method: "GET", path: admin + "/events", handle: listEvents, scope: ScopeRead},
	{method: "GET", path: admin + "/mail", handle: listMail, scope: ScopeRead},
	{method: "POST", path: admin + "/mail/:id/retry", handle: retryMail, scope: ScopeSupport, limit: "operator-write"},
}

// Route is the method and path of an API route. A path's parameters begin with a colon.
type Route struct{ Method, Path string }

// Routes lists the API, for the checks that must leave no route out. One that takes any method is listed as GET.
func Routes() []Route {
	listed := make([]Route, len(routes))
	for i, rt := range routes {
		if listed[i] = (Route{rt.method, rt.path}); rt.method == anyMethod {
			listed[i].Method = "GET"
		}
	}
	return listed
}
