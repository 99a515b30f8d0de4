// Package oauth holds the applications that sign people in through Gatebook, the APIs that they call, and what people grant them.
package oauth

import (
	"crypto/sha256"
	"crypto/subtle"
	"encoding/hex"
	"slices"
	"time"

	"github.com/google/uuid"

	"github.com/gatebook/gatebook/domain"
)

// Kind says what a client is, and who vouches for it.
type Kind string

// The kinds. A resource is a client too, since it has credentials with which it introspects tokens.
const (
	ByOperator Kind = "operator"
	Dynamic    Kind = "dynamic"
	ByDocument Kind = "document"
	Resource   Kind = "resource"
)

// The grant types that a client can have.
const (
	CodeGrant    = "authorization_code"
	RefreshGrant = "refresh_token"
	DeviceGrant  = "urn:ietf:params:oauth:grant-type:device_code"
)

// A self-registered client expires if it gets no first grant within KeepNew, or no further one within KeepUsed.
const (
	KeepNew  = 24 * time.Hour
	KeepUsed = 90 * 24 * time.Hour
	// usePrecision keeps a busy client from adding an event to every grant.
	usePrecision = 7 * 24 * time.Hour
)

// Details are the free text of a client.
type Details struct {
	Name string `json:"name"`
	// URI is a resource's identifier, or the address of a client's metadata document.
	URI                    string   `json:"uri,omitzero"`
	RedirectURIs           []string `json:"redirect_uris,omitzero"`
	PostLogoutRedirectURIs []string `json:"post_logout_redirect_uris,omitzero"`
	BackchannelLogoutURI   string   `json:"backchannel_logout_uri,omitzero"`
}

// Terms say what a client may do.
type Terms struct {
	AnyOrg     bool        `json:"any_org,omitzero"`
	Orgs       []domain.ID `json:"orgs,omitzero"`
	Public     bool        `json:"public,omitzero"`
	FirstParty bool        `json:"first_party,omitzero"`
	APIAccess  bool        `json:"api_access,omitzero"`
	GrantTypes []string    `json:"grant_types,omitzero"`
	// Scopes are the permissions that a resource offers.
	Scopes []string `json:"scopes,omitzero"`
}

// Client is an application or a resource.
type Client struct {
	ID      domain.ID
	Version int64
	Kind    Kind
	Details
	Terms
	SecretHash string
	// Suspended is set when a restore has undone a change that took something from the client.
	Suspended, Deleted bool
	CreatedAt          time.Time
	// ExpiresAt is set for a self-registered client.
	ExpiresAt time.Time
}

// DocumentID is the id under which the client with that metadata document is stored.
func DocumentID(address string) domain.ID {
	return uuid.NewSHA1(uuid.NameSpaceURL, []byte("client "+address))
}

// IDOf returns the id that a client_id stands for. Only one spelling finds a client: see Client.Is.
func IDOf(clientID string) domain.ID {
	if id, err := uuid.Parse(clientID); err == nil {
		return id
	}
	return DocumentID(clientID)
}

// ClientID is what the protocol calls the client.
func (c *Client) ClientID() string {
	if c.Kind == ByDocument {
		return c.URI
	}
	return c.ID.String()
}

// Is reports whether the client is in service under that client_id.
func (c *Client) Is(clientID string) bool { return c.IsOpen() && c.ClientID() == clientID }

// Exists reports whether the client is stored and not deleted.
func (c *Client) Exists() bool { return c.Kind != "" && !c.Deleted }

// IsOpen reports whether the client may get or check tokens.
func (c *Client) IsOpen() bool { return c.Exists() && !c.Suspended }

// IsSelfRegistered reports whether all that is known of the client is its own claim.
func (c *Client) IsSelfRegistered() bool { return c.Kind == Dynamic || c.Kind == ByDocument }

// Admits reports whether members of the organisation may use the client.
func (c *Client) Admits(orgID domain.ID) bool {
	return c.IsOpen() && (c.AnyOrg || slices.Contains(c.Orgs, orgID))
}

// Has reports whether the client may use a grant type.
func (c *Client) Has(grantType string) bool { return slices.Contains(c.GrantTypes, grantType) }

// HashSecret returns the stored form of a client secret, which is random and so needs no slow hash.
func HashSecret(secret string) string {
	sum := sha256.Sum256([]byte(secret))
	return hex.EncodeToString(sum[:])
}

// IsProvedBy reports whether the secret is the client's. A public client proves itself with none.
func (c *Client) IsProvedBy(secret string) bool {
	if c.Public {
		return secret == ""
	}
	return subtle.ConstantTimeCompare([]byte(HashSecret(secret)), []byte(c.SecretHash)) == 1
}

// ClientEvent is an event of a client's stream.
type ClientEvent interface {
	domain.Event
	applyToClient(*Client, domain.Record)
}

// Ref implements domain.Aggregate.
func (c *Client) Ref() domain.Ref {
	return domain.Ref{Stream: "client/" + c.ID.String(), Version: c.Version, AggregateID: c.ID, SubjectID: c.ID}
}

// Evolve implements domain.Aggregate.
func (c *Client) Evolve(r domain.Record) {
	if e, ours := r.Event.(ClientEvent); ours {
		e.applyToClient(c, r)
		c.ID, c.Version = r.AggregateID, r.Version
	}
}
