package oauth

import (
	"errors"
	"net/url"
	"strings"

	"github.com/zitadel/oidc/v3/pkg/oidc"

	oauthcmd "github.com/gatebook/gatebook/commands/oauth"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/httpapi/core"
)

// authorize serves an application's request, and the browser's return with its ticket from the sign-in page.
func (h Handlers) authorize(r *core.Request) error {
	given, err := parametersOf(r)
	if err == nil {
		err = r.Sync()
	}
	if err != nil {
		return err
	}
	if !given.Has("client_id") && given.Has("answer") {
		return h.postAnswer(r, given.Get("answer"))
	}
	var q *request
	if resumed := !given.Has("client_id") && given.Has("ticket"); resumed {
		if q, err = h.openTicket(r, given.Get("ticket")); err != nil {
			return err
		}
		err = h.proceed(r, q, true)
	} else {
		q = &request{ClientID: given.Get("client_id"), State: given.Get("state"), Binding: oauthcmd.Binding{RedirectURI: given.Get("redirect_uri")}}
		if err := h.findClient(r, q); err != nil {
			return err
		}
		if err = h.readRequest(r, q, given); err == nil {
			err = h.proceed(r, q, false)
		}
	}
	// Anyone can register a client, and would have us send people to their site with a bad request.
	if refusal, refused := errors.AsType[*core.Problem](err); refused && !q.client.IsSelfRegistered() {
		return h.sendBack(r, q, failure(refusal))
	}
	return err
}

// proceed finishes the request if it needs nothing of the person, and otherwise leads to the page that asks them.
func (h Handlers) proceed(r *core.Request, q *request, resumed bool) error {
	session, err := h.sessionOf(r)
	silent := q.prompts(oidc.PromptNone)
	switch {
	case err != nil:
		return err
	case session == nil && silent && !resumed && mayLackCookies(r.HTTP):
		return h.bounce(r, h.resumeAt(q))
	case session == nil:
		// The sign-in page goes on by itself if the cookies were only kept back.
		return h.toLogin(r, q, q.OrgID, q.prompts(oidc.PromptLogin))
	}
	review, err := h.Commands.Review(r.Ctx, session, q.ask(), domain.None)
	refusal, refused := errors.AsType[*domain.Error](err)
	switch {
	case refusal == oauthcmd.ErrSignInAgain:
		return h.toLogin(r, q, q.OrgID, true)
	case refused && refusal.Class != domain.Unavailable:
		return refuse("access_denied", refusal.Detail)
	case err != nil:
		return err
	}
	mustChoose := q.prompts(oidc.PromptSelectAccount) || len(review.Orgs) > 1 && (review.Member.Org.ID != session.Session.OrgID || review.Refusal != nil)
	switch {
	case mustChoose && silent:
		return refuse("interaction_required", "The person must choose an organisation.")
	case mustChoose:
	case review.Refusal != nil && review.Refusal.Is(domain.ErrApplicationsForbidden):
		return refuse("access_denied", review.Refusal.Detail)
	case review.Refusal != nil:
		return h.toLogin(r, q, review.Member.Org.ID, true)
	case !needsConsent(q, review):
		code, err := h.grantByCode(r, q, review)
		if refusal, refused := errors.AsType[*domain.Error](err); refused && refusal.Class != domain.Unavailable && refusal.Class != domain.Limited {
			return refuse("access_denied", refusal.Detail)
		}
		if err != nil {
			return err
		}
		return h.sendBack(r, q, url.Values{"code": {code}})
	case silent:
		return refuse("consent_required", "The person has not agreed to this yet.")
	}
	return redirect(r, h.page("/consent", q, url.Values{"ticket": {q.ticket}}))
}

// needsConsent trusts an earlier consent only if the client cannot be played by another program on the person's device.
func needsConsent(q *request, review oauthcmd.Review) bool {
	provesItself := !q.client.Public || strings.HasPrefix(q.RedirectURI, "https://")
	return q.prompts(oidc.PromptConsent) || !q.client.FirstParty && (!review.Remembered || !provesItself)
}

func (h Handlers) grantByCode(r *core.Request, q *request, review oauthcmd.Review) (string, error) {
	if err := h.Limiter.Allow(r.Ctx, "oauth-authorize", review.Member.CountedAs()); err != nil {
		return "", err
	}
	return h.Commands.GrantByCode(r.Ctx, r.Caller(), q.ask(), review, q.Binding)
}

func (h Handlers) resumeAt(q *request) string {
	return h.page(authorizePath, q, url.Values{"ticket": {q.ticket}})
}

func (h Handlers) page(path string, q *request, query url.Values) string {
	if q.Locales != "" {
		query.Set("ui_locales", q.Locales)
	}
	return h.Issuer + path + "?" + query.Encode()
}

func (h Handlers) toLogin(r *core.Request, q *request, orgID domain.ID, anew bool) error {
	if q.prompts(oidc.PromptNone) {
		return refuse("login_required", "The person must sign in.")
	}
	query := url.Values{"return_to": {h.resumeAt(q)}}
	if orgID != domain.None {
		query.Set("org_id", orgID.String())
	}
	if q.LoginHint != "" {
		query.Set("login_hint", q.LoginHint)
	}
	if anew {
		query.Set("prompt", oidc.PromptLogin)
	}
	return redirect(r, h.page("/login", q, query))
}
