package roles

import (
	"context"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/role"
	"github.com/gatebook/gatebook/httpapi/core"
	"github.com/gatebook/gatebook/httpapi/core/input"
	"github.com/gatebook/gatebook/httpapi/core/objects"
)

var slugParam = input.Param{Name: "slug", In: input.InPath, Schema: "pattern=^[a-z0-9][a-z0-9_-]*$ maxLength=64"}

const roleDeleted = "The role has been deleted."

func (h Handlers) roleRoutes() []core.Route {
	return []core.Route{
		{
			Method: "GET", Path: core.Auth + "/roles", Handle: h.listRoles,
			Needs: access.ReadMembers,
			Doc: core.Doc{
				ID: "listRoles", Tag: "Roles", Summary: "List the custom roles that this organisation can give",
				Params: []input.Param{input.PageOffset, input.PageLimit}, Answers: core.OK(rolesJSON{}),
			},
		},
		{
			Method: "GET", Path: core.Auth + "/roles/:slug", Handle: h.readRole,
			Needs: access.ReadMembers,
			Doc: core.Doc{
				ID: "getRole", Tag: "Roles", Summary: "Read a custom role",
				Params: []input.Param{slugParam}, Answers: core.OK(roleJSON{}),
				Errors: []*domain.Error{domain.ErrRoleNotFound},
			},
		},
		{
			Method: "PUT", Path: core.Auth + "/roles/:slug", Handle: func(r *core.Request) error { return putRole(r, h.Commands.DefineRole) },
			Needs: access.ConfigureOrg, Limit: "roles",
			Doc: core.Doc{
				ID: "putRole", Tag: "Roles", Summary: "Define a role of this organisation",
				Description: "A change counts on the next request, for all who have the role.",
				Params:      []input.Param{slugParam}, Body: roleBody{}, Answers: core.OK(roleJSON{}),
				Errors: []*domain.Error{domain.ErrRoleExists, domain.ErrLimitReached},
			},
		},
		{
			Method: "DELETE", Path: core.Auth + "/roles/:slug", Handle: h.deleteRole,
			Needs: access.ConfigureOrg, Limit: "write",
			Doc: core.Doc{
				ID: "deleteRole", Tag: "Roles", Summary: "Delete a role of this organisation, and take it from its members",
				Params: []input.Param{slugParam}, Answers: core.OK(objects.Message{}),
				Errors: []*domain.Error{domain.ErrRoleNotFound, domain.ErrRoleExists},
			},
		},
	}
}

type roleJSON struct {
	_ struct{} `name:"CustomRole" doc:"A set of permissions that members can be given, besides their built-in role."`

	Slug        string   `json:"slug"`
	Name        string   `json:"name"`
	Permissions []string `json:"permissions"`
	Source      string   `json:"source" schema:"enum=installation,org" doc:"Who defined it: the operator, or this organisation."`
}

type rolesJSON struct {
	_ struct{} `name:"CustomRoleList" doc:"Custom roles, by slug."`

	Roles []roleJSON `json:"roles"`
	Total int        `json:"total"`
}

func roleOf(book role.Book, r *role.Role) roleJSON {
	return roleJSON{Slug: r.Slug, Name: r.Name, Permissions: book.PermissionsOf(r), Source: sourceOf(r.ScopeID)}
}

func sourceOf(scope domain.ID) string {
	if scope == role.Installation {
		return "installation"
	}
	return "org"
}

// scopeOf is the member's organisation, or for the operator the installation.
func scopeOf(r *core.Request) domain.ID {
	if r.Principal == nil {
		return role.Installation
	}
	return r.Principal.Org.ID
}

func (h Handlers) listRoles(r *core.Request) error {
	page := r.In.Page()
	if err := r.In.Err(); err != nil {
		return err
	}
	book, err := h.Roles.Book(r.Ctx, scopeOf(r))
	if err != nil {
		return err
	}
	listed := objects.Each(objects.PageOf(book.Roles, page), func(one *role.Role) roleJSON { return roleOf(book, one) })
	return r.OK(rolesJSON{Roles: listed, Total: len(book.Roles)})
}

func (h Handlers) readRole(r *core.Request) error {
	slug := pathName(r, slugParam, role.CheckSlug)
	if err := r.In.Err(); err != nil {
		return err
	}
	book, err := h.Roles.Book(r.Ctx, scopeOf(r))
	if err != nil {
		return err
	}
	found := book.Find(slug)
	if found == nil {
		return domain.ErrRoleNotFound
	}
	return r.OK(roleOf(book, found))
}

type roleBody struct {
	_ struct{} `name:"CustomRoleRequest"`

	Name        input.Field `json:"name" schema:"required minLength=1 maxLength=255"`
	Permissions input.Field `json:"permissions" schema:"required type=strings" doc:"All that the role gives."`
}

func putRole(r *core.Request, define func(context.Context, commands.Caller, role.Definition) error) error {
	body := input.Body[roleBody](r.In)
	d := role.Definition{Slug: pathName(r, slugParam, role.CheckSlug), Name: r.In.Name(body.Name, 1), Permissions: r.In.Strings(body.Permissions)}
	if err := r.In.Err(); err != nil {
		return err
	}
	if err := define(r.Ctx, r.Caller(), d); err != nil {
		return err
	}
	return r.OK(roleJSON{Slug: d.Slug, Name: d.Name, Permissions: d.Permissions, Source: sourceOf(scopeOf(r))})
}

func (h Handlers) deleteRole(r *core.Request) error {
	slug := pathName(r, slugParam, role.CheckSlug)
	if err := r.In.Err(); err != nil {
		return err
	}
	return r.Done(h.Commands.DeleteRole(r.Ctx, r.Caller(), slug), roleDeleted)
}
