// Package webhooks manages the endpoints of the operator and of organisations. A caller with a principal
// acts on its organisation's and needs access.ConfigureOrg. Any other acts on the operator's and needs access.ManageInstallation.
package webhooks

import (
	"context"
	"crypto/rand"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/domain/webhook"
	"github.com/gatebook/gatebook/eventstore"
)

// SecretPurpose is what the secrets are sealed for.
const SecretPurpose = "webhook-secret"

// State is what the feature reads.
type State interface {
	commands.Users
	Org(ctx context.Context, id domain.ID) (*org.Org, error)
	Admins(ctx context.Context, o *org.Org, limit int) ([]domain.ID, error)
	Head(ctx context.Context) (int64, error)
	Webhook(ctx context.Context, id domain.ID) (*webhook.Webhook, error)
	WebhooksOf(ctx context.Context, orgID domain.ID) ([]webhook.Webhook, error)
	WebhookIDs(ctx context.Context) ([]domain.ID, error)
	CountWebhooks(ctx context.Context, owner domain.ID) (int64, error)
	NothingWaits(ctx context.Context, id domain.ID, through int64) (bool, error)
}

// Cursors changes the endpoints' positions within an append.
type Cursors interface {
	// Start puts a new endpoint after the event that makes it.
	Start(id domain.ID) eventstore.Statement
	// Move wins over a delivery in flight.
	Move(id domain.ID, after int64) eventstore.Statement
	// PassOver never moves an endpoint back.
	PassOver(id domain.ID, through int64) eventstore.Statement
	// Revise must follow every change: whoever is delivering then loads the endpoint again, and one that failed is tried at once.
	// With afresh, its earlier failures no longer count.
	Revise(id domain.ID, afresh bool) eventstore.Statement
	Forget(id domain.ID) eventstore.Statement
}

// Sender makes the requests.
type Sender interface {
	// CheckURL returns why nothing could ever be sent there.
	CheckURL(url string, ofOrg bool) error
	Test(ctx context.Context, w *webhook.Webhook) (webhook.Attempt, error)
}

// Service holds the use cases.
type Service struct {
	commands.Unit[State]
	Cursors Cursors
	Sender  Sender
	Secrets commands.Secrets
	// Created is signalled, without waiting, after a new endpoint is committed.
	Created chan struct{}
}

// Settings change an endpoint. What is nil stays.
type Settings struct {
	URL    *string
	Types  *[]string
	After  *int64
	Paused *bool
}

func ownerOf(by commands.Caller) (domain.ID, access.Permission) {
	if by.Principal == nil {
		return domain.None, access.ManageInstallation
	}
	return by.Principal.Org.ID, access.ConfigureOrg
}

// newSecret has only letters and digits, so it is both URL-safe and the standard base64 that receivers decode.
func newSecret() string { return "whsec_" + rand.Text()[:24] + rand.Text()[:24] }

func (s *Service) checkURL(by commands.Caller, url string) error {
	owner, needs := ownerOf(by)
	if err := s.Permit(by, needs); err != nil {
		return err
	}
	if err := s.Sender.CheckURL(url, owner != domain.None); err != nil {
		return domain.InvalidFields(domain.FieldErrorOf("url", err))
	}
	return nil
}

// Create adds an endpoint that gets the events after a position or, if that is nil, from now on.
func (s *Service) Create(ctx context.Context, by commands.Caller, url string, types []string, after *int64) (w *webhook.Webhook, secret string, err error) {
	if err := s.checkURL(by, url); err != nil {
		return nil, "", err
	}
	owner, needs := ownerOf(by)
	id, secret := commands.NewID(), newSecret()
	sealed := s.Secrets.Seal(SecretPurpose, []byte(secret))
	err = s.Run(ctx, by, needs, func(c *commands.Change) error {
		if err := c.ExpectList(commands.OfOrg(owner)); err != nil {
			return err
		}
		held, err := s.In(c).CountWebhooks(ctx, owner)
		if err != nil {
			return err
		}
		w = &webhook.Webhook{ID: id, OrgID: owner}
		if err := c.On(w).Record(w.Create(held, url, types, sealed)); err != nil {
			return err
		}
		if c.Exec(s.Cursors.Start(id)); after != nil {
			_, err = s.move(c, w, *after)
		}
		return err
	})
	select {
	case s.Created <- struct{}{}:
	default:
	}
	return w, secret, err
}

