package core

import (
	"github.com/gofiber/fiber/v2"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
)

// The path prefixes of the members' API and of the operator's.
const (
	Auth  = "/api/v1/auth"
	Admin = "/api/v1/admin"
)

// SCIM is the path prefix at which directories call.
const SCIM = "/scim/v2"

// AnyMethod is for forward-auth, where a proxy may pass on the client's method.
const AnyMethod = "*"

// Feature is all that one package adds to the server.
type Feature struct {
	Routes []Route
	// Tags describes the OpenAPI tags that this feature introduces.
	Tags []Tag
	// Export is the feature's share of a person's data export.
	Export []ExportPart
	// Withholds names the feature's kinds of private record that the export leaves out, each with the reason.
	Withholds map[domain.Kind]string
	// Files adds public, static content, which needs no authentication and no limits.
	Files func(fiber.Router)
}

// Route declares a handler, who may call it and how often.
type Route struct {
	// A parameter in Path begins with a colon.
	Method, Path string
	Handle       func(*Request) error
	// Needs is required. It is checked before the handler runs, so that a 401 or 403 comes before any 422.
	Needs access.Permission
	// Limit is a key of ratelimit.DefaultPerMinute, and is required if the route writes.
	// It counts per user, operator's token or network, unless Per returns another subject.
	Limit string
	Per   func(*Request) string
	// InOrg lets an operator stand in for an admin of the organisation that :id names. IDParam is then what the handler reads as :id.
	InOrg   bool
	IDParam string
	// Form accepts a URL-encoded form as well as JSON.
	Form bool
	// ReadOnly marks a POST that changes nothing, or counts its changes itself. It needs no Limit.
	ReadOnly bool
	// Cached skips Request.AwaitShare. The handler must call it before any query.
	Cached bool
	// Hashes marks a public route that hashes a password.
	Hashes bool
	// Or serves the bearer of a ticket, who has no session and so no permission.
	Or  *Ticketed
	Doc Doc
}

// Ticketed is a route's handler for the bearer tokens that begin with a prefix. It must check the token itself.
type Ticketed struct {
	Prefix string
	Handle func(r *Request, token string) error
}

// Writes reports whether the route may change something. Only such a route has a rate limit.
func (rt *Route) Writes() bool { return rt.hasBody() && !rt.ReadOnly }

func (rt *Route) hasBody() bool { return rt.Method != fiber.MethodGet && rt.Method != AnyMethod }

// PerSession counts a limit by session. Routes that revoke use it, so that a thief
// who exhausts the user's other limits can still be signed out.
func PerSession(r *Request) string { return r.Principal.Session.ID.String() }
