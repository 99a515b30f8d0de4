package httpapi

import (
	"github.com/gatebook/gatebook/commands/account"
	"github.com/gatebook/gatebook/commands/apikeys"
	"github.com/gatebook/gatebook/commands/appevents"
	"github.com/gatebook/gatebook/commands/console"
	"github.com/gatebook/gatebook/commands/directory"
	"github.com/gatebook/gatebook/commands/domains"
	"github.com/gatebook/gatebook/commands/invites"
	"github.com/gatebook/gatebook/commands/manage"
	"github.com/gatebook/gatebook/commands/mfa"
	"github.com/gatebook/gatebook/commands/oauth"
	"github.com/gatebook/gatebook/commands/orgs"
	"github.com/gatebook/gatebook/commands/passkeys"
	"github.com/gatebook/gatebook/commands/policy"
	"github.com/gatebook/gatebook/commands/privacy"
	"github.com/gatebook/gatebook/commands/reviews"
	"github.com/gatebook/gatebook/commands/roles"
	"github.com/gatebook/gatebook/commands/sessions"
	"github.com/gatebook/gatebook/commands/signin"
	"github.com/gatebook/gatebook/commands/sso"
	"github.com/gatebook/gatebook/commands/webhooks"
)

// UseCases are the services that routes call. Each feature's handlers get only those that they need.
type UseCases struct {
	SignIn    *signin.Service
	Sessions  *sessions.Service
	Account   *account.Service
	MFA       *mfa.Service
	Passkeys  *passkeys.Service
	APIKeys   *apikeys.Service
	Orgs      *orgs.Service
	Domains   *domains.Service
	Policy    *policy.Service
	Roles     *roles.Service
	Invites   *invites.Service
	SSO       *sso.Service
	Directory *directory.Service
	OAuth     *oauth.Service
	AppEvents *appevents.Service
	Reviews   *reviews.Service
	Manage    *manage.Service
	Console   *console.Service
	Webhooks  *webhooks.Service
	Privacy   *privacy.Service
}
