// Package webhooks serves the endpoints of the operator and of organisations, with the same handlers.
package webhooks

import (
	"strconv"
	"time"

	"github.com/gofiber/fiber/v2"

	webhookscmd "github.com/gatebook/gatebook/commands/webhooks"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/catalog"
	"github.com/gatebook/gatebook/domain/webhook"
	"github.com/gatebook/gatebook/httpapi/core"
	"github.com/gatebook/gatebook/httpapi/core/input"
	"github.com/gatebook/gatebook/httpapi/core/objects"
	"github.com/gatebook/gatebook/projections/webhooks"
)

// Handlers holds what the routes need.
type Handlers struct {
	Commands *webhookscmd.Service
	Webhooks webhooks.Queries
}

// Feature declares what the package adds to the server.
func (h Handlers) Feature() core.Feature {
	routes := h.routes(core.Auth + "/org/webhooks")
	for _, route := range h.routes(core.Admin + "/webhooks") {
		route.Needs, route.Doc.Tag = access.ReadInstallation, "Operator"
		if route.Writes() {
			route.Needs, route.Limit, route.Per = access.ManageInstallation, "operator-write", nil
		}
		route.Doc.ID = "operator" + string(route.Doc.ID[0]-'a'+'A') + route.Doc.ID[1:]
		routes = append(routes, route)
	}
	return core.Feature{
		Routes: routes,
		Tags:   []core.Tag{{Name: "Webhooks", Doc: "Endpoints that get an organisation's audit entries, in order and signed."}},
		Withholds: map[domain.Kind]string{
			domain.KindWebhookURL:     "it is a setting of an organisation or of the operator",
			domain.KindWebhookSecrets: "they are the secrets of an organisation or of the operator",
		},
	}
}

func (h Handlers) routes(path string) []core.Route {
	const tag = "Webhooks"
	notFound := []*domain.Error{domain.ErrWebhookNotFound}
	return []core.Route{
		{
			Method: "POST", Path: path, Handle: h.create, Needs: access.ConfigureOrg, Limit: "webhooks",
			Doc: core.Doc{
				ID: "createWebhook", Tag: tag, Summary: "Add a webhook",
				Description: "It gets its events in the log's order, at least once, signed as Standard Webhooks specifies.",
				Body:        createBody{}, Answers: core.Created(withSecretJSON{}), Errors: []*domain.Error{domain.ErrLimitReached},
			},
		},
		{
			Method: "GET", Path: path, Handle: h.list, Needs: access.ReadOrgSettings,
			Doc: core.Doc{ID: "listWebhooks", Tag: tag, Summary: "List webhooks", Params: []input.Param{input.PageOffset, input.PageLimit}, Answers: core.OK(listJSON{})},
		},
		{
			Method: "GET", Path: path + "/:id", Handle: h.get, Needs: access.ReadOrgSettings,
			Doc: core.Doc{ID: "getWebhook", Tag: tag, Summary: "Read a webhook", Answers: core.OK(webhookJSON{}), Errors: notFound},
		},
		{
			Method: "PATCH", Path: path + "/:id", Handle: h.update, Needs: access.ConfigureOrg, Limit: "webhooks",
			Doc: core.Doc{
				ID: "updateWebhook", Tag: tag, Summary: "Change, rewind, pause or resume a webhook",
				Description: "Absent fields stay. After a change, a webhook that is failing is tried at once.",
				Body:        changeBody{}, Answers: core.OK(webhookJSON{}), Errors: notFound,
			},
		},
		{
			Method: "POST", Path: path + "/:id/rotate", Handle: h.rotate, Needs: access.ConfigureOrg, Limit: "revoke", Per: core.PerSession,
			Doc: core.Doc{
				ID: "rotateWebhook", Tag: tag, Summary: "Replace a webhook's secret",
				Description: "For 24 hours each delivery also has a signature by the old one.",
				Answers:     core.OK(withSecretJSON{}), Errors: notFound,
			},
		},
		{
			Method: "POST", Path: path + "/:id/test", Handle: h.test, Needs: access.ConfigureOrg, Limit: "webhook-test",
			Doc: core.Doc{
				ID: "testWebhook", Tag: tag, Summary: "Send a test message",
				Description: "Sends a signed webhook.test now, and changes nothing. The answer is 200 also if the attempt failed.",
				Answers:     core.OK(attemptJSON{}), Errors: notFound,
			},
		},
		{
			Method: "DELETE", Path: path + "/:id", Handle: h.delete, Needs: access.ConfigureOrg, Limit: "revoke", Per: core.PerSession,
			Doc: core.Doc{ID: "deleteWebhook", Tag: tag, Summary: "Delete a webhook", Answers: core.OK(objects.Message{}), Errors: notFound},
		},
	}
}

