package httpapi

import (
	"time"

	"github.com/gofiber/fiber/v2"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/projections"
	"github.com/gatebook/gatebook/projections/orgs"
	"github.com/gatebook/gatebook/projections/readmodels"
)

type fullOrgJSON struct {
	orgJSON
	OwnerID     *domain.ID `json:"owner_id"`
	MemberCount int64      `json:"member_count"`
	CreatedAt   time.Time  `json:"created_at"`
}

type orgsJSON struct {
	Orgs     []fullOrgJSON `json:"orgs"`
	Total    int64         `json:"total"`
	Position int64         `json:"position"`
}

func fullOrgOf(o *org.Org) fullOrgJSON {
	return fullOrgJSON{orgJSON: orgOf(o), OwnerID: nullable(&o.OwnerID), MemberCount: o.Members, CreatedAt: o.CreatedAt}
}

func listOrgs(r *request) (err error) {
	page := r.page()
	if err := r.invalid(); err != nil {
		return err
	}
	var list orgsJSON
	list.Position, err = readmodels.All.Snapshot(r.ctx, r.deps.Pool, func(db projections.DB) error {
		found, total, err := orgs.NewQueries(db).Orgs(r.ctx, page)
		list.Orgs, list.Total = each(found, fullOrgOf), total
		return err
	})
	if err != nil {
		return err
	}
	return r.ok(list)
}

func readOrg(r *request) error {
	id := r.pathID("id")
	if err := r.invalid(); err != nil {
		return err
	}
	o, err := r.deps.Orgs.Org(r.ctx, id)
	if err != nil {
		return err
	}
	if !o.Exists() {
		return domain.ErrOrgNotFound
	}
	return r.ok(fullOrgOf(o))
}

type provisionBody struct {
	Name       field `json:"name"`
	OwnerEmail field `json:"owner_email"`
}

func provisionOrg(r *request) error {
	body := bind[provisionBody](r.body)
	name, owner := r.orgName(body.Name), r.email(body.OwnerEmail)
	if err := r.invalid(); err != nil {
		return err
	}
	o, err := r.deps.Commands.ProvisionOrg(r.ctx, r.caller(), name, owner)
	if err != nil {
		return err
	}
	return r.answer(fiber.StatusCreated, fullOrgOf(o))
}

type orgPatchBody struct {
	Plan        field `json:"plan"`
	TrialEndsAt field `json:"trial_ends_at"`
	IsActive    field `json:"is_active"`
	OwnerID     field `json:"owner_id"`
	OwnerEmail  field `json:"owner_email"`
}

func updateOrg(r *request) error {
	body := bind[orgPatchBody](r.body)
	if body.OwnerID.present || body.OwnerEmail.present {
		if err := r.require(access.ManageInstallation); err != nil {
			return err
		}
	}
	cmd := commands.UpdateOrg{
		OrgID: r.pathID("id"), Plan: given(body.Plan, r.plan), TrialEndsAt: clearable(body.TrialEndsAt, r.time),
		Active: given(body.IsActive, r.boolean), OwnerID: given(body.OwnerID, r.id), OwnerEmail: given(body.OwnerEmail, r.email),
	}
	if cmd.OwnerID != nil && cmd.OwnerEmail != nil {
		r.reject(body.OwnerEmail, "must not be given with owner_id")
	}
	if cmd == (commands.UpdateOrg{OrgID: cmd.OrgID}) {
		r.reject(field{name: "body"}, "must have plan, trial_ends_at, is_active, owner_id or owner_email")
	}
	if err := r.invalid(); err != nil {
		return err
	}
	o, err := r.deps.Commands.UpdateOrg(r.ctx, r.caller(), cmd)
	if err != nil {
		return err
	}
	return r.ok(fullOrgOf(o))
}

func (r *request) plan(f field) string {
	plan, err := r.deps.Commands.Plan(r.text(f))
	r.check(f, err)
	return plan
}

func removeOrg(r *request) error {
	return r.actOn("id", r.deps.Commands.RemoveOrg, "The organisation has been deleted.")
}
