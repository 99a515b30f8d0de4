package core

import (
	"cmp"
	"context"
	"log/slog"
	"strings"
	"time"

	"github.com/gofiber/fiber/v2"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/httpapi/core/input"
	"github.com/gatebook/gatebook/httpapi/core/shares"
)

func (s *Server) serve(c *fiber.Ctx, protocol *Protocol, route *Route) error {
	// Not Fiber's context, which is cancelled as soon as a shutdown begins to drain.
	ctx, cancel := context.WithTimeout(context.Background(), requestTimeout)
	defer cancel()
	started := time.Now()
	ctx, observed := s.config.Observer.Observe(ctx, c.Method(), route.Path, c.Get("Traceparent"))
	r := &Request{HTTP: c, Ctx: ctx, Now: s.config.Now(), server: s, route: route, reader: input.NewReader(c, s.config.CheckPassword)}
	r.In = &r.reader

	defer s.inFlight.Add(-1)
	err := s.admit(r, protocol, s.inFlight.Add(1))
	if err != nil {
		err = s.answerError(c, err)
	}
	if protocol.Answered != nil {
		protocol.Answered(r)
	}
	observed(c.Response().StatusCode())
	s.log(r, time.Since(started))
	return err
}

// admit runs the request unless the node is full, or is over half full and this network has too many requests in it.
func (s *Server) admit(r *Request, protocol *Protocol, inFlight int64) error {
	if inFlight > shares.MaxInFlight {
		return domain.ErrUnavailable
	}
	if inFlight > shares.MaxInFlight/2 && !s.config.Unlimited {
		_, network := r.Client()
		leave, err := s.config.Shares.Network(r.Ctx, network)
		if err != nil {
			return domain.ErrUnavailable
		}
		defer leave()
	}
	return s.run(r, protocol)
}

// run checks the permission, the rate limit, the body and the caller's share, in that order, and calls the handler.
func (s *Server) run(r *Request, protocol *Protocol) error {
	needs, handle := r.route.Needs, r.route.Handle
	if or := r.route.Or; or != nil {
		if token, _ := bearer(r.HTTP); strings.HasPrefix(token, or.Prefix) {
			needs, handle = access.Public, func(r *Request) error { return or.Handle(r, token) }
		}
	}
	var err error
	switch {
	case needs == access.Public:
	case needs == access.SyncDirectory:
		token, _ := bearer(r.HTTP)
		err = protocol.Identify(r, token)
	case !needs.IsForOperators():
		err = r.Authenticate(needs)
	default:
		err = r.authenticateOperator(protocol)
	}
	if err == nil && r.route.hasBody() {
		// The body is decoded first because a limit may count by a token in it. A broken body is counted too.
		if err = protocol.Decode(r, r.route, r.Body()); r.route.Writes() {
			err = cmp.Or(s.config.Limiter.Allow(r.Ctx, r.route.Limit, limitSubject(r)), err)
		}
	}
	defer r.EndShare()
	if err == nil && !r.route.Cached {
		err = r.AwaitShare()
	}
	if err != nil {
		return err
	}
	return handle(r)
}

func limitSubject(r *Request) string {
	switch {
	case r.route.Per != nil:
		return r.route.Per(r)
	case r.Operator != nil:
		return r.Operator.Name
	case r.Principal != nil:
		return r.Principal.CountedAs()
	}
	_, network := r.Client()
	return r.route.Path + " " + network
}

// log names the route and not the URL, which may hold a token or an address.
// Reads that succeed are most of the traffic, and are logged only for debugging.
func (s *Server) log(r *Request, took time.Duration) {
	status, level := r.HTTP.Response().StatusCode(), slog.LevelInfo
	if status < fiber.StatusBadRequest && !r.route.Writes() {
		level = slog.LevelDebug
	}
	if !s.config.Logger.Enabled(r.Ctx, level) {
		return
	}
	attributes := []slog.Attr{
		slog.String("request_id", requestID(r.HTTP)), slog.String("method", r.HTTP.Method()), slog.String("route", r.route.Path),
		slog.Int("status", status), slog.Float64("ms", float64(took.Microseconds())/1000),
	}
	if r.Principal != nil && r.Operator == nil {
		attributes = append(attributes, slog.String("user_id", r.Principal.User.ID.String()))
	}
	s.config.Logger.LogAttrs(r.Ctx, level, "request", attributes...)
}
