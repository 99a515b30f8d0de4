package admin

import (
	"cmp"
	"math"

	"github.com/gofiber/fiber/v2"

	orgscmd "github.com/gatebook/gatebook/commands/orgs"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/httpapi/core"
	"github.com/gatebook/gatebook/httpapi/core/expand"
	"github.com/gatebook/gatebook/httpapi/core/input"
	"github.com/gatebook/gatebook/httpapi/core/objects"
	"github.com/gatebook/gatebook/projections"
	"github.com/gatebook/gatebook/projections/orgs"
	"github.com/gatebook/gatebook/projections/readmodels"
)

func (h Handlers) orgRoutes() []core.Route {
	return []core.Route{
		{
			Method: "GET", Path: core.Admin + "/orgs", Handle: h.listOrgs,
			Needs: access.ReadInstallation,
			Doc: core.Doc{
				ID: "operatorListOrgs", Tag: "Operator", Summary: "List organisations",
				Params:  []input.Param{input.PageOffset, input.PageLimit, input.SearchFilter, externalIDParam},
				Answers: core.OK(orgsJSON{}),
			},
		},
		{
			Method: "GET", Path: core.Admin + "/orgs/:id", Handle: h.readOrg,
			Needs: access.ReadInstallation,
			Doc: core.Doc{
				ID: "operatorGetOrg", Tag: "Operator", Summary: "Read an organisation",
				Answers: core.OK(expand.Org{}),
				Errors:  []*domain.Error{domain.ErrOrgNotFound},
			},
		},
		{
			Method: "POST", Path: core.Admin + "/orgs", Handle: h.provisionOrg,
			Needs: access.ManageInstallation, Limit: "operator-write",
			Doc: core.Doc{
				ID: "operatorCreateOrg", Tag: "Operator", Summary: "Make an organisation and invite its owner",
				Body: provisionBody{}, Answers: core.Created(expand.Org{}), Errors: []*domain.Error{domain.ErrExternalIDExists},
			},
		},
		{
			Method: "PATCH", Path: core.Admin + "/orgs/:id", Handle: h.updateOrg,
			Needs: access.BillOrgs, Limit: "operator-write",
			Doc: core.Doc{
				ID: "operatorUpdateOrg", Tag: "Operator", Summary: "Change an organisation",
				Description: "Give at least one field. The scope billing can change plan, trial_ends_at, seat_limit and is_active.",
				Body:        orgPatchBody{}, Answers: core.OK(expand.Org{}),
				Errors: []*domain.Error{domain.ErrOrgNotFound, domain.ErrUserNotFound, domain.ErrOrgHasOwner, domain.ErrExternalIDExists},
			},
		},
		{
			Method: "DELETE", Path: core.Admin + "/orgs/:id", Handle: h.removeOrg,
			Needs: access.ManageInstallation, Limit: "operator-write",
			Doc: core.Doc{
				ID: "operatorDeleteOrg", Tag: "Operator", Summary: "Delete an organisation",
				Answers: core.OK(objects.Message{}),
				Errors:  []*domain.Error{domain.ErrOrgNotFound},
			},
		},
	}
}

type orgsJSON struct {
	_ struct{} `name:"OrgDetailList" doc:"Organisations."`

	Orgs     []expand.Org `json:"orgs"`
	Total    int64        `json:"total"`
	Position int64        `json:"position" doc:"The position in the log that the list reflects."`
}

func (h Handlers) answerOrg(r *core.Request, status int, o *org.Org) error {
	converted, err := h.reader(r, h.Pool).Orgs(r.Ctx, *o)
	if err != nil {
		return err
	}
	return r.Answer(status, converted[0])
}

func (h Handlers) listOrgs(r *core.Request) (err error) {
	search, page, externalID := r.In.Search(), r.In.Page(), input.Given(r.In.Param(externalIDParam), r.In.Text)
	if err := r.In.Err(); err != nil {
		return err
	}
	var list orgsJSON
	list.Position, err = readmodels.All.Snapshot(r.Ctx, h.Pool, func(db projections.DB) error {
		found, total, err := findOrgs(r, db, externalID, search, page)
		if err != nil {
			return err
		}
		list.Total = total
		list.Orgs, err = h.reader(r, db).Orgs(r.Ctx, found...)
		return err
	})
	if err != nil {
		return err
	}
	return r.OK(list)
}

func findOrgs(r *core.Request, db projections.DB, externalID *string, search projections.Search, page projections.Page) ([]org.Org, int64, error) {
	if externalID == nil {
		return orgs.NewQueries(db).Orgs(r.Ctx, search, page)
	}
	id, err := holderOf(r, db, true, *externalID)
	if err != nil {
		return nil, 0, err
	}
	found, err := orgs.NewQueries(db).OrgIfMatches(r.Ctx, id, search)
	return objects.PageOf(found, page), int64(len(found)), err
}

