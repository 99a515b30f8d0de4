package forwardauth

import (
	"errors"

	"github.com/gofiber/fiber/v2"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/httpapi/core"
	"github.com/gatebook/gatebook/httpapi/core/input"
)

var (
	orgParam  = input.Param{Name: "org", Schema: "required pattern=^(any|[0-9a-fA-F-]{36})$", Doc: "An organisation's id, or any. Anyone can be admin of an organisation of their own."}
	roleParam = input.Param{Name: "role", Schema: "type=role", Doc: "The lowest role that passes."}
)

func (h Handlers) routes() []core.Route {
	return []core.Route{
		{
			Method: core.AnyMethod, Path: core.Auth + "/verify", Handle: h.forwardAuth,
			Needs: access.Public,
			Doc: core.Doc{
				ID: "verify", Tag: "Sessions", Summary: "Tell a proxy who is calling",
				Description: "Forward-auth. Takes any method, ignores the body and the Origin, and sees a revocation at once.",
				Params:      []input.Param{orgParam, roleParam},
				Answers: []core.Answer{{Status: fiber.StatusOK, Doc: "The caller may pass. The body is empty.", Headers: []input.Param{
					{Name: "X-Auth-User-Id", Schema: "required format=uuid"},
					{Name: "X-Auth-Org-Id", Schema: "required format=uuid"},
					{Name: "X-Auth-Role", Schema: "required type=role"},
					{Name: "X-Auth-Email", Doc: "Only if the address is verified."},
				}}},
				Errors:      append([]*domain.Error{domain.ErrInsufficientRole, domain.RateLimited(0)}, core.TokenErrors...),
				Credentials: []core.Credential{core.ByBearer, core.ByAccessCookie},
			},
		},
	}
}

// forwardAuth tells a proxy who is calling. The proxy must name the organisation,
// because anyone can be admin of one of their own.
func (h Handlers) forwardAuth(r *core.Request) error {
	err := r.Authenticate(access.ReadAccount)
	if errors.Is(err, domain.ErrUserNotFound) {
		// A proxy takes anything but 401 and 403 for a failure of its own.
		err = domain.ErrAuthenticationFailed
	}
	if err != nil {
		return err
	}
	p := r.Principal
	orgID, role := p.Org.ID, input.Optional(r.In.Param(roleParam), r.In.Role)
	if asked := r.In.Param(orgParam); asked.Text != "any" {
		orgID = r.In.ID(asked)
	}
	switch err := r.In.Err(); {
	case err != nil:
		return err
	case orgID != p.Org.ID:
		return domain.ErrInsufficientRole.WithDetail("The token is for another organisation.")
	case !p.Membership.Role.AtLeast(role):
		return domain.ErrInsufficientRole
	}
	r.HTTP.Set("X-Auth-User-Id", p.User.ID.String())
	r.HTTP.Set("X-Auth-Org-Id", p.Org.ID.String())
	r.HTTP.Set("X-Auth-Role", string(p.Membership.Role))
	if p.User.EmailVerified {
		r.HTTP.Set("X-Auth-Email", string(p.User.Email))
	}
	r.HTTP.Status(fiber.StatusOK)
	return nil
}
