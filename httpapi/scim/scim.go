// Package scim serves organisations' directories at /scim/v2, by the rules of RFC 7643 and 7644.
package scim

import (
	"context"
	"encoding/json"
	"log/slog"
	"mime"
	"net/http"
	"strconv"
	"strings"
	"time"

	"github.com/gofiber/fiber/v2"
	"github.com/google/uuid"

	directorycmd "github.com/gatebook/gatebook/commands/directory"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/directory"
	"github.com/gatebook/gatebook/domain/scim"
	"github.com/gatebook/gatebook/httpapi/core"
	directorydb "github.com/gatebook/gatebook/projections/directory"
)

const (
	mediaType   = "application/scim+json"
	noteTimeout = time.Second
)

// Handlers holds what the routes need.
type Handlers struct {
	Commands  *directorycmd.Service
	Records   directorydb.Queries
	RecordUse func(ctx context.Context, tokenID domain.ID, now time.Time) error
	Limiter   core.Limiter
	PublicURL string
	Logger    *slog.Logger
}

// Mount declares the protocol and its routes. No cookie counts here, so there are no rules for origins.
func (h Handlers) Mount() core.Mount {
	var routes []core.Route
	route := func(method, path string, handle func(*core.Request) error) {
		routes = append(routes, core.Route{
			Method: method, Path: core.SCIM + path, Handle: handle, Needs: access.SyncDirectory,
			Limit: "directory", Per: func(r *core.Request) string { return r.Directory.OrgID.String() },
		})
	}
	route("GET", "/Users", h.listUsers)
	route("POST", "/Users", h.createUser)
	route("POST", "/Users/.search", h.listUsers)
	route("GET", "/Users/:id", h.getUser)
	route("PUT", "/Users/:id", h.replaceUser)
	route("PATCH", "/Users/:id", h.patchUser)
	route("DELETE", "/Users/:id", h.deleteUser)
	route("GET", "/Groups", h.listGroups)
	route("POST", "/Groups", inSteps(h.createGroup))
	route("POST", "/Groups/.search", h.listGroups)
	route("GET", "/Groups/:id", h.getGroup)
	route("PUT", "/Groups/:id", inSteps(h.replaceGroup))
	route("PATCH", "/Groups/:id", inSteps(h.patchGroup))
	route("DELETE", "/Groups/:id", inSteps(h.deleteGroup))
	route("GET", "/ServiceProviderConfig", h.serviceProviderConfig)
	route("GET", "/ResourceTypes/:name?", h.resourceTypes)
	route("GET", "/Schemas/:name?", h.schemas)
	return core.Mount{
		Paths: []string{core.SCIM, core.SCIM + "/*"}, LargeBodies: core.AllPaths, Features: []core.Feature{{Routes: routes}},
		Protocol: core.Protocol{
			Screen: screen, Decode: decode, WriteError: writeError,
			Identify: h.identify, Answered: h.note, DescribesItself: true,
		},
	}
}

var errMediaType = &core.Problem{Status: 415, Code: "UNSUPPORTED_MEDIA_TYPE", Detail: "Send application/scim+json, without a Content-Encoding."}

func screen(c *fiber.Ctx, a core.Arrival) error {
	switch {
	case len(c.Request().Header.ContentEncoding()) > 0:
		return errMediaType
	case a.BodyErr != nil:
		return a.BodyErr
	}
	return c.Next()
}

// exchange is what the parts of one request tell each other.
type exchange struct {
	// body is parsed only in the directory's turn, which bounds how many are parsed at once.
	body []byte
	// orgID is set also for a token that was revoked.
	orgID   domain.ID
	address domain.Email
	refusal core.Problem
}

type exchangeKey struct{}

func exchangeOf(c *fiber.Ctx) *exchange {
	e, known := c.Locals(exchangeKey{}).(*exchange)
	if !known {
		e = &exchange{}
		c.Locals(exchangeKey{}, e)
	}
	return e
}

func decode(r *core.Request, _ *core.Route, body []byte) error {
	sent, _, _ := mime.ParseMediaType(r.HTTP.Get(fiber.HeaderContentType))
	if len(body) > 0 && sent != mediaType && sent != fiber.MIMEApplicationJSON {
		return errMediaType
	}
	exchangeOf(r.HTTP).body = body
	return nil
}