type webhookJSON struct {
	_ struct{} `name:"Webhook" doc:"An endpoint, and how far it has come."`

	ID            domain.ID     `json:"id"`
	URL           string        `json:"url"`
	Types         []string      `json:"types" doc:"Empty for all."`
	Status        string        `json:"status" schema:"enum=active,failing,paused"`
	PausedReason  *string       `json:"paused_reason" doc:"requested, failing (for three days) or restored (a restore brought back a replaced URL or secret)."`
	Position      int64         `json:"position" doc:"It has had all its events up to this position."`
	Lag           int64         `json:"lag" doc:"The events that wait for it. With types, and for an organisation, the count stops at 10,000."`
	OldestWaiting *time.Time    `json:"oldest_waiting"`
	NextAttemptAt *time.Time    `json:"next_attempt_at" doc:"Set while it is failing."`
	CreatedAt     time.Time     `json:"created_at"`
	Attempts      []attemptJSON `json:"attempts" doc:"The last 20, newest first."`
}

type attemptJSON struct {
	_ struct{} `name:"WebhookAttempt" doc:"One request to an endpoint."`

	Time       time.Time `json:"time"`
	Position   int64     `json:"position" doc:"The event's, and 0 for a test."`
	StatusCode *int      `json:"status_code" doc:"Null if there was no answer."`
	Error      *string   `json:"error" doc:"Null after a 2xx."`
	DurationMS int64     `json:"duration_ms"`
}

type withSecretJSON struct {
	_ struct{} `name:"NewWebhook" doc:"A webhook with its secret, which is shown once."`

	webhookJSON
	Secret string `json:"secret" schema:"pattern=^whsec_"`
}

type listJSON struct {
	_ struct{} `name:"WebhookList" doc:"Webhooks, newest first."`

	Webhooks []webhookJSON `json:"webhooks"`
	Total    int64         `json:"total"`
}

type createBody struct {
	_ struct{} `name:"WebhookRequest"`

	URL   input.Field `json:"url" schema:"required maxLength=2048" doc:"An organisation's must be HTTPS, at a public address."`
	Types input.Field `json:"types" schema:"type=array" doc:"Such as org.member_added or org.*. Default: all."`
	After input.Field `json:"after" schema:"type=integer minimum=0" doc:"A position in the log. Default: from now on."`
}

type changeBody struct {
	_ struct{} `name:"WebhookChange"`

	URL    input.Field `json:"url" schema:"notnull maxLength=2048"`
	Types  input.Field `json:"types" schema:"type=array" doc:"Replaces the list. Empty or null is all."`
	After  input.Field `json:"after" schema:"notnull type=integer minimum=0" doc:"Rewinds or skips: the next delivery is the first event after this position."`
	Paused input.Field `json:"paused" schema:"notnull type=boolean"`
}

func attemptOf(a *webhook.Attempt) attemptJSON {
	return attemptJSON{Time: a.Time, Position: a.Position, StatusCode: objects.Nullable(&a.StatusCode), Error: objects.Nullable(&a.Error), DurationMS: a.Duration.Milliseconds()}
}

func webhookOf(e *webhooks.Endpoint, b webhooks.Backlog) webhookJSON {
	shown := webhookJSON{
		ID: e.ID, URL: e.URL, Types: append([]string{}, e.Types...), Status: "active", Position: e.Position, Lag: b.Lag,
		OldestWaiting: objects.Nullable(&b.Oldest), CreatedAt: e.CreatedAt, Attempts: objects.Each(e.Attempts, attemptOf),
	}
	if e.Paused != "" {
		shown.Status, shown.PausedReason = "paused", new(string(e.Paused))
	} else if e.Failures > 0 {
		shown.Status, shown.NextAttemptAt = "failing", objects.Nullable(&e.NextAttemptAt)
	}
	return shown
}

// ownerOf is domain.None for the installation. An operator who acts in an organisation has a principal there.
func ownerOf(r *core.Request) domain.ID {
	if r.Principal == nil {
		return domain.None
	}
	return r.Principal.Org.ID
}

func readTypes(in *input.Reader, f input.Field) []string {
	if !f.Present || string(f.Raw) == "null" {
		return nil
	}
	types := in.Strings(f)
	if in.Check(f, catalog.CheckPatterns(types)); len(types) == 0 {
		return nil
	}
	return types
}

func readPosition(in *input.Reader, f input.Field) *int64 {
	if !f.Present {
		return nil
	}
	position, err := strconv.ParseInt(string(f.Raw), 10, 64)
	if err != nil || position < 0 {
		in.Reject(f, "must be a position in the log, as a number")
	}
	return &position
}

