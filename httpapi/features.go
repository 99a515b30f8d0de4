package httpapi

import (
	"strings"

	"github.com/gatebook/gatebook/httpapi/account"
	"github.com/gatebook/gatebook/httpapi/admin"
	"github.com/gatebook/gatebook/httpapi/apikeys"
	"github.com/gatebook/gatebook/httpapi/appevents"
	"github.com/gatebook/gatebook/httpapi/audit"
	"github.com/gatebook/gatebook/httpapi/clients"
	"github.com/gatebook/gatebook/httpapi/console"
	"github.com/gatebook/gatebook/httpapi/core"
	"github.com/gatebook/gatebook/httpapi/core/tokens"
	"github.com/gatebook/gatebook/httpapi/directory"
	"github.com/gatebook/gatebook/httpapi/docs"
	"github.com/gatebook/gatebook/httpapi/domains"
	"github.com/gatebook/gatebook/httpapi/export"
	"github.com/gatebook/gatebook/httpapi/forwardauth"
	"github.com/gatebook/gatebook/httpapi/invitations"
	"github.com/gatebook/gatebook/httpapi/ledger"
	"github.com/gatebook/gatebook/httpapi/mail"
	"github.com/gatebook/gatebook/httpapi/members"
	"github.com/gatebook/gatebook/httpapi/mfa"
	"github.com/gatebook/gatebook/httpapi/node"
	"github.com/gatebook/gatebook/httpapi/oauth"
	"github.com/gatebook/gatebook/httpapi/orgs"
	"github.com/gatebook/gatebook/httpapi/pages"
	"github.com/gatebook/gatebook/httpapi/passkeys"
	"github.com/gatebook/gatebook/httpapi/policy"
	"github.com/gatebook/gatebook/httpapi/reviews"
	"github.com/gatebook/gatebook/httpapi/roles"
	"github.com/gatebook/gatebook/httpapi/scim"
	"github.com/gatebook/gatebook/httpapi/sessions"
	"github.com/gatebook/gatebook/httpapi/signin"
	"github.com/gatebook/gatebook/httpapi/sso"
	"github.com/gatebook/gatebook/httpapi/webhooks"
	apikeysdb "github.com/gatebook/gatebook/projections/apikeys"
	auditdb "github.com/gatebook/gatebook/projections/audit"
	directorydb "github.com/gatebook/gatebook/projections/directory"
	"github.com/gatebook/gatebook/projections/eventlog"
	invitationsdb "github.com/gatebook/gatebook/projections/invitations"
	membersdb "github.com/gatebook/gatebook/projections/members"
	oauthdb "github.com/gatebook/gatebook/projections/oauth"
	orgsdb "github.com/gatebook/gatebook/projections/orgs"
	passkeysdb "github.com/gatebook/gatebook/projections/passkeys"
	policydb "github.com/gatebook/gatebook/projections/policy"
	reviewsdb "github.com/gatebook/gatebook/projections/reviews"
	rolesdb "github.com/gatebook/gatebook/projections/roles"
	sessionsdb "github.com/gatebook/gatebook/projections/sessions"
	"github.com/gatebook/gatebook/projections/signups"
	ssodb "github.com/gatebook/gatebook/projections/sso"
	"github.com/gatebook/gatebook/projections/users"
	webhooksdb "github.com/gatebook/gatebook/projections/webhooks"
)