func bodyOf(r *core.Request) (scim.Resource, error) { return scim.Parse(exchangeOf(r.HTTP).body) }

func (h Handlers) identify(r *core.Request, text string) error {
	id := directory.TokenID(text)
	if id == domain.None {
		return directory.ErrToken
	}
	// Sync also fails if a connection pooler has switched us to a standby. A write finds that out by itself.
	if !r.Writes() {
		if err := r.Sync(); err != nil {
			return err
		}
	}
	token, err := h.Records.Bearer(r.Ctx, id)
	if err != nil {
		return err
	}
	if token.Version == 0 || token.OrgDeleted {
		return directory.ErrToken
	}
	exchangeOf(r.HTTP).orgID = token.OrgID
	switch {
	case !token.Matches(text):
		return directory.ErrToken
	case token.OrgDeactivated:
		return domain.ErrOrgDeactivated
	}
	r.Directory = access.Directory{OrgID: token.OrgID, TokenID: token.ID}
	return h.RecordUse(r.Ctx, token.ID, r.Now)
}

// note keeps a request for the organisation's admins. Its answer stands whether or not that works.
func (h Handlers) note(r *core.Request) {
	e, status := exchangeOf(r.HTTP), r.HTTP.Response().StatusCode()
	if e.orgID == domain.None {
		return
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(r.Ctx), noteTimeout)
	defer cancel()
	// These refusals come before the directory's turn, so a flood of them must not become a flood of writes.
	if (status == http.StatusUnauthorized || status == http.StatusTooManyRequests || status == http.StatusServiceUnavailable) &&
		h.Limiter.Allow(ctx, "directory-refusals", e.orgID.String()) != nil {
		return
	}
	request := directory.Request{OrgID: e.orgID, Time: r.Now, Method: r.HTTP.Method(), Path: pathOf(r), Status: status}
	if e.refusal.Code != "" {
		request.Code, request.Detail, request.Address = e.refusal.Code, e.refusal.Detail, e.address
	}
	if err := h.Records.NoteRequest(ctx, request); err != nil {
		h.Logger.WarnContext(ctx, "could not note a directory's request", "error", err)
	}
}

// pathOf leaves out what is no id, since a confused client may put an address there.
func pathOf(r *core.Request) string {
	path, _, _ := strings.Cut(r.HTTP.Route().Path, "/:")
	if id, err := uuid.Parse(r.HTTP.Params("id")); err == nil {
		return path + "/" + id.String()
	}
	return path
}

func idOf(r *core.Request) (domain.ID, error) {
	id, err := uuid.Parse(r.HTTP.Params("id"))
	if err != nil || id == domain.None {
		return id, directory.ErrNotFound
	}
	return id, nil
}

type errorJSON struct {
	Schemas []string `json:"schemas"`
	Status  string   `json:"status"`
	Type    string   `json:"scimType,omitempty"`
	Detail  string   `json:"detail"`
}

func writeError(c *fiber.Ctx, p core.Problem) error {
	if exchangeOf(c).refusal = p; p.Status == fiber.StatusUnauthorized {
		c.Set(fiber.HeaderWWWAuthenticate, "Bearer")
	}
	return answer(c, p.Status, errorJSON{
		Schemas: []string{"urn:ietf:params:scim:api:messages:2.0:Error"}, Status: strconv.Itoa(p.Status), Type: scim.TypeOf(p.Code), Detail: p.Detail,
	})
}

func answer(c *fiber.Ctx, status int, body any) error {
	encoded, err := json.Marshal(body)
	c.Status(status).Response().Header.SetContentType(mediaType)
	c.Response().SetBodyRaw(encoded)
	return err
}

func noContent(r *core.Request, err error) error {
	if err == nil {
		r.HTTP.Status(fiber.StatusNoContent).Response().Header.SetContentType(mediaType)
	}
	return err
}

// identity gives a stored document what only the server sets.
func (h Handlers) identity(r scim.Resource, kind string, id domain.ID, created, modified time.Time) {
	r["id"] = id.String()
	r["meta"] = map[string]any{
		"resourceType": kind, "location": h.location(kind, id),
		"created": created.UTC().Format(time.RFC3339Nano), "lastModified": modified.UTC().Format(time.RFC3339Nano),
	}
}

func (h Handlers) location(kind string, id domain.ID) string {
	return h.PublicURL + core.SCIM + "/" + kind + "s/" + id.String()
}
