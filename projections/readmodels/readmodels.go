// Package readmodels lists the read models of all features.
package readmodels

import (
	"github.com/gatebook/gatebook/projections"
	"github.com/gatebook/gatebook/projections/annotations"
	"github.com/gatebook/gatebook/projections/apikeys"
	"github.com/gatebook/gatebook/projections/directory"
	"github.com/gatebook/gatebook/projections/invitations"
	"github.com/gatebook/gatebook/projections/oauth"
	"github.com/gatebook/gatebook/projections/orgs"
	"github.com/gatebook/gatebook/projections/passkeys"
	"github.com/gatebook/gatebook/projections/reviews"
	"github.com/gatebook/gatebook/projections/roles"
	"github.com/gatebook/gatebook/projections/sessions"
	"github.com/gatebook/gatebook/projections/signups"
	"github.com/gatebook/gatebook/projections/sso"
	"github.com/gatebook/gatebook/projections/users"
	"github.com/gatebook/gatebook/projections/webhooks"
)

// All is every read model. A new one is added here.
var All = projections.Set{
	users.Model,
	orgs.Model,
	orgs.Memberships,
	orgs.Configured,
	orgs.Domains,
	orgs.GroupRoles,
	orgs.MemberGroups,
	roles.Model,
	roles.Permissions,
	roles.History,
	invitations.Model,
	directory.Directories,
	directory.Tokens,
	directory.Users,
	directory.Groups,
	directory.Belongings,
	sessions.Model,
	signups.Model,
	apikeys.Model,
	passkeys.Model,
	sso.Connections,
	sso.Identities,
	annotations.Model,
	oauth.Clients,
	oauth.Grants,
	reviews.Model,
	webhooks.Model,
}
