package httpapi

import (
	"crypto/sha256"
	"crypto/subtle"
	"errors"
	"strings"

	"github.com/gofiber/fiber/v2"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/apikey"
)

// Operator is a token for the operator's API.
type Operator struct {
	access.Operator
	Secret string
}

// require asks the policy about the request's actor.
func (r *request) require(permission access.Permission) error {
	return r.actor().Check(permission, r.now)
}

func (r *request) actor() access.Actor {
	if r.operator != nil {
		return access.Actor{Operator: r.operator.Operator}
	}
	return access.Actor{Principal: r.principal}
}

func (r *request) bearer() (token string, given bool) {
	scheme, token, _ := strings.Cut(r.http.Get(fiber.HeaderAuthorization), " ")
	if !strings.EqualFold(scheme, "Bearer") {
		return "", false
	}
	return strings.TrimSpace(token), true
}

func (r *request) accessToken() string {
	if token, given := r.bearer(); given {
		return token
	}
	return r.http.Cookies(r.cookieName(accessCookie))
}

// authenticate sets the principal and the token, if the caller has the permission.
func (r *request) authenticate(permission access.Permission) error {
	p, token, err := r.identify()
	if err == nil {
		err = p.Check(permission, r.now)
	}
	if err != nil {
		return err
	}
	r.principal, r.token = p, token
	if p.UsesAPIKey() {
		return r.deps.RecordKeyUse(r.ctx, p.Key.ID, r.now)
	}
	return nil
}

// identify returns the state behind a genuine, unexpired access token or API key.
func (r *request) identify() (p *access.Principal, token access.Token, err error) {
	text := r.accessToken()
	if text == "" {
		return nil, token, domain.ErrAuthenticationFailed
	}
	if err := r.sync(); err != nil {
		return nil, token, err
	}
	keyID, isKey := apikey.ParseID(text)
	if isKey {
		token.APIKeyID = keyID
	} else if token, err = r.deps.Tokens.VerifyAccess(r.ctx, r.view.Era(), text, r.now); err != nil {
		return nil, token, err
	}
	if p, err = r.view.Principal(token.Credential); err == nil && isKey && (!p.Key.Matches(text) || p.Key.HasExpired(r.now)) {
		return nil, token, domain.ErrAuthenticationFailed
	}
	return p, token, err
}

// visitor is the caller of a public route that treats the signed-in holder of an account differently.
func (r *request) visitor() (commands.Caller, error) {
	by := r.caller()
	p, _, err := r.identify()
	if err == nil && p.Check(access.ManageAccount, r.now) == nil {
		by.SignedIn = p
	}
	if errors.Is(err, domain.ErrAuthenticationFailed) {
		err = nil
	}
	return by, err
}

func (r *request) authenticateOperator() error {
	token, _ := r.bearer()
	given := sha256.Sum256([]byte(token))
	for i := range r.settings.Operators {
		// Comparing digests hides the secrets' lengths too.
		if secret := sha256.Sum256([]byte(r.settings.Operators[i].Secret)); subtle.ConstantTimeCompare(given[:], secret[:]) == 1 {
			r.operator = &r.settings.Operators[i]
		}
	}
	return r.require(r.route.needs)
}
