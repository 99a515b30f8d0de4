package httpapi

import (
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
	// needs is checked before the handler runs, so that a refusal comes before any 422. A route without it admits nobody.
	needs access.Permission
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

var routes = []route{
	{method: "GET", path: "/healthz", handle: healthz, needs: access.Public},
	{method: "GET", path: "/readyz", handle: readyz, needs: access.Public},
	{method: "GET", path: "/.well-known/jwks.json", handle: jwks, needs: access.Public},
	{method: "GET", path: "/.well-known/webauthn", handle: relatedOrigins, needs: access.Public},

	{method: "POST", path: auth + "/register", handle: register, needs: access.Public, limit: "register", hashes: true},
	{method: "POST", path: auth + "/login", handle: login, needs: access.Public, limit: "login", form: true, hashes: true},
	{method: "POST", path: auth + "/google", handle: loginWithGoogle, needs: access.Public, limit: "google"},
	{method: "POST", path: auth + "/email-verification", handle: requestVerification, needs: access.Public, limit: "email-verification"},
	{method: "POST", path: auth + "/signup", handle: signUp, needs: access.Public, limit: "signup", hashes: true},
	{method: "POST", path: auth + "/magic-link", handle: requestMagicLink, needs: access.Public, limit: "magic-link"},
	{method: "POST", path: auth + "/magic-link/verify", handle: loginWithMagicLink, needs: access.Public, limit: "magic-link-verify"},
	{method: "POST", path: auth + "/forgot-password", handle: forgotPassword, needs: access.Public, limit: "forgot-password", form: true},
	{method: "POST", path: auth + "/reset-password", handle: resetPassword, needs: access.Public, limit: "reset-password", form: true, hashes: true},

	{method: "POST", path: auth + "/refresh", handle: refresh, needs: access.Public, form: true, limit: "refresh", per: perRefreshToken},
	{method: "POST", path: auth + "/logout", handle: logout, needs: access.Public, form: true, limit: "revoke", per: perEitherToken},
	{method: "GET", path: auth + "/sessions", handle: listSessions, needs: access.ManageAccount},
	{method: "DELETE", path: auth + "/sessions", handle: endOtherSessions, needs: access.ManageAccount, limit: "revoke", per: perSession},
	{method: "DELETE", path: auth + "/sessions/:id", handle: endSession, needs: access.ManageAccount, limit: "revoke", per: perSession},
	{method: anyMethod, path: auth + "/verify", handle: forwardAuth, needs: access.Public},

	{method: "GET", path: auth + "/me", handle: me, needs: access.ReadAccount, cached: true},
	{method: "PUT", path: auth + "/me", handle: updateMe, needs: access.UpdateProfile, limit: "write"},
	{method: "DELETE", path: auth + "/me", handle: eraseMe, needs: access.SecureAccount, limit: "write"},
	{method: "GET", path: auth + "/me/activity", handle: ownActivity, needs: access.ManageAccount},
	{method: "GET", path: auth + "/me/export", handle: exportMe, needs: access.SecureAccount},
	{method: "POST", path: auth + "/verify-email", handle: verifyEmail, needs: access.ManageAccount, limit: "write"},
	{method: "POST", path: auth + "/change-email", handle: changeEmail, needs: access.SecureAccount, limit: "change-email"},
	{method: "POST", path: auth + "/change-password", handle: changePassword, needs: access.ManageAccount, limit: "change-password"},

	{method: "POST", path: auth + "/mfa/setup", handle: setUpMFA, needs: access.SecureAccount, limit: "write"},
	{method: "POST", path: auth + "/mfa/verify", handle: enableMFA, needs: access.ManageAccount, limit: "mfa-change"},
	{method: "POST", path: auth + "/mfa/authenticate", handle: passChallenge, needs: access.Public, limit: "mfa-authenticate"},
	{method: "POST", path: auth + "/mfa/disable", handle: disableMFA, needs: access.ManageAccount, limit: "mfa-change"},
	{method: "POST", path: auth + "/mfa/recovery-codes", handle: replaceRecoveryCodes, needs: access.ManageAccount, limit: "mfa-change"},

	{method: "POST", path: auth + "/passkeys/register/begin", handle: beginPasskeyRegistration, needs: access.SecureAccount, limit: "write"},
	{method: "POST", path: auth + "/passkeys/register/finish", handle: finishPasskeyRegistration, needs: access.SecureAccount, limit: "passkeys-register"},
	{method: "POST", path: auth + "/passkeys/login/begin", handle: beginPasskeyLogin, needs: access.Public, limit: "passkeys-login"},
	{method: "POST", path: auth + "/passkeys/login/finish", handle: loginWithPasskey, needs: access.Public, limit: "passkeys-login"},
	{method: "GET", path: auth + "/passkeys", handle: listPasskeys, needs: access.ManageAccount},
	{method: "PATCH", path: auth + "/passkeys/:id", handle: renamePasskey, needs: access.ManageAccount, limit: "write"},
	{method: "DELETE", path: auth + "/passkeys/:id", handle: removePasskey, needs: access.SecureAccount, limit: "revoke", per: perSession},

	{method: "POST", path: auth + "/api-keys", handle: createAPIKey, needs: access.SecureAccount, limit: "api-keys"},
	{method: "GET", path: auth + "/api-keys", handle: listAPIKeys, needs: access.ManageAccount},
	{method: "DELETE", path: auth + "/api-keys/:id", handle: revokeAPIKey, needs: access.ManageAccount, limit: "revoke", per: perSession},

	{method: "GET", path: auth + "/members", handle: listMembers, needs: access.ReadMembers, cached: true},
	{method: "PATCH", path: auth + "/members/:user_id", handle: updateMember, needs: access.ManageMembers, limit: "write"},
	{method: "DELETE", path: auth + "/members/:user_id", handle: removeMember, needs: access.ManageMembers, limit: "write"},

	{method: "POST", path: auth + "/invite", handle: inviteNewPerson, needs: access.InviteMembers, limit: "invite"},
	{method: "POST", path: auth + "/accept-invite", handle: acceptInvite, needs: access.Public, limit: "accept-invite", hashes: true},
	{method: "POST", path: auth + "/invitations", handle: createInvitation, needs: access.InviteMembers, limit: "invite"},
	{method: "GET", path: auth + "/invitations", handle: listInvitations, needs: access.InviteMembers},
	{method: "POST", path: auth + "/invitations/preview", handle: previewInvitation, needs: access.Public, limit: "invitations-preview"},
	{method: "GET", path: auth + "/invitations/:id", handle: readInvitation, needs: access.InviteMembers},
	{method: "DELETE", path: auth + "/invitations/:id", handle: revokeInvitation, needs: access.InviteMembers, limit: "write"},
	{method: "POST", path: auth + "/invitations/:id/resend", handle: resendInvitation, needs: access.InviteMembers, limit: "invite"},

	{method: "GET", path: auth + "/orgs", handle: listOwnOrgs, needs: access.ManageAccount},
	{method: "POST", path: auth + "/orgs", handle: createOrg, needs: access.ManageAccount, limit: "write"},
	{method: "POST", path: auth + "/org/switch", handle: switchOrg, needs: access.ManageAccount, limit: "write"},
	{method: "PATCH", path: auth + "/org", handle: renameOrg, needs: access.ManageOrg, limit: "write"},
	{method: "POST", path: auth + "/org/transfer-ownership", handle: transferOwnership, needs: access.OwnOrg, limit: "write"},
	{method: "POST", path: auth + "/org/leave", handle: leaveOrg, needs: access.ManageAccount, limit: "write"},
	{method: "DELETE", path: auth + "/org", handle: deleteOrg, needs: access.OwnOrg, limit: "write"},
	{method: "GET", path: auth + "/audit", handle: orgAudit, needs: access.ReadAudit},

	{method: "GET", path: admin + "/users", handle: listUsers, needs: access.ReadInstallation},
	{method: "GET", path: admin + "/users/:id", handle: readUser, needs: access.ReadInstallation},
	{method: "GET", path: admin + "/users/:id/export", handle: exportUser, needs: access.ReadInstallation},
	{method: "PATCH", path: admin + "/users/:id", handle: updateUser, needs: access.SupportAccounts, limit: "operator-write"},
	{method: "DELETE", path: admin + "/users/:id/mfa", handle: clearMFA, needs: access.SupportAccounts, limit: "operator-write"},
	{method: "DELETE", path: admin + "/users/:id/sessions", handle: endAllSessions, needs: access.SupportAccounts, limit: "operator-write"},
	{method: "DELETE", path: admin + "/users/:id/throttle", handle: clearThrottle, needs: access.SupportAccounts, limit: "operator-write"},
	{method: "DELETE", path: admin + "/users/:id", handle: eraseUser, needs: access.ManageInstallation, limit: "operator-write"},
	{method: "GET", path: admin + "/orgs", handle: listOrgs, needs: access.ReadInstallation},
	{method: "GET", path: admin + "/orgs/:id", handle: readOrg, needs: access.ReadInstallation},
	{method: "POST", path: admin + "/orgs", handle: provisionOrg, needs: access.ManageInstallation, limit: "operator-write"},
	{method: "PATCH", path: admin + "/orgs/:id", handle: updateOrg, needs: access.BillOrgs, limit: "operator-write"},
	{method: "DELETE", path: admin + "/orgs/:id", handle: removeOrg, needs: access.ManageInstallation, limit: "operator-write"},
	{method: "GET", path: admin + "/members", handle: reviewAccess, needs: access.ReadInstallation},
	{method: "GET", path: admin + "/audit", handle: fullAudit, needs: access.ReadInstallation},
	{method: "GET", path: admin + "/events", handle: listEvents, needs: access.ReadInstallation},
	{method: "GET", path: admin + "/mail", handle: listMail, needs: access.ReadInstallation},
	{method: "POST", path: admin + "/mail/:id/retry", handle: retryMail, needs: access.SupportAccounts, limit: "operator-write"},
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
