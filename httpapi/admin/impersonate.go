package admin

import (
	"errors"
	"net/url"
	"time"

	"github.com/gofiber/fiber/v2"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/session"
	"github.com/gatebook/gatebook/httpapi/core"
	"github.com/gatebook/gatebook/httpapi/core/input"
)

const impersonationPath = core.Auth + "/impersonation"

var linkParam = input.Param{Name: "token", Doc: "From the operator's url."}

func (h Handlers) impersonationRoutes() []core.Route {
	return []core.Route{
		{
			Method: "POST", Path: core.Admin + "/users/:id/impersonate", Handle: h.requestImpersonation,
			Needs: access.SupportAccounts, Limit: "operator-write",
			Doc: core.Doc{
				ID: "operatorImpersonate", Tag: "Operator", Summary: "Get a link to a session as a member",
				Description: "The session lasts an hour, stays in that organisation, and changes nobody's access. The organisation's audit shows it, with the reason.",
				Body:        impersonateBody{}, Answers: core.Created(impersonationJSON{}),
				Errors: []*domain.Error{domain.ErrImpersonationNotAllowed, domain.ErrUserNotFound, domain.ErrOrgNotFound},
			},
		},
		{
			Method: "GET", Path: impersonationPath, Handle: h.impersonate, Needs: access.Public,
			Doc: core.Doc{
				ID: "openImpersonation", Tag: "Sessions", Summary: "Open the session that an operator asked for", Params: []input.Param{linkParam},
				Answers: []core.Answer{{
					Status: fiber.StatusFound, Doc: "To /login, with the session's cookies or with an error.",
					Headers: []input.Param{{Name: fiber.HeaderLocation, Schema: "required"}, {Name: fiber.HeaderSetCookie}},
				}},
			},
		},
	}
}

type impersonateBody struct {
	_ struct{} `name:"ImpersonateRequest"`

	OrgID  input.Field `json:"org_id" schema:"required format=uuid"`
	Reason input.Field `json:"reason" schema:"required minLength=1 maxLength=255" doc:"The organisation's admins and the member can read it."`
}

type impersonationJSON struct {
	_ struct{} `name:"Impersonation" doc:"A link that works once, for whoever opens it first."`

	URL       string    `json:"url"`
	ExpiresAt time.Time `json:"expires_at"`
}

func (h Handlers) requestImpersonation(r *core.Request) error {
	body := input.Body[impersonateBody](r.In)
	userID, orgID, reason := r.In.PathID("id"), r.In.ID(body.OrgID), r.In.Name(body.Reason, 1)
	if err := r.In.Err(); err != nil {
		return err
	}
	token, err := h.Manage.RequestImpersonation(r.Ctx, r.Caller(), userID, orgID, reason)
	if err != nil {
		return err
	}
	return r.Answer(fiber.StatusCreated, impersonationJSON{
		URL: r.PublicURL() + impersonationPath + "?token=" + url.QueryEscape(token), ExpiresAt: r.Now.Add(session.ImpersonationLinkTTL).UTC().Truncate(time.Second),
	})
}

// impersonate ends at the sign-in page, which goes on to the application or words the error.
func (h Handlers) impersonate(r *core.Request) error {
	login := r.PublicURL() + "/login"
	if r.HTTP.Set(fiber.HeaderReferrerPolicy, "no-referrer"); r.HTTP.Method() == fiber.MethodHead {
		return r.HTTP.Redirect(login)
	}
	if err := r.Sync(); err != nil {
		return err
	}
	result, err := h.Manage.Impersonate(r.Ctx, r.Caller(), r.In.Param(linkParam).Text)
	if err == nil {
		_, err = h.Issuer.Start(r, r.Caller(), result)
	}
	if refusal, refused := errors.AsType[*domain.Error](err); refused && refusal.Class != domain.Unavailable {
		login, err = login+"?error="+domain.ErrInvalidImpersonationLink.Code, nil
	}
	if err != nil {
		return err
	}
	return r.HTTP.Redirect(login)
}
