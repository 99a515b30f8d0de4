package app

import (
	"context"
	"fmt"
	"net"
	"net/http"
	"net/netip"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/eventstore/coalesce"
	"github.com/gatebook/gatebook/httpapi"
	"github.com/gatebook/gatebook/internal/clientip"
	"github.com/gatebook/gatebook/internal/mailer"
	"github.com/gatebook/gatebook/internal/password"
	"github.com/gatebook/gatebook/internal/ssostore"
	"github.com/gatebook/gatebook/internal/usage"
)

var sameSite = map[string]http.SameSite{"strict": http.SameSiteStrictMode, "lax": http.SameSiteLaxMode, "none": http.SameSiteNoneMode}

func (n *Node) startAPI(listener net.Listener) error {
	cfg := n.Config
	settings := httpapi.Settings{
		AppName: cfg.AppName, PublicURL: cfg.PublicURL, AppURL: cfg.AppURL, Origins: cfg.Origins(),
		HomeURL: cfg.HomeURL, Theme: n.theme,
		Registration: commands.Registration(cfg.Registration), GoogleClientIDs: cfg.GoogleClientIDs,
		AccessTTL: cfg.AccessTTL, RefreshTTL: cfg.RefreshTTL,
		CookiePrefix: cfg.CookiePrefix, CookieDomain: cfg.CookieDomain, CookieSameSite: sameSite[cfg.CookieSameSite],
		PasswordRules: cfg.PasswordPolicy.Rules(), Plans: n.Commands.Orgs.Plans,
		OAuthRegistration: n.Commands.OAuth.OpenRegistration, Impersonators: cfg.Impersonators,
		HashWorkers: hashWorkers, Unlimited: cfg.RateLimits.Off,
	}
	for _, token := range cfg.AdminTokens {
		settings.Operators = append(settings.Operators, httpapi.Operator{Operator: access.Operator{Name: token.Name, Scope: token.Scope}, Secret: token.Secret})
	}
	server, err := httpapi.New(httpapi.Dependencies{
		CheckPassword: cfg.PasswordPolicy.Check, BrowserToken: n.Commands.SignIn.Passwords.Browsers.Token,
		Commands: n.Commands.UseCases, Pool: n.Pool, Tokens: n.Tokens, Limiter: n.Limiter, Deliveries: mailer.NewDeliveries(n.Pool),
		CheckHash: password.Import, LockedUntil: n.Limiter.LockedUntil, Health: n.health,
		Ledgers: n.Ledgers, SSOAttempts: ssostore.Attempts{DB: n.Pool},
		Observer: &n.requests, RecordKeyUse: usage.NewKeyUses(n.Pool).Record, Ready: shared(n.Store.CheckWritable),
		Client: func(peer netip.Addr, forwardedFor []string) (ip, network string) {
			client := clientip.Resolve(peer, forwardedFor, cfg.TrustedProxies)
			return client.String(), clientip.Network(client)
		},
		IsOutage: isOutage, Now: n.Now, Logger: n.Logger,
	}, settings)
	if err != nil {
		return err
	}

	n.APIAddr = listener.Addr().String()
	go func() {
		if err := server.Serve(listener); err != nil {
			n.fail(fmt.Errorf("serve the API: %w", err))
		}
	}()
	n.onDrain("api", func(ctx context.Context) error {
		// A shutdown that comes before the server has begun to accept would leave the port open.
		defer listener.Close()
		return server.Shutdown(ctx)
	})
	return nil
}

// shared lets concurrent callers share one check, so that a flood of probes takes one connection.
func shared(check func(context.Context) error) func(context.Context) error {
	group := coalesce.New(func(ctx context.Context, waiting []struct{}) ([]struct{}, error) { return waiting, check(ctx) })
	return func(context.Context) error {
		_, err := group.Do(struct{}{})
		return err
	}
}
