package oauth

import (
	"errors"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"time"

	"github.com/google/uuid"
	"github.com/zitadel/oidc/v3/pkg/oidc"
	"github.com/zitadel/oidc/v3/pkg/op"

	oauthcmd "github.com/gatebook/gatebook/commands/oauth"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/oauth"
	"github.com/gatebook/gatebook/httpapi/core"
)

const (
	// ticketTTL allows for a sign-in by a mailed link, or a registration.
	ticketTTL = 24 * time.Hour
	// maxTicket keeps the sign-in page's address within what proxies take.
	maxTicket = 5800
	maxNonce  = 512
	maxHint   = 320
)

var challengeForm = regexp.MustCompile(`^[A-Za-z0-9_-]{43}$`)

// request is an authorization request that has been checked. Sealed, it is the ticket that the hosted pages carry.
type request struct {
	ClientID string `json:"client"`
	Resource string `json:"resource,omitzero"`
	oauthcmd.Binding
	oauthcmd.Conditions
	State     string    `json:"state,omitzero"`
	Mode      string    `json:"mode,omitzero"`
	Prompt    []string  `json:"prompt,omitzero"`
	LoginHint string    `json:"hint,omitzero"`
	Locales   string    `json:"locales,omitzero"`
	ExpiresAt time.Time `json:"exp"`

	client, resource *oauth.Client
	ticket           string
}

func (q *request) prompts(value string) bool { return slices.Contains(q.Prompt, value) }

func (q *request) ask() oauthcmd.Ask {
	return oauthcmd.Ask{Client: q.client, Resource: q.resource, Conditions: q.Conditions}
}

// findClient returns an error unless the answer may go to the redirect URI.
func (h Handlers) findClient(r *core.Request, q *request) (err error) {
	_, network := r.Client()
	q.client, err = h.Commands.Applicant(r.Ctx, q.ClientID, network)
	if unknown, ok := errors.AsType[*domain.Error](err); ok && errors.Is(err, domain.ErrClientNotFound) {
		return refuse("invalid_client", unknown.Detail)
	}
	if err == nil && !oauth.IsRegistered(q.client.RedirectURIs, q.RedirectURI) {
		return refuse("invalid_request", "redirect_uri is missing, or is not one that the client has registered.")
	}
	return err
}

// readRequest reads all but the client and the redirect URI.
func (h Handlers) readRequest(r *core.Request, q *request, given url.Values) (err error) {
	invalid := func(description string) error { return refuse("invalid_request", description) }
	mode, method := given.Get("response_mode"), given.Get("code_challenge_method")
	// A form that posts itself would let a stranger's client send people anywhere.
	if mode != "" && (!slices.Contains(responseModes, mode) || mode == modeFormPost && q.client.IsSelfRegistered()) {
		return invalid("This response_mode is not supported.")
	}
	q.Mode, q.Nonce, q.Challenge, q.Prompt = mode, given.Get("nonce"), given.Get("code_challenge"), scopesOf(given.Get("prompt"))
	switch {
	case given.Get("request") != "":
		return refuse("request_not_supported", "Request objects are not supported.")
	case given.Get("request_uri") != "":
		return refuse("request_uri_not_supported", "Request objects are not supported.")
	case given.Get("response_type") == "":
		return invalid("response_type is missing.")
	case given.Get("response_type") != string(oidc.ResponseTypeCode):
		return refuse("unsupported_response_type", "response_type must be code.")
	case !q.client.Has(oauth.CodeGrant):
		return refuse("unauthorized_client", "The client does not have the grant type authorization_code.")
	case q.Challenge == "" && (q.client.Public || method != ""):
		return invalid("code_challenge is missing. A public client must use PKCE.")
	case q.Challenge != "" && (method != string(oidc.CodeChallengeMethodS256) || !challengeForm.MatchString(q.Challenge)):
		return invalid("code_challenge_method must be S256, and code_challenge its 43 characters.")
	case len(q.Nonce) > maxNonce:
		return invalid("nonce is too long.")
	case !oauth.Covers(prompts, q.Prompt):
		return invalid("This prompt is not supported.")
	}
	if err := h.readConditions(r, q, given); err != nil {
		return err
	}
	if q.resource, err = resourceNamed(r, given.Get("resource")); err != nil {
		return err
	}
	q.Resource, q.Scopes, q.ExpiresAt = q.resource.URI, knownScopes(given.Get("scope"), q.resource), r.Now.Add(ticketTTL)
	if hint, locales := given.Get("login_hint"), given.Get("ui_locales"); len(hint) <= maxHint && len(locales) <= maxHint {
		q.LoginHint, q.Locales = hint, locales
	}
	if q.ticket, err = h.Commands.Seal("request", q); len(q.ticket) > maxTicket {
		return invalid("The request is too long. Use a shorter state.")
	}
	return err
}

// readConditions reads who may answer.
func (h Handlers) readConditions(r *core.Request, q *request, given url.Values) error {
	var maxAge *uint
	if text := given.Get("max_age"); text != "" {
		seconds, err := strconv.ParseUint(text, 10, 32)
		if err != nil {
			return refuse("invalid_request", "max_age must be a number of seconds.")
		}
		maxAge = new(uint(seconds))
	}
	maxAge, err := op.ValidateAuthReqPrompt(q.Prompt, maxAge)
	if err != nil {
		return refuse("invalid_request", "prompt=none cannot have another value beside it.")
	}
	if maxAge != nil {
		q.SignedInAfter = r.Now.Add(-time.Duration(*maxAge) * time.Second)
	}
	if text := given.Get("org_id"); text != "" {
		if q.OrgID, err = uuid.Parse(text); err != nil || q.OrgID == domain.None {
			return refuse("invalid_request", "org_id must be the id of an organisation.")
		}
	}
	if text := given.Get("id_token_hint"); text != "" {
		hint, err := h.readHint(r, text, q.ClientID)
		q.UserID = hint.UserID
		return err
	}
	return nil
}

// readHint takes any client's ID token if none is named.
func (h Handlers) readHint(r *core.Request, text, clientID string) (oauth.IDHint, error) {
	hint, err := h.Tokens.ReadIDHint(r.Ctx, r.View.Era(), text)
	if errors.Is(err, domain.ErrAuthenticationFailed) || err == nil && clientID != "" && hint.ClientID != clientID {
		return hint, refuse("invalid_request", "id_token_hint is not an ID token that was issued to this client.")
	}
	return hint, err
}

// knownScopes drops what means nothing here, as OpenID Connect asks.
func knownScopes(parameter string, resource *oauth.Client) []string {
	return slices.DeleteFunc(scopesOf(parameter), func(name string) bool {
		return !slices.Contains(oauth.IdentityScopes, name) && !slices.Contains(resource.Scopes, name)
	})
}

// openTicket looks the client and the resource up again, which may have changed since.
func (h Handlers) openTicket(r *core.Request, ticket string) (q *request, err error) {
	q = &request{ticket: ticket}
	if !h.Commands.Open("request", ticket, q) || !r.Now.Before(q.ExpiresAt) {
		return nil, domain.ErrInvalidAuthorization
	}
	if err = h.findClient(r, q); err == nil {
		q.resource, err = resourceNamed(r, q.Resource)
	}
	if _, refused := errors.AsType[*core.Problem](err); refused || err == nil && !q.client.Has(oauth.CodeGrant) {
		return nil, domain.ErrInvalidAuthorization
	}
	return q, err
}
