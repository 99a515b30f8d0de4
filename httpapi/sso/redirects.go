package sso

import (
	"context"
	"errors"
	"net/url"
	"strings"

	"github.com/gofiber/fiber/v2"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/commands/signin"
	ssocmd "github.com/gatebook/gatebook/commands/sso"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/httpapi/core"
	"github.com/gatebook/gatebook/httpapi/core/input"
)

// Path begins the routes that a browser is sent through.
const Path = "/sso/"

const (
	maxReturnTo  = 6144
	maxLoginHint = 255
)

var (
	connectionParam = input.Param{Name: "id", In: input.InPath, Doc: "A connection's id, or the slug of one of the installation's providers."}
	returnToParam   = input.Param{Name: "return_to", Doc: "Passed on to /login, which checks it."}
	orgParam        = input.Param{Name: "org_id", Doc: "The organisation to enter, with one of the installation's providers."}
	hintParam       = input.Param{Name: "login_hint", Doc: "Passed on to the provider."}
	promptParam     = input.Param{Name: "prompt", Doc: "With login, the provider is asked to have the person sign in again."}
	invitationParam = input.Param{Name: "invitation", Doc: "The mailed token of an invitation to accept."}
	restartParam    = input.Param{Name: ssocmd.RestartParameter}
)

// Mount serves the redirects. Its one form comes from any origin, and no cookie gives it any authority.
func (h Handlers) Mount() core.Mount {
	return core.Mount{
		Paths: []string{Path + "*"}, LargeBodies: core.AllPaths, Features: []core.Feature{{
			Routes: h.redirectRoutes(), Tags: []core.Tag{{Name: redirectTag, Doc: "Where a browser is sent during a sign-in at a provider."}},
		}},
		Protocol: core.Protocol{
			Screen: func(c *fiber.Ctx, a core.Arrival) error {
				// These URLs hold codes and tokens.
				if c.Set(fiber.HeaderReferrerPolicy, "no-referrer"); a.BodyErr != nil {
					return a.BodyErr
				}
				return c.Next()
			},
			Decode:     func(r *core.Request, _ *core.Route, body []byte) error { return r.In.ParseForm(body) },
			WriteError: h.writeError,
		},
	}
}

const redirectTag = "Single sign-on redirects"

func (h Handlers) redirectRoutes() []core.Route {
	const ends = "It ends at /login: with the session's cookies, with continue=1, or with error=CODE."
	doc := func(id, summary, description string, params ...input.Param) core.Doc {
		return core.Doc{
			ID: id, Tag: redirectTag, Summary: summary, Description: description, Params: append([]input.Param{connectionParam}, params...),
			Answers: []core.Answer{{Status: fiber.StatusSeeOther, Doc: "On to the next step, or to /login."}},
		}
	}
	return []core.Route{
		{
			Method: "GET", Path: Path + ":id/start", Handle: h.limited(h.start), Needs: access.Public, Limit: "sso",
			Doc: doc("startSSO", "Send the browser to the provider", "This is sso_url.", returnToParam, orgParam, hintParam, promptParam, invitationParam),
		},
		{
			Method: "GET", Path: Path + ":id/callback", Handle: h.limited(h.answer(h.Commands.Callback)), Needs: access.Public, Limit: "sso",
			Doc: doc("ssoCallback", "Take an OAuth provider's answer", "This is redirect_uri. "+ends),
		},
		{
			Method: "POST", Path: Path + ":id/acs", Handle: h.answer(h.Commands.Consume), Needs: access.Public, Limit: "sso",
			Doc: doc("ssoConsumeAssertion", "Take a SAML provider's form", "This is acs_url. The form may come from any origin, and have 1 MiB."),
		},
		{
			Method: "GET", Path: Path + ":id/finish", Handle: h.limited(h.answer(h.Commands.Finish)), Needs: access.Public, Limit: "sso",
			Doc: doc("finishSSO", "Finish a SAML sign-in in the browser that began it", ends),
		},
		{
			Method: "GET", Path: Path + ":id/metadata", Handle: h.limited(h.metadata), Needs: access.Public, Limit: "sso",
			Doc: core.Doc{
				ID: "ssoMetadata", Tag: redirectTag, Summary: "Describe our side of a SAML connection", Description: "This is sp_metadata_url, and also entity_id.",
				Params: []input.Param{connectionParam}, Answers: []core.Answer{{Status: fiber.StatusOK, Doc: "SAML metadata."}}, Errors: notFound,
			},
		},
	}
}

