package httpapi

import (
	"encoding/json"
	"math"
	"strings"

	"github.com/gofiber/fiber/v2"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/projections"
)

type membersJSON struct {
	Members []userJSON `json:"members"`
	Total   int64      `json:"total"`
	// Position is that of a list from the past.
	Position *int64 `json:"position,omitempty"`
}

func listMembers(r *request) error {
	var page projections.Page
	if r.query("page[offset]").present || r.query("page[limit]").present {
		page = r.page()
	}
	if asOf := r.query("as_of"); asOf.present {
		return listPastMembers(r, asOf, page)
	}
	if err := r.invalid(); err != nil {
		return err
	}
	list, err := r.view.Members(r.ctx, r.principal.Org.ID, page, func(members []projections.Member, total int64) ([]byte, error) {
		return json.Marshal(membersJSON{Members: each(members, listedMember), Total: total})
	})
	return r.send(fiber.StatusOK, list, err)
}

func listPastMembers(r *request, asOf field, page projections.Page) error {
	if err := r.principal.Check(*admins, r.now); err != nil {
		return err
	}
	position, err := r.positionAsOf(asOf)
	if err != nil {
		return err
	}
	members, total, err := r.pastMembers(r.principal.Org.ID, position, page, false)
	if err != nil {
		return err
	}
	return r.ok(membersJSON{Members: each(members, listedMember), Total: total, Position: &position})
}

// positionAsOf reads a log position or a time, and finishes the request's validation. The future is the present.
func (r *request) positionAsOf(f field) (int64, error) {
	if strings.Trim(f.text, "0123456789") != "" {
		moment := r.time(f)
		if err := r.invalid(); err != nil {
			return 0, err
		}
		return r.queries.PositionAt(r.ctx, moment)
	}
	position := r.integer(f, math.MaxInt64, 0, math.MaxInt64)
	if err := r.invalid(); err != nil {
		return 0, err
	}
	head, err := r.queries.Head(r.ctx)
	return min(position, head), err
}

func (r *request) pastMembers(orgID domain.ID, position int64, page projections.Page, withDeactivated bool) (members []projections.Member, total int64, err error) {
	err = r.queries.MembersAsOf(r.ctx, orgID, position, func(m projections.Member) error {
		if m.Deactivated && !withDeactivated {
			return nil
		}
		if total++; total > int64(page.Offset) && (page.Limit == 0 || len(members) < page.Limit) {
			members = append(members, m)
		}
		return nil
	})
	return members, total, err
}

type memberBody struct {
	Role           field `json:"role"`
	LinkedEntityID field `json:"linked_entity_id"`
}

func updateMember(r *request) error {
	body := bind[memberBody](r.body)
	cmd := commands.UpdateMember{UserID: r.pathID("user_id"), LinkedEntityID: given(body.LinkedEntityID, r.optionalName)}
	if !body.Role.isEmpty() {
		cmd.Role = given(body.Role, r.role)
	}
	if cmd.Role == nil && cmd.LinkedEntityID == nil {
		r.reject(body.Role, "is required unless linked_entity_id is given")
	}
	if err := r.invalid(); err != nil {
		return err
	}
	return r.member(r.deps.Commands.UpdateMember(r.ctx, r.caller(), cmd))
}

func (r *request) member(m commands.Member, err error) error {
	if err != nil {
		return err
	}
	return r.ok(memberOf(m))
}

func removeMember(r *request) error {
	return r.actOn("user_id", r.deps.Commands.RemoveMember, "Member removed successfully.")
}
