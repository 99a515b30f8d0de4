package app

import (
	"context"
	"errors"

	"github.com/gatebook/gatebook/domain/identity"
	"github.com/gatebook/gatebook/domain/system"
	"github.com/gatebook/gatebook/eventstore"
	"github.com/gatebook/gatebook/internal/backup"
	"github.com/gatebook/gatebook/internal/config"
	"github.com/gatebook/gatebook/internal/password"
	"github.com/gatebook/gatebook/internal/ratelimit"
	"github.com/gatebook/gatebook/internal/relay"
	"github.com/gatebook/gatebook/internal/seal"
	"github.com/gatebook/gatebook/internal/tokens"
	"github.com/gatebook/gatebook/projections/ledger"
)

// hashQueuePerWorker is about two seconds of work.
const hashQueuePerWorker = 64

// Services are the parts that need the secret key.
type Services struct {
	Secrets  *seal.Keys
	Tokens   *tokens.Tokens
	Hasher   *password.Hasher
	Limiter  *ratelimit.Limiter
	Ledgers  *ledger.Ledgers
	Commands UseCases
}

// Secrets returns the configured secret key or, with embedded Postgres, the data folder's.
func (c *Core) Secrets() (*seal.Keys, error) {
	key := c.Config.SecretKey
	if key == "" {
		var err error
		if key, err = config.LoadOrCreateSecretKey(c.Config.DataDir); err != nil {
			return nil, err
		}
	}
	return seal.New(key, c.Config.SecretKeyPrevious)
}

// Services checks the secret key against a migrated database, connects the use cases,
// and begins the new epoch of a backup that was just loaded.
func (c *Core) Services(ctx context.Context) (*Services, error) {
	cfg := c.Config
	secrets, err := c.Secrets()
	if err != nil {
		return nil, err
	}
	if err := tokens.EnsureKey(ctx, c.Pool, c.Store, secrets, c.Now()); err != nil {
		return nil, err
	}
	s := &Services{
		Secrets: secrets,
		Hasher:  password.New(hashWorkers, hashWorkers*hashQueuePerWorker),
		Tokens: tokens.New(tokens.Options{
			DB: c.Pool, Secrets: secrets, Issuer: cfg.PublicURL, Audience: cfg.JWTAudience, AccessTTL: cfg.AccessTTL, SharedSecret: cfg.JWTSecret,
		}),
		Limiter: ratelimit.New(c.Pool, ratelimit.Options{
			Key: secrets.Derive("counters")[0], Off: cfg.RateLimits.Off, PerMinute: cfg.RateLimits.PerMinute, Now: c.Now,
		}),
	}
	if s.Commands, err = c.UseCases(s, c.Store, c.Pool); err != nil {
		return nil, err
	}
	s.Ledgers = c.ledgers(s)
	return s, backup.Finish(ctx, c.Pool, func(epoch int) error {
		if err := relay.MarkRestored(ctx, c.Pool); err != nil {
			return err
		}
		return s.Commands.Recovery.RecordRestore(ctx, system.CauseBackup, epoch)
	})
}

func isOutage(err error) bool {
	return eventstore.IsUnavailable(err) || errors.Is(err, password.ErrBusy) || errors.Is(err, identity.ErrUnavailable)
}
