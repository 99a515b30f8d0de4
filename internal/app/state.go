package app

import (
	"github.com/gatebook/gatebook/eventstore"
	"github.com/gatebook/gatebook/projections/annotations"
	"github.com/gatebook/gatebook/projections/apikeys"
	"github.com/gatebook/gatebook/projections/directory"
	"github.com/gatebook/gatebook/projections/eventlog"
	"github.com/gatebook/gatebook/projections/invitations"
	"github.com/gatebook/gatebook/projections/members"
	"github.com/gatebook/gatebook/projections/oauth"
	"github.com/gatebook/gatebook/projections/orgs"
	"github.com/gatebook/gatebook/projections/passkeys"
	"github.com/gatebook/gatebook/projections/policy"
	"github.com/gatebook/gatebook/projections/principal"
	"github.com/gatebook/gatebook/projections/retention"
	"github.com/gatebook/gatebook/projections/reviews"
	"github.com/gatebook/gatebook/projections/roles"
	"github.com/gatebook/gatebook/projections/sessions"
	"github.com/gatebook/gatebook/projections/signups"
	"github.com/gatebook/gatebook/projections/sso"
	"github.com/gatebook/gatebook/projections/users"
	"github.com/gatebook/gatebook/projections/webhooks"
)

// The aliases give the embedded fields of State different names.
type (
	userQueries       = users.Queries
	orgQueries        = orgs.Queries
	roleQueries       = roles.Queries
	memberQueries     = members.Queries
	invitationQueries = invitations.Queries
	signupQueries     = signups.Queries
	sessionQueries    = sessions.Queries
	directoryQueries  = directory.Queries
	apiKeyQueries     = apikeys.Queries
	passkeyQueries    = passkeys.Queries
	policyQueries     = policy.Queries
	principalQueries  = principal.Queries
	retentionQueries  = retention.Queries
	ssoQueries        = sso.Queries
	oauthQueries      = oauth.Queries
	reviewQueries     = reviews.Queries
	annotationQueries = annotations.Queries
	webhookQueries    = webhooks.Queries
	logQueries        = eventlog.Queries
)

// State puts the queries of all features together, so that one value satisfies the port of any command.
// It is wiring: add no method to it, and let other packages ask for the queries that they need.
type State struct {
	userQueries
	orgQueries
	roleQueries
	memberQueries
	invitationQueries
	signupQueries
	sessionQueries
	directoryQueries
	apiKeyQueries
	passkeyQueries
	policyQueries
	principalQueries
	retentionQueries
	ssoQueries
	oauthQueries
	reviewQueries
	annotationQueries
	webhookQueries
	logQueries
}

func newState(db eventstore.Querier) State {
	return State{
		userQueries:       users.NewQueries(db),
		orgQueries:        orgs.NewQueries(db),
		roleQueries:       roles.NewQueries(db),
		memberQueries:     members.NewQueries(db),
		invitationQueries: invitations.NewQueries(db),
		signupQueries:     signups.NewQueries(db),
		sessionQueries:    sessions.NewQueries(db),
		directoryQueries:  directory.NewQueries(db),
		apiKeyQueries:     apikeys.NewQueries(db),
		passkeyQueries:    passkeys.NewQueries(db),
		policyQueries:     policy.NewQueries(db),
		principalQueries:  principal.NewQueries(db),
		retentionQueries:  retention.NewQueries(db),
		ssoQueries:        sso.NewQueries(db),
		oauthQueries:      oauth.NewQueries(db),
		reviewQueries:     reviews.NewQueries(db),
		annotationQueries: annotations.NewQueries(db),
		webhookQueries:    webhooks.NewQueries(db),
		logQueries:        eventlog.NewQueries(db),
	}
}
