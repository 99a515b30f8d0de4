package forwardauth

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/gofiber/fiber/v2"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/oauth"
	"github.com/gatebook/gatebook/httpapi/core"
	"github.com/gatebook/gatebook/httpapi/core/input"
	"github.com/gatebook/gatebook/httpapi/core/objects"
)

var (
	orgParam        = input.Param{Name: "org", Schema: "required pattern=^(any|[0-9a-fA-F-]{36})$", Doc: "An organisation's id, or any. Anyone can be admin of an organisation of their own."}
	roleParam       = input.Param{Name: "role", Schema: "type=role", Doc: "The lowest role that passes."}
	permissionParam = input.Param{Name: "permission", Doc: "A permission that the caller must hold. Repeat it for several: all are needed. Nobody holds an unknown one."}
	mfaParam        = input.Param{Name: "mfa", Schema: "enum=true,false", Doc: "`true` passes only a session with mfa or sso in its amr, and never a key."}
	audienceParam   = input.Param{Name: "audience", Doc: "Passes only OAuth access tokens with this aud: a resource's URI, or a client's id. Without it they never pass."}
	detailsParam    = input.Param{Name: "details", Schema: "enum=true", Doc: "`true` adds a JSON body with the lists roles, permissions and amr, for a caller that is no proxy."}
	credentialParam = input.Param{
		Name: "credential", Schema: "enum=cookie,either",
		Doc: "Absent: the bearer token if there is one, else the cookie. `cookie`: only the cookie. `either`: the cookie also if the bearer token is not valid here.",
	}
	emailParam = input.Param{Name: "email", Schema: "enum=ascii", Doc: "`ascii` percent-encodes % and every byte beyond ASCII in X-Auth-Email."}
	guideParam = input.Param{
		Name: "guide", Schema: "enum=true,only",
		Doc: "`true` answers a refused page visit with a redirect to the sign-in page, or with a page in HTML. It reads X-Forwarded-Method, -Proto, -Host and -Uri. " +
			"`only` is for a proxy that has already refused and asks what to show: a caller who would now pass gets 503.",
	}
)

func (h Handlers) routes() []core.Route {
	return []core.Route{
		{
			Method: core.AnyMethod, Path: route, Handle: h.forwardAuth,
			Needs: access.Public,
			Doc: core.Doc{
				ID: "verify", Tag: "Sessions", Summary: "Tell a proxy who is calling",
				Description: "Forward-auth. Takes any method, ignores the body and the Origin, and sees a revocation at once. " +
					"A path may be appended. If its first segment holds the parameters, as in /verify/org=any&role=admin/orders, the query is ignored.",
				Params: []input.Param{orgParam, roleParam, permissionParam, mfaParam, audienceParam, credentialParam, emailParam, guideParam, detailsParam},
				Answers: []core.Answer{
					{Status: fiber.StatusOK, Doc: "The caller may pass. The body is empty, unless details is set.", Headers: []input.Param{
						{Name: "X-Auth-User-Id", Schema: "required format=uuid"},
						{Name: "X-Auth-Org-Id", Schema: "required format=uuid"},
						{Name: "X-Auth-Role", Schema: "required type=role"},
						{Name: "X-Auth-Email", Doc: "Only if the address is verified. UTF-8, unless email is ascii."},
					}},
					{Status: fiber.StatusFound, Doc: "Only with guide: the visitor must sign in.", Headers: []input.Param{{Name: fiber.HeaderLocation, Schema: "required"}}},
				},
				Errors:      append([]*domain.Error{domain.ErrInsufficientRole, domain.ErrMFARequired, domain.ErrAPIKeyNotAllowed, domain.ErrImpersonationNotAllowed, domain.RateLimited(0)}, core.TokenErrors...),
				Credentials: []core.Credential{core.ByBearer, core.ByAccessCookie},
			},
		},
	}
}

// detailsJSON is a body, because every proxy would have to remove a client's copy of a new header.
type detailsJSON struct {
	Roles        []string `json:"roles"`
	Permissions  []string `json:"permissions"`
	AMR          []string `json:"amr"`
	Impersonator string   `json:"impersonator,omitzero"`
}

