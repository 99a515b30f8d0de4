// Package core is what every HTTP feature shares: the server, the declaration of routes,
// authentication, limits, errors and streaming. It imports no feature.
package core

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/netip"
	"sync/atomic"
	"time"

	"github.com/gofiber/fiber/v2"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/httpapi/core/shares"
	"github.com/gatebook/gatebook/projections/cache"
)

const (
	readTimeout  = 10 * time.Second
	writeTimeout = 20 * time.Second
	// idleTimeout outlasts the keep-alive of common proxies, which must close first.
	idleTimeout    = 125 * time.Second
	requestTimeout = 8 * time.Second
	maxHeaderSize  = 64 << 10
	maxConnections = 16_384
	// writeBufferSize lets a page of a list leave in one system call.
	writeBufferSize = 32 << 10
)

// Verifier checks access tokens. The era is View.Era of the request.
type Verifier interface {
	VerifyAccess(ctx context.Context, era int64, token string, now time.Time) (access.Token, error)
}

// Limiter counts one subject's requests against a named rate limit.
type Limiter interface {
	Allow(ctx context.Context, limit, subject string) error
}

// Observer measures and traces requests. The function that it returns ends the observation.
type Observer interface {
	Observe(ctx context.Context, method, route, traceParent string) (context.Context, func(status int))
}

// Config is what the server needs for every request, whatever its route.
type Config struct {
	Cache    *cache.Cache
	Shares   *shares.Shares
	Verifier Verifier
	Limiter  Limiter
	Observer Observer
	// Client finds the client behind the trusted proxies, and its network as limits count it.
	Client        func(peer netip.Addr, forwardedFor []string) (ip, network string)
	RecordKeyUse  func(ctx context.Context, keyID domain.ID, now time.Time) error
	CheckPassword func(password string) error
	// IsOutage reports whether a later try of the same request may succeed.
	IsOutage func(error) bool
	Now      func() time.Time
	Logger   *slog.Logger

	PublicURL string
	// Origins may call from a browser.
	Origins   []string
	Cookies   Cookies
	Operators []Operator
	// Impersonators names the operators whose sessions as a member count.
	Impersonators []string
	// Unlimited lets one caller use all of the node, for load tests.
	Unlimited bool
}

// Server is the HTTP side of one node.
type Server struct {
	config   Config
	app      *fiber.App
	mounts   []Mount
	inFlight atomic.Int64
}

// New returns a server for the mounts, or an error if a route is not fully declared.
// A request belongs to the first mount that has its path, or else to the last.
func New(config Config, mounts []Mount) (*Server, error) {
	s := &Server{config: config}
	s.app = fiber.New(fiber.Config{
		DisableStartupMessage: true,
		CaseSensitive:         true,
		Immutable:             true,
		ErrorHandler:          s.answerError,
		ReadTimeout:           readTimeout,
		WriteTimeout:          writeTimeout,
		IdleTimeout:           idleTimeout,
		ReadBufferSize:        maxHeaderSize,
		WriteBufferSize:       writeBufferSize,
		Concurrency:           maxConnections,
		// readBody enforces the limit, so that the client gets its answer before the connection closes.
		BodyLimit:                    maxBody,
		StreamRequestBody:            true,
		DisablePreParseMultipartForm: true,
	})
	s.app.Server().CloseOnShutdown = true
	s.app.Server().Handler = withAnyMethod(s.app.Server().Handler)
	s.app.Use(s.receive)
	for _, mount := range mounts {
		s.mounts = append(s.mounts, Mount{Paths: mount.Paths, LargeBodies: mount.LargeBodies, Protocol: mount.Protocol})
	}
	for i, mount := range mounts {
		for _, feature := range mount.Features {
			for _, route := range feature.Routes {
				if err := s.add(&s.mounts[i], route); err != nil {
					return nil, fmt.Errorf("the route %s %s %w", route.Method, route.Path, err)
				}
			}
			if feature.Files != nil {
				feature.Files(s.app)
			}
		}
	}
	return s, nil
}

func (s *Server) add(mount *Mount, route Route) error {
	switch {
	case route.Needs == "":
		return errors.New("names no permission; use access.Public if anyone may call it")
	case route.Writes() && route.Limit == "":
		return errors.New("writes, but names no rate limit")
	case route.Writes() && mount.Protocol.Decode == nil:
		return errors.New("writes, but its protocol reads no body")
	case s.mountOf(route.Path) != mount:
		return errors.New("has a path that belongs to another mount")
	case route.Needs.IsForOperators() && len(s.config.Operators) == 0 && mount.Protocol.Operator == nil:
		return nil
	}
	route.Doc = Doc{} // Only the OpenAPI generator reads it, so it need not stay in memory.
	handler := func(c *fiber.Ctx) error { return s.serve(c, &mount.Protocol, &route) }
	switch route.Method {
	case AnyMethod:
		s.app.All(route.Path, handler)
	case fiber.MethodGet:
		s.app.Get(route.Path, handler)
	default:
		s.app.Add(route.Method, route.Path, handler)
	}
	return nil
}

// Serve answers until Shutdown.
func (s *Server) Serve(listener net.Listener) error {
	return s.app.Listener(lingeringListener{listener})
}

// Shutdown stops listening and waits for the requests under way, as long as ctx allows.
func (s *Server) Shutdown(ctx context.Context) error {
	return s.app.ShutdownWithContext(ctx)
}