func (h Handlers) readOrg(r *core.Request) error {
	id := r.In.PathID("id")
	if err := r.In.Err(); err != nil {
		return err
	}
	o, err := h.Orgs.Org(r.Ctx, id)
	if err != nil {
		return err
	}
	if !o.Exists() {
		return domain.ErrOrgNotFound
	}
	return h.answerOrg(r, fiber.StatusOK, o)
}

type provisionBody struct {
	_ struct{} `name:"ProvisionOrgRequest"`

	Name       input.Field `json:"name" schema:"required minLength=2 maxLength=255"`
	OwnerEmail input.Field `json:"owner_email" doc:"Required, but may be null: nobody is then invited, and you name a member as owner later."`
	Plan       input.Field `json:"plan" schema:"notnull"`
	SeatLimit  input.Field `json:"seat_limit" schema:"type=integer minimum=0"`
	ExternalID input.Field `json:"external_id" schema:"maxLength=255"`
	Metadata   input.Field `json:"metadata" schema:"type=object"`
}

func (h Handlers) provisionOrg(r *core.Request) error {
	body := input.Body[provisionBody](r.In)
	name := r.In.OrgName(body.Name)
	settings := orgscmd.OrgChange{Plan: h.readPlan(r, body.Plan), Seats: readSeats(r, body.SeatLimit), Notes: readNotes(r, body.ExternalID, body.Metadata)}
	if string(body.OwnerEmail.Raw) != "null" {
		settings.OwnerEmail = new(r.In.Email(body.OwnerEmail))
	}
	if err := r.In.Err(); err != nil {
		return err
	}
	o, err := h.Commands.ProvisionOrg(r.Ctx, r.Caller(), name, settings)
	if err != nil {
		return err
	}
	return h.answerOrg(r, fiber.StatusCreated, o)
}

type orgPatchBody struct {
	_ struct{} `name:"UpdateOrgRequest" schema:"required"`

	Name        input.Field `json:"name" schema:"notnull minLength=2 maxLength=255"`
	Plan        input.Field `json:"plan" schema:"notnull"`
	TrialEndsAt input.Field `json:"trial_ends_at" schema:"format=date-time" doc:"Null ends the trial."`
	SeatLimit   input.Field `json:"seat_limit" schema:"type=integer minimum=0" doc:"Overrides the plan's, also after a change of plan. 0 is unlimited, and null goes back to the plan's."`
	IsActive    input.Field `json:"is_active" schema:"notnull type=boolean"`
	OwnerID     input.Field `json:"owner_id" schema:"notnull format=uuid"`
	OwnerEmail  input.Field `json:"owner_email" schema:"notnull" doc:"Invites the owner of an organisation that has none yet, and revokes the earlier invitation."`
	ExternalID  input.Field `json:"external_id" schema:"maxLength=255" doc:"Null clears it."`
	Metadata    input.Field `json:"metadata" schema:"type=object" doc:"Replaces all of it. At most 8 KB."`
}

func (h Handlers) updateOrg(r *core.Request) error {
	body := input.Body[orgPatchBody](r.In)
	id, change := r.In.PathID("id"), orgscmd.OrgChange{
		Name: input.Given(body.Name, r.In.OrgName), Plan: h.readPlan(r, body.Plan), TrialEndsAt: input.Clearable(body.TrialEndsAt, r.In.Time),
		Seats: readSeats(r, body.SeatLimit), Active: input.Given(body.IsActive, r.In.Boolean),
		OwnerID: input.Given(body.OwnerID, r.In.ID), OwnerEmail: input.Given(body.OwnerEmail, r.In.Email), Notes: readNotes(r, body.ExternalID, body.Metadata),
	}
	if change.OwnerID != nil && change.OwnerEmail != nil {
		r.In.Reject(body.OwnerEmail, "must not be given with owner_id")
	}
	if change == (orgscmd.OrgChange{}) {
		r.In.Reject(input.Field{Name: "body"}, "must have name, plan, trial_ends_at, seat_limit, is_active, owner_id, owner_email, external_id or metadata")
	}
	if err := cmp.Or(r.Require(change.Needs()), r.In.Err()); err != nil {
		return err
	}
	o, err := h.Commands.UpdateOrg(r.Ctx, r.Caller(), id, change)
	if err != nil {
		return err
	}
	return h.answerOrg(r, fiber.StatusOK, o)
}

func readSeats(r *core.Request, f input.Field) *org.Seats {
	return input.Given(f, func(f input.Field) org.Seats {
		if f.Text = string(f.Raw); f.Text == "null" {
			return org.Seats{}
		}
		return org.Seats{Set: true, Limit: r.In.Integer(f, 0, 0, math.MaxInt32)}
	})
}

func (h Handlers) readPlan(r *core.Request, f input.Field) *string {
	return input.Given(f, func(f input.Field) string {
		plan, err := h.Commands.Plans.Find(r.In.Text(f))
		r.In.Check(f, err)
		return plan
	})
}

func (h Handlers) removeOrg(r *core.Request) error {
	return r.ActOn("id", h.Commands.RemoveOrg, "The organisation has been deleted.")
}