// forwardAuth tells a proxy who is calling.
func (h Handlers) forwardAuth(r *core.Request) error {
	guide := r.In.OneOf(r.In.Param(guideParam), "true", "only")
	asciiEmail := r.In.OneOf(r.In.Param(emailParam), "ascii") != ""
	withDetails := r.In.OneOf(r.In.Param(detailsParam), "true") != ""
	err := authenticate(r)
	if err == nil {
		err = authorize(r)
	}
	switch {
	case err != nil && guide != "":
		return h.guide(r, err)
	case err != nil:
		return err
	case guide == "only":
		// This answer goes to the client, which would take a 200 for the application's.
		return domain.ErrUnavailable
	}
	p := r.Principal
	r.HTTP.Set("X-Auth-User-Id", p.User.ID.String())
	r.HTTP.Set("X-Auth-Org-Id", p.Org.ID.String())
	r.HTTP.Set("X-Auth-Role", string(p.Role()))
	if email := string(p.User.Email); p.User.EmailVerified && (!p.IsForAudience() || p.HasScope(oauth.Email)) {
		if asciiEmail {
			email = percentEncoded(email)
		}
		r.HTTP.Set("X-Auth-Email", email)
	}
	if withDetails {
		return r.OK(detailsJSON{Roles: p.Roles(), Permissions: p.Permissions(), AMR: objects.List(p.Session.AMR), Impersonator: p.Session.Impersonator})
	}
	r.HTTP.Status(fiber.StatusOK)
	return nil
}

// authenticate can pass over the Authorization header, which may be meant for the application.
func authenticate(r *core.Request) error {
	credential, header := r.In.OneOf(r.In.Param(credentialParam), "cookie", "either"), &r.HTTP.Request().Header
	if credential == "cookie" {
		header.Del(fiber.HeaderAuthorization)
	}
	if audiences := r.In.Repeated(audienceParam); len(audiences) > 1 || slices.Contains(audiences, "") {
		// A slip in a proxy's file must not let in the tokens of this API.
		r.In.Reject(r.In.Param(audienceParam), "must be given once, and not be empty")
	}
	r.Audience = r.In.Param(audienceParam).Text
	err := r.Authenticate(access.ReadAccount)
	if credential == "either" && errors.Is(err, domain.ErrAuthenticationFailed) && len(header.Peek(fiber.HeaderAuthorization)) > 0 {
		header.Del(fiber.HeaderAuthorization)
		err = r.Authenticate(access.ReadAccount)
	}
	if errors.Is(err, domain.ErrUserNotFound) {
		// A proxy takes anything but 401 and 403 for a failure of its own.
		return domain.ErrAuthenticationFailed
	}
	return err
}

// authorize makes the proxy name the organisation, because anyone can be admin of one of their own.
func authorize(r *core.Request) error {
	p := r.Principal
	orgID, role := p.Org.ID, input.Optional(r.In.Param(roleParam), r.In.Role)
	if asked := r.In.Param(orgParam); asked.Text != "any" {
		orgID = r.In.ID(asked)
	}
	// A slip in a proxy's file, such as an unset variable, must not switch the check off.
	mfa := r.In.Repeated(mfaParam)
	needsMFA := slices.Contains(mfa, "true")
	if len(mfa) > 1 || len(mfa) == 1 && !needsMFA && mfa[0] != "false" {
		r.In.Reject(r.In.Param(mfaParam), "must be given once, as true or false")
	}
	switch err := r.In.Err(); {
	case err != nil:
		return err
	case orgID != p.Org.ID:
		return domain.ErrInsufficientRole.WithDetail("The token is for another organisation.")
	case !p.Role().AtLeast(role):
		return domain.ErrInsufficientRole
	}
	if err := checkPermissions(p, r.In.Repeated(permissionParam)); err != nil || !needsMFA {
		return err
	}
	return checkMFA(p)
}

// checkPermissions refuses an unknown name with 403 too. It may have been deleted, and a proxy shows any other status as its own failure.
func checkPermissions(p *access.Principal, names []string) error {
	for _, name := range names {
		switch {
		case p.Holds(name):
		case p.Catalogue.Find(name) == nil:
			return domain.ErrInsufficientRole.WithDetail(fmt.Sprintf("Nobody holds the unknown permission %.100q.", name))
		default:
			return domain.ErrInsufficientRole.WithDetail("This needs the permission " + name + ".")
		}
	}
	return nil
}

func checkMFA(p *access.Principal) error {
	if p.UsesAPIKey() || !p.Session.IsSSO() && !p.HasSecondFactor() {
		return domain.ErrMFARequired.WithDetail("This needs a session that has passed two-step verification.")
	}
	return nil
}

// percentEncoded leaves a usual address as it is. It encodes % too, or two addresses could come out the same.
func percentEncoded(email string) string {
	var encoded strings.Builder
	for _, b := range []byte(email) {
		if b == '%' || b >= utf8.RuneSelf {
			fmt.Fprintf(&encoded, "%%%02X", b)
		} else {
			encoded.WriteByte(b)
		}
	}
	return encoded.String()
}
