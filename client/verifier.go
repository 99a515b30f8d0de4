package client

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"

	"github.com/golang-jwt/jwt/v5"
)

// Identity is who a token stands for. Keep your data apart by its OrgID.
type Identity struct {
	UserID, OrgID string
	Role          Role
	// Email is empty unless the address is verified.
	Email string
	// Roles are the slugs of custom roles, and Permissions is all that they and Role give.
	Roles, Permissions Names
	// PermissionsOmitted is set offline, if they were too many for the token. [Verifier.RequirePermission] then fetches them.
	PermissionsOmitted bool
	// AMR says how the session was proved, as with pwd and mfa. It is empty for a key.
	AMR Names
	// ClientID is the application that holds the token. Only a [ResourceServer] sets it.
	ClientID string
	// Impersonator is the name of the operator who acts as this user, if one does.
	Impersonator string
}

// Has reports whether the permission is among Permissions.
func (id *Identity) Has(permission string) bool { return id.Permissions.Has(permission) }

// demand is what a caller must have.
type demand struct {
	org         OrgRule
	role        Role
	permissions []string
}

// VerifierOptions say how tokens are checked. The zero value checks ES256
// signatures in this process, with keys that are fetched and cached.
type VerifierOptions struct {
	// Online asks Gatebook about every token. That sees a logout, a removal or a
	// changed role at once, and accepts API keys. Offline, a token counts until it expires.
	Online bool
	// Issuer is GATEBOOK_PUBLIC_URL, if that is not the client's URL.
	Issuer string
	// Audience is GATEBOOK_JWT_AUDIENCE, if that is not "gatebook".
	Audience string
	// HS256Secret is GATEBOOK_JWT_SECRET. With it, only HS256 is accepted.
	HS256Secret string
	// Cookie names the cookie that the middleware reads if there is no bearer
	// token, such as gatebook_access_token. Browsers send cookies unasked, so
	// wrap such handlers in [http.CrossOriginProtection].
	Cookie string
	// OnRefusal answers in the middleware's place, for example with a redirect to
	// the sign-in page. A [*Problem] with status 401 or 403 is the caller's fault,
	// and any other error means that the token could not be checked.
	OnRefusal func(http.ResponseWriter, *http.Request, error)
}

// Verifier checks tokens. Make one and share it: it holds the cached keys.
// It refuses those that were issued for one resource or client, which are for a [ResourceServer].
type Verifier struct {
	client  *Client
	options VerifierOptions
	parser  *jwt.Parser
	keys    keyCache
}

// Verifier returns a verifier for this Gatebook's tokens.
func (c *Client) Verifier(options VerifierOptions) *Verifier {
	algorithm := "ES256"
	if options.HS256Secret != "" {
		algorithm = "HS256"
	}
	return &Verifier{client: c, options: options, keys: keyCache{client: c, path: keysPath}, parser: jwt.NewParser(
		jwt.WithValidMethods([]string{algorithm}), jwt.WithExpirationRequired(), jwt.WithStrictDecoding(),
		jwt.WithIssuer(cmp.Or(strings.TrimRight(options.Issuer, "/"), c.baseURL)), jwt.WithAudience(cmp.Or(options.Audience, "gatebook")),
	)}
}

// Verify returns the token's identity if it meets the rule for its organisation
// and has at least that role. Otherwise the error is a [*Problem] with status 401
// or 403, or says why the token could not be checked. It is for callers outside
// net/http, where an [OrgFrom] rule has no request and refuses everyone.
func (v *Verifier) Verify(ctx context.Context, token string, org OrgRule, role Role) (*Identity, error) {
	return v.verify(ctx, nil, []string{token}, demand{org: org, role: role})
}

// VerifyPermission is Verify for a caller who must hold all of the permissions, whatever their role.
func (v *Verifier) VerifyPermission(ctx context.Context, token string, org OrgRule, permission string, more ...string) (*Identity, error) {
	return v.verify(ctx, nil, []string{token}, demand{org: org, role: RoleMember, permissions: append([]string{permission}, more...)})
}

func (v *Verifier) verify(ctx context.Context, r *http.Request, tokens []string, needs demand) (*Identity, error) {
	id, token, err := v.identifyAmong(ctx, tokens)
	switch {
	case err != nil:
		return nil, err
	case !needs.org.allows(r, id.OrgID):
		return nil, newProblem(http.StatusForbidden, "INSUFFICIENT_ROLE", "The token is for another organisation.")
	case !id.Role.AtLeast(needs.role):
		return nil, newProblem(http.StatusForbidden, "INSUFFICIENT_ROLE", "Your role does not allow this.")
	case id.PermissionsOmitted && len(needs.permissions) > 0:
		if id, err = v.ask(ctx, token); err != nil {
			return nil, err
		}
	}
	for _, permission := range needs.permissions {
		if !id.Has(permission) {
			return nil, newProblem(http.StatusForbidden, "INSUFFICIENT_ROLE", "This needs the permission "+permission+".")
		}
	}
	return id, nil
}