func (s *Service) move(c *commands.Change, w *webhook.Webhook, after int64) (*webhook.Moved, error) {
	head, err := s.In(c).Head(c.Ctx)
	if err != nil {
		return nil, err
	}
	c.Exec(s.Cursors.Move(w.ID, after))
	return webhook.Move(after, head)
}

func owned(ctx context.Context, state State, owner, id domain.ID) (*webhook.Webhook, error) {
	w, err := state.Webhook(ctx, id)
	if err == nil && (!w.Exists() || w.OrgID != owner) {
		return nil, domain.ErrWebhookNotFound
	}
	return w, err
}

func (s *Service) change(ctx context.Context, by commands.Caller, id domain.ID, decide func(*commands.Change, *webhook.Webhook) error) error {
	owner, needs := ownerOf(by)
	return s.Run(ctx, by, needs, func(c *commands.Change) error {
		w, err := owned(ctx, s.In(c), owner, id)
		if err != nil {
			return err
		}
		return decide(c, w)
	})
}

// Update changes an endpoint.
func (s *Service) Update(ctx context.Context, by commands.Caller, id domain.ID, to Settings) error {
	if to.URL != nil {
		if err := s.checkURL(by, *to.URL); err != nil {
			return err
		}
	}
	return s.change(ctx, by, id, func(c *commands.Change, w *webhook.Webhook) error {
		if to.Types != nil && c.Record(w, w.ChangeTypes(*to.Types)) {
			if err := s.passOver(c, id); err != nil {
				return err
			}
		}
		version := w.Version
		if to.URL != nil {
			c.Record(w, w.ChangeURL(*to.URL))
		}
		if to.After != nil {
			if err := c.On(w).Record(s.move(c, w, *to.After)); err != nil {
				return err
			}
		}
		if to.Paused != nil && *to.Paused {
			c.Record(w, w.Pause(webhook.PauseRequested))
		} else if to.Paused != nil {
			if err := c.On(w).Record(w.Resume()); err != nil {
				return err
			}
		}
		if c.HasRecorded(w) {
			c.Exec(s.Cursors.Revise(id, w.Version != version))
		}
		return nil
	})
}

// passOver brings an idle endpoint to the head, so that new types do not apply to events that it had no use for.
func (s *Service) passOver(c *commands.Change, id domain.ID) error {
	head, err := s.In(c).Head(c.Ctx)
	if err != nil {
		return err
	}
	idle, err := s.In(c).NothingWaits(c.Ctx, id, head)
	if idle {
		c.Exec(s.Cursors.PassOver(id, head))
	}
	return err
}

// Rotate returns a new secret. The old one also signs for webhook.Overlap.
func (s *Service) Rotate(ctx context.Context, by commands.Caller, id domain.ID) (string, error) {
	secret := newSecret()
	sealed := s.Secrets.Seal(SecretPurpose, []byte(secret))
	return secret, s.change(ctx, by, id, func(c *commands.Change, w *webhook.Webhook) error {
		c.Record(w, w.Rotate(sealed, c.Now))
		c.Exec(s.Cursors.Revise(id, false))
		return nil
	})
}

// Delete ends an endpoint, with whatever was waiting for it.
func (s *Service) Delete(ctx context.Context, by commands.Caller, id domain.ID) error {
	return s.change(ctx, by, id, func(c *commands.Change, w *webhook.Webhook) error {
		s.remove(c, w, "deleted")
		return nil
	})
}

func (s *Service) remove(c *commands.Change, w *webhook.Webhook, reason string) {
	c.Record(w, &webhook.Deleted{Reason: reason})
	c.Exec(s.Cursors.Forget(w.ID))
}

// Test sends a signed message now, also to a paused endpoint, and changes nothing.
func (s *Service) Test(ctx context.Context, by commands.Caller, id domain.ID) (webhook.Attempt, error) {
	owner, needs := ownerOf(by)
	if err := s.Permit(by, needs); err != nil {
		return webhook.Attempt{}, err
	}
	w, err := owned(ctx, s.Read(), owner, id)
	if err != nil {
		return webhook.Attempt{}, err
	}
	return s.Sender.Test(ctx, w)
}
