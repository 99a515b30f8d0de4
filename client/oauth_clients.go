package client

import (
	"context"
	"encoding/json"
	"time"
)

const oauthClientsPath = operatorPath + "/clients"

// The grant types of an [OAuthClient].
const (
	GrantTypeAuthorizationCode = "authorization_code"
	GrantTypeRefreshToken      = "refresh_token"
	GrantTypeDeviceCode        = "urn:ietf:params:oauth:grant-type:device_code"
)

// AllowedOrgs says whose members may use an [OAuthClient] or a [Resource]. Set one of its fields.
type AllowedOrgs struct {
	// Any admits everyone who can register, because anyone can make an organisation.
	Any bool
	IDs Names
}

// MarshalJSON writes "any" or an array.
func (a AllowedOrgs) MarshalJSON() ([]byte, error) {
	if a.Any {
		return json.Marshal("any")
	}
	return json.Marshal(a.IDs)
}

// UnmarshalJSON reads "any" or an array.
func (a *AllowedOrgs) UnmarshalJSON(data []byte) error {
	if *a = (AllowedOrgs{Any: string(data) == `"any"`}); a.Any {
		return nil
	}
	return json.Unmarshal(data, &a.IDs)
}

// OAuthClient is an application that signs people in through OAuth or OpenID Connect.
type OAuthClient struct {
	// ID names it in the operator's API, and ClientID in the protocol.
	ID       string `json:"id"`
	ClientID string `json:"client_id"`
	// Only [Operator.CreateClient] and [Operator.RotateClient] return ClientSecret. A public client has none.
	ClientSecret string `json:"client_secret"`
	Name         string `json:"name"`
	// Registration is operator, dynamic or document.
	Registration           string      `json:"registration"`
	RedirectURIs           Names       `json:"redirect_uris"`
	PostLogoutRedirectURIs Names       `json:"post_logout_redirect_uris"`
	BackchannelLogoutURI   string      `json:"backchannel_logout_uri"`
	Orgs                   AllowedOrgs `json:"orgs"`
	Public                 bool        `json:"public"`
	FirstParty             bool        `json:"first_party"`
	APIAccess              bool        `json:"api_access"`
	GrantTypes             Names       `json:"grant_types"`
	// Suspended says that a restore has undone a change that narrowed it. Any update puts it back in service.
	Suspended bool      `json:"suspended"`
	CreatedAt time.Time `json:"created_at"`
}

// OAuthClientRequest describes a new client. Name and Orgs are required.
type OAuthClientRequest struct {
	Name                   string      `json:"name"`
	RedirectURIs           Names       `json:"redirect_uris"`
	PostLogoutRedirectURIs Names       `json:"post_logout_redirect_uris,omitzero"`
	BackchannelLogoutURI   string      `json:"backchannel_logout_uri,omitempty"`
	Orgs                   AllowedOrgs `json:"orgs,omitzero"`
	// Public is for a program that cannot keep a secret, such as a mobile application.
	Public bool `json:"public,omitempty"`
	// FirstParty spares people the consent page, except in the device flow.
	FirstParty bool `json:"first_party,omitempty"`
	// APIAccess gives it ordinary access tokens, when it names no resource.
	APIAccess bool `json:"api_access,omitempty"`
	// GrantTypes are by default [GrantTypeAuthorizationCode] and [GrantTypeRefreshToken].
	GrantTypes Names `json:"grant_types,omitzero"`
}

// OAuthClientChange changes the fields that are not nil.
type OAuthClientChange struct {
	Name                   *string      `json:"name,omitzero"`
	RedirectURIs           *Names       `json:"redirect_uris,omitzero"`
	PostLogoutRedirectURIs *Names       `json:"post_logout_redirect_uris,omitzero"`
	BackchannelLogoutURI   *string      `json:"backchannel_logout_uri,omitzero"`
	Orgs                   *AllowedOrgs `json:"orgs,omitzero"`
	FirstParty             *bool        `json:"first_party,omitzero"`
	APIAccess              *bool        `json:"api_access,omitzero"`
	GrantTypes             *Names       `json:"grant_types,omitzero"`
}

// CreateClient registers one. Like every change to one, it needs the scope all.
func (o *Operator) CreateClient(ctx context.Context, r OAuthClientRequest) (*OAuthClient, error) {
	return fetch[OAuthClient](ctx, o, post(oauthClientsPath, r))
}

// Clients lists them, with those that registered themselves.
func (o *Operator) Clients(ctx context.Context, page Page) (*List[OAuthClient], error) {
	return list[OAuthClient](ctx, o, "clients", get(oauthClientsPath, page.query()))
}

// Client returns one, or CLIENT_NOT_FOUND.
func (o *Operator) Client(ctx context.Context, id string) (*OAuthClient, error) {
	return fetch[OAuthClient](ctx, o, get(oauthClientsPath+segment(id), nil))
}

// UpdateClient changes one.
func (o *Operator) UpdateClient(ctx context.Context, id string, change OAuthClientChange) (*OAuthClient, error) {
	return fetch[OAuthClient](ctx, o, patch(oauthClientsPath+segment(id), change))
}

// RotateClient returns a new ClientSecret, and ends the old one.
func (o *Operator) RotateClient(ctx context.Context, id string) (*OAuthClient, error) {
	return fetch[OAuthClient](ctx, o, post(oauthClientsPath+segment(id)+"/rotate", nil))
}

// DeleteClient ends one, with its grants.
func (o *Operator) DeleteClient(ctx context.Context, id string) error {
	return do(ctx, o, remove(oauthClientsPath+segment(id)))
}
