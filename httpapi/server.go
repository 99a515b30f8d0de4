// Package httpapi serves the HTTP API and the hosted pages on Fiber.
package httpapi

import (
	"context"
	"encoding/json"
	"log/slog"
	"net"
	"net/http"
	"net/netip"
	"sync/atomic"
	"time"

	"github.com/gofiber/fiber/v2"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/session"
	"github.com/gatebook/gatebook/projections/apikeys"
	"github.com/gatebook/gatebook/projections/audit"
	"github.com/gatebook/gatebook/projections/cache"
	"github.com/gatebook/gatebook/projections/eventlog"
	"github.com/gatebook/gatebook/projections/invitations"
	"github.com/gatebook/gatebook/projections/members"
	"github.com/gatebook/gatebook/projections/orgs"
	"github.com/gatebook/gatebook/projections/passkeys"
	"github.com/gatebook/gatebook/projections/sessions"
	"github.com/gatebook/gatebook/projections/signups"
	"github.com/gatebook/gatebook/projections/users"
)

const (
	readTimeout  = 10 * time.Second
	writeTimeout = 20 * time.Second
	// idleTimeout outlasts the keep-alive of common proxies, which must close first.
	idleTimeout    = 125 * time.Second
	requestTimeout = 8 * time.Second
	maxHeaderSize  = 16 << 10
	maxConnections = 16_384
	maxInFlight    = 4096
)

// Tokens signs and verifies. The era is that of the request's view of the log.
type Tokens interface {
	IssueAccess(ctx context.Context, era int64, p *access.Principal, now, expiresAt time.Time) (string, error)
	VerifyAccess(ctx context.Context, era int64, token string, now time.Time) (access.Token, error)
	IssueRefresh(token session.RefreshToken) (string, error)
	VerifyRefresh(token string, now time.Time) (session.RefreshToken, bool)
	JWKS(ctx context.Context, era int64, now time.Time) (json.RawMessage, error)
}

// Limiter counts the requests of one subject to one route.
type Limiter interface {
	Allow(ctx context.Context, route, subject string) error
}

// Deliveries lists the mail that was owed.
type Deliveries interface {
	List(ctx context.Context, status string, offset, limit int) ([]domain.Delivery, int, error)
	Get(ctx context.Context, id domain.ID) (domain.Delivery, bool, error)
	About(ctx context.Context, subjects []domain.ID) ([]domain.Delivery, error)
}

// Observer measures and traces requests. The function that it returns ends the observation.
type Observer interface {
	Observe(ctx context.Context, method, route, traceParent string) (context.Context, func(status int))
}

// Dependencies are what the routes work with.
type Dependencies struct {
	Commands   *commands.Service
	Pool       *pgxpool.Pool
	Tokens     Tokens
	Limiter    Limiter
	Deliveries Deliveries
	Observer   Observer

	Users       users.Queries
	Orgs        orgs.Queries
	Members     members.Queries
	Invitations invitations.Queries
	Signups     signups.Queries
	Sessions    sessions.Queries
	APIKeys     apikeys.Queries
	Passkeys    passkeys.Queries
	Audit       audit.Queries
	Log         eventlog.Queries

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

// Settings are what the operator has configured.
type Settings struct {
	AppName           string
	PublicURL, AppURL string
	Registration      commands.Registration
	GoogleClientIDs   []string
	// Origins may call from a browser.
	Origins               []string
	AccessTTL, RefreshTTL time.Duration
	CookiePrefix          string
	CookieDomain          string
	CookieSameSite        http.SameSite
	Operators             []Operator
	// HashWorkers is how many passwords the node hashes at once.
	HashWorkers int
	// Unlimited lets one caller use all of the node, for load tests.
	Unlimited bool
}

// Server is the HTTP side of one node.
type Server struct {
	deps     Dependencies
	settings Settings
	app      *fiber.App
	cache    *cache.Cache

	inFlight  atomic.Int64
	downloads downloads
	shares    shares
}

// New returns a server with every route.
func New(deps Dependencies, settings Settings) *Server {
	s := &Server{
		deps: deps, settings: settings,
		cache:     cache.New(deps.Pool),
		downloads: newDownloads(), shares: newShares(int(deps.Pool.Stat().MaxConns()), settings.HashWorkers),
	}
	s.app = fiber.New(fiber.Config{
		DisableStartupMessage: true,
		CaseSensitive:         true,
		Immutable:             true,
		ErrorHandler:          s.answerError,
		ReadTimeout:           readTimeout,
		WriteTimeout:          writeTimeout,
		IdleTimeout:           idleTimeout,
		ReadBufferSize:        maxHeaderSize,
		Concurrency:           maxConnections,
		// readBody enforces the limit, so that the client gets its answer before the connection closes.
		BodyLimit:                    maxBody,
		StreamRequestBody:            true,
		DisablePreParseMultipartForm: true,
	})
	s.app.Server().CloseOnShutdown = true
	s.app.Server().Handler = withAnyMethod(s.app.Server().Handler)
	s.app.Use(s.receive)
	for _, rt := range routes {
		s.mount(rt)
	}
	s.mountDocs()
	s.mountPages()
	return s
}

// Serve answers until Shutdown.
func (s *Server) Serve(listener net.Listener) error {
	return s.app.Listener(lingeringListener{listener})
}

// Shutdown stops listening and waits for the requests under way, as long as ctx allows.
func (s *Server) Shutdown(ctx context.Context) error {
	return s.app.ShutdownWithContext(ctx)
}
