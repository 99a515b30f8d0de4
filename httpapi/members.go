package httpapi

import (
	"encoding/json"
	"math"
	"strings"

	"github.com/gofiber/fiber/v2"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/projections"
	"github.com/gatebook/gatebook/projections/members"
)

// maxHeldMembers is the longest list that is built whole and cached. Longer ones are streamed.
const maxHeldMembers = 1000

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
	o := &r.principal.Org
	if page.Limit == 0 && o.Members > maxHeldMembers {
		return r.streamMembers(r.deps.Members.AllMembers(*o, r.view.Position()), nil)
	}
	if list, found := r.view.CachedMembers(o.ID, page); found {
		return r.send(fiber.StatusOK, list, nil)
	}
	if err := r.awaitShare(); err != nil {
		return err
	}
	list, err := r.view.Members(r.ctx, o.ID, page, func(found []members.Member, total int64) ([]byte, error) {
		return json.Marshal(membersJSON{Members: each(found, listedMember), Total: total})
	})
	return r.send(fiber.StatusOK, list, err)
}

func listPastMembers(r *request, asOf field, page projections.Page) error {
	if err := r.require(access.ReadAudit); err != nil {
		return err
	}
	if err := r.awaitShare(); err != nil {
		return err
	}
	position, err := r.positionAsOf(asOf)
	if err != nil {
		return err
	}
	past := members.Past{OrgID: r.principal.Org.ID, Position: position}
	if page.Limit == 0 {
		r.endShare()
		return r.streamMembers(r.deps.Members.MembersAsOf(past, page), &position)
	}
	found, total, err := r.pastMembers(past, page)
	if err != nil {
		return err
	}
	return r.ok(membersJSON{Members: each(found, listedMember), Total: total, Position: &position})
}

// positionAsOf reads a log position or a time, and finishes the request's validation. The future is the present.
func (r *request) positionAsOf(f field) (int64, error) {
	if strings.Trim(f.text, "0123456789") != "" {
		moment := r.time(f)
		if err := r.invalid(); err != nil {
			return 0, err
		}
		return r.deps.Log.PositionAt(r.ctx, moment)
	}
	position := r.integer(f, math.MaxInt64, 0, math.MaxInt64)
	if err := r.invalid(); err != nil {
		return 0, err
	}
	head, err := r.deps.Log.Head(r.ctx)
	return min(position, head), err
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
