package core

import (
	"context"
	"encoding/json"
	"net/netip"
	"strings"
	"time"

	"github.com/gofiber/fiber/v2"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/httpapi/core/input"
	"github.com/gatebook/gatebook/httpapi/core/objects"
	"github.com/gatebook/gatebook/projections/cache"
)

// Request is one call of a route. It gives no access to commands or queries: a feature's handlers hold their own.
type Request struct {
	HTTP *fiber.Ctx
	Ctx  context.Context
	Now  time.Time
	In   *input.Reader

	// Principal and Token are set on members' routes, and Operator on the operator's. A route that is InOrg has all three.
	Principal *access.Principal
	Token     access.Token
	Operator  *Operator
	// Directory is set on the routes of SCIM.
	Directory access.Directory
	// Audience makes Authenticate take only OAuth tokens for that audience, and none that is for this API.
	Audience string
	// View is set by Sync, which has already run unless the route is public.
	View cache.View

	server *Server
	route  *Route
	// reader is what In points to. Keeping it here saves an allocation.
	reader     input.Reader
	synced     bool
	leaveShare func()
	// replacesCookies is set by ReplaceCookies.
	replacesCookies bool
}

// Writes reports whether the route may change something.
func (r *Request) Writes() bool { return r.route.Writes() }

// Body returns the body as it arrived.
func (r *Request) Body() []byte {
	body, _ := r.HTTP.Locals(bodyKey{}).([]byte)
	return body
}

// Sync sets View to a view of the cache that includes every committed event. Later calls do nothing.
func (r *Request) Sync() (err error) {
	if !r.synced {
		r.View, err = r.server.config.Cache.View()
		r.synced = err == nil
	}
	return err
}

// Client returns where the request came from, and its network as limits count it.
func (r *Request) Client() (client domain.Client, network string) {
	peer, _ := netip.AddrFromSlice(r.HTTP.Context().RemoteIP())
	var forwardedFor []string
	for _, line := range r.HTTP.Request().Header.PeekAll(fiber.HeaderXForwardedFor) {
		forwardedFor = append(forwardedFor, string(line))
	}
	client.IP, network = r.server.config.Client(peer, forwardedFor)
	client.UserAgent = domain.CleanName(strings.ToValidUTF8(r.HTTP.Get(fiber.HeaderUserAgent), "?"))
	return client, network
}

// PublicURL is where this installation is reached.
func (r *Request) PublicURL() string { return r.server.config.PublicURL }

// Caller returns who a command comes from.
func (r *Request) Caller() commands.Caller {
	by := commands.Caller{Actor: r.actor(), Credential: r.Token.Credential, Via: r.Directory.Via(), Browser: r.Cookie(BrowserCookie)}
	by.Client, by.Network = r.Client()
	by.AcceptLanguage = r.HTTP.Get(fiber.HeaderAcceptLanguage)
	return by
}

// Answer responds with a body as JSON.
func (r *Request) Answer(status int, body any) error {
	encoded, err := json.Marshal(body)
	return r.Send(status, encoded, err)
}

// Send returns err if it is set. Otherwise it responds with encoded JSON, which it neither copies nor changes.
func (r *Request) Send(status int, encoded []byte, err error) error {
	if err != nil {
		return err
	}
	r.HTTP.Status(status).Response().Header.SetContentType(fiber.MIMEApplicationJSON)
	r.HTTP.Response().SetBodyRaw(encoded)
	return nil
}

// OK is Answer with the status 200.
func (r *Request) OK(body any) error { return r.Answer(fiber.StatusOK, body) }

// Done returns a command's error, or responds with a message if there is none.
func (r *Request) Done(err error, message string) error {
	if err != nil {
		return err
	}
	return r.OK(objects.Message{Message: message})
}

// ActOn runs a command on the id in a path parameter, and responds with a message.
func (r *Request) ActOn(parameter string, command func(context.Context, commands.Caller, domain.ID) error, message string) error {
	id := r.In.PathID(parameter)
	if err := r.In.Err(); err != nil {
		return err
	}
	return r.Done(command(r.Ctx, r.Caller(), id), message)
}
