package commands

import (
	"context"
	"crypto/rand"
	"slices"
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/apikey"
)

// CreateAPIKey returns a key for the caller in their organisation, and its text, which is not kept.
func (s *Service) CreateAPIKey(ctx context.Context, by Caller, name string, expiresAt time.Time) (key *apikey.Key, text string, err error) {
	var secret [apikey.SecretSize]byte
	rand.Read(secret[:])
	id := newID()
	text, hash := apikey.Format(id, secret)
	err = s.executeAlone(ctx, by, func(c *change) error {
		existing, err := c.state.APIKeys(ctx, c.actor, c.org)
		if err != nil {
			return err
		}
		if len(existing) >= apikey.MaxPerMember {
			return domain.ErrTooManyCredentials
		}
		key = &apikey.Key{ID: id, UserID: c.actor, OrgID: c.org}
		c.record(key, &apikey.Created{ExpiresAt: expiresAt, Label: apikey.Label{Name: name, Hash: hash}})
		c.notify(&c.caller.User, domain.MailAPIKeyCreated)
		return nil
	})
	return key, text, err
}

// RevokeAPIKey ends one of the caller's keys in their organisation.
func (s *Service) RevokeAPIKey(ctx context.Context, by Caller, id domain.ID) error {
	return s.execute(ctx, by, func(c *change) error {
		keys, err := c.state.APIKeys(ctx, c.actor, c.org)
		if err != nil {
			return err
		}
		i := slices.IndexFunc(keys, func(k apikey.Key) bool { return k.ID == id })
		if i < 0 {
			return domain.ErrAPIKeyNotFound
		}
		c.record(&keys[i], &apikey.Revoked{Reason: "revoked"})
		return nil
	})
}

// revokeAPIKeys ends a person's keys in one organisation, or in all.
func (c *change) revokeAPIKeys(userID, orgID domain.ID, reason string) error {
	if err := c.needLock(); err != nil {
		return err
	}
	keys, err := c.state.APIKeys(c.ctx, userID, orgID)
	changed := c.changedAggregates()
	for i := range keys {
		// A reset can follow the reclaiming of the account in one append.
		if !changed[keys[i].ID] {
			c.cascade(&keys[i], &apikey.Revoked{Reason: reason})
		}
	}
	return err
}