// mounts lists the protocols, each with its paths and features. The first that has a path serves it.
func mounts(d Dependencies, s Settings) []core.Mount {
	api := apiFeatures(d, s)
	return append(oauthHandlers(d, s).Mounts(), []core.Mount{
		console.Handlers{Commands: d.Commands.Console, PublicURL: s.PublicURL, CookiePrefix: s.CookiePrefix, Impersonation: len(s.Impersonators) > 0, Plans: s.Plans.Seats}.Mount(api),
		scim.Handlers{
			Commands: d.Commands.Directory, Records: directorydb.NewQueries(d.Pool), RecordUse: d.RecordKeyUse,
			Limiter: d.Limiter, PublicURL: s.PublicURL, Logger: d.Logger,
		}.Mount(),
		{Paths: forwardauth.Paths, Protocol: forwardauth.Protocol, Features: []core.Feature{forwardauth.Handlers{AppName: s.AppName, PublicURL: s.PublicURL, Words: s.Theme}.Feature()}},
		{Paths: []string{"/api/*", "/.well-known/*", "/healthz", "/readyz"}, Protocol: core.JSON, LargeBodies: hasLargeBody, Features: api},
		ssoHandlers(d, s).Mount(),
		{Paths: []string{"/*"}, Protocol: pages.Protocol(siteOf(s)), Features: []core.Feature{docs.Feature(openAPI), pages.Feature(siteOf(s))}},
	}...)
}

func hasLargeBody(path string) bool {
	return strings.HasPrefix(path, sso.ConnectionsPath) || strings.HasPrefix(path, core.Admin) && strings.Contains(path, "/connections") || appevents.IsPath(path)
}

// apiFeatures lists the features of the JSON API. Their order is that of the OpenAPI document and of the data export.
func apiFeatures(d Dependencies, s Settings) []core.Feature {
	var (
		issuer                           = issuerOf(d, s)
		log                              = eventlog.NewQueries(d.Pool)
		userQueries, orgQueries          = users.NewQueries(d.Pool), orgsdb.NewQueries(d.Pool)
		invitationQueries, signupQueries = invitationsdb.NewQueries(d.Pool), signups.NewQueries(d.Pool)
		memberQueries, roleQueries       = membersdb.NewQueries(d.Pool), rolesdb.NewQueries(d.Pool)
		operatorNames                    []string
	)
	for _, operator := range s.Operators {
		operatorNames = append(operatorNames, operator.Name)
	}
	features := []core.Feature{
		signin.Handlers{Commands: d.Commands.SignIn, Account: d.Commands.Account, Issuer: issuer}.Feature(),
		account.Handlers{Commands: d.Commands.Account, Privacy: d.Commands.Privacy, Issuer: issuer, Plans: s.Plans}.Feature(),
		orgs.Handlers{Commands: d.Commands.Orgs, Sessions: d.Commands.Sessions, Issuer: issuer, Orgs: orgQueries, Members: memberQueries, Roles: roleQueries}.Feature(),
		members.Handlers{Commands: d.Commands.Orgs, Pool: d.Pool, Members: memberQueries, Log: log, Roles: roleQueries}.Feature(),
		policy.Handlers{Commands: d.Commands.Policy, Policy: policydb.NewQueries(d.Pool), Members: memberQueries, MaxIdle: max(s.RefreshTTL, s.AccessTTL)}.Feature(),
		domains.Handlers{Commands: d.Commands.Domains, Orgs: orgQueries}.Feature(),
		roles.Handlers{Commands: d.Commands.Roles, Roles: roleQueries}.Feature(),
		sessions.Handlers{
			Commands: d.Commands.Sessions, Issuer: issuer, Sessions: sessionsdb.NewQueries(d.Pool),
			Limiter: d.Limiter, Verifier: d.Tokens, MaxIdle: max(s.RefreshTTL, s.AccessTTL),
		}.Feature(),
		mfa.Handlers{Commands: d.Commands.MFA, SignIn: d.Commands.SignIn, Issuer: issuer}.Feature(),
		apikeys.Handlers{Commands: d.Commands.APIKeys, APIKeys: apikeysdb.NewQueries(d.Pool)}.Feature(),
		clients.Handlers{Commands: d.Commands.OAuth, OAuth: oauthdb.NewQueries(d.Pool)}.Feature(),
		directory.Handlers{Commands: d.Commands.Directory, Records: directorydb.NewQueries(d.Pool), Wording: s.Theme, PublicURL: s.PublicURL}.Feature(),
		passkeys.Handlers{Commands: d.Commands.Passkeys, Issuer: issuer, Passkeys: passkeysdb.NewQueries(d.Pool)}.Feature(),
		invitations.Handlers{Commands: d.Commands.Invites, Issuer: issuer, Invitations: invitationQueries, Roles: roleQueries, Orgs: orgQueries, PublicURL: s.PublicURL}.Feature(),
		ssoHandlers(d, s).Feature(),
		admin.Handlers{
			Commands: d.Commands.Orgs, Account: d.Commands.Account, MFA: d.Commands.MFA, Sessions: d.Commands.Sessions, Privacy: d.Commands.Privacy, Pool: d.Pool, Users: userQueries, Orgs: orgQueries, Log: log, Roles: roleQueries,
			Manage: d.Commands.Manage, Issuer: issuer, CheckHash: d.CheckHash, LockedUntil: d.LockedUntil, Health: d.Health,
		}.Feature(),
		mail.Handlers{Commands: d.Commands.Account, Deliveries: d.Deliveries, Invitations: invitationQueries, Signups: signupQueries, Log: log}.Feature(),
		reviews.Handlers{Commands: d.Commands.Reviews, Pool: d.Pool, Reviews: reviewsdb.NewQueries(d.Pool)}.Feature(),
		audit.Handlers{Audit: auditdb.NewQueries(d.Pool), Signups: signupQueries, Log: log, Wording: s.Theme, OperatorNames: operatorNames}.Feature(),
		appevents.Handlers{Commands: d.Commands.AppEvents}.Feature(),
		webhooks.Handlers{Commands: d.Commands.Webhooks, Webhooks: webhooksdb.NewQueries(d.Pool)}.Feature(),
		ledger.Handlers{Ledgers: d.Ledgers}.Feature(),
		node.Handlers{Ready: d.Ready, Keys: d.Tokens, Logger: d.Logger}.Feature(),
	}
	var parts []core.ExportPart
	for _, feature := range features {
		parts = append(parts, feature.Export...)
	}
	return append(features, export.Handlers{Users: userQueries, Parts: parts}.Feature(), inAnyOrg(features))
}

