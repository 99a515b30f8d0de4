package main

import (
	"time"

	"github.com/gatebook/gatebook/internal/app"
	"github.com/gatebook/gatebook/internal/tokens"
)

// verifierCacheTime is how long common JWT libraries keep a key set.
const verifierCacheTime = 10 * time.Minute

type keysCommand struct {
	Rotate rotateCommand   `cmd:"" help:"Sign with the next key, which is already published. The old ones verify until their tokens expire."`
	List   listKeysCommand `cmd:"" help:"List the signing keys."`
	Reseal resealCommand   `cmd:"" help:"Move sealed values from the previous secret key to the current one."`
}

type rotateCommand struct {
	Revoke bool `help:"Stop all keys at once, the next one too, and sign with a new one. Clients get new access tokens by refreshing."`
}

func (c *rotateCommand) Run(env *environment) error {
	return env.withServices((*app.Core).CheckMigrated, func(core *app.Core, services *app.Services) error {
		before, err := tokens.ListKeys(env.ctx, core.Pool)
		if err != nil {
			return err
		}
		id, err := core.RotateSigningKey(env.ctx, services, c.Revoke)
		if err != nil {
			return err
		}
		env.printf("Key %s now signs access tokens.\n", id)
		if core.Config.JWTSecret != "" {
			env.printf("It stays unused while GATEBOOK_JWT_SECRET is set: change that setting to replace the HS256 secret.\n")
		} else if next, _ := tokens.NextKey(before); next.ID != id {
			env.printf("It was not published before: services that verify offline refuse its tokens until they fetch the keys again.\n")
		} else if published := core.Now().Sub(next.CreatedAt); published < verifierCacheTime {
			env.printf("Warning: it was published only %s ago. A service that fetched the keys before then refuses its tokens until it fetches them again.\n",
				published.Round(time.Second))
		}
		return nil
	})
}

type listKeysCommand struct{}

func (listKeysCommand) Run(env *environment) error {
	return env.withLog(app.Options{}, func(core *app.Core) error {
		keys, err := tokens.ListKeys(env.ctx, core.Pool)
		for _, k := range keys {
			state := "expired"
			switch {
			case k.Revoked:
				state = "revoked"
			case k.Next:
				state = "next"
			case k.RetiredAt.IsZero():
				state = "current"
			case k.Verifies(core.Config.AccessTTL, core.Now()):
				state = "verifies until " + k.RetiredAt.Add(core.Config.AccessTTL).Format(time.RFC3339)
			}
			env.printf("%s  created %s  %s\n", k.ID, k.CreatedAt.Format(time.RFC3339), state)
		}
		return err
	})
}

type resealCommand struct{}

// Run moves the signing keys last: while they need the previous key, no node starts without it.
func (resealCommand) Run(env *environment) error {
	return env.withServices((*app.Core).CheckMigrated, func(core *app.Core, services *app.Services) error {
		secrets, err := services.Commands.MFA.ResealMFASecrets(env.ctx)
		if err != nil {
			return err
		}
		connections, err := services.Commands.SSO.Reseal(env.ctx)
		if err != nil {
			return err
		}
		if connections > 0 {
			env.printf("Resealed the secrets of %d connections.\n", connections)
		}
		webhooks, err := services.Commands.Webhooks.Reseal(env.ctx)
		if err != nil {
			return err
		}
		if webhooks > 0 {
			env.printf("Resealed the secrets of %d webhooks.\n", webhooks)
		}
		if err := core.ResignAcknowledgements(env.ctx, services); err != nil {
			return err
		}
		if err := services.Ledgers.Reseal(env.ctx); err != nil {
			return err
		}
		keys, err := tokens.ResealKeys(env.ctx, core.Pool, services.Secrets)
		if err == nil {
			env.printf("Resealed %d signing keys and %d TOTP secrets.\n", keys, secrets)
		}
		return err
	})
}
