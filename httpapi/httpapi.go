// Package httpapi puts the HTTP server together from package core and one package per feature.
package httpapi

import (
	"context"
	_ "embed"
	"log/slog"
	"net/http"
	"net/netip"
	"net/url"
	"strings"
	"time"

	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/domain/user"
	"github.com/gatebook/gatebook/httpapi/admin"
	"github.com/gatebook/gatebook/httpapi/audit"
	"github.com/gatebook/gatebook/httpapi/core"
	"github.com/gatebook/gatebook/httpapi/core/shares"
	"github.com/gatebook/gatebook/httpapi/core/tokens"
	"github.com/gatebook/gatebook/httpapi/forwardauth"
	"github.com/gatebook/gatebook/httpapi/mail"
	"github.com/gatebook/gatebook/httpapi/node"
	"github.com/gatebook/gatebook/httpapi/oauth"
	"github.com/gatebook/gatebook/httpapi/pages"
	"github.com/gatebook/gatebook/httpapi/sessions"
	"github.com/gatebook/gatebook/httpapi/sso"
	"github.com/gatebook/gatebook/projections/cache"
	"github.com/gatebook/gatebook/projections/ledger"
)

//go:generate go test -run TestTheOpenAPIDocumentIsCurrent . -update

//go:embed openapi.yaml
var openAPI string

// OpenAPI returns the description of the API, in YAML.
func OpenAPI() string { return openAPI }

// Tokens signs and verifies tokens.
type Tokens interface {
	core.Verifier
	tokens.Signer
	sessions.Verifier
	node.Keys
	oauth.Tokens
}

// Dependencies are divided among the core and the features. None of them gets the whole.
type Dependencies struct {
	Commands    UseCases
	Pool        *pgxpool.Pool
	Tokens      Tokens
	Limiter     core.Limiter
	Deliveries  mail.Deliveries
	SSOAttempts sso.Attempts
	Ledgers     *ledger.Ledgers
	Observer    core.Observer
	// CheckPassword returns why a new password is too weak.
	CheckPassword func(string) error
	// CheckHash, LockedUntil and Health are those of admin.Handlers.
	CheckHash   func(string) (string, error)
	LockedUntil func(context.Context, domain.Email) (time.Time, error)
	Health      func(context.Context) (admin.Health, error)
	// BrowserToken marks a browser that has signed in.
	BrowserToken func(commands.Caller, *user.User) (string, error)
	// Client finds the client behind the trusted proxies, and its network as limits count it.
	Client       func(peer netip.Addr, forwardedFor []string) (ip, network string)
	RecordKeyUse func(ctx context.Context, keyID domain.ID, now time.Time) error
	// Ready returns an error if this node cannot serve.
	Ready func(context.Context) error
	// IsOutage reports whether a later try of the same request may succeed.
	IsOutage func(error) bool
	Now      func() time.Time
	Logger   *slog.Logger
}

// Theme is the operator's brand and languages.
type Theme interface {
	pages.Theme
	forwardauth.Words
	audit.Wording
}

// Operator is a token for the operator's API.
type Operator = core.Operator

// Settings are what the operator has configured.
type Settings struct {
	AppName           string
	PublicURL, AppURL string
	// HomeURL is the application, or empty.
	HomeURL         string
	Theme           Theme
	Registration    commands.Registration
	PasswordRules   domain.PasswordRules
	Plans           org.Plans
	GoogleClientIDs []string
	// Origins may call from a browser.
	Origins               []string
	AccessTTL, RefreshTTL time.Duration
	CookiePrefix          string
	CookieDomain          string
	CookieSameSite        http.SameSite
	Operators             []Operator
	// OAuthRegistration lets clients register themselves.
	OAuthRegistration bool
	Impersonators     []string
	// HashWorkers is how many passwords the node hashes at once.
	HashWorkers int
	// Unlimited lets one caller use all of the node, for load tests.
	Unlimited bool
}

// New returns a server with every route, or an error if one is not fully declared.
func New(deps Dependencies, settings Settings) (*core.Server, error) {
	public, err := url.Parse(settings.PublicURL)
	if err != nil {
		return nil, err
	}
	return core.New(core.Config{
		Cache: cache.New(deps.Pool), Shares: shares.New(int(deps.Pool.Stat().MaxConns()), settings.HashWorkers),
		Verifier: deps.Tokens, Limiter: deps.Limiter, Observer: deps.Observer, Client: deps.Client, RecordKeyUse: deps.RecordKeyUse,
		CheckPassword: deps.CheckPassword, IsOutage: deps.IsOutage, Now: deps.Now, Logger: deps.Logger,
		PublicURL: settings.PublicURL, Origins: settings.Origins, Operators: settings.Operators, Impersonators: settings.Impersonators, Unlimited: settings.Unlimited,
		Cookies: core.Cookies{
			Prefix: settings.CookiePrefix, Domain: settings.CookieDomain, SameSite: settings.CookieSameSite,
			Secure: !strings.HasPrefix(settings.PublicURL, "http://"), Host: public.Hostname(),
		},
	}, mounts(deps, settings))
}

// Route is the method and path of an API route. A path's parameters begin with a colon.
type Route struct{ Method, Path string }

// Routes lists the API, for the tests that must cover every route. One that takes any method is listed as GET.
func Routes() (listed []Route) {
	for _, feature := range declared() {
		for _, route := range feature.Routes {
			if route.Method == core.AnyMethod {
				route.Method = http.MethodGet
			}
			listed = append(listed, Route{Method: route.Method, Path: route.Path})
		}
	}
	return listed
}

// declared returns every feature without dependencies, so their handlers cannot be called.
func declared() (features []core.Feature) {
	for _, mount := range mounts(Dependencies{}, Settings{}) {
		if !mount.Protocol.DescribesItself {
			features = append(features, mount.Features...)
		}
	}
	return features
}