func issuerOf(d Dependencies, s Settings) *tokens.Issuer {
	return &tokens.Issuer{Signer: d.Tokens, BrowserToken: d.BrowserToken, AccessTTL: s.AccessTTL, Plans: s.Plans, Now: d.Now}
}

func ssoHandlers(d Dependencies, s Settings) sso.Handlers {
	return sso.Handlers{
		Commands: d.Commands.SSO, Connections: ssodb.NewQueries(d.Pool), Attempts: d.SSOAttempts,
		Issuer: issuerOf(d, s), Limiter: d.Limiter, Wording: s.Theme, PublicURL: s.PublicURL,
	}
}

func oauthHandlers(d Dependencies, s Settings) oauth.Handlers {
	return oauth.Handlers{
		Commands: d.Commands.OAuth, Tokens: d.Tokens, Limiter: d.Limiter, Logout: d.Commands.Sessions.Logout, RecordKeyUse: d.RecordKeyUse,
		Show: siteOf(s).Show, Languages: func() []string { return s.Theme.Languages() },
		Issuer: s.PublicURL, AccessTTL: s.AccessTTL, OpenRegistration: s.OAuthRegistration,
	}
}

func siteOf(s Settings) pages.Site {
	site := pages.Site{
		AppName: s.AppName, PublicURL: s.PublicURL, AppURL: s.AppURL, HomeURL: s.HomeURL, Origins: s.Origins, Registration: s.Registration,
		CookieDomain: s.CookieDomain, CookiePrefix: s.CookiePrefix, Theme: s.Theme,
	}
	site.PasswordMinLength, site.PasswordNeeds = s.PasswordRules.MinLength, s.PasswordRules.Needs
	if len(s.GoogleClientIDs) > 0 {
		site.GoogleClientID = s.GoogleClientIDs[0]
	}
	return site
}
