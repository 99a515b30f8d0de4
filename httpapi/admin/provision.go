package admin

import (
	"cmp"

	"github.com/gofiber/fiber/v2"

	"github.com/gatebook/gatebook/commands/manage"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/httpapi/core"
	"github.com/gatebook/gatebook/httpapi/core/input"
	"github.com/gatebook/gatebook/httpapi/core/objects"
	"github.com/gatebook/gatebook/projections"
	"github.com/gatebook/gatebook/projections/members"
)

func (h Handlers) provisionRoutes() []core.Route {
	return []core.Route{
		{
			Method: "POST", Path: core.Admin + "/users", Handle: h.createUser,
			Needs: access.ManageInstallation, Limit: "operator-write",
			Doc: core.Doc{
				ID: "operatorCreateUser", Tag: "Operator", Summary: "Make an account, as a member of an organisation",
				Description: "No mail is sent. Without a password they sign in by a magic link or SSO, or set one by a reset.",
				Body:        newUserBody{}, Answers: core.Created(userDetailJSON{}),
				Errors: []*domain.Error{domain.ErrOrgNotFound, domain.ErrEmailAlreadyExists, domain.ErrExternalIDExists, domain.ErrUserLimitExceeded},
			},
		},
		{
			Method: "POST", Path: core.Admin + "/orgs/:id/members", Handle: h.addMember,
			Needs: access.ManageInstallation, Limit: "operator-write",
			Doc: core.Doc{
				ID: "operatorAddMember", Tag: "Operator", Summary: "Add an account to an organisation, without an invitation",
				Body: newMemberBody{}, Answers: core.Created(objects.Member{}),
				Errors: []*domain.Error{domain.ErrOrgNotFound, domain.ErrUserNotFound, domain.ErrAlreadyAMember, domain.ErrUserLimitExceeded},
			},
		},
	}
}

type newUserBody struct {
	_ struct{} `name:"CreateUserRequest"`

	Email         input.Field `json:"email" schema:"required"`
	Name          input.Field `json:"name" schema:"required minLength=1 maxLength=255"`
	OrgID         input.Field `json:"org_id" schema:"required format=uuid"`
	Role          input.Field `json:"role" schema:"type=role" doc:"By default member."`
	Roles         input.Field `json:"roles" schema:"type=strings"`
	Password      input.Field `json:"password"`
	PasswordHash  input.Field `json:"password_hash" doc:"In place of password, in a form that the import takes."`
	EmailVerified input.Field `json:"email_verified" schema:"type=boolean"`
	ExternalID    input.Field `json:"external_id" schema:"maxLength=255"`
	Metadata      input.Field `json:"metadata" schema:"type=object" doc:"At most 8 KB."`
}

func readPlace(r *core.Request, orgID domain.ID, role, roles input.Field) manage.Place {
	return manage.Place{OrgID: orgID, Role: cmp.Or(input.Optional(role, r.In.Role), domain.Member), Roles: input.Optional(roles, r.In.Strings)}
}

func (h Handlers) createUser(r *core.Request) error {
	body := input.Body[newUserBody](r.In)
	cmd := manage.NewUser{
		Email: r.In.Email(body.Email), Name: r.In.Name(body.Name, 1), Verified: input.Optional(body.EmailVerified, r.In.Boolean),
		Password: input.Optional(body.Password, r.In.NewPassword), PasswordHash: r.In.OptionalText(body.PasswordHash),
		Place: readPlace(r, r.In.ID(body.OrgID), body.Role, body.Roles), Notes: readNotes(r, body.ExternalID, body.Metadata),
	}
	if cmd.PasswordHash != "" && cmd.Password != "" {
		r.In.Reject(body.PasswordHash, "must not be given with password")
	} else if cmd.PasswordHash != "" {
		stored, err := h.CheckHash(cmd.PasswordHash)
		cmd.PasswordHash = stored
		r.In.Check(body.PasswordHash, err)
	}
	if err := r.In.Err(); err != nil {
		return err
	}
	id, err := h.Manage.CreateUser(r.Ctx, r.Caller(), cmd)
	if err != nil {
		return err
	}
	return h.answerUser(r, fiber.StatusCreated, id)
}

type newMemberBody struct {
	_ struct{} `name:"AddMemberRequest"`

	UserID input.Field `json:"user_id" schema:"required format=uuid"`
	Role   input.Field `json:"role" schema:"type=role" doc:"By default member."`
	Roles  input.Field `json:"roles" schema:"type=strings"`
}

func (h Handlers) addMember(r *core.Request) error {
	body := input.Body[newMemberBody](r.In)
	userID, place := r.In.ID(body.UserID), readPlace(r, r.In.PathID("id"), body.Role, body.Roles)
	if err := r.In.Err(); err != nil {
		return err
	}
	if err := h.Manage.AddMember(r.Ctx, r.Caller(), userID, place); err != nil {
		return err
	}
	added, err := members.NewQueries(h.Pool).PresentMembers(r.Ctx, []projections.Key{{place.OrgID, userID}})
	if err != nil || len(added) == 0 {
		return cmp.Or[error](err, domain.ErrUserNotFound)
	}
	return r.Answer(fiber.StatusCreated, objects.ListedMember(&added[0]))
}
