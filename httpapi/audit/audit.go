package audit

import (
	"context"
	"encoding/json"
	"io"
	"strconv"

	"github.com/gofiber/fiber/v2"

	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/httpapi/core"
	"github.com/gatebook/gatebook/httpapi/core/input"
	"github.com/gatebook/gatebook/httpapi/core/objects"
)

var (
	typeParam      = input.Param{Name: "type", Doc: "Only events of this type, such as org.member_added. app.* is all of the application's own, and app.invoice.* some of them."}
	afterParam     = input.Param{Name: "after", Schema: "type=integer minimum=0", Doc: "Only events after this position, and oldest first: to follow the audit."}
	includeParam   = input.Param{Name: "include", Schema: "enum=account", Doc: "Adds failed logins, MFA resets and deactivations of the members in verified domains, without ip or user_agent."}
	actorIDParam   = input.Param{Name: "actor_id", Doc: "The id of a user or a service account, or an operator's name."}
	subjectIDParam = input.Param{Name: "subject_id", Schema: "format=uuid", Doc: "For a person, also the invitations that they accepted."}
	sinceParam     = input.Param{Name: "since", Schema: "format=date-time"}
	untilParam     = input.Param{Name: "until", Schema: "format=date-time"}
	cursorParam    = input.Param{Name: "cursor", Doc: "The next_cursor of the page before."}
	limitParam     = input.Param{Name: "limit", Schema: "type=integer minimum=1 maximum=200 default=50"}
	formatParam    = input.Param{Name: "format", Schema: "enum=json,csv,ndjson", Doc: "csv and ndjson stream every matching event."}
	localeParam    = input.Param{Name: "locale", Doc: "A language tag, such as de. The summaries are in the nearest language on offer. Default: English."}
)

func (h Handlers) routes() []core.Route {
	return []core.Route{
		{
			Method: "GET", Path: core.Auth + "/audit", Handle: h.orgAudit,
			Needs: access.ReadAudit,
			Doc: core.Doc{
				ID: "listAudit", Tag: "Organisations", Summary: "Read the organisation's history",
				Params:  []input.Param{typeParam, actorIDParam, subjectIDParam, sinceParam, untilParam, afterParam, cursorParam, limitParam, formatParam, localeParam, includeParam},
				Answers: []core.Answer{{Status: fiber.StatusOK, Body: auditJSON{}, CSV: true, Lines: auditEventJSON{}}},
			},
		},
		{
			Method: "GET", Path: core.Auth + "/me/activity", Handle: h.ownActivity,
			Needs: access.ManageAccount,
			Doc: core.Doc{
				ID: "listActivity", Tag: "Account", Summary: "Read one's own security events",
				Params:  []input.Param{typeParam, actorIDParam, subjectIDParam, sinceParam, untilParam, afterParam, cursorParam, limitParam, formatParam, localeParam},
				Answers: []core.Answer{{Status: fiber.StatusOK, Body: auditJSON{}, CSV: true, Lines: auditEventJSON{}}},
			},
		},
		{
			Method: "GET", Path: core.Admin + "/audit", Handle: h.fullAudit,
			Needs: access.ReadInstallation,
			Doc: core.Doc{
				ID: "operatorListAudit", Tag: "Operator", Summary: "Read the history of all organisations",
				Params:  []input.Param{input.OrgFilter, typeParam, actorIDParam, subjectIDParam, sinceParam, untilParam, afterParam, cursorParam, limitParam, formatParam, localeParam},
				Answers: []core.Answer{{Status: fiber.StatusOK, Body: operatorAuditJSON{}, CSV: true, Lines: auditEventJSON{}}},
			},
		},
	}
}

type auditJSON struct {
	_ struct{} `name:"AuditPage" doc:"Events, newest first unless after is given."`

	Events     []auditEventJSON `json:"events"`
	NextCursor *string          `json:"next_cursor" doc:"Null on the last page."`
}

type operatorAuditJSON struct {
	_ struct{} `name:"OperatorAuditPage" doc:"Events, newest first unless after is given."`

	auditJSON
	Position int64 `json:"position" doc:"The position in the log that the list reflects."`
}

func (h Handlers) orgAudit(r *core.Request) error {
	scope := orgEvents(r.Principal.Org.ID, readFilter(r))
	scope.filter.WithAccounts = r.In.OneOf(r.In.Param(includeParam), "account") != ""
	return h.answerAudit(r, scope)
}

func (h Handlers) ownActivity(r *core.Request) error {
	filter := readFilter(r)
	// The application's events would crowd out those about security.
	filter.WithoutApp = filter.Type == ""
	return h.answerAudit(r, ownEvents(&r.Principal.User, r.Principal.Org.ID, filter))
}

func (h Handlers) fullAudit(r *core.Request) error {
	scope := auditScope{filter: readFilter(r), sees: everyClient}
	scope.filter.OrgID = input.Optional(r.In.Param(input.OrgFilter), r.In.ID)
	return h.answerAudit(r, scope)
}

func (h Handlers) answerAudit(r *core.Request, scope auditScope) error {
	format := r.In.OneOf(r.In.Param(formatParam), "json", "csv", "ndjson")
	limit := int(r.In.Integer(r.In.Param(limitParam), input.DefaultPageSize, 1, input.MaxPageSize))
	scope.words = h.Wording.AuditWords(input.Optional(r.In.Param(localeParam), r.In.Locale))
	if err := h.checkOperatorName(r, scope.filter.Operator); err != nil {
		return err
	}
	if err := r.In.Err(); err != nil {
		return err
	}
	switch format {
	case "csv":
		return r.Download(core.MIMECSV, "audit.csv", func(ctx context.Context, w io.Writer) error { return h.writeAuditCSV(r, ctx, w, scope) })
	case "ndjson":
		return r.Download("application/x-ndjson", "audit.ndjson", func(ctx context.Context, w io.Writer) error {
			lines := json.NewEncoder(w)
			return h.eachAuditEvent(r, ctx, scope, func(e auditEventJSON) error { return lines.Encode(e) })
		})
	}

	var page operatorAuditJSON
	if r.Principal == nil {
		head, err := h.Log.Head(r.Ctx)
		if err != nil {
			return err
		}
		if page.Position = head; scope.filter.Before == 0 || scope.filter.Before > head {
			scope.filter.Before = head + 1
		}
	}
	entries, err := h.Audit.Audit(r.Ctx, scope.filter, limit+1)
	if err != nil {
		return err
	}
	if len(entries) > limit {
		entries = entries[:limit]
		page.NextCursor = new(strconv.FormatInt(entries[limit-1].Position, 10))
	}
	page.Events = objects.Each(entries, scope.show)
	if r.Principal != nil {
		return r.OK(page.auditJSON)
	}
	return r.OK(page)
}
