package app

import (
	"context"
	"errors"
	"time"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/system"
	"github.com/gatebook/gatebook/eventstore"
	"github.com/gatebook/gatebook/internal/backup"
	"github.com/gatebook/gatebook/internal/config"
	"github.com/gatebook/gatebook/internal/connector/google"
	"github.com/gatebook/gatebook/internal/mailer"
	"github.com/gatebook/gatebook/internal/password"
	"github.com/gatebook/gatebook/internal/ratelimit"
	"github.com/gatebook/gatebook/internal/relay"
	"github.com/gatebook/gatebook/internal/seal"
	"github.com/gatebook/gatebook/internal/tokens"
	"github.com/gatebook/gatebook/internal/totp"
	"github.com/gatebook/gatebook/internal/usage"
)

const (
	// hashQueuePerWorker is about two seconds of work.
	hashQueuePerWorker = 64
	cleanUpTimeout     = 5 * time.Second
)

// Services are the parts that need the secret key.
type Services struct {
	Secrets  *seal.Keys
	Tokens   *tokens.Tokens
	Hasher   *password.Hasher
	Limiter  *ratelimit.Limiter
	Commands *commands.Service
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
	ceremonies, err := c.passkeyCeremonies()
	if err != nil {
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
	deps := commands.Dependencies{
		Store: c.Store, State: c.Queries, StateIn: func(tx eventstore.Querier) commands.State { return newState(tx) },
		Outbox: mailer.Outbox{}, Hasher: s.Hasher, Secrets: secrets, Links: s.Tokens, Throttle: s.Limiter,
		Rotations: usage.NewRotations(c.Pool, c.Store), TOTP: authenticators{}, Ceremonies: ceremonies,
		AfterErasure: c.dropAbandonedShadows, Now: c.Now, Logger: c.Logger,
	}
	if len(cfg.GoogleClientIDs) > 0 {
		deps.Google = googleAccounts{google.New(cfg.GoogleClientIDs, cfg.GoogleJWKSURL)}
	}
	s.Commands = commands.New(deps, commands.Policy{
		AppName: cfg.AppName, Registration: commands.Registration(cfg.Registration), Plans: cfg.Plans, DefaultPlan: cfg.DefaultPlan,
		Passwords: cfg.PasswordPolicy, GoogleHostedOnly: cfg.GoogleLinking == config.LinkHosted, RotateRefresh: cfg.RefreshRotation,
		RefreshTTL: cfg.RefreshTTL, SessionTTL: cfg.SessionTTL, RefreshGrace: cfg.RefreshGrace,
		InviteTTL: cfg.InviteTTL, ResetTTL: cfg.ResetTTL, Retention: cfg.Retention,
	})
	c.onClose(s.Commands.Close)
	return s, backup.Finish(ctx, c.Pool, func(epoch int) error {
		if err := relay.MarkRestored(ctx, c.Pool); err != nil {
			return err
		}
		return s.Commands.RecordRestore(ctx, system.CauseBackup, epoch)
	})
}

// dropAbandonedShadows only logs a failure, because the janitor tries again.
func (c *Core) dropAbandonedShadows() {
	ctx, cancel := context.WithTimeout(context.Background(), cleanUpTimeout)
	defer cancel()
	if err := c.Replayer(nil).DropAbandoned(ctx); err != nil {
		c.Logger.Warn("could not drop the tables of an interrupted replay", "error", err)
	}
}

func isOutage(err error) bool {
	return eventstore.IsUnavailable(err) || errors.Is(err, password.ErrBusy) || errors.Is(err, google.ErrKeysUnavailable)
}

type authenticators struct{}

func (authenticators) Enrol(issuer, account string) (commands.Enrolment, error) {
	enrolment, err := totp.Enrol(issuer, account)
	return commands.Enrolment(enrolment), err
}

func (authenticators) Match(secret, code string, now time.Time, after int64) (int64, bool) {
	return totp.Match(secret, code, now, after)
}

type googleAccounts struct{ verifier *google.Verifier }

func (g googleAccounts) Verify(ctx context.Context, idToken string) (commands.GoogleIdentity, error) {
	identity, err := g.verifier.Verify(ctx, idToken)
	if errors.Is(err, google.ErrInvalidToken) {
		err = domain.ErrInvalidGoogleToken
	}
	return commands.GoogleIdentity(identity), err
}
