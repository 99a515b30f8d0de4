package httpapi

import (
	"github.com/gofiber/fiber/v2"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/domain/session"
)

type ownOrgJSON struct {
	orgJSON
	Role       domain.Role `json:"role"`
	IsOrgOwner bool        `json:"is_org_owner"`
}

type ownOrgsJSON struct {
	Orgs  []ownOrgJSON `json:"orgs"`
	Total int64        `json:"total"`
}

func ownOrgOf(a *org.Affiliation) ownOrgJSON {
	return ownOrgJSON{orgJSON: orgOf(&a.Org), Role: a.Membership.Role, IsOrgOwner: a.Org.OwnerID == a.Membership.UserID}
}

func listOwnOrgs(r *request) error {
	page := r.page()
	if err := r.invalid(); err != nil {
		return err
	}
	found, total, err := r.deps.Orgs.CurrentAffiliations(r.ctx, r.principal.User.ID, page)
	if err != nil {
		return err
	}
	return r.ok(ownOrgsJSON{Orgs: each(found, ownOrgOf), Total: total})
}

type nameBody struct {
	Name field `json:"name"`
}

func createOrg(r *request) error {
	name := r.orgName(bind[nameBody](r.body).Name)
	if err := r.invalid(); err != nil {
		return err
	}
	founded, err := r.deps.Commands.CreateOrg(r.ctx, r.caller(), name)
	if err != nil {
		return err
	}
	return r.answer(fiber.StatusCreated, ownOrgOf(founded))
}

type switchBody struct {
	OrgID field `json:"org_id"`
}

// switchOrg keeps the given token's expiry, so that switching cannot stand in for refreshing.
func switchOrg(r *request) error {
	orgID := r.id(bind[switchBody](r.body).OrgID)
	if err := r.invalid(); err != nil {
		return err
	}
	there, err := r.deps.Commands.SwitchOrg(r.ctx, r.caller(), orgID)
	if err != nil {
		return err
	}
	return r.deliver(fiber.StatusOK, there, session.RefreshToken{}, r.token.ExpiresAt)
}

func renameOrg(r *request) error {
	name := r.orgName(bind[nameBody](r.body).Name)
	if err := r.invalid(); err != nil {
		return err
	}
	renamed, err := r.deps.Commands.RenameOrg(r.ctx, r.caller(), name)
	if err != nil {
		return err
	}
	return r.ok(orgOf(renamed))
}

type transferBody struct {
	UserID field `json:"user_id"`
}

func transferOwnership(r *request) error {
	userID := r.id(bind[transferBody](r.body).UserID)
	if err := r.invalid(); err != nil {
		return err
	}
	return r.member(r.deps.Commands.TransferOwnership(r.ctx, r.caller(), userID))
}

func leaveOrg(r *request) error {
	return r.done(r.deps.Commands.LeaveOrg(r.ctx, r.caller()), "You have left the organisation.")
}

func deleteOrg(r *request) error {
	return r.done(r.deps.Commands.DeleteOrg(r.ctx, r.caller()), "The organisation has been deleted.")
}