func notAuthenticated() error {
	return newProblem(http.StatusUnauthorized, "AUTHENTICATION_FAILED", "The token is missing, invalid or expired.")
}

// identifyAmong returns the last valid token with its identity. Valid tokens of two people count as none,
// because a sibling host may have planted one of them.
func (v *Verifier) identifyAmong(ctx context.Context, tokens []string) (found *Identity, valid string, refusal error) {
	for _, token := range tokens {
		id, err := v.identify(ctx, token)
		problem, refused := errors.AsType[*Problem](err)
		switch {
		case refused && problem.Status == http.StatusUnauthorized:
			refusal = err
		case err != nil:
			return nil, "", err
		case found != nil && found.UserID != id.UserID:
			return nil, "", notAuthenticated()
		default:
			found, valid = id, token
		}
	}
	if found == nil {
		return nil, "", cmp.Or(refusal, notAuthenticated())
	}
	return found, valid, nil
}

// couldBeToken reports whether the text is worth checking, and safe to send on in a header.
func couldBeToken(token string) bool {
	const maxTokenSize = 8 << 10
	return token != "" && len(token) <= maxTokenSize && !strings.ContainsFunc(token, func(r rune) bool { return r <= ' ' || r > '~' })
}

func (v *Verifier) identify(ctx context.Context, token string) (*Identity, error) {
	switch {
	case !couldBeToken(token) || isForOneAudience(token):
		return nil, notAuthenticated()
	case v.options.Online:
		return v.ask(ctx, token)
	}
	return v.read(ctx, token)
}

func (v *Verifier) ask(ctx context.Context, token string) (*Identity, error) {
	ctx, cancel := context.WithTimeout(ctx, answerTimeout)
	defer cancel()
	answer, err := v.client.send(ctx, call{method: "GET", path: authPath + "/verify", query: query("org", "any", "details", "true"), bearer: token})
	if err != nil {
		return nil, err
	}
	defer answer.Body.Close()
	header := answer.Header.Get
	id := &Identity{UserID: header("X-Auth-User-Id"), OrgID: header("X-Auth-Org-Id"), Role: Role(header("X-Auth-Role")), Email: header("X-Auth-Email")}
	if id.UserID == "" || id.OrgID == "" {
		return nil, errors.New("gatebook: the answer to /verify names nobody")
	}
	var details struct {
		Roles, Permissions, AMR Names
		Impersonator            string
	}
	// A server from before custom roles sends no body.
	if err := json.NewDecoder(answer.Body).Decode(&details); err != nil && !errors.Is(err, io.EOF) {
		return nil, fmt.Errorf("gatebook: read the answer to /verify: %w", err)
	}
	id.Roles, id.Permissions, id.AMR, id.Impersonator = details.Roles, details.Permissions, details.AMR, details.Impersonator
	return id, nil
}

func (v *Verifier) read(ctx context.Context, token string) (*Identity, error) {
	var claims struct {
		jwt.RegisteredClaims
		OrgID              string `json:"org_id"`
		Role               Role   `json:"role"`
		Email              string `json:"email"`
		EmailVerified      bool   `json:"email_verified"`
		Roles              Names  `json:"roles"`
		Permissions        Names  `json:"permissions"`
		PermissionsOmitted bool   `json:"permissions_omitted"`
		AMR                Names  `json:"amr"`
		Act                struct {
			Subject string `json:"sub"`
		} `json:"act"`
	}
	var err, outage error
	if secret := v.options.HS256Secret; secret != "" {
		_, err = v.parser.ParseWithClaims(token, &claims, func(*jwt.Token) (any, error) { return []byte(secret), nil })
	} else if err, outage = v.keys.parse(ctx, v.parser, token, &claims); outage != nil {
		return nil, outage
	}
	// These errors come only after a valid signature, so they point to wrong options and not to a forgery.
	if errors.Is(err, jwt.ErrTokenInvalidIssuer) || errors.Is(err, jwt.ErrTokenInvalidAudience) {
		return nil, newProblem(http.StatusUnauthorized, "AUTHENTICATION_FAILED",
			fmt.Sprintf("The token is from %q for %q, which differs from the verifier's Issuer or Audience.", claims.Issuer, strings.Join(claims.Audience, ", ")))
	}
	if err != nil || claims.Subject == "" || claims.OrgID == "" {
		return nil, notAuthenticated()
	}
	id := &Identity{
		UserID: claims.Subject, OrgID: claims.OrgID, Role: claims.Role, Impersonator: claims.Act.Subject,
		Roles: claims.Roles, Permissions: claims.Permissions, PermissionsOmitted: claims.PermissionsOmitted, AMR: claims.AMR,
	}
	if claims.EmailVerified {
		id.Email = claims.Email
	}
	return id, nil
}
