package httpapi

import (
	"cmp"
	"context"
	"encoding/json"
	"log/slog"
	"net/netip"
	"strings"
	"time"

	"github.com/gofiber/fiber/v2"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/projections/cache"
)

// request is one call of a route.
type request struct {
	*Server
	validator
	http  *fiber.Ctx
	ctx   context.Context
	route *route
	now   time.Time

	body     source
	fromForm bool
	// principal and token are set on signed-in routes, and operator on the operator's.
	principal *access.Principal
	token     access.Token
	operator  *Operator

	synced bool
	view   cache.View

	leaveShare func()
}

func (s *Server) mount(rt route) {
	if rt.needs.IsForOperators() && len(s.settings.Operators) == 0 {
		return
	}
	handler := func(c *fiber.Ctx) error { return s.serve(c, &rt) }
	switch rt.method {
	case anyMethod:
		s.app.All(rt.path, handler)
	case fiber.MethodGet:
		s.app.Get(rt.path, handler)
	default:
		s.app.Add(rt.method, rt.path, handler)
	}
}

func (s *Server) serve(c *fiber.Ctx, rt *route) error {
	// Not Fiber's context, which is cancelled as soon as a shutdown begins to drain.
	ctx, cancel := context.WithTimeout(context.Background(), requestTimeout)
	defer cancel()
	started := time.Now()
	ctx, observed := s.deps.Observer.Observe(ctx, c.Method(), rt.path, c.Get("Traceparent"))
	r := &request{Server: s, http: c, ctx: ctx, route: rt, now: s.deps.Now()}

	defer s.inFlight.Add(-1)
	err := r.admit(s.inFlight.Add(1))
	if err != nil {
		err = s.answerError(c, err)
	}
	observed(c.Response().StatusCode())
	r.log(time.Since(started))
	return err
}

// admit runs the request unless the node is full, or is filling up with requests from this network.
func (r *request) admit(inFlight int64) error {
	if inFlight > maxInFlight {
		return domain.ErrUnavailable
	}
	if inFlight > maxInFlight/2 && !r.settings.Unlimited {
		_, network := r.client()
		leave, err := r.shares.crowd.enter(r.ctx, network)
		if err != nil {
			return domain.ErrUnavailable
		}
		defer leave()
	}
	return r.run()
}

func (r *request) run() error {
	var err error
	switch {
	case r.route.needs == access.Public:
	case !r.route.needs.IsForOperators():
		err = r.authenticate(r.route.needs)
	default:
		if err = r.authenticateOperator(); err == nil {
			// This also refuses a standby that a pooler has put behind our connections.
			err = r.sync()
		}
	}
	if err == nil && r.route.writes() {
		// A limit may count by a token in the body, and a broken body is counted too.
		bodyErr := r.parseBody()
		err = cmp.Or(r.limit(), bodyErr)
	}
	defer r.endShare()
	if err == nil && !r.route.cached {
		err = r.awaitShare()
	}
	if err != nil {
		return err
	}
	return r.route.handle(r)
}

// log names the route and not the URL, which may hold a token or an address.
// Reads that succeed are most of the traffic, and are logged only for debugging.
func (r *request) log(took time.Duration) {
	status, level := r.http.Response().StatusCode(), slog.LevelInfo
	if status < fiber.StatusBadRequest && (r.route.method == fiber.MethodGet || r.route.method == anyMethod) {
		level = slog.LevelDebug
	}
	if !r.deps.Logger.Enabled(r.ctx, level) {
		return
	}
	attributes := []slog.Attr{
		slog.String("request_id", requestID(r.http)), slog.String("method", r.http.Method()), slog.String("route", r.route.path),
		slog.Int("status", status), slog.Float64("ms", float64(took.Microseconds())/1000),
	}
	if r.principal != nil {
		attributes = append(attributes, slog.String("user_id", r.principal.User.ID.String()))
	}
	r.deps.Logger.LogAttrs(r.ctx, level, "request", attributes...)
}

// sync catches up with the log, once a request.
func (r *request) sync() (err error) {
	if !r.synced {
		r.view, err = r.cache.View()
		r.synced = err == nil
	}
	return err
}

func (r *request) client() (client domain.Client, network string) {
	peer, _ := netip.AddrFromSlice(r.http.Context().RemoteIP())
	var forwardedFor []string
	for _, line := range r.http.Request().Header.PeekAll(fiber.HeaderXForwardedFor) {
		forwardedFor = append(forwardedFor, string(line))
	}
	client.IP, network = r.deps.Client(peer, forwardedFor)
	client.UserAgent = domain.CleanName(strings.ToValidUTF8(r.http.Get(fiber.HeaderUserAgent), "?"))
	return client, network
}

// caller returns who the command comes from.
func (r *request) caller() commands.Caller {
	by := commands.Caller{Actor: r.actor(), Need: r.route.needs, Credential: r.token.Credential, Browser: r.http.Cookies(r.cookieName(browserCookie))}
	by.Client, by.Network = r.client()
	return by
}

func (r *request) answer(status int, body any) error {
	encoded, err := json.Marshal(body)
	return r.send(status, encoded, err)
}

// send answers with JSON that it neither copies nor changes, unless err is set.
func (r *request) send(status int, encoded []byte, err error) error {
	if err != nil {
		return err
	}
	r.http.Status(status).Response().Header.SetContentType(fiber.MIMEApplicationJSON)
	r.http.Response().SetBodyRaw(encoded)
	return nil
}

func (r *request) ok(body any) error { return r.answer(fiber.StatusOK, body) }

type messageJSON struct {
	Message string `json:"message"`
}

// done answers with a message, unless the command failed.
func (r *request) done(err error, message string) error {
	if err != nil {
		return err
	}
	return r.ok(messageJSON{message})
}

// actOn runs a command on the id in the path, and answers with a message.
func (r *request) actOn(parameter string, command func(context.Context, commands.Caller, domain.ID) error, message string) error {
	id := r.pathID(parameter)
	if err := r.invalid(); err != nil {
		return err
	}
	return r.done(command(r.ctx, r.caller(), id), message)
}
