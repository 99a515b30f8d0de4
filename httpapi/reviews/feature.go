// Package reviews serves an organisation's access review and its sign-offs.
package reviews

import (
	"github.com/gofiber/fiber/v2"
	"github.com/jackc/pgx/v5/pgxpool"

	reviewscmd "github.com/gatebook/gatebook/commands/reviews"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/review"
	"github.com/gatebook/gatebook/httpapi/core"
	"github.com/gatebook/gatebook/httpapi/core/input"
	"github.com/gatebook/gatebook/projections/reviews"
)

const tag = "Access reviews"

var formatParam = input.Param{Name: "format", Schema: "enum=json,csv", Doc: "csv streams every row."}

// Handlers holds what the routes need.
type Handlers struct {
	Commands *reviewscmd.Service
	Pool     *pgxpool.Pool
	Reviews  reviews.Queries
}

// Feature declares what the package adds to the server.
func (h Handlers) Feature() core.Feature {
	return core.Feature{
		Routes: h.routes(),
		Tags:   []core.Tag{{Name: tag, Doc: "Who and what has access to an organisation, and who has checked that."}},
		Export: []core.ExportPart{core.Exported("access_reviews", h.exportSignOffs, review.KindNote)},
	}
}

func (h Handlers) routes() []core.Route {
	const signOffs = core.Auth + "/access-reviews"
	return []core.Route{
		{
			Method: "GET", Path: core.Auth + "/access-review", Handle: h.review,
			Needs: access.ReadAudit,
			Doc: core.Doc{
				ID: "getAccessReview", Tag: tag, Summary: "List the members, API keys and service accounts with what they may do",
				Description: "The page applies to each of the three lists.",
				Params:      []input.Param{input.PageOffset, input.PageLimit, formatParam},
				Answers:     []core.Answer{{Status: fiber.StatusOK, Body: reviewJSON{}, CSV: true}},
			},
		},
		{
			Method: "POST", Path: signOffs, Handle: h.signOff,
			Needs: access.SignOffReview, Limit: "write",
			Doc: core.Doc{
				ID: "signOffAccessReview", Tag: tag, Summary: "Sign off an access review",
				Description: "It becomes an event in the organisation's ledger, and cannot be changed or deleted.",
				Body:        signOffBody{}, Answers: core.Created(signOffJSON{}), Errors: []*domain.Error{domain.ErrLimitReached},
			},
		},
		{
			Method: "GET", Path: signOffs, Handle: h.listSignOffs,
			Needs: access.ReadAudit,
			Doc: core.Doc{
				ID: "listSignOffs", Tag: tag, Summary: "List the sign-offs",
				Params: []input.Param{input.PageOffset, input.PageLimit}, Answers: core.OK(signOffsJSON{}),
			},
		},
		{
			Method: "GET", Path: signOffs + "/:id", Handle: h.getSignOff,
			Needs: access.ReadAudit,
			Doc: core.Doc{
				ID: "getSignOff", Tag: tag, Summary: "Read a sign-off",
				Answers: core.OK(signOffJSON{}), Errors: []*domain.Error{domain.ErrNotFound},
			},
		},
	}
}
