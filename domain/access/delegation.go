package access

import (
	"slices"
	"strings"
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/oauth"
	"github.com/gatebook/gatebook/domain/session"
)

// Delegated is the part of a credential that only an OAuth token has. It is comparable, as Credential must be.
type Delegated struct {
	// GrantID is set for a person's token. A service account's has APIKeyID, ResourceID, KeyVersion and Epoch instead.
	GrantID, ResourceID domain.ID
	KeyVersion          int64
	Epoch               int
	// Scope is the token's own, which may be less than the grant's.
	Scope string
}

// Delegation is the current state behind an OAuth token. It never changes, so clones of a principal share it.
type Delegation struct {
	Delegated
	// Grant is zero for a service account.
	Grant oauth.Grant
	// From is the session in which the grant was made, if that still has a row.
	From session.Session
	// ClientID and Audience are as tokens spell them. An ordinary access token has no Audience.
	ClientID, Audience string
	FirstParty         bool
	// Open means that the client and the resource exist, and admit the organisation.
	Open bool
	// Offered are the resource's scopes.
	Offered []string
}

// Delegate makes p the principal of an OAuth token. The client is zero for a service account, and the resource if there is none.
func (p *Principal) Delegate(token Delegated, grant *oauth.Grant, client, resource *oauth.Client) {
	d := &Delegation{Delegated: token, Grant: *grant, Offered: resource.Scopes}
	if token.GrantID == domain.None {
		d.ClientID, d.Open = p.Key.ID.String(), p.IsServiceAccount()
	} else {
		d.ClientID, d.FirstParty, d.ResourceID = client.ClientID(), client.FirstParty, grant.ResourceID
		d.Open = client.Admits(p.Org.ID) && (client.APIAccess || !grant.APIAccess)
		d.From, p.Session = p.Session, grant.AsSession()
	}
	if d.ResourceID != domain.None {
		d.Audience, d.Open = resource.URI, d.Open && resource.Admits(p.Org.ID)
	} else if !grant.APIAccess {
		d.Audience = d.ClientID
	}
	p.Delegation = d
}

// WithScope returns a copy of an OAuth token's principal, for a token with that scope.
func (p *Principal) WithScope(scopes []string) *Principal {
	narrowed, d := *p, *p.Delegation
	d.Scope, narrowed.Delegation = strings.Join(scopes, " "), &d
	return &narrowed
}

// UsesGrant reports whether an application acts for the person.
func (p *Principal) UsesGrant() bool {
	return p.Delegation != nil && p.Delegation.GrantID != domain.None
}

// IsForAudience reports whether the token is for another API than Gatebook's own.
func (p *Principal) IsForAudience() bool { return p.Delegation != nil && p.Delegation.Audience != "" }

// grantIsLive also ends a grant with its membership, should the person join again.
func (p *Principal) grantIsLive(now time.Time) bool {
	d := p.Delegation
	return d.Open && d.Grant.IsLive(&p.User, &d.From, p.Epoch, now) && d.Grant.Position > p.Membership.JoinedPosition
}

// keyTokenIsLive is true for a key itself, and checks a token that a service account got for its client secret.
func (p *Principal) keyTokenIsLive() bool {
	d := p.Delegation
	return d == nil || d.Open && d.Epoch == p.Epoch && d.KeyVersion >= p.Key.TokensValidFrom
}

// scopeAllows is true for every credential but a token for an audience.
func (p *Principal) scopeAllows(permission string) bool {
	if !p.IsForAudience() {
		return true
	}
	d := p.Delegation
	if !p.HasScope(permission) || p.UsesGrant() && !p.Catalogue.Counts(permission, d.Grant.Position) {
		return false
	}
	// A service account that names no resource asks for its own permissions.
	return slices.Contains(d.Offered, permission) || d.ResourceID == domain.None && !p.UsesGrant()
}

// HasScope reports whether an OAuth token was issued with a scope.
func (p *Principal) HasScope(name string) bool {
	for scope := range strings.FieldsSeq(p.Delegation.Scope) {
		if scope == name {
			return true
		}
	}
	return false
}

// Scope is what still counts of an OAuth token's scope.
func (p *Principal) Scope() string {
	return strings.Join(slices.DeleteFunc(strings.Fields(p.Delegation.Scope), func(name string) bool {
		if slices.Contains(oauth.IdentityScopes, name) {
			return !p.UsesGrant()
		}
		return !p.IsForAudience() || !p.Holds(name)
	}), " ")
}

// Claims returns what the grant's scope reveals of the person.
func (p *Principal) Claims() oauth.Claims {
	u := &p.User
	claims := oauth.Claims{
		Subject: u.ID, OrgID: p.Org.ID, Role: p.Membership.Role, Roles: append([]string{}, p.Custom.Slugs...),
		AMR: append([]string{}, p.Session.AMR...), AuthTime: p.Session.AuthTime.Unix(), SessionID: p.Session.ID,
	}
	if p.HasScope(oauth.Profile) {
		claims.Name, claims.GivenName, claims.FamilyName, claims.Locale = u.Name, u.FirstName, u.LastName, u.Locale
	}
	if p.HasScope(oauth.Email) {
		if claims.EmailVerified = new(u.EmailVerified); u.EmailVerified {
			claims.Email = u.Email
		}
	}
	return claims
}

// Consent decides what the member's session can grant a client: of the scopes that it asks for, those that the resource offers and the member holds.
func (p *Principal) Consent(client, resource *oauth.Client, asked []string, offlineUntil time.Time) (oauth.Consent, error) {
	s := &p.Session
	c := oauth.Consent{
		ClientID: client.ID, ResourceID: resource.ID, APIAccess: client.APIAccess && resource.ID == domain.None, Scopes: []string{},
		SessionID: s.ID, ConnectionID: s.ConnectionID, AMR: s.AMR, AuthTime: s.AuthTime, SignedInAt: s.SignedInAt,
		UserVersion: p.User.Version, ExpiresAt: s.ExpiresAt,
	}
	for _, name := range asked {
		ofIdentity := slices.Contains(oauth.IdentityScopes, name) && (name != oauth.Offline || client.Has(oauth.RefreshGrant))
		if ofIdentity || slices.Contains(resource.Scopes, name) && p.Holds(name) {
			c.Scopes = append(c.Scopes, name)
		}
	}
	if c.IsOffline() {
		c.ExpiresAt = offlineUntil
	}
	switch {
	case !client.Admits(p.Org.ID) || resource.ID != domain.None && !resource.Admits(p.Org.ID):
		return c, domain.ErrApplicationNotAllowed
	case p.Org.Policy.ForbidAPIKeys && !client.FirstParty:
		return c, domain.ErrApplicationsForbidden.ByPolicy(domain.PolicyRefusal{OrgID: p.Org.ID, OrgName: p.Org.Name})
	}
	return c, nil
}