// limited counts a GET, which the server takes for a mere read.
func (h Handlers) limited(handle func(*core.Request) error) func(*core.Request) error {
	return func(r *core.Request) error {
		_, network := r.Client()
		if err := h.Limiter.Allow(r.Ctx, "sso", r.HTTP.Route().Path+" "+network); err != nil {
			return err
		}
		return handle(r)
	}
}

func (h Handlers) start(r *core.Request) error {
	// Nobody could mend a bad parameter here, so it is dropped, and the sign-in goes on.
	text := func(p input.Param, limit int) string {
		if given := r.In.OptionalText(r.In.Param(p)); len(given) <= limit {
			return given
		}
		return ""
	}
	cmd := ssocmd.Start{
		Connection: r.In.Param(connectionParam).Text, ReturnTo: text(returnToParam, maxReturnTo), LoginHint: text(hintParam, maxLoginHint),
		InviteToken: r.In.Param(invitationParam).Text, ForceLogin: r.In.Param(promptParam).Text == "login", Restarted: r.In.Param(restartParam).Present,
		OrgID: input.Optional(r.In.Param(orgParam), r.In.ID),
	}
	outcome := ssocmd.Outcome{ReturnTo: cmd.ReturnTo}
	if cmd.Restarted {
		if r.Cookie(restartCookie) == cmd.Connection {
			r.SetLaxCookie(restartCookie, "", 0)
			return h.goOn(r, outcome, h.Commands.RefuseLoop(r.Ctx, r.Caller(), cmd.Connection))
		}
		r.SetLaxCookie(restartCookie, url.QueryEscape(cmd.Connection), restartPause)
	}
	cmd.Browser = bindBrowser(r)
	var err error
	outcome.Next, err = h.Commands.Start(r.Ctx, r.Caller(), cmd)
	return h.goOn(r, outcome, err)
}

func (h Handlers) answer(take func(context.Context, commands.Caller, ssocmd.Answer) (ssocmd.Outcome, error)) func(*core.Request) error {
	return func(r *core.Request) error {
		answer := ssocmd.Answer{Connection: r.In.Param(connectionParam).Text, Values: r.In.Form(), Browsers: browsersOf(r)}
		if !r.In.IsForm() {
			// What cannot be read is left out, and then missed.
			answer.Values, _ = url.ParseQuery(string(r.HTTP.Context().URI().QueryString()))
		}
		outcome, err := take(r.Ctx, r.Caller(), answer)
		if outcome.Next == "" && r.Cookie(restartCookie) != "" {
			r.SetLaxCookie(restartCookie, "", 0)
		}
		return h.goOn(r, outcome, err)
	}
}

// goOn redirects to a sign-in's next step, or ends it.
func (h Handlers) goOn(r *core.Request, outcome ssocmd.Outcome, err error) error {
	query := url.Values{}
	if outcome.ReturnTo != "" {
		query.Set("return_to", outcome.ReturnTo)
	}
	switch {
	case err != nil:
	case outcome.Next != "":
		return r.HTTP.Redirect(outcome.Next, fiber.StatusSeeOther)
	case outcome.Continuation != "":
		r.SetLaxCookie(continueCookie, outcome.Continuation, signin.ChallengeTTL)
		query.Set("continue", "1")
	default:
		if err = r.Sync(); err == nil {
			_, err = h.Issuer.Start(r, r.Caller(), outcome.Session)
		}
	}
	if refusal, refused := errors.AsType[*domain.Error](err); refused {
		query.Set("error", refusal.Code)
	} else if err != nil {
		return err
	}
	return h.toLogin(r.HTTP, query)
}

func (h Handlers) toLogin(c *fiber.Ctx, query url.Values) error {
	return c.Redirect(strings.TrimSuffix(h.PublicURL+"/login?"+query.Encode(), "?"), fiber.StatusSeeOther)
}

// writeError is for what stops a request before or beside its sign-in, such as a rate limit or an outage. A person gets the page.
func (h Handlers) writeError(c *fiber.Ctx, p core.Problem) error {
	if strings.Contains(c.Get(fiber.HeaderAccept), fiber.MIMETextHTML) && p.Status != fiber.StatusNotFound {
		return h.toLogin(c, url.Values{"error": {p.Code}})
	}
	return core.WriteProblem(c, p)
}

func (h Handlers) metadata(r *core.Request) error {
	document, err := h.Commands.Metadata(r.Ctx, r.In.Param(connectionParam).Text)
	if err != nil {
		return err
	}
	r.HTTP.Set(fiber.HeaderContentType, "application/samlmetadata+xml")
	return r.HTTP.Send(document)
}