func (h Handlers) show(r *core.Request, endpoints ...webhooks.Endpoint) ([]webhookJSON, error) {
	backlogs, err := h.Webhooks.Backlogs(r.Ctx, endpoints)
	if err != nil {
		return nil, err
	}
	shown := make([]webhookJSON, len(endpoints))
	for i := range endpoints {
		shown[i] = webhookOf(&endpoints[i], backlogs[i])
	}
	return shown, nil
}

func (h Handlers) load(r *core.Request, id domain.ID) (webhookJSON, error) {
	if err := r.In.Err(); err != nil {
		return webhookJSON{}, err
	}
	e, err := h.Webhooks.Endpoint(r.Ctx, id)
	if err != nil {
		return webhookJSON{}, err
	}
	if !e.Exists() || e.OrgID != ownerOf(r) {
		return webhookJSON{}, domain.ErrWebhookNotFound
	}
	shown, err := h.show(r, *e)
	if err != nil {
		return webhookJSON{}, err
	}
	return shown[0], nil
}

func (h Handlers) create(r *core.Request) error {
	body := input.Body[createBody](r.In)
	url, types := r.In.Text(body.URL), readTypes(r.In, body.Types)
	after := input.Optional(body.After, func(f input.Field) *int64 { return readPosition(r.In, f) })
	if err := r.In.Err(); err != nil {
		return err
	}
	w, secret, err := h.Commands.Create(r.Ctx, r.Caller(), url, types, after)
	if err != nil {
		return err
	}
	e := webhooks.Endpoint{Webhook: *w, Cursor: webhooks.Cursor{Position: w.CreatedPosition}}
	var backlog webhooks.Backlog
	if after != nil {
		// The secret is committed, so it is shown even if the backlog cannot be counted.
		e.Position = *after
		if counted, err := h.Webhooks.Backlogs(r.Ctx, []webhooks.Endpoint{e}); err == nil {
			backlog = counted[0]
		}
	}
	return r.Answer(fiber.StatusCreated, withSecretJSON{webhookJSON: webhookOf(&e, backlog), Secret: secret})
}

func (h Handlers) list(r *core.Request) error {
	page := r.In.Page()
	if err := r.In.Err(); err != nil {
		return err
	}
	total, err := h.Webhooks.CountWebhooks(r.Ctx, ownerOf(r))
	if err != nil {
		return err
	}
	endpoints, err := h.Webhooks.EndpointsOf(r.Ctx, ownerOf(r), page)
	if err != nil {
		return err
	}
	shown, err := h.show(r, endpoints...)
	if err != nil {
		return err
	}
	return r.OK(listJSON{Webhooks: shown, Total: total})
}

func (h Handlers) get(r *core.Request) error {
	shown, err := h.load(r, r.In.PathID("id"))
	if err != nil {
		return err
	}
	return r.OK(shown)
}

func (h Handlers) update(r *core.Request) error {
	id, body := r.In.PathID("id"), input.Body[changeBody](r.In)
	to := webhookscmd.Settings{
		URL: input.Given(body.URL, r.In.Text), After: readPosition(r.In, body.After), Paused: input.Given(body.Paused, r.In.Boolean),
		Types: input.Given(body.Types, func(f input.Field) []string { return readTypes(r.In, f) }),
	}
	if err := r.In.Err(); err != nil {
		return err
	}
	if err := h.Commands.Update(r.Ctx, r.Caller(), id, to); err != nil {
		return err
	}
	return h.get(r)
}

// rotate reads first: no query may fail after the new secret is committed.
func (h Handlers) rotate(r *core.Request) error {
	shown, err := h.load(r, r.In.PathID("id"))
	if err != nil {
		return err
	}
	secret, err := h.Commands.Rotate(r.Ctx, r.Caller(), shown.ID)
	if err != nil {
		return err
	}
	return r.OK(withSecretJSON{webhookJSON: shown, Secret: secret})
}

func (h Handlers) test(r *core.Request) error {
	id := r.In.PathID("id")
	if err := r.In.Err(); err != nil {
		return err
	}
	// Waiting for the receiver uses nothing of the node, and must not hold up the caller's other requests.
	r.EndShare()
	attempt, err := h.Commands.Test(r.Ctx, r.Caller(), id)
	if err != nil {
		return err
	}
	return r.OK(attemptOf(&attempt))
}

func (h Handlers) delete(r *core.Request) error {
	return r.ActOn("id", h.Commands.Delete, "The webhook has been deleted.")
}
