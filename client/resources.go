package client

import (
	"context"
	"time"
)

const resourcesPath = operatorPath + "/resources"

// Resource is an API that OAuth clients ask tokens for. A [ResourceServer] checks them.
type Resource struct {
	ID string `json:"id"`
	// ClientID and ClientSecret are for introspection. Only [Operator.CreateResource] and [Operator.RotateResource] return the secret.
	ClientID     string      `json:"client_id"`
	ClientSecret string      `json:"client_secret"`
	URI          string      `json:"uri"`
	Name         string      `json:"name"`
	Orgs         AllowedOrgs `json:"orgs"`
	Scopes       Names       `json:"scopes"`
	// Suspended is as for an [OAuthClient].
	Suspended bool      `json:"suspended"`
	CreatedAt time.Time `json:"created_at"`
}

// ResourceRequest describes a new resource.
type ResourceRequest struct {
	// URI is the audience of its tokens.
	URI  string      `json:"uri"`
	Name string      `json:"name"`
	Orgs AllowedOrgs `json:"orgs,omitzero"`
	// Scopes are the permissions that its tokens can carry.
	Scopes Names `json:"scopes"`
}

// ResourceChange changes the fields that are not nil.
type ResourceChange struct {
	Name   *string      `json:"name,omitzero"`
	Orgs   *AllowedOrgs `json:"orgs,omitzero"`
	Scopes *Names       `json:"scopes,omitzero"`
}

// CreateResource registers one, or gives RESOURCE_EXISTS. Like every change to one, it needs the scope all.
func (o *Operator) CreateResource(ctx context.Context, r ResourceRequest) (*Resource, error) {
	return fetch[Resource](ctx, o, post(resourcesPath, r))
}

// Resources lists them.
func (o *Operator) Resources(ctx context.Context, page Page) (*List[Resource], error) {
	return list[Resource](ctx, o, "resources", get(resourcesPath, page.query()))
}

// Resource returns one, or RESOURCE_NOT_FOUND.
func (o *Operator) Resource(ctx context.Context, id string) (*Resource, error) {
	return fetch[Resource](ctx, o, get(resourcesPath+segment(id), nil))
}

// UpdateResource changes one.
func (o *Operator) UpdateResource(ctx context.Context, id string, change ResourceChange) (*Resource, error) {
	return fetch[Resource](ctx, o, patch(resourcesPath+segment(id), change))
}

// RotateResource returns a new ClientSecret, and ends the old one.
func (o *Operator) RotateResource(ctx context.Context, id string) (*Resource, error) {
	return fetch[Resource](ctx, o, post(resourcesPath+segment(id)+"/rotate", nil))
}

// DeleteResource ends one.
func (o *Operator) DeleteResource(ctx context.Context, id string) error {
	return do(ctx, o, remove(resourcesPath+segment(id)))
}
