package reviews

import (
	"math"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/gofiber/fiber/v2"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/review"
	"github.com/gatebook/gatebook/httpapi/core"
	"github.com/gatebook/gatebook/httpapi/core/input"
	"github.com/gatebook/gatebook/httpapi/core/objects"
	"github.com/gatebook/gatebook/projections/reviews"
)

type signOffBody struct {
	_ struct{} `name:"SignOffRequest"`

	Position input.Field `json:"position" schema:"required type=integer minimum=1" doc:"That of the review."`
	Note     input.Field `json:"note" schema:"maxLength=2000"`
}

type signOffJSON struct {
	_ struct{} `name:"SignOff" doc:"An admin's word that they have reviewed the access at a position of the log."`

	ID          domain.ID     `json:"id"`
	OrgID       domain.ID     `json:"org_id"`
	Position    int64         `json:"position"`
	Note        *string       `json:"note" doc:"Null if there was none, or its author is erased."`
	AuthorID    domain.ID     `json:"author_id"`
	AuthorName  *string       `json:"author_name" doc:"Today's, or null after erasure."`
	AuthorEmail *domain.Email `json:"author_email" doc:"Today's, or null after erasure."`
	CreatedAt   time.Time     `json:"created_at"`
}

type signOffsJSON struct {
	_ struct{} `name:"SignOffList" doc:"The organisation's sign-offs, newest first."`

	AccessReviews []signOffJSON `json:"access_reviews"`
	Total         int64         `json:"total"`
}

func signOffOf(s *reviews.Signed) signOffJSON {
	return signOffJSON{
		ID: s.ID, OrgID: s.OrgID, Position: s.Position, Note: objects.Nullable(&s.Note), CreatedAt: s.CreatedAt,
		AuthorID: s.AuthorID, AuthorName: objects.Nullable(&s.AuthorName), AuthorEmail: objects.Nullable(&s.AuthorEmail),
	}
}

func (h Handlers) signOff(r *core.Request) error {
	body := input.Body[signOffBody](r.In)
	if body.Position.IsEmpty() {
		r.In.Missing(body.Position, "is required")
	}
	body.Position.Text = string(body.Position.Raw)
	position, note := r.In.Integer(body.Position, 0, 1, math.MaxInt64), r.In.OptionalText(body.Note)
	if utf8.RuneCountInString(note) > review.MaxNote {
		r.In.Check(body.Note, domain.TooLong(review.MaxNote))
	}
	if err := r.In.Err(); err != nil {
		return err
	}
	signed, err := h.Commands.SignOff(r.Ctx, r.Caller(), position, strings.TrimSpace(note))
	if err != nil {
		return err
	}
	author := &r.Principal.User
	return r.Answer(fiber.StatusCreated, signOffOf(&reviews.Signed{SignOff: *signed, AuthorName: author.Name, AuthorEmail: author.Email}))
}

func (h Handlers) listSignOffs(r *core.Request) error {
	page := r.In.Page()
	if err := r.In.Err(); err != nil {
		return err
	}
	found, err := h.Reviews.SignOffs(r.Ctx, r.Principal.Org.ID, page)
	if err != nil {
		return err
	}
	total, err := h.Reviews.CountSignOffs(r.Ctx, r.Principal.Org.ID, time.Time{})
	if err != nil {
		return err
	}
	return r.OK(signOffsJSON{AccessReviews: objects.Each(found, signOffOf), Total: total})
}

func (h Handlers) getSignOff(r *core.Request) error {
	id := r.In.PathID("id")
	if err := r.In.Err(); err != nil {
		return err
	}
	found, err := h.Reviews.SignOff(r.Ctx, r.Principal.Org.ID, id)
	if err != nil {
		return err
	}
	if found.Version == 0 {
		return domain.ErrNotFound
	}
	return r.OK(signOffOf(found))
}

func (h Handlers) exportSignOffs(r *core.Request, p core.Person) ([]signOffJSON, error) {
	found, err := h.Reviews.SignOffsBy(r.Ctx, p.User.ID)
	return objects.Each(found, signOffOf), err
}
