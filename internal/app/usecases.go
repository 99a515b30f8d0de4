package app

import (
	"context"
	"crypto/sha256"
	"time"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/commands/account"
	"github.com/gatebook/gatebook/commands/apikeys"
	"github.com/gatebook/gatebook/commands/appevents"
	"github.com/gatebook/gatebook/commands/console"
	"github.com/gatebook/gatebook/commands/directory"
	"github.com/gatebook/gatebook/commands/domains"
	"github.com/gatebook/gatebook/commands/importer"
	"github.com/gatebook/gatebook/commands/invites"
	"github.com/gatebook/gatebook/commands/manage"
	"github.com/gatebook/gatebook/commands/mfa"
	"github.com/gatebook/gatebook/commands/orgs"
	"github.com/gatebook/gatebook/commands/passkeys"
	"github.com/gatebook/gatebook/commands/policy"
	"github.com/gatebook/gatebook/commands/privacy"
	"github.com/gatebook/gatebook/commands/recovery"
	"github.com/gatebook/gatebook/commands/reviews"
	"github.com/gatebook/gatebook/commands/roles"
	"github.com/gatebook/gatebook/commands/sessions"
	"github.com/gatebook/gatebook/commands/signin"
	"github.com/gatebook/gatebook/commands/sso"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/identity"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/eventstore"
	"github.com/gatebook/gatebook/httpapi"
	"github.com/gatebook/gatebook/internal/config"
	"github.com/gatebook/gatebook/internal/connector/google"
	"github.com/gatebook/gatebook/internal/dnstxt"
	"github.com/gatebook/gatebook/internal/mailer"
	"github.com/gatebook/gatebook/internal/totp"
	"github.com/gatebook/gatebook/internal/usage"
	"github.com/gatebook/gatebook/internal/webhooks"
)

const cleanUpTimeout = 5 * time.Second

// UseCases holds the service of each feature. It is wiring, and has no methods.
type UseCases struct {
	httpapi.UseCases
	Recovery *recovery.Service
	Importer *importer.Service
}

// UseCases connects every feature to a store and the database under it.
func (c *Core) UseCases(s *Services, store *eventstore.Store, db eventstore.Querier) (UseCases, error) {
	ceremonies, err := c.passkeyCeremonies()
	if err != nil {
		return UseCases{}, err
	}
	cfg := c.Config
	r := &commands.Runner{
		Store: store, DB: db, Log: func(db eventstore.Querier) commands.Log { return newState(db) },
		Outbox: mailer.Outbox{}, Languages: cfg.Languages, Now: c.Now, Logger: c.Logger,
		LinkTTLs: map[domain.MailKind]time.Duration{domain.MailResetPassword: cfg.ResetTTL, domain.MailInvitation: cfg.InviteTTL, domain.MailSSOLink: sso.LinkTTL},
	}
	plans, registration := org.Plans{Seats: cfg.Plans, Default: cfg.DefaultPlan}, commands.Registration(cfg.Registration)
	door, links := c.door(s, r)

	var u UseCases
	u.Invites = &invites.Service{Unit: unit(r, func(s State) invites.State { return s }), Door: door, Links: links, Plans: plans}
	u.Orgs = &orgs.Service{
		Unit: unit(r, func(s State) orgs.State { return s }), Plans: plans, Registration: registration,
		InviteOwner: u.Invites.InviteOwner, AfterErasure: c.afterErasure, MappingsPending: make(chan struct{}, 1),
	}
	u.Domains = &domains.Service{Unit: unit(r, func(s State) domains.State { return s }), LookUpTXT: dnstxt.Resolver{Server: cfg.DNSServer}.Lookup}
	u.Roles = &roles.Service{Unit: unit(r, func(s State) roles.State { return s })}
	u.SignIn = &signin.Service{
		Door: door, Links: links, Connectors: connectors(cfg), Invitations: u.Invites, Registration: registration,
		Delivery: mailer.NewDeliveries(c.Pool).Get, FoundOrg: u.Orgs.Found,
	}
	rotations := usage.NewRotations(c.Pool, store)
	u.OAuth = c.oauth(s, r, rotations)
	u.Sessions = &sessions.Service{
		Unit: unit(r, func(s State) sessions.State { return s }), Rotations: rotations,
		Rotate: cfg.RefreshRotation, RefreshTTL: cfg.RefreshTTL, RefreshGrace: cfg.RefreshGrace,
	}
	u.Account = &account.Service{
		Unit: unit(r, func(s State) account.State { return s }), Passwords: door.Passwords, Links: links, ClearCounters: s.Limiter.Clear,
	}
	u.MFA = &mfa.Service{
		Unit: unit(r, func(s State) mfa.State { return s }), Codes: door.Codes, Door: door,
		Enrol: func(account, secret string) (mfa.Enrolment, error) {
			enrolment, err := totp.Enrol(cfg.AppName, account, secret)
			return mfa.Enrolment(enrolment), err
		},
	}
	u.APIKeys = &apikeys.Service{Unit: unit(r, func(s State) apikeys.State { return s })}
	u.Passkeys = &passkeys.Service{Unit: unit(r, func(s State) passkeys.State { return s }), Door: door, Ceremonies: ceremonies}
	u.Privacy = &privacy.Service{
		Unit: unit(r, func(s State) privacy.State { return s }), Retention: cfg.Retention,
		ForgetCounters: s.Limiter.Forget, AfterErasure: c.afterErasure,
	}
	u.Policy = &policy.Service{Unit: unit(r, func(s State) policy.State { return s })}
	u.Directory = &directory.Service{
		Unit: unit(r, func(s State) directory.State { return s }), Members: u.Orgs, Throttle: s.Limiter, Plans: plans, Retention: cfg.Retention,
	}
	u.SSO = c.sso(s, r, u)
	u.AppEvents = &appevents.Service{Unit: unit(r, func(s State) appevents.State { return s })}
	u.Reviews = &reviews.Service{Unit: unit(r, func(s State) reviews.State { return s })}
	u.Manage = &manage.Service{
		Unit: unit(r, func(s State) manage.State { return s }), Hasher: s.Hasher, Tickets: door.Tickets, Admit: u.Orgs.Admit, Impersonators: cfg.Impersonators,
	}
	u.Console = &console.Service{Tickets: door.Tickets}
	for _, token := range cfg.AdminTokens {
		u.Console.Tokens = append(u.Console.Tokens, console.Holder{Operator: access.Operator{Name: token.Name, Scope: token.Scope}, SecretHash: sha256.Sum256([]byte(token.Secret))})
	}
	u.Webhooks = c.webhooks(s, r)
	u.Recovery = &recovery.Service{Runner: r, WithRestore: []eventstore.Statement{webhooks.Cursors{}.Restored()}}
	u.Importer = &importer.Service{Unit: unit(r, func(s State) importer.State { return s }), Secrets: s.Secrets, Plans: plans}

	door.Offer(append(u.SignIn.Methods(), u.Invites.Method(), passkeys.Method)...)
	door.Offer(u.SSO.Methods()...)
	r.Hooks = hooksOf(u)
	return u, nil
}

