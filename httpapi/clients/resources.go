package clients

import (
	"encoding/json"
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/oauth"
	"github.com/gatebook/gatebook/httpapi/core/input"
	"github.com/gatebook/gatebook/httpapi/core/objects"
)

var resourceKind = kind{
	stored: oauth.Resource, name: "Resource", noun: "resource", notFound: domain.ErrResourceNotFound,
	body: resourceBody{}, change: resourceChange{}, read: readResource,
	one: func(c *oauth.Client) any { return resourceOf(c) },
	withSecret: func(c *oauth.Client, secret string) any {
		return newResourceJSON{resourceJSON: resourceOf(c), Secret: secret}
	},
	list: func(all []oauth.Client, total int64) any {
		return resourcesJSON{Resources: objects.Each(all, resourceOf), Total: total}
	},
}

type resourceBody struct {
	_ struct{} `name:"ResourceRequest"`

	URI    input.Field `json:"uri" schema:"required" doc:"What clients give as resource, and its tokens' audience."`
	Name   input.Field `json:"name" schema:"required minLength=1 maxLength=255"`
	Orgs   input.Field `json:"orgs" schema:"required type=orgs"`
	Scopes input.Field `json:"scopes" schema:"type=array" doc:"The permissions that its tokens can have."`
}

type resourceChange struct {
	_ struct{} `name:"ResourceChangeRequest"`

	Name   input.Field `json:"name" schema:"minLength=1 maxLength=255"`
	Orgs   input.Field `json:"orgs" schema:"type=orgs notnull"`
	Scopes input.Field `json:"scopes" schema:"type=array"`
}

func readResource(in *input.Reader, creating bool) func(*oauth.Settings) {
	body := input.Body[resourceBody](in)
	e := shared(in, body.Name, body.Orgs, creating)
	set(&e, body.URI, creating, in.Text, func(s *oauth.Settings) *string { return &s.URI })
	set(&e, body.Scopes, false, list(in), func(s *oauth.Settings) *[]string { return &s.Scopes })
	return e.apply
}

type resourceJSON struct {
	_ struct{} `name:"Resource" doc:"An API that OAuth tokens are issued for."`

	ID        domain.ID       `json:"id"`
	ClientID  string          `json:"client_id" doc:"With its secret, for introspection."`
	URI       string          `json:"uri"`
	Name      string          `json:"name"`
	Orgs      json.RawMessage `json:"orgs" schema:"type=orgs"`
	Scopes    []string        `json:"scopes"`
	Suspended bool            `json:"suspended" doc:"A restore has undone a change that narrowed it. Any PATCH puts it back in service."`
	CreatedAt time.Time       `json:"created_at"`
}

type newResourceJSON struct {
	_ struct{} `name:"NewResource" doc:"A resource with its secret, which is shown once."`

	resourceJSON
	Secret string `json:"client_secret"`
}

type resourcesJSON struct {
	_ struct{} `name:"ResourceList" doc:"Resources, oldest first."`

	Resources []resourceJSON `json:"resources"`
	Total     int64          `json:"total"`
}

func resourceOf(c *oauth.Client) resourceJSON {
	return resourceJSON{
		ID: c.ID, ClientID: c.ClientID(), URI: c.URI, Name: c.Name, Orgs: orgsOf(c), Scopes: objects.List(c.Scopes), Suspended: c.Suspended, CreatedAt: c.CreatedAt,
	}
}
