package oauth

import (
	"context"
	"crypto/rand"
	"encoding/hex"
	"fmt"
	"slices"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/apikey"
	"github.com/gatebook/gatebook/domain/oauth"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/eventstore"
)

// newSecret has the form of a service account's, so that one rule of a secret scanner finds both.
func newSecret() string {
	var secret [apikey.SecretSize]byte
	rand.Read(secret[:])
	return apikey.ClientSecretPrefix + hex.EncodeToString(secret[:])
}

func secretFor(s oauth.Settings) (secret, hash string) {
	if s.Public {
		return "", ""
	}
	secret = newSecret()
	return secret, oauth.HashSecret(secret)
}

func uriClaim(uri string) eventstore.Claim {
	// The hash lets the identifier go with the resource's private record.
	return eventstore.Claim{Kind: "resource", Value: oauth.HashSecret(oauth.SameResource(uri)[0])}
}

// AddClient returns a new client or resource of the operator's, and its secret, which is not kept.
func (s *Service) AddClient(ctx context.Context, by commands.Caller, kind oauth.Kind, settings oauth.Settings) (client *oauth.Client, secret string, err error) {
	id := commands.NewID()
	secret, hash := secretFor(settings)
	err = s.Run(ctx, by, access.ManageInstallation, func(c *commands.Change) error {
		client = &oauth.Client{ID: id}
		if err := settings.Check(kind); err != nil {
			return err
		}
		if kind == oauth.Resource {
			if slices.Contains(oauth.SameResource(settings.URI), s.OwnAudience) {
				return domain.ErrResourceExists.WithDetail("That is the audience of ordinary access tokens, GATEBOOK_JWT_AUDIENCE.")
			}
			if err := s.checkNoClientAt(c, settings.URI); err != nil {
				return err
			}
			c.Claim(uriClaim(settings.URI), domain.ErrResourceExists)
		}
		c.Record(client, &oauth.ClientCreated{Kind: kind, Terms: settings.Terms, Details: settings.Details, SecretHash: hash})
		return s.checkNew(c, settings.Terms, oauth.Terms{})
	})
	return client, secret, err
}

// checkNoClientAt refuses a resource at the address of a client's metadata document, since that client's own tokens would pass there.
func (s *Service) checkNoClientAt(c *commands.Change, uri string) error {
	id := oauth.DocumentID(uri)
	client, err := s.In(c).OAuthClient(c.Ctx, id)
	if err == nil && client.Exists() {
		return domain.ErrResourceExists.WithDetail("That is the client_id of the client " + id.String() + ". Delete it first.")
	}
	return err
}

// checkNew refuses an organisation or a permission that does not exist, unless it was listed before.
func (s *Service) checkNew(c *commands.Change, terms, before oauth.Terms) error {
	found, err := s.In(c).OrgsWithID(c.Ctx, terms.Orgs)
	if err != nil {
		return err
	}
	for _, id := range terms.Orgs {
		if !slices.Contains(before.Orgs, id) && !slices.ContainsFunc(found, func(o org.Org) bool { return o.ID == id && o.Exists() }) {
			return domain.InvalidFields(domain.FieldError{Field: "orgs", Message: "names the unknown organisation " + id.String()})
		}
	}
	defined, err := s.In(c).Catalogue(c.Ctx)
	for _, name := range terms.Scopes {
		if err == nil && !slices.Contains(before.Scopes, name) && (defined.Find(name) == nil || slices.Contains(oauth.IdentityScopes, name)) {
			return domain.InvalidFields(domain.FieldError{Field: "scopes", Message: fmt.Sprintf("names the unknown permission %.100q", name)})
		}
	}
	return err
}

// Target is a client, or a resource, as a route names it.
type Target struct {
	ID       domain.ID
	Resource bool
}