// hooksOf has privacy last: after a restore it erases people whom the others still have to find.
func hooksOf(u UseCases) []commands.Hooks {
	return []commands.Hooks{
		u.Directory.Hooks(),
		u.Orgs.Hooks(), u.Domains.Hooks(), u.Roles.Hooks(), u.Invites.Hooks(), u.APIKeys.Hooks(), u.Passkeys.Hooks(), u.Account.Hooks(),
		u.MFA.Hooks(), u.Policy.Hooks(), u.SignIn.Hooks(), u.SSO.Hooks(), u.OAuth.Hooks(), u.AppEvents.Hooks(), u.Reviews.Hooks(),
		u.Manage.Hooks(), u.Webhooks.Hooks(), u.Recovery.Hooks(), u.Privacy.Hooks(),
	}
}

// unit gives a feature the part of State that it asks for. The compiler checks in narrow that State has it.
func unit[Part any](r *commands.Runner, narrow func(State) Part) commands.Unit[Part] {
	return commands.Unit[Part]{Runner: r, StateIn: func(db eventstore.Querier) Part { return narrow(newState(db)) }}
}

func (c *Core) door(s *Services, r *commands.Runner) (*signin.Door, signin.Links) {
	u := unit(r, func(s State) signin.State { return s })
	browsers := signin.Browsers{Secrets: s.Secrets, Now: c.Now}
	passwords := &signin.Passwords{Unit: u, Hasher: s.Hasher, Policy: c.Config.PasswordPolicy, Throttle: s.Limiter, Browsers: browsers}
	c.onClose(passwords.Close)
	return &signin.Door{
		Unit: u, Passwords: passwords, SessionTTL: c.Config.SessionTTL, RefreshTTL: c.Config.RefreshTTL, CarryRefresh: usage.CarryRefresh,
		Tickets: signin.Tickets{Runner: r, Secrets: s.Secrets},
		Codes:   signin.Codes{Secrets: s.Secrets, Throttle: s.Limiter, NewSecret: totp.NewSecret, Match: totp.Match, Logger: c.Logger},
	}, signin.Links{Unit: u, Parse: s.Tokens.ParseLink, Throttle: s.Limiter, Browsers: browsers}
}

func connectors(cfg config.Config) map[identity.Connection]signin.Connector {
	all := map[identity.Connection]signin.Connector{}
	if len(cfg.GoogleClientIDs) > 0 {
		all[identity.Google] = google.Connector{
			Verifier: google.New(cfg.GoogleClientIDs, cfg.GoogleJWKSURL), HostedOnly: cfg.GoogleLinking == config.LinkHosted,
		}
	}
	return all
}

// afterErasure only logs a failure, because the janitor tries again.
func (c *Core) afterErasure() {
	ctx, cancel := context.WithTimeout(context.Background(), cleanUpTimeout)
	defer cancel()
	if err := c.Replayer(nil).DropAbandoned(ctx); err != nil {
		c.Logger.Warn("could not drop the tables of an interrupted replay", "error", err)
	}
	if err := c.Queries.PurgeAppDetails(ctx); err != nil {
		c.Logger.Warn("could not yet delete the details of the application's events", "error", err)
	}
}
