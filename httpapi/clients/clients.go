package clients

import (
	"encoding/json"
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/oauth"
	"github.com/gatebook/gatebook/httpapi/core/input"
	"github.com/gatebook/gatebook/httpapi/core/objects"
)

var clientKind = kind{
	stored: oauth.ByOperator, name: "Client", noun: "client", notFound: domain.ErrClientNotFound,
	body: clientBody{}, change: clientChange{}, read: readClient,
	one: func(c *oauth.Client) any { return clientOf(c) },
	withSecret: func(c *oauth.Client, secret string) any {
		return newClientJSON{clientJSON: clientOf(c), Secret: secret}
	},
	list: func(all []oauth.Client, total int64) any {
		return clientsJSON{Clients: objects.Each(all, clientOf), Total: total}
	},
}

type clientBody struct {
	_ struct{} `name:"ClientRequest"`

	Name                   input.Field `json:"name" schema:"required minLength=1 maxLength=255"`
	Orgs                   input.Field `json:"orgs" schema:"required type=orgs"`
	RedirectURIs           input.Field `json:"redirect_uris" schema:"type=array" doc:"Required for the code flow. They match exactly, but for the port of a loopback address."`
	Public                 input.Field `json:"public" schema:"type=boolean" doc:"It has no secret, and must use PKCE."`
	FirstParty             input.Field `json:"first_party" schema:"type=boolean" doc:"It needs no consent."`
	APIAccess              input.Field `json:"api_access" schema:"type=boolean" doc:"Unless it names a resource, its access tokens are for this API."`
	GrantTypes             input.Field `json:"grant_types" schema:"type=array" doc:"By default authorization_code and refresh_token. The third is urn:ietf:params:oauth:grant-type:device_code."`
	PostLogoutRedirectURIs input.Field `json:"post_logout_redirect_uris" schema:"type=array"`
	BackchannelLogoutURI   input.Field `json:"backchannel_logout_uri"`
}

type clientChange struct {
	_ struct{} `name:"ClientChangeRequest"`

	Name                   input.Field `json:"name" schema:"minLength=1 maxLength=255"`
	Orgs                   input.Field `json:"orgs" schema:"type=orgs notnull"`
	RedirectURIs           input.Field `json:"redirect_uris" schema:"type=array"`
	FirstParty             input.Field `json:"first_party" schema:"type=boolean"`
	APIAccess              input.Field `json:"api_access" schema:"type=boolean"`
	GrantTypes             input.Field `json:"grant_types" schema:"type=array"`
	PostLogoutRedirectURIs input.Field `json:"post_logout_redirect_uris" schema:"type=array"`
	BackchannelLogoutURI   input.Field `json:"backchannel_logout_uri"`
}

func readClient(in *input.Reader, creating bool) func(*oauth.Settings) {
	body := input.Body[clientBody](in)
	e := shared(in, body.Name, body.Orgs, creating)
	flag := func(f input.Field) bool { return input.Optional(f, in.Boolean) }
	grantTypes := func(f input.Field) []string { return oauth.GrantTypesOf(list(in)(f)) }
	set(&e, body.RedirectURIs, false, list(in), func(s *oauth.Settings) *[]string { return &s.RedirectURIs })
	set(&e, body.Public, false, flag, func(s *oauth.Settings) *bool { return &s.Public })
	set(&e, body.FirstParty, false, flag, func(s *oauth.Settings) *bool { return &s.FirstParty })
	set(&e, body.APIAccess, false, flag, func(s *oauth.Settings) *bool { return &s.APIAccess })
	set(&e, body.GrantTypes, creating, grantTypes, func(s *oauth.Settings) *[]string { return &s.GrantTypes })
	set(&e, body.PostLogoutRedirectURIs, false, list(in), func(s *oauth.Settings) *[]string { return &s.PostLogoutRedirectURIs })
	set(&e, body.BackchannelLogoutURI, false, in.OptionalText, func(s *oauth.Settings) *string { return &s.BackchannelLogoutURI })
	return e.apply
}

type clientJSON struct {
	_ struct{} `name:"Client" doc:"An application that signs people in through OAuth."`

	ID                     domain.ID       `json:"id"`
	ClientID               string          `json:"client_id" doc:"The id, or the address of its metadata document."`
	Name                   string          `json:"name"`
	Registration           oauth.Kind      `json:"registration" schema:"enum=operator,dynamic,document"`
	RedirectURIs           []string        `json:"redirect_uris"`
	PostLogoutRedirectURIs []string        `json:"post_logout_redirect_uris"`
	BackchannelLogoutURI   *string         `json:"backchannel_logout_uri"`
	Orgs                   json.RawMessage `json:"orgs" schema:"type=orgs"`
	Public                 bool            `json:"public"`
	FirstParty             bool            `json:"first_party"`
	APIAccess              bool            `json:"api_access"`
	GrantTypes             []string        `json:"grant_types"`
	Suspended              bool            `json:"suspended" doc:"A restore has undone a change that narrowed it. Any PATCH puts it back in service."`
	CreatedAt              time.Time       `json:"created_at"`
}

type newClientJSON struct {
	_ struct{} `name:"NewClient" doc:"A client with its secret, which is shown once."`

	clientJSON
	Secret string `json:"client_secret,omitempty" doc:"Absent for a public client."`
}

type clientsJSON struct {
	_ struct{} `name:"ClientList" doc:"Clients, oldest first."`

	Clients []clientJSON `json:"clients"`
	Total   int64        `json:"total"`
}

func clientOf(c *oauth.Client) clientJSON {
	return clientJSON{
		ID: c.ID, ClientID: c.ClientID(), Name: c.Name, Registration: c.Kind, RedirectURIs: objects.List(c.RedirectURIs),
		PostLogoutRedirectURIs: objects.List(c.PostLogoutRedirectURIs), BackchannelLogoutURI: objects.Nullable(&c.BackchannelLogoutURI),
		Orgs: orgsOf(c), Public: c.Public, FirstParty: c.FirstParty, APIAccess: c.APIAccess, GrantTypes: c.GrantTypes,
		Suspended: c.Suspended, CreatedAt: c.CreatedAt,
	}
}