// In refuses a row that is not the target.
func (t Target) In(client *oauth.Client) error {
	switch {
	case client.Exists() && (client.Kind == oauth.Resource) == t.Resource:
		return nil
	case t.Resource:
		return domain.ErrResourceNotFound
	}
	return domain.ErrClientNotFound
}

func (s *Service) change(ctx context.Context, by commands.Caller, target Target, decide func(*commands.Change, *oauth.Client) error) (client *oauth.Client, err error) {
	err = s.Run(ctx, by, access.ManageInstallation, func(c *commands.Change) (err error) {
		if client, err = s.In(c).OAuthClient(ctx, target.ID); err != nil {
			return err
		}
		if err := target.In(client); err != nil {
			return err
		}
		return decide(c, client)
	})
	return client, err
}

// UpdateClient stores what edit makes of the present settings.
func (s *Service) UpdateClient(ctx context.Context, by commands.Caller, target Target, edit func(*oauth.Settings)) (*oauth.Client, error) {
	return s.change(ctx, by, target, func(c *commands.Change, client *oauth.Client) error {
		settings, before := client.Settings(), client.Terms
		edit(&settings)
		if err := c.On(client).Record(client.Update(settings)); err != nil {
			return err
		}
		return s.checkNew(c, settings.Terms, before)
	})
}

// RotateClientSecret returns a new secret, and ends the old one at once. The client's grants go on.
func (s *Service) RotateClientSecret(ctx context.Context, by commands.Caller, target Target) (*oauth.Client, string, error) {
	secret := newSecret()
	client, err := s.change(ctx, by, target, func(c *commands.Change, client *oauth.Client) error {
		return c.On(client).Record(client.Rotate(secret))
	})
	return client, secret, err
}

// RemoveClient also ends its grants.
func (s *Service) RemoveClient(ctx context.Context, by commands.Caller, target Target) error {
	_, err := s.change(ctx, by, target, func(c *commands.Change, client *oauth.Client) error {
		remove(c, client)
		return nil
	})
	return err
}

func remove(c *commands.Change, client *oauth.Client) {
	if client.Kind == oauth.Resource {
		c.Release(uriClaim(client.URI))
	}
	c.Record(client, &oauth.ClientDeleted{Kind: client.Kind})
}

// Register stores a client that describes itself. The route exists only where that is allowed.
func (s *Service) Register(ctx context.Context, by commands.Caller, settings oauth.Settings) (client *oauth.Client, secret string, err error) {
	if err := settings.Check(oauth.Dynamic); err != nil {
		return nil, "", err
	}
	id := commands.NewID()
	secret, hash := secretFor(settings)
	err = s.Run(ctx, by, access.Public, func(c *commands.Change) error {
		client = &oauth.Client{ID: id}
		c.Record(client, &oauth.ClientRegistered{Kind: oauth.Dynamic, Terms: settings.Terms, Details: settings.Details, SecretHash: hash})
		return nil
	})
	return client, secret, err
}

// Applicant returns the client that asks for a grant. One with a metadata document is as that describes it now, stored or not.
func (s *Service) Applicant(ctx context.Context, clientID, network string) (*oauth.Client, error) {
	if !s.OpenRegistration || !oauth.IsDocumentURL(clientID) {
		client, err := s.Read().OAuthClient(ctx, oauth.IDOf(clientID))
		if err == nil && (!client.Is(clientID) || client.Kind == oauth.Resource || client.Kind == oauth.ByDocument) {
			return nil, domain.ErrClientNotFound
		}
		return client, err
	}
	// A token that names no resource has the client's id as its audience.
	taken, err := s.Read().OAuthResource(ctx, clientID)
	if err != nil {
		return nil, err
	}
	if taken.Exists() || clientID == s.OwnAudience {
		return nil, domain.ErrClientNotFound
	}
	settings, err := s.Document(ctx, clientID, network)
	return &oauth.Client{ID: oauth.DocumentID(clientID), Kind: oauth.ByDocument, Details: settings.Details, Terms: settings.Terms}, err
}
