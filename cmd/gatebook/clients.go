package main

import (
	"errors"
	"fmt"
	"strings"
	"text/tabwriter"

	"github.com/gatebook/gatebook/commands"
	oauthcmd "github.com/gatebook/gatebook/commands/oauth"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/oauth"
	"github.com/gatebook/gatebook/internal/app"
	"github.com/gatebook/gatebook/projections"
)

type clientsCommand struct {
	Add    addClientCommand    `cmd:"" help:"Add a client, and print its id and secret."`
	List   listClientsCommand  `cmd:"" help:"List the clients."`
	Remove removeClientCommand `cmd:"" help:"Delete a client, and end its grants."`
}

type addClientCommand struct {
	Name                  string   `arg:"" help:"What people see on the consent page."`
	Orgs                  []string `required:"" placeholder:"any|ID" help:"Whose members may sign in. Anyone can be admin of an organisation of their own."`
	RedirectURI           []string `name:"redirect-uri" sep:"none" placeholder:"URI" help:"Where a sign-in may end. Repeat it for several."`
	Public                bool     `help:"It cannot keep a secret: a mobile app, a single-page app or a CLI."`
	FirstParty            bool     `help:"It is your own, and needs no consent."`
	APIAccess             bool     `name:"api-access" help:"Its access tokens are for Gatebook's API, unless it names a resource."`
	GrantType             []string `placeholder:"TYPE" help:"authorization_code, refresh_token or device_code. Default: the first two."`
	PostLogoutRedirectURI []string `name:"post-logout-redirect-uri" sep:"none" placeholder:"URI" help:"Where a sign-out may end."`
	BackchannelLogoutURI  string   `name:"backchannel-logout-uri" placeholder:"URI" help:"Where it is told that a session has ended."`
}

func (c *addClientCommand) settings() (oauth.Settings, error) {
	name, err := domain.ParseName(c.Name, 1)
	if err != nil {
		return oauth.Settings{}, fmt.Errorf("the name %w", err)
	}
	anyOrg, orgs, err := oauth.ParseOrgs(c.Orgs)
	if err != nil {
		return oauth.Settings{}, fmt.Errorf("--orgs %w", err)
	}
	s := oauth.Settings{
		Details: oauth.Details{Name: name, RedirectURIs: c.RedirectURI, PostLogoutRedirectURIs: c.PostLogoutRedirectURI, BackchannelLogoutURI: c.BackchannelLogoutURI},
		Terms: oauth.Terms{
			AnyOrg: anyOrg, Orgs: orgs, Public: c.Public, FirstParty: c.FirstParty, APIAccess: c.APIAccess, GrantTypes: oauth.GrantTypesOf(c.GrantType),
		},
	}
	return s, inWords(s.Check(oauth.ByOperator))
}

// AfterApply makes a bad flag a wrong usage, and reports it before a database is started.
func (c *addClientCommand) AfterApply() error {
	if c.Name == "" || c.Orgs == nil {
		return nil // The parser says what is missing.
	}
	_, err := c.settings()
	return err
}

// inWords spells a refusal out for a terminal.
func inWords(err error) error {
	refusal, refused := errors.AsType[*domain.Error](err)
	if !refused {
		return err
	}
	var flaws []string
	for _, flaw := range refusal.Fields {
		flaws = append(flaws, flaw.Field+" "+flaw.Message)
	}
	if flaws == nil {
		return errors.New(refusal.Detail)
	}
	return errors.New(strings.Join(flaws, "; "))
}

func (c *addClientCommand) Run(env *environment) error {
	settings, err := c.settings()
	if err != nil {
		return err
	}
	return env.withServices((*app.Core).MigrateIfNew, func(core *app.Core, services *app.Services) error {
		client, secret, err := services.Commands.OAuth.AddClient(env.ctx, commands.CommandLine, oauth.ByOperator, settings)
		if err != nil {
			return inWords(err)
		}
		env.printf("issuer: %s\nclient_id: %s\n", core.Config.PublicURL, client.ClientID())
		if secret != "" {
			env.printf("client_secret: %s\n", secret)
			fmt.Fprintln(env.errors, "The secret is shown only now.")
		}
		return nil
	})
}

type listClientsCommand struct{}

func (listClientsCommand) Run(env *environment) error {
	return env.withLog(app.Options{}, func(core *app.Core) error {
		all, _, err := core.Queries.OAuthClients(env.ctx, false, projections.Page{})
		table := tabwriter.NewWriter(env.out, 0, 0, 2, ' ', 0)
		fmt.Fprintln(table, "CLIENT ID\tNAME\tREGISTRATION\tORGS\tREDIRECT URIS")
		for _, c := range all {
			orgs := oauth.AnyOrg
			if c.Suspended {
				orgs = "suspended"
			} else if !c.AnyOrg {
				orgs = fmt.Sprint(len(c.Orgs))
			}
			fmt.Fprintf(table, "%s\t%s\t%s\t%s\t%s\n", c.ClientID(), c.Name, c.Kind, orgs, strings.Join(c.RedirectURIs, " "))
		}
		return errors.Join(err, table.Flush())
	})
}

type removeClientCommand struct {
	ClientID string `arg:"" name:"client-id" help:"As list prints it."`
}

func (c *removeClientCommand) Run(env *environment) error {
	return env.withServices((*app.Core).CheckMigrated, func(_ *app.Core, services *app.Services) error {
		if err := services.Commands.OAuth.RemoveClient(env.ctx, commands.CommandLine, oauthcmd.Target{ID: oauth.IDOf(c.ClientID)}); err != nil {
			return inWords(err)
		}
		env.printf("The client is deleted, and its grants have ended.\n")
		return nil
	})
}
