package oauth

import (
	"cmp"
	"net/url"
	"time"

	oauthcmd "github.com/gatebook/gatebook/commands/oauth"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/oauth"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/httpapi/core"
	"github.com/gatebook/gatebook/httpapi/core/input"
	"github.com/gatebook/gatebook/httpapi/core/objects"
)

type consentBody struct {
	Ticket   input.Field `json:"ticket"`
	UserCode input.Field `json:"user_code"`
	OrgID    input.Field `json:"org_id"`
	UserID   input.Field `json:"user_id"`
	Allow    input.Field `json:"allow"`
}

// question is what the consent page asks: an application's request, or a device's if request is nil.
type question struct {
	session *access.Principal
	ask     oauthcmd.Ask
	orgID   domain.ID
	request *request
	device  oauthcmd.Device
}

func (h Handlers) questionOf(r *core.Request, body consentBody) (q question, err error) {
	ticket, userCode := r.In.OptionalText(body.Ticket), r.In.OptionalText(body.UserCode)
	if q.orgID = input.Optional(body.OrgID, r.In.ID); ticket == "" && userCode == "" {
		r.In.Missing(body.UserCode, "is required")
	}
	if err := cmp.Or(r.In.Err(), r.Sync()); err != nil {
		return q, err
	}
	if q.session, err = h.sessionOf(r); q.session == nil {
		return q, cmp.Or[error](err, domain.ErrAuthenticationFailed)
	}
	if ticket != "" {
		if q.request, err = h.openTicket(r, ticket); err == nil {
			q.ask = q.request.ask()
		}
		return q, err
	}
	// Accounts are free, so the network is counted too.
	_, network := r.Client()
	for _, subject := range []string{q.session.CountedAs(), network} {
		if err := h.Limiter.Allow(r.Ctx, "oauth-user-code", subject); err != nil {
			return q, err
		}
	}
	q.device, q.ask, err = h.Commands.FindDevice(r.Ctx, userCode)
	return q, err
}

type previewJSON struct {
	Client       applicantJSON `json:"client"`
	RedirectHost string        `json:"redirect_host"`
	Loopback     bool          `json:"loopback"`
	User         personJSON    `json:"user"`
	OrgID        domain.ID     `json:"org_id"`
	Orgs         []orgJSON     `json:"orgs"`
	Resource     *resourceJSON `json:"resource"`
	Scopes       []scopeJSON   `json:"scopes"`
	APIAccess    bool          `json:"api_access"`
	ExpiresAt    time.Time     `json:"expires_at"`
	NeedsConsent bool          `json:"needs_consent"`
	Refusal      *refusalJSON  `json:"refusal"`
}

type (
	applicantJSON struct {
		Name     string `json:"name"`
		Verified bool   `json:"verified"`
		Host     string `json:"host"`
	}
	personJSON struct {
		ID    domain.ID    `json:"id"`
		Name  string       `json:"name"`
		Email domain.Email `json:"email"`
	}
	orgJSON struct {
		ID   domain.ID `json:"id"`
		Name string    `json:"name"`
	}
	resourceJSON struct {
		Name string `json:"name"`
		URI  string `json:"uri"`
	}
	scopeJSON struct {
		Name        string `json:"name"`
		Description string `json:"description"`
	}
	refusalJSON struct {
		Code    string    `json:"code"`
		OrgID   domain.ID `json:"org_id"`
		OrgName string    `json:"org_name"`
		SSOURL  string    `json:"sso_url,omitzero"`
	}
)

func (h Handlers) previewConsent(r *core.Request) error {
	q, err := h.questionOf(r, input.Body[consentBody](r.In))
	if err != nil {
		return err
	}
	review, err := h.Commands.Review(r.Ctx, q.session, q.ask, q.orgID)
	if err != nil {
		return err
	}
	client, member := q.ask.Client, review.Member
	preview := previewJSON{
		Client: applicantJSON{Name: client.Name, Verified: !client.IsSelfRegistered(), Host: oauth.HostOf(client.URI)},
		User:   personJSON{ID: member.User.ID, Name: member.User.Name, Email: member.User.Email},
		OrgID:  member.Org.ID, Orgs: objects.Each(review.Orgs, func(o *org.Org) orgJSON { return orgJSON{o.ID, o.Name} }),
		APIAccess: review.Consent.APIAccess, ExpiresAt: review.Consent.ExpiresAt.UTC(), NeedsConsent: true,
		Scopes: objects.Each(review.Consent.Scopes, func(name *string) scopeJSON {
			if permission := member.Catalogue.Find(*name); permission != nil {
				return scopeJSON{*name, permission.Description}
			}
			return scopeJSON{Name: *name}
		}),
	}
	if q.request != nil {
		preview.RedirectHost, preview.Loopback = oauth.HostOf(q.request.RedirectURI), oauth.IsLoopback(q.request.RedirectURI)
		preview.NeedsConsent = !client.FirstParty || needsConsent(q.request, review)
	}
	if q.ask.Resource.Exists() {
		preview.Resource = &resourceJSON{q.ask.Resource.Name, q.ask.Resource.URI}
	}
	if review.Refusal != nil {
		by := review.Refusal.Policy
		preview.Refusal = &refusalJSON{review.Refusal.Code, by.OrgID, by.OrgName, objects.SSOURL(h.Issuer, by.ConnectionID)}
	}
	return r.OK(preview)
}

type onwardJSON struct {
	RedirectTo string `json:"redirect_to"`
	// Automatic is false if the person should be left to follow the address or not.
	Automatic bool `json:"automatic"`
}

func (h Handlers) answerConsent(r *core.Request) error {
	body := input.Body[consentBody](r.In)
	allow, shownTo := r.In.Boolean(body.Allow), input.Optional(body.UserID, r.In.ID)
	q, err := h.questionOf(r, body)
	if err != nil {
		return err
	}
	answer := failure(refuse("access_denied", "The person declined."))
	switch {
	case allow && cmp.Or(shownTo, q.session.User.ID) != q.session.User.ID:
		return domain.ErrAccountChanged
	case allow:
		answer, err = h.allow(r, q)
	case q.request == nil:
		err = h.Commands.DenyDevice(r.Ctx, q.device)
	}
	onward := onwardJSON{Automatic: allow || !q.ask.Client.IsSelfRegistered()}
	if err == nil && q.request != nil {
		onward.RedirectTo, err = h.answerAt(r, q.request, answer)
	}
	if err != nil {
		return err
	}
	return r.OK(onward)
}

func (h Handlers) allow(r *core.Request, q question) (url.Values, error) {
	review, err := h.Commands.Review(r.Ctx, q.session, q.ask, q.orgID)
	if err != nil {
		return nil, err
	}
	if q.request == nil {
		return nil, h.Commands.ApproveDevice(r.Ctx, r.Caller(), q.device, q.ask, review)
	}
	code, err := h.grantByCode(r, q.request, review)
	return url.Values{"code": {code}}, err
}
